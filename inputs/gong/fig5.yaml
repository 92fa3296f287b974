# Fig. 5 of Gong, Wang, Hou and Xin, "Optimal spike coherence and synchronization on complex Hodgkin-Huxley neuron
# networks" (2005). Times are in ms.
#
# The spikes are most regular at an intermediate fraction of shortcuts: near p = 0.125 for the mean voltage (lambda_c,
# Eq. 7) and near 0.15 for single neurons (lambda_s). At small p the mean never reaches 0 mV, so lambda_c is undefined.
#   stochres-plot fig5.h5 -y lambda_c,lambda_s
title: Regularity against the fraction of shortcuts (Gong et al., Fig. 5)

model: {type: hodgkin-huxley, area: 6}

network:
  type: small-world
  N: 60
  w: 0.1
  p: [0, 0.025, 0.075, 0.1, 0.125, 0.15, 0.2, 0.25, 0.325]

stimulus: {type: sine, amplitude: 1, omega: 0.3}

time:
  dt: 0.001
  duration: 2000            # the paper gives none; about 95 intervals
  transient: 100

trials: 50                  # each on a graph of its own: the paper's 50 realizations
seed: 1

measures: [regularity, spread]    # the spread costs next to nothing, and gives Fig. 4 too
