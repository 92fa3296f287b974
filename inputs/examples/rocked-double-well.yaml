# Classical stochastic resonance: an overdamped particle in a double well that a weak sine rocks.
#   x' = x - x^3 + S + sqrt(2 D) xi
# The force alone cannot tip it over the barrier of 1/4. The right noise makes it hop in time with the force.
#   stochres-plot rocked-double-well.h5                   Q and snr against D, and the spectra with their line at omega
title: Stochastic resonance in a rocked double well

model:
  type: double-well
  drive: additive
  D: {from: 0.03, to: 0.6, points: 14, scale: log}

stimulus: {type: sine, amplitude: 0.1, omega: 0.02}

time: {dt: 0.01, duration: 50000, transient: 200}
trials: 32

measures:
  rate: {}                            # of the hops, either way
  response: {}
  spectrum: {of: x, every: 0.1}
