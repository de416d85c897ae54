format: sealane-experiment/1
title: The modem and the power of receiving
notes: |
  `joint` against `cellular`, on 12 ships and 60 slots. Each ship asks for 500 MB on average, whatever the modem.
  The station sends at 10 W and the ships at 1 W. A relayed bit is received twice, so the power of receiving counts against relays.

scenario: base.yaml
set:
  traffic.ships: 12
  time.slot: 4 min
  radio.subcarriers: 5
  demand.perShip: 500 MB
  demand.load: null
sweep:
  shipDefaults.receivePower: [0 W, 1 W, 2 W, 5 W, 10 W]
  radio.modem: [shannon, nr, nr-table-2, nr-table-1]
methods: [cellular, { method: joint, targetGap: 0.01 }]
seeds: 5

figures:
  - name: saving-vs-modem
    x: shipDefaults.receivePower
    y: saving
    baseline: { method: cellular }
    where: { method: joint }
    intervals: false
    labels: { shipDefaults.receivePower: Power of receiving, saving: Saved against cellular }
    caption: What `joint` saves against `cellular`, by the modem and by the power that a ship draws to receive.
