# Fig. 3 of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# The single trial that goes under fig3.yaml. Its units start at the stationary means, to three digits.
#   stochres-plot fig3.h5 --over fig3-direct.h5 -y mu1_t
#   stochres-plot fig3.h5 --over fig3-direct.h5 --kind phase
title: Leaving the stationary state (Hasegawa, Fig. 3)

model: {type: fhn-hasegawa, alpha: 0.1}
network: {type: global, w: 1, normalize: N-1}
stimulus: {type: constant}
cases:
  - {network.N: 1, stimulus.amplitude: 0.1, model.initial.x: 0.0199, model.initial.y: 0.0994}
  - {network.N: 1, stimulus.amplitude: 0.5, model.initial.x: 0.103, model.initial.y: 0.515}
  - {network.N: 100, stimulus.amplitude: 0.5, model.initial.x: 0.103, model.initial.y: 0.515}

method: heun
time: {dt: 0.003, duration: 600}
trials: 1
record: {every: 0.3, moments: true}
