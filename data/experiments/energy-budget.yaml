format: sealane-experiment/1
title: Throughput against the energy budget
scenario: ../solar-buoys.yaml
sweep: { energyBudget: [100 J, 250 J, 500 J, 1 kJ, 1.5 kJ, 2 kJ, 3 kJ, 4 kJ] }
methods: [{ method: joint, targetGap: 0.02 }]
