# Fig. 8b of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# Where one unit oscillates under both noises.
# The paper's region of hysteresis, OSC', is `coexisting`.
#   stochres-plot fig8b.h5
title: Additive noise beside multiplicative noise of 0.1 (Hasegawa, Fig. 8b)
study: bifurcation

model:
  type: fhn-hasegawa
  alpha: 0.1
  beta: {from: 0, to: 0.2, points: 201}
stimulus: {type: constant, amplitude: 0}

continuation:
  parameter: stimulus.amplitude
  from: 0
  to: 4
  orbits: true
  second: {parameter: model.beta, from: 0, to: 0.2}    # for smooth boundaries
