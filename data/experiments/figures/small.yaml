format: sealane-experiment/1
title: Small voyages, solved exactly
notes: |
  `exact` cannot prove an optimum in reasonable time at the size of the other experiments. On 5 ships and 12 slots it can,
  which shows how far each method is from the best schedule itself. The parameters are ours.

scenario: base.yaml
set: { traffic.ships: 5, traffic.period: 2 h, time.duration: 2 h, time.slot: 10 min, radio.subcarriers: 2 }
sweep:
  demand.load: [0.2, 0.4, 0.6]
methods: [cellular, three-step, joint, exact]
seeds: 5

figures:
  - name: small-voyages
    x: demand.load
    y: saving
    baseline: { method: cellular }
    where: { method: [three-step, joint, exact] }
    labels: { demand.load: Load, saving: Saved against cellular }
    caption: What each method saves on voyages small enough for `exact` to prove the optimum.
