# Fig. 10 of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# The direct simulation that goes under fig10.yaml, with the paper's method, step and trials. It starts from 0, as the
# moment equations do. The paper draws x and y from +-0.01, which outweighs the multiplicative noise until t = 300.
#   stochres-plot fig10.h5 --over fig10-direct.h5 -y mu1_t,gamma11_t,rho11_t,S_t
title: Synchrony after a step (Hasegawa, Fig. 10)

model: fhn-hasegawa
network: {type: global, N: 100, w: 1, normalize: N-1}    # w is the paper's J
stimulus: {type: step, amplitude: 0.1, start: 50}
cases:
  - {model.alpha: 0.01, model.beta: 0}
  - {model.alpha: 0, model.beta: 0.01}

method: heun
time: {dt: 0.003, duration: 600}
trials: 20
record: {every: 0.6, moments: true}
