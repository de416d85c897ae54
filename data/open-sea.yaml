# Generated traffic that passes one shore station. Made to be swept: every number here is ours, not the paper's.
format: sealane-scenario/1
name: Open sea
seed: 1 # another seed gives other ships and other demands

time:
  duration: 4 h
  slot: 1 min

radio:
  frequency: 1.9 GHz
  bandwidth: 2 MHz # of one subcarrier
  subcarriers: 10
  margin: 13 dB # interference lifts the noise by this much

channel:
  model: two-ray

stations:
  - id: BS
    position: [54.1825, 7.8853] # Heligoland
    height: 100 m
    power: 10 W

shipDefaults:
  height: 20 m
  power: 1 W
  noiseFigure: 7 dB

# Straight courses, at right angles to the bearing from the station. Half of the ships sail each way.
traffic:
  ships: 30
  bearing: 270 deg
  offshore: [4 km, 50 km] # the nearest approach to the station
  speed: [8 knots, 20 knots]
  period: 4 h # ships pass the station during this period, however long the plan is

demand:
  # All ships together ask for this share of what the subcarriers carry at the median shore rate.
  # So it grows with the subcarriers, the duration and the quality of the channel.
  load: 0.4
  # To hold the demand fixed while those change, give the mean for one ship. It takes the place of load.
  # perShip: 1 GB
  spread: 50% # each ship asks for between half and one and a half times the mean
