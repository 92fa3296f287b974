# Fig. 3 of Gong, Wang, Hou and Xin, "Optimal spike coherence and synchronization on complex Hodgkin-Huxley neuron
# networks" (2005). Times are in ms.
#
# Sixty neurons on a ring with random shortcuts. Without shortcuts they fire out of step. With more they fire
# together: most evenly near p = 0.15, and beyond that more and more rarely, since their noises average out.
title: Voltages of 60 neurons on small-world networks (Gong et al., Fig. 3)

model: {type: hodgkin-huxley, area: 6}

network:
  type: small-world
  N: 60
  w: 0.1                    # the paper's epsilon, for each link
  p: [0, 0.025, 0.15, 0.325, 0.45]    # shortcuts, as a fraction of all 1770 pairs

stimulus: {type: sine, amplitude: 1, omega: 0.3}

time: {dt: 0.001, duration: 300, transient: 100}

trials: 1
seed: 1

record: {every: 0.3, variables: [V]}
