# Fig. 7b of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# Coupling lets the oscillation survive stronger noise.
#   stochres-plot fig7b.h5
title: Coupling and additive noise (Hasegawa, Fig. 7b)
study: bifurcation

model:
  type: fhn-hasegawa
  beta: {from: 0.002, to: 0.4, points: 200}
network: {type: global, N: 100, normalize: N-1}
stimulus: {type: constant, amplitude: 3}

continuation: {parameter: network.w, from: 0, to: 1}    # w is the paper's J
