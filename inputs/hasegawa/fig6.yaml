# Fig. 6 of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# The mean is nearly proportional to the input, and the variance has a broad peak. --unphysical adds a branch whose
# variance is negative, which may be the paper's second stationary solution.
#   stochres-plot fig6.h5 --unphysical
title: Stationary moments of one unit (Hasegawa, Fig. 6)
study: bifurcation

model: fhn-hasegawa
cases:
  - {model.alpha: 0.1, model.beta: 0}
  - {model.alpha: 0, model.beta: 0.1}
stimulus: {type: constant, amplitude: 0}

continuation: {parameter: stimulus.amplitude, from: 0, to: 4}
