# Fig. 5a of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# A state oscillates where the largest real part of its eigenvalues is positive. Noise splits that range of the input in
# two.
#   stochres-plot fig5a.h5 --kind eigenvalue
#   stochres table fig5a.h5 --group crossings
title: The largest eigenvalue under multiplicative noise (Hasegawa, Fig. 5a)
study: bifurcation
closure: published          # the paper's; the default, consistent, is the one that agrees with simulation

model: fhn-hasegawa
network: {type: global, w: 1, normalize: N-1}
cases:
  - {model.alpha: 0.1, network.N: 1}
  - {model.alpha: 0.1, network.N: 100}
  - {model.alpha: 0, network.N: 1}
stimulus: {type: constant, amplitude: 0}

continuation: {parameter: stimulus.amplitude, from: 0, to: 4}
