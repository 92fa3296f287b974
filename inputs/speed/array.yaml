# The workload "array" of docs/performance.md. The table at the end of a run gives the time for one step of one unit.
title: The speed of a globally coupled array

model: {type: fhn-kanamaru, D: 0.1}
network: {type: global, N: 100, w: 2}
stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.002, duration: 60}
trials: 128

measures:
  rate: {}
  spread: {}
  pulse_correlation: {delay: 0.4}
