format: sealane-experiment/1
title: Subcarriers
notes: The same 20 ships ask for 900 MB each on average, whatever $N$ is. The parameters are ours.

scenario: base.yaml
set: { demand.perShip: 900 MB }
sweep:
  radio.subcarriers: [3, 4, 5, 7, 10]
methods: [round-robin, greedy, cellular, three-step, { method: joint, targetGap: 0.01 }]
seeds: 10

figures:
  - name: energy-vs-subcarriers
    x: radio.subcarriers
    y: energyJ
    labels: { radio.subcarriers: Subcarriers }
    caption: Energy against the number of subcarriers, for a fixed demand.
