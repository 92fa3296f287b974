# Fig. 4 of Gong, Wang, Hou and Xin, "Optimal spike coherence and synchronization on complex Hodgkin-Huxley neuron
# networks" (2005). Times are in ms.
#
# Shortcuts synchronise the neurons: the spread of their voltages, sigma (Eq. 6), falls as p grows.
#   stochres-plot fig4.h5 -y sigma
title: Shortcuts synchronise (Gong et al., Fig. 4)

model: {type: hodgkin-huxley, area: 6}

network:
  type: small-world
  N: 60
  w: 0.1
  p: [0, 0.025, 0.075, 0.1, 0.125, 0.15, 0.2, 0.25, 0.325]

stimulus: {type: sine, amplitude: 1, omega: 0.3}

time:
  dt: 0.001
  duration: 300             # the paper gives none; sigma needs less time than the regularity of Fig. 5
  transient: 100

trials: 50                  # each on a graph of its own: the paper's 50 realizations
seed: 1

measures: [spread]
