# Fig. 5b of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# A state oscillates where the largest real part of its eigenvalues is positive. Noise splits that range of the input in
# two.
#   stochres-plot fig5b.h5 --kind eigenvalue
#   stochres table fig5b.h5 --group crossings
title: The largest eigenvalue under additive noise (Hasegawa, Fig. 5b)
study: bifurcation

model: fhn-hasegawa
network: {type: global, w: 1, normalize: N-1}
cases:
  - {model.beta: 0.1, network.N: 1}
  - {model.beta: 0.1, network.N: 100}
  - {model.beta: 0, network.N: 1}
stimulus: {type: constant, amplitude: 0}

continuation: {parameter: stimulus.amplitude, from: 0, to: 4}
