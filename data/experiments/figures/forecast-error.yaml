format: sealane-experiment/1
title: Does the plan survive the sea?
notes: |
  Each policy plans on the forecast, and is played against what really happens. The forecast error scales the
  scenario's shadowing, delays, pace and distance from the lane together: at 1 they are as the scenario states them.
  Fading and radio drop-outs stay as they are. Each seed is another fleet and another sea. The parameters are ours.

scenario: ../../uncertain-voyage.yaml
sweep:
  error:
    - label: 0
      set: { uncertainty.shadowing.sigma: 0 dB, uncertainty.delay: null, uncertainty.pace: 0%, uncertainty.offLane: 0 m }
    - label: 1
      set: {}
    - label: 2
      set: { uncertainty.shadowing.sigma: 4 dB, uncertainty.delay: 10 min, uncertainty.pace: 10%, uncertainty.offLane: 1 km }
methods:
  - { policy: fixed, trials: 1 }
  - { policy: margin, trials: 1 }
  - { policy: replan, trials: 1 }
seeds: 10

figures:
  - name: energy-vs-reliability
    x: demandMetShare
    y: extraEnergy
    along: error
    labels: { error: Forecast error }
    caption: Energy against reliability, by policy. Extra energy is against a planner that knew the truth. The number at each marker is the forecast error.
