# Fig. 12b of Kanamaru, Horita and Okabe; fig1.yaml has the reference, and fig2.yaml gives Fig. 12a.
#
# With the noise held fixed, the coupling tunes the array: C peaks near the w for which this noise is the optimal one.
title: Tuning by the coupling (Kanamaru et al., Fig. 12b)

model: {type: fhn-kanamaru, D: 0.015}
network: {type: global, N: 10, w: {from: 0, to: 4, step: 0.25}}
stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.004, duration: 2000, transient: 20}
method: heun
trials: 32

measures:
  pulse_correlation: {bin: 0.5, delay: 0.4}

optimum: {of: C, over: w}
