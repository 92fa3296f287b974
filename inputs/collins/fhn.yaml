# The FitzHugh-Nagumo neuron of Eqs. 56-61 in Collins, Chow, Capela and Imhoff, "Aperiodic stochastic resonance" (1996).
#
# The paper derives the theory for this model, but has no figure of it. C is the paper's; B, the signal and the times
# are our choice.
#   stochres-plot fhn.h5 -y C0,C1
title: Aperiodic resonance in a FitzHugh-Nagumo neuron (after Collins et al.)

model:
  type: fhn-collins
  C: 0.005
  B: 0.07                     # how far the drive lies below the firing threshold
  D: {from: 4e-7, to: 2e-5, points: 20, scale: log}

stimulus: {type: aperiodic, correlation_time: 20, window: 10, variance: 1.5e-5}

time: {dt: 0.001, duration: 300}

trials: 200
seed: 1

measures:
  power_norm: {window: 10}
  rate: {}
