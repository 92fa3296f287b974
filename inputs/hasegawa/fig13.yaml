# Fig. 13 of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# The variances depend strongly on the exponent s of G(x) = x |x|^(s - 1), and the synchrony hardly. The paper does not
# list its values of s.
#   stochres-plot fig13.h5 -y S_t,gamma11_t,rho11_t --log gamma11_t,rho11_t
title: The exponent of the multiplicative noise (Hasegawa, Fig. 13)
study: moments
closure: published          # the paper's; the default, consistent, is the one that agrees with simulation

model:
  type: fhn-hasegawa
  alpha: 0.01
  s: [0.5, 1, 1.5, 2]
network: {type: global, N: 100, w: 1, normalize: N-1}    # w is the paper's J
stimulus: {type: step, amplitude: 0.1, start: 50}

time: {dt: 0.01, duration: 600}
record: {every: 0.3, moments: true}
