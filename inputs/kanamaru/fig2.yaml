# Figs. 2, 3, 5 and 12a of Kanamaru, Horita and Okabe; fig1.yaml has the reference.
#
# For each size N and coupling w, a search finds the noise D0 at which C peaks. D0 rises with w toward N times that
# of one unit (Fig. 2), and the height of the peak has a maximum in w (Fig. 3). Fig. 5 is the spread at D0.
title: The optimal noise (Kanamaru et al.)

model:
  type: fhn-kanamaru
  D: {from: 6e-4, to: 0.6, points: 7, scale: log}   # a coarse grid; the search adds points near each peak

network:
  type: global
  N: [10, 50, 100]
  w: [0, 0.5, 1, 1.5, 2, 4, 10]                     # at 0 each unit is alone

stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.004, duration: 500, transient: 20}
method: heun                                        # Euler needs a quarter of this step at w = 10
precision: single
trials: 16

measures:
  pulse_correlation: {bin: 0.5, delay: 0.4}
  spread: {}

optimum: {of: C, over: D, tolerance: 0.04, max_trials: 64}
