# Figs. 8 and 9 of Kanamaru, Horita and Okabe; fig1.yaml has the reference.
#
# For each size N, a search finds the coupling w0 and the noise D0* at which C is largest (Fig. 8). The paper has the
# spread there grow as the square root of N (Fig. 9).
title: The joint optimum (Kanamaru et al.)

network:
  type: global
  N: [10, 20, 50, 100]
  w: {from: 0.25, to: 4, points: 5, scale: log}

model:
  type: fhn-kanamaru
  D: {from: 0.004, to: 0.15, points: 5, scale: log}

stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.01, duration: 2000, transient: 20}
method: heun
precision: single
trials: 16

measures:
  pulse_correlation: {bin: 0.5, delay: 0.4}
  spread: {}

optimum: {of: C, over: [D, w], tolerance: 0.1, max_trials: 32}
