# A network from a file, with records and the measures that have pictures of their own. Units 0 to 3 fire together,
# and so do units 4 to 7; the weak link between the clusters seldom carries a spike across.
#   stochres-plot edge-list.h5                            spectrum, histogram, traces and raster
#   stochres-plot edge-list.h5 --kind raster --time 120:160
title: Two clusters of FitzHugh-Nagumo neurons

model: {type: fhn-kanamaru, D: 0.008}

network:
  type: edges
  path: two-clusters.csv    # relative to this deck
  w: 0.5

stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}

time: {dt: 0.002, duration: 256, transient: 20}

trials: 32
seed: 1

measures:
  rate: {}
  intervals: {max: 20, bins: 80}
  spectrum: {of: events}

record: {every: 0.02, variables: [u], mean: true, stimulus: true, events: true}
