# The Morris-Lecar neuron in its regime of Hopf bifurcations, in ms, mV and uA/cm^2, with current noise.
# Its moment equations and their Jacobian follow from the text below.
#   stochres table morris-lecar.h5 --group crossings      its rest is unstable from I = 93.86 to 212.02
#   stochres table morris-lecar.h5 --group regions        it can fire from I = 88.29 to 216.90
#   stochres-plot morris-lecar.h5                         the states, the envelope of the spikes and their period
title: Bifurcations of the Morris-Lecar neuron
study: bifurcation

model:
  type: custom
  parameters:
    I: 0
    D: 0                    # with noise, only branches of small variance describe the neuron
    C: 20
    g_Ca: 4.4
    g_K: 8
    g_L: 2
    phi: 0.04
  let:
    m_inf: (1 + tanh((V + 1.2)/18))/2
    z: (V - 2)/30
    w_inf: (1 + tanh(z))/2
    w_rate: phi*(exp(z/2) + exp(-z/2))/2
    ionic: g_Ca*m_inf*(V - 120) + g_K*w*(V + 84) + g_L*(V + 60)
  variables:
    V: {drift: (I + S + K - ionic)/C, noise: sqrt(2*D)/C, initial: -60.86}
    w: {drift: w_rate*(w_inf - w), initial: 0.0149}
  event: {variable: V, threshold: 10, rearm: -20}

continuation: {parameter: model.parameters.I, from: 0, to: 300, orbits: true}
