format: sealane-experiment/1
title: Planning horizon
notes: |
  The same 20 ships sail the same courses and ask for 250 MB each on average. They pass the station during the
  first two hours, so a short plan must serve many of them while they are still far off. The parameters are ours.

scenario: base.yaml
set:
  demand.perShip: 250 MB
  traffic.period: 2 h
  traffic.offshore: [4 km, 30 km] # so that every ship is in range of the shortest plan
  traffic.speed: [8 knots, 16 knots]
sweep:
  time.duration: [0.5 h, 1 h, 1.5 h, 2 h, 2.5 h, 3 h]
methods: [round-robin, greedy, cellular, three-step, { method: joint, targetGap: 0.01 }]
seeds: 10

figures:
  - name: energy-vs-horizon
    x: time.duration
    y: energyJ
    labels: { time.duration: Planning horizon }
    caption: Energy against the planning horizon, for a fixed demand and slots of 2 min.
