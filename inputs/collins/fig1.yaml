# Fig. 1 of Collins, Chow, Capela and Imhoff, "Aperiodic stochastic resonance" (1996).
#
# A slow random signal raises and lowers the barrier of a double well. The rate of hopping follows the signal's shape
# best, as measured by C1, at an intermediate noise intensity D. The paper plots against 2D.
#   stochres-plot fig1.h5 -y C0,C1
title: Aperiodic resonance in a double well (Collins et al., Fig. 1)

model:
  type: double-well
  A: 1
  D: {from: 0.025, to: 0.6, step: 0.025}
  # The paper counts every crossing of 0, so one hop counts many times, and more often the smaller dt is.
  # With --set model.hysteresis=0.5 each hop counts once, which is what the theory describes.
  hysteresis: 0

stimulus: {type: aperiodic, correlation_time: 150, window: 100, variance: 2.14e-3}

time: {dt: 0.01, duration: 3000}

trials: 700
seed: 1

measures:
  power_norm: {window: 100}   # the paper does not give the width of the rate's window; this is the signal's
  rate: {}
