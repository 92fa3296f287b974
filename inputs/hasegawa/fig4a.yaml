# Fig. 4a, c of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or
# multiplicative noises".
#
# Where no stationary state is stable, for one unit and for 100. The paper's region of hysteresis, OSC', is `coexisting`:
# a stable cycle beside the stable state.
#   stochres-plot fig4a.h5
title: Oscillation under multiplicative noise (Hasegawa, Fig. 4a, c)
study: bifurcation
closure: published          # the paper's; the default, consistent, is the one that agrees with simulation

model:
  type: fhn-hasegawa
  alpha: {from: 0.0025, to: 0.5, points: 200}
network: {type: global, N: [1, 100], w: 1, normalize: N-1}    # w is the paper's J
stimulus: {type: constant, amplitude: 0}

continuation:
  parameter: stimulus.amplitude
  from: 0
  to: 4
  orbits: true
  second: {parameter: model.alpha, from: 0, to: 0.5}    # for smooth boundaries
