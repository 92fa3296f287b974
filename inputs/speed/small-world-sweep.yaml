# The workload "small world sweep" of docs/performance.md. Its 16 points share their draws, and each trial's graph.
title: The speed of a small world with channel noise, swept over the area

model: {type: hodgkin-huxley, area: {from: 1, to: 32, points: 16, scale: log}}
network: {type: small-world, N: 60, w: 0.1, p: 0.125}
stimulus: {type: sine, amplitude: 1, omega: 0.3}
time: {dt: 0.001, duration: 50}
trials: 8

measures: [rate, spread, regularity]
