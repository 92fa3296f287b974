# Fig. 7a of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# Coupling lets the oscillation survive stronger noise. At alpha = 0.2 it comes, goes and comes again as w grows.
#   stochres-plot fig7a.h5
title: Coupling and multiplicative noise (Hasegawa, Fig. 7a)
study: bifurcation
closure: published          # the paper's; the default, consistent, is the one that agrees with simulation

model:
  type: fhn-hasegawa
  alpha: {from: 0.002, to: 0.4, points: 200}
network: {type: global, N: 100, normalize: N-1}
stimulus: {type: constant, amplitude: 3}

continuation: {parameter: network.w, from: 0, to: 1}    # w is the paper's J
