# Fig. 10 of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# The synchrony S takes another course under multiplicative noise than under additive noise, and settles at 0.24 under
# both.
#   stochres-plot fig10.h5 --over fig10-direct.h5 -y mu1_t,gamma11_t,rho11_t,S_t
title: Synchrony after a step (Hasegawa, Fig. 10)
study: moments
closure: published          # the paper's; the default, consistent, is the one that agrees with simulation

model: fhn-hasegawa
network: {type: global, N: 100, w: 1, normalize: N-1}    # w is the paper's J
stimulus: {type: step, amplitude: 0.1, start: 50}
cases:
  - {model.alpha: 0.01, model.beta: 0}
  - {model.alpha: 0, model.beta: 0.01}

time: {dt: 0.01, duration: 600}
record: {every: 0.3, moments: true}
