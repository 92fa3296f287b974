# Fig. 1 of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# The direct simulation that goes under fig1.yaml, with the paper's method, step, trials and initial values. Their
# spread is the variance before the step, which the moment equations lack: they start from 0.
#   stochres-plot fig1.h5 --over fig1-direct.h5 -y mu1_t,mu2_t,gamma11_t,gamma22_t,gamma12_t
title: One unit under weak multiplicative noise (Hasegawa, Fig. 1)

model:
  type: fhn-hasegawa
  alpha: 0.01
  initial: {x: {uniform: [-0.01, 0.01]}, y: {uniform: [-0.01, 0.01]}}
stimulus: {type: step, amplitude: 0.1, start: 50}

method: heun
time: {dt: 0.003, duration: 420}
trials: 1000
record: {every: 0.6, moments: true}
