# Fig. 8a of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# Where one unit oscillates under both noises. The additive noise splits the region in two even at alpha = 0.
# The paper's region of hysteresis, OSC', is `coexisting`.
#   stochres-plot fig8a.h5
title: Multiplicative noise beside additive noise of 0.05 (Hasegawa, Fig. 8a)
study: bifurcation

model:
  type: fhn-hasegawa
  alpha: {from: 0, to: 0.5, points: 201}
  beta: 0.05
stimulus: {type: constant, amplitude: 0}

continuation:
  parameter: stimulus.amplitude
  from: 0
  to: 4
  orbits: true
  second: {parameter: model.alpha, from: 0, to: 0.5}    # for smooth boundaries
