# Fig. 2 of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# The variance grows with the noise, and at alpha = 0.5 the moment equations oscillate, while the mean of many trials
# does not.
#   stochres-plot fig2.h5 --over fig2-direct.h5 -y mu1_t,gamma11_t
title: One unit under stronger multiplicative noise (Hasegawa, Fig. 2)
study: moments

model:
  type: fhn-hasegawa
  alpha: [0.05, 0.1, 0.2, 0.5]
stimulus: {type: step, amplitude: 0.1, start: 50}

time: {dt: 0.01, duration: 420}
record: {every: 0.3, moments: true}
