# The best noise for one FitzHugh-Nagumo neuron that receives weak pulses, to 3%, from a grid that spans a factor of 100.
# `stochres table optimum.h5 --group optimum` prints it, and `stochres-plot optimum.h5` shows the points of the search.
title: The optimal noise of one neuron

model:
  type: fhn-kanamaru
  D: {from: 3e-4, to: 0.03, points: 7, scale: log}

stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.01, duration: 1000, transient: 20}
method: heun
precision: single
trials: 16                  # on the grid; the search adds more near the peak

measures:
  pulse_correlation: {bin: 0.5, delay: 0.4}

optimum: {of: C, over: D, tolerance: 0.03}
