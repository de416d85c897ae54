format: sealane-experiment/1
title: Demand
notes: |
  The load is the total demand, as a share of what all subcarriers carry at the median rate from the station.
  Ships are served when their channel is better than the median, so a load above 1 can still be met.
  The algorithms `cellular` and `three-step` are the paper's. The parameters are ours.

scenario: base.yaml
sweep:
  demand.load: [0.1, 0.25, 0.4, 0.55, 0.7, 0.85, 1, 1.15]
methods: [round-robin, greedy, cellular, three-step, { method: joint, targetGap: 0.01 }]
seeds: 10

figures:
  - name: energy-vs-demand
    x: demand.load
    y: energyJ
    where: &light { demand.load: [0.1, 0.25, 0.4, 0.55, 0.7, 0.85] }
    labels: &labels { demand.load: Demand (share of the shore capacity), saving: Saved against cellular }
    caption: Energy against demand, for 20 ships, 120 slots and 7 subcarriers.
  - name: saving-vs-demand
    x: demand.load
    y: saving
    baseline: { method: cellular }
    where: { <<: *light, method: [three-step, joint] }
    labels: *labels
    caption: The same runs, each compared with `cellular` on its own seed.
  - name: relay-share-vs-load
    x: demand.load
    y: relayShare
    where: { method: [three-step, joint] }
    labels: &load { demand.load: Load }
    caption: The share of the delivered data that came through another ship.
  - name: occupancy-vs-load
    x: demand.load
    y: occupancy
    where: { method: [cellular, three-step, joint] }
    labels: *load
    caption: The share of the $N \times T$ subcarrier slots that is taken.
  - name: feasibility-vs-load
    x: demand.load
    y: solved
    labels: *load
    caption: The share of the seeds on which each method found a schedule, with Wilson's intervals.
