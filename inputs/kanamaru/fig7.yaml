# Fig. 7 of Kanamaru, Horita and Okabe; fig1.yaml has the reference.
#
# In approximation 2 the spread follows the state of the one unit (Eq. 33), which brings the gain back.
title: Approximation 2 (Kanamaru et al., Fig. 7)

model:
  type: fhn-kanamaru-reduced
  spread: state
  N: [10, 50, 100]
  w: [1.02, 1.1, 1.25, 1.5, 2, 4, 10]               # Eq. 33 needs w > 1; at 1.02, C has no peak for N = 100
  D: {from: 0.002, to: 0.6, points: 7, scale: log}

stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.004, duration: 2000, transient: 20}
method: heun
precision: single
trials: 32

measures:
  pulse_correlation: {bin: 0.5, delay: 0.4}

optimum: {of: C, over: D}
