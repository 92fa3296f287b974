"""One custom model for many tests, since each further one costs seconds of compiling."""

BUILT_IN = "model: {type: fhn-hasegawa, alpha: 0.1, beta: 0.05}\n"
CUSTOM = """
model:
  type: custom
  parameters: {alpha: 0.1, beta: 0.05}
  let: {F: -0.5*x^3 + 0.55*x**2 - 0.05*x}
  variables:
    x: {drift: F - y + S + K, noise: [alpha*x, beta]}
    y: {drift: 0.015*x - 0.003*y}
  calculus: stratonovich
  event: {variable: x, threshold: 0.5, rearm: 0.1}
"""
