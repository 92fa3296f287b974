# Coherence resonance in the FitzHugh-Nagumo neuron of Pikovsky and Kurths (1997), written as a custom model:
#   eps x' = x - x^3/3 - y,   y' = x + a + D xi
# Without noise it rests. Weak noise fires it rarely and strong noise erratically; between, it is nearly a clock.
#   stochres-plot coherence-resonance.h5 -y cv,isi        the variation of the intervals has a minimum in D
title: Coherence resonance

model:
  type: custom
  parameters:
    eps: 0.01
    a: [1.05, 1.1]          # it rests where a > 1
    D: {from: 0.025, to: 1, points: 16, scale: log}
  let:
    cubic: x - x^3/3
  variables:
    x: {drift: (cubic - y + S + K)/eps, initial: -a}
    y: {drift: x + a, noise: D, initial: a^3/3 - a}
  event: {variable: x, threshold: 1, rearm: -1}

time: {dt: 0.0005, duration: 2000, transient: 10}
trials: 16

measures:
  regularity: {pooled: true}
