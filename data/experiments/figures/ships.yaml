format: sealane-experiment/1
title: Number of ships
notes: Each ship asks for 800 MB on average. A larger fleet keeps the ships of a smaller one. The parameters are ours.

scenario: base.yaml
set: { demand.perShip: 800 MB }
sweep:
  traffic.ships: [5, 10, 20, 30, 40]
methods: [round-robin, greedy, cellular, three-step, { method: joint, targetGap: 0.01 }]
seeds: 10

figures:
  - name: energy-vs-ships
    x: traffic.ships
    y: energyJPerGB
    labels: { traffic.ships: Ships }
    caption: Energy for each gigabyte delivered, against the number of ships, with 7 subcarriers.
