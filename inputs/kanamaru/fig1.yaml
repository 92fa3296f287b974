# Fig. 1 of Kanamaru, Horita and Okabe, "Theoretical analysis of array-enhanced stochastic resonance in the
# diffusively coupled FitzHugh-Nagumo equation", Phys. Rev. E 64, 031908 (2001).
#
# Ten units receive pulses too weak to fire them. With noise they fire, and the correlation C between pulses and
# spikes peaks at some noise intensity D. Coupling moves that peak to stronger noise, and near w = 1 it raises it.
title: Array-enhanced stochastic resonance (Kanamaru et al., Fig. 1)

model:
  type: fhn-kanamaru        # tau, beta and gamma default to the paper's values
  D: {from: 5e-4, to: 0.1, points: 18, scale: log}

network:
  type: global
  N: 10
  w: [0, 0.5, 1, 2]         # one curve for each coupling strength

stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}

time:
  dt: 0.002                 # the paper gives no step
  duration: 800             # 400 pulses in each trial
  transient: 20

trials: 32
seed: 1

measures:
  # Eq. 5. The paper does not give the delay from pulse to spike; 0.4 reproduces its peak of 0.13 for one unit.
  pulse_correlation: {bin: 0.5, delay: 0.4}
