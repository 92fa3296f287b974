# Fig. 3 of Collins, Chow, Capela and Imhoff, "Aperiodic stochastic resonance" (1996).
#
# A Hodgkin-Huxley neuron at rest receives a weak, slow signal and a noisy current. Its firing rate follows the signal
# best at an intermediate noise intensity D. The paper plots against 2D, and gives rates and C0 per second; here all
# times are in ms.
#   stochres-plot fig3.h5 -y C0,C1
title: Aperiodic resonance in a Hodgkin-Huxley neuron (Collins et al., Fig. 3)

model:
  type: hodgkin-huxley        # the defaults are the paper's Table I; without an area there is no channel noise
  D: {from: 0.4, to: 20, points: 18, scale: log}    # by D = 40, this step diverges

stimulus: {type: aperiodic, correlation_time: 250, window: 250, variance: 0.123}

time: {dt: 0.05, duration: 10000}

trials: 200
seed: 1

measures:
  power_norm: {window: 250}   # the paper does not give the width of the rate's window; this is the signal's
  rate: {}
