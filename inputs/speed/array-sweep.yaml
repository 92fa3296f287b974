# The workload "array sweep" of docs/performance.md. Its 16 points share their draws.
title: The speed of a globally coupled array, swept over the noise

model: {type: fhn-kanamaru, D: {from: 0.01, to: 0.3, points: 16, scale: log}}
network: {type: global, N: 100, w: 2}
stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.002, duration: 60}
trials: 32

measures:
  rate: {}
  spread: {}
  pulse_correlation: {delay: 0.4}
