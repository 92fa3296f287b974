# Fig. 6 of Kanamaru, Horita and Okabe; fig1.yaml has the reference. Run fig2.yaml first.
#
# Approximation 1 replaces the array by one unit with noise D/N and a constant spread. It loses most of the gain that
# coupling brings. As in the paper, it is run at the array's optimal noise, with the spread that was measured there.
title: Approximation 1 (Kanamaru et al., Fig. 6)

model: fhn-kanamaru-reduced
cases:                      # each optimum gives N, w, D and spread
  optima: fig2.h5
  where: {w: {from: 0.5}}

stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.004, duration: 5000, transient: 20}
method: heun
trials: {min: 32, max: 512, until: {C: 0.0015}}

measures:
  pulse_correlation: {bin: 0.5, delay: 0.4}
