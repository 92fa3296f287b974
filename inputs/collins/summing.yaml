# A summing network of the neurons in fhn.yaml, after Collins, Chow, Capela and Imhoff, "Aperiodic stochastic resonance" (1996).
#
# Uncoupled units receive the same signal, each with its own noise, and the response is their mean firing rate. The
# noise averages out of that mean, so with more units C1 rises towards 1 and its peak broadens: the noise needs no
# tuning. The paper mentions this network, but has no figure of it.
#   stochres-plot summing.h5 -y C1
title: A summing network (after Collins et al.)

model:
  type: fhn-collins
  D: {from: 2e-7, to: 5e-5, points: 17, scale: log}

network:
  type: global
  N: [1, 10, 100]
  w: 0

stimulus: {type: aperiodic, correlation_time: 20, window: 10, variance: 1.5e-5}

time: {dt: 0.001, duration: 300}

trials: 32
seed: 1

measures:
  power_norm: {window: 10}
