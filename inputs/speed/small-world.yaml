# The workload "small world" of docs/performance.md. Each trial has a graph of its own.
title: The speed of a small world with channel noise

model: {type: hodgkin-huxley, area: 6}
network: {type: small-world, N: 60, w: 0.1, p: 0.125}
stimulus: {type: sine, amplitude: 1, omega: 0.3}
time: {dt: 0.001, duration: 50}
trials: 16

measures: [rate, spread, regularity]
