format: sealane-experiment/1
title: Where relaying pays
notes: |
  `joint` with relays against `joint` without them, on 12 ships and 60 slots. Ships send at 1 W, so the station's
  power in watts is the power ratio. The margin comes on top of a noise figure of 7 dB. The demand is a load of 0.25
  on each channel.

scenario: base.yaml
set:
  stations[0].position: [55.2, 7.16] # a platform far offshore, since 40 m masts would reach ships whose courses end on land
  traffic.ships: 12
  traffic.offshore: [4 km, 25 km] # so that direct links can do the work in every cell
  demand.load: 0.25
  time.slot: 4 min
  radio.subcarriers: 5
sweep:
  radio.margin: [3 dB, 13 dB, 23 dB]
  stations[0].power: [2.5 W, 10 W, 40 W]
  shipDefaults.height: [10 m, 20 m, 40 m]
methods:
  - { method: joint, targetGap: 0.01 }
  - { method: joint, targetGap: 0.01, relays: false, name: direct }
seeds: 5

figures:
  - name: where-relaying-pays
    x: shipDefaults.height
    y: stations[0].power
    panels: radio.margin
    value: saving
    baseline: { method: direct }
    where: { method: joint }
    labels:
      saving: Energy saved by relaying
      shipDefaults.height: Mast height of the ships
      stations[0].power: Station power
      radio.margin: Margin
    caption: What relays save against the best schedule without them, by mast height, station power and margin. Ships send at 1 W.
