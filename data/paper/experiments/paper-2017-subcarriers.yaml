format: sealane-experiment/1
title: "2017: energy against subcarriers"
notes: |
  The markers are the stored results of the 2017 draft by Y. Hou and co-authors. Their curve without relays is step 1,
  which ignores $N$, and their relay pairs lower their power. The curves marked * do the same, so they solve other
  problems than the printed one. `three-step` and `joint` solve the printed problem.

  Expect the warning that the gain swings within a slot. The authors used slots of 4 min for this figure, and took the
  gain at one moment of each. We keep both, to compare with their points.

scenario: ../draft-2017.yaml
set:
  time.slot: 4 min
  services[0].demand: 10 Gbit
  services[1].demand: 10 Gbit
  traffic: # 32 more ships, on random straight courses, which ask for the scenario's 1 Gbit
    { ships: 32, area: [[-10 km, 2 km], [10 km, 10 km]], course: [0 deg, 90 deg], courseDraw: sine, speed: 10 m/s }
sweep:
  radio.subcarriers: [1, 2, 4, 5, 6, 8, 10, 12, 15, 20]
methods:
  - greedy
  - { name: step 1, method: cellular, set: { radio.subcarriers: 64 } } # a subcarrier for each ship leaves step 2 idle
  - three-step
  - name: step 3, lower power
    method: three-step
    lowerRelayPower: true
    set: # the scripts' power is continuous, so the steps are fine
      stations[0].powerLevels:
        [-0.5 dB, -1 dB, -1.5 dB, -2 dB, -2.5 dB, -3 dB, -3.5 dB, -4 dB, -4.5 dB, -5 dB, -5.5 dB, -6 dB, -6.5 dB, -7 dB, -7.5 dB, -8 dB, -8.5 dB, -9 dB, -9.5 dB, -10 dB, -10.5 dB, -11 dB, -11.5 dB, -12 dB, -14 dB, -16 dB, -18 dB, -21 dB, -24 dB, -27 dB, -30 dB]
      shipDefaults.powerLevels: [-5 dB, -10 dB, -15 dB, -20 dB]
  - { method: joint, targetGap: 0.005 }
seeds: 4 # the authors also took the mean of four draws, which were not seeded

figures:
  - name: paper-2017-subcarriers
    x: radio.subcarriers
    y: energyJPerShip
    intervals: false
    labels: { radio.subcarriers: Subcarriers $N$ }
    caption: Energy for each ship against the number of subcarriers, for 32 ships on lanes and 32 on random courses.
    reference:
      file: ../results.csv
      label: Hou et al.
      where: { version: draft-2017, figure: subcarriers, demand_met: true }
      y: energy
      curves: { greedy: greedy, cellular: step 1, relays: "step 3, lower power" }
