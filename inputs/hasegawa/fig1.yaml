# Fig. 1 of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# A step makes the unit fire once. The five moment equations follow the moments of 1000 trials.
#   stochres-plot fig1.h5 --over fig1-direct.h5 -y mu1_t,mu2_t,gamma11_t,gamma22_t,gamma12_t
title: One unit under weak multiplicative noise (Hasegawa, Fig. 1)
study: moments

model:
  type: fhn-hasegawa
  alpha: 0.01
stimulus: {type: step, amplitude: 0.1, start: 50}

time: {dt: 0.01, duration: 420}
record: {every: 0.3, moments: true}
