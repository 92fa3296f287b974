# Fig. 2 of Gong, Wang, Hou and Xin, "Optimal spike coherence and synchronization on complex Hodgkin-Huxley neuron
# networks" (2005). Times are in ms.
#
# The regularity of one neuron's spikes, lambda = mean / standard deviation of the intervals, is largest at an
# intermediate area of the patch: coherence resonance from channel noise. The paper's lambda is the output lambda_s:
#   stochres-plot fig2.h5 -y lambda_s
title: Regularity of one neuron (Gong et al., Fig. 2)

model:
  type: hodgkin-huxley
  area: {from: 0.1, to: 50.12, points: 19, scale: log}    # in um^2; the range of Fig. 1, with its 1.58

stimulus: {type: sine, amplitude: 1, omega: 0.3}

time:
  dt: 0.001
  duration: 2000            # about 100 intervals near the peak; with few, a trial overstates lambda
  transient: 100

trials: 64
seed: 1

measures: [regularity]
