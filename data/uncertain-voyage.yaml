# yaml-language-server: $schema=scenario.schema.json
# Two hours of coastal traffic that does not go as forecast. `sealane replay` plays a plan against it.
# The traffic is generated and the figures are ours. docs/replay.md explains the uncertainty.
format: sealane-scenario/3
name: An uncertain voyage
seed: 1

time:
  duration: 2 h
  slot: 2 min

radio:
  frequency: 1.9 GHz
  bandwidth: 2 MHz
  subcarriers: 5

channel:
  model: two-ray
  rate: slot-average
  fading: rician # the planner knows the law of the fading, though not the fades
  ricianK: 10 dB

land: none

stations:
  - { id: Shore, position: [50.575, -1.298], height: 100 m, power: 40 dBm } # St Catherine's Point

shipDefaults:
  height: 20 m
  power: 30 dBm

traffic:
  ships: 12
  speed: [8 knots, 20 knots]
  offshore: [4 km, 40 km]
  bearing: 180 deg

demand:
  load: 40%
  spread: 50%

uncertainty:
  fading: rician # a strong direct ray, as over open water
  ricianK: 10 dB
  coherence: 5 s # about one wave period
  shadowing: { sigma: 2 dB, time: 30 min } # slow changes in the sea and the air above it
  delay: 5 min # ships start this late, on average
  pace: 5% # and sail slower or faster than planned
  offLane: 500 m
  dropout: { probability: 5%, duration: 10 min } # a radio is off for a while
