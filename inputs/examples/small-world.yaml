# The FitzHugh-Nagumo array of Kanamaru, Horita and Okabe on the small-world networks of Gong, Wang, Hou and Xin:
# one study over the noise D, the coupling w, the size N and the fraction of shortcuts p.
#   stochres-plot small-world.h5 -y C                     C against D for each w, with a panel for each N and p
#   stochres-plot small-world.h5 -x p --at D=0.01         the effect of the shortcuts at one noise intensity
title: Array-enhanced resonance on small-world networks

model:
  type: fhn-kanamaru
  D: {from: 0.001, to: 0.1, points: 11, scale: log}

network:
  type: small-world
  w: [0.02, 0.1, 0.3]       # for each link: the sum over the neighbours is not divided by N
  N: [10, 30]
  p: [0, 0.05, 0.2]         # 0 is the ring

stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}

time: {dt: 0.002, duration: 200, transient: 20}

trials: 16                  # each on a graph of its own, so the errors include the variation between graphs
seed: 1

measures:
  pulse_correlation: {bin: 0.5, delay: 0.4}
  spread: {}
