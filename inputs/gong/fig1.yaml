# Fig. 1 of Gong, Wang, Hou and Xin, "Optimal spike coherence and synchronization on complex Hodgkin-Huxley neuron
# networks" (2005). Times are in ms.
#
# One neuron receives a sine too weak to fire it. Its channels open at random, and the smaller the patch of membrane,
# the stronger that noise: a large patch fires rarely, a tiny one erratically, and one between them most evenly.
title: One neuron with channel noise (Gong et al., Fig. 1)

model:
  type: hodgkin-huxley      # the conductances and reversal potentials default to the paper's values
  area: [50.12, 1.58, 0.1]  # in um^2, with 60 sodium and 18 potassium channels on each

stimulus: {type: sine, amplitude: 1, omega: 0.3}

time: {dt: 0.001, duration: 500, transient: 100}

trials: 1
seed: 1

record: {every: 0.05, variables: [V]}
