# Fig. 4b, d of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or
# multiplicative noises".
#
# Where no stationary state is stable, for one unit and for 100. Both diagrams are symmetric about the input 1.80.
# The paper's region of hysteresis, OSC', is `coexisting`.
#   stochres-plot fig4b.h5
title: Oscillation under additive noise (Hasegawa, Fig. 4b, d)
study: bifurcation

model:
  type: fhn-hasegawa
  beta: {from: 0.002, to: 0.4, points: 200}
network: {type: global, N: [1, 100], w: 1, normalize: N-1}    # w is the paper's J
stimulus: {type: constant, amplitude: 0}

continuation:
  parameter: stimulus.amplitude
  from: 0
  to: 4
  orbits: true
  second: {parameter: model.beta, from: 0, to: 0.4}    # for smooth boundaries
