# Fig. 3 of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# The moments start beside their stationary state. They return to it at the input 0.1, and spiral out to an oscillation
# at 0.5.
#   stochres-plot fig3.h5 --over fig3-direct.h5 -y mu1_t
#   stochres-plot fig3.h5 --over fig3-direct.h5 --kind phase
title: Leaving the stationary state (Hasegawa, Fig. 3)
study: moments
closure: published          # the paper's; the default, consistent, is the one that agrees with simulation
start: stationary

model: {type: fhn-hasegawa, alpha: 0.1}
network: {type: global, w: 1, normalize: N-1}
stimulus: {type: constant}
cases:
  - {network.N: 1, stimulus.amplitude: 0.1}
  - {network.N: 1, stimulus.amplitude: 0.5}
  - {network.N: 100, stimulus.amplitude: 0.5}

time: {dt: 0.01, duration: 600}
record: {every: 0.3, moments: true}
