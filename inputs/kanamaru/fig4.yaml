# Figs. 4, 10 and 11 of Kanamaru, Horita and Okabe; fig1.yaml has the reference.
#
# Even under strong coupling the spread q(t) of the units about their mean fluctuates widely (Fig. 4). Its level follows
# the mean as Eq. 33 says (Fig. 10), and its distribution is skewed, like that of Eq. 35 (Fig. 11).
title: Fluctuations of the spread (Kanamaru et al., Figs. 4, 10, 11)

model: {type: fhn-kanamaru, D: 0.125}
network: {type: global, N: 50, w: 10}
stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}

time: {dt: 0.001, duration: 500, transient: 20}
method: heun                # at this coupling, Euler's method with dt = 0.002 overstates the spread by a tenth
trials: 16

measures:
  spread: {}
  spread_distribution: {max: 0.14, bins: 70}

record: {every: 0.02, mean: true, spread: true}
