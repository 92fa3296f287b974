# Fig. 9 of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# One unit oscillates below the boundary, which is close to the ellipse (beta/c)^2 + (alpha/d)^2 = 1. The second picture
# has the paper's c and d; without --theory they are fitted.
#   stochres-plot fig9.h5 -x alpha --kind regions
#   stochres-plot fig9.h5 -y last_crossing --theory paper
title: The boundary in the plane of the two noises (Hasegawa, Fig. 9)
study: bifurcation

model:
  type: fhn-hasegawa
  alpha: {from: 0, to: 0.35, step: 0.0025}
stimulus: {type: constant, amplitude: [1, 3]}

continuation: {parameter: model.beta, from: 0.15, to: 0}    # from strong noise, where the state is stable
