# yaml-language-server: $schema=scenario.schema.json
# Senders that can turn their power down. `joint` and `exact` choose a level for each link; other methods use full power.
# The traffic is generated and the figures are ours.
format: sealane-scenario/3
name: Power control
seed: 1

time:
  duration: 3 h
  slot: 3 min

radio:
  subcarriers: 5

channel:
  rate: slot-average

# A link draws its level plus the circuit power. Without that, the lowest level would always cost least for a bit.
stations:
  - id: Shore
    position: [50.59, -1.3] # St Catherine's, on the Isle of Wight
    height: 100 m
    power: 40 dBm
    powerLevels: [-3 dB, -6 dB, -9 dB] # below full power, which is always a level
    circuitPower: 1 W

shipDefaults:
  height: 20 m
  power: 30 dBm
  powerLevels: [-3 dB, -6 dB, -9 dB]
  circuitPower: 0.2 W

traffic:
  ships: 12
  offshore: [12 km, 35 km]
  bearing: 180 deg

demand:
  load: 30%
  spread: 50%
