# Fig. 11 of Hasegawa, "Stochastic bifurcation in FitzHugh-Nagumo ensembles subjected to additive and/or multiplicative
# noises".
#
# The synchrony rises and falls with each spike. With --kind synchrony --time 350: it is drawn against the speed of the
# mean.
#   stochres-plot fig11.h5 --over fig11-direct.h5 -y mu1_t,S_t
title: Synchrony under pulses (Hasegawa, Fig. 11)
study: moments
closure: published          # the paper's; the default, consistent, is the one that agrees with simulation

model: fhn-hasegawa
network: {type: global, N: 100, w: 1, normalize: N-1}    # w is the paper's J
stimulus: {type: pulses, amplitude: 0.1, start: 50, period: 100, width: 10}
cases:
  - {model.alpha: 0.01, model.beta: 0}
  - {model.alpha: 0, model.beta: 0.01}

time: {dt: 0.01, duration: 600}
record: {every: 0.1, moments: true}
