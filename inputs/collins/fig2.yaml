# Fig. 2 of Collins, Chow, Capela and Imhoff, "Aperiodic stochastic resonance" (1996).
#
# A leaky integrate-and-fire neuron rests just below its threshold. Its firing rate follows a weak, slow signal best
# at an intermediate noise intensity D. The paper plots against 2D.
#   stochres-plot fig2.h5 -y C0,C1
title: Aperiodic resonance in an integrate-and-fire neuron (Collins et al., Fig. 2)

model:
  type: integrate-and-fire
  a: 0.5
  delta: 0.01
  D: {from: 1e-5, to: 2e-3, points: 24, scale: log}
  # The paper tests the threshold only at the steps, which misses a tenth of the spikes at D = 1e-4.
  # With --set model.crossing=bridge --set method=heun the rate is Siegert's.
  crossing: step

stimulus: {type: aperiodic, correlation_time: 150, window: 100, variance: 1.93e-6}

time: {dt: 0.1, duration: 3000}

trials: 300
seed: 1

measures:
  power_norm: {window: 100}   # the paper does not give the width of the rate's window; this is the signal's
  rate: {}
