# The voyage behind our own figures. Each experiment beside this file changes a few of its keys.
# These numbers are ours. The authors' settings are in data/paper.
format: sealane-scenario/3 # a round earth, with land, and the modem nr
name: Figure set

time: { duration: 4 h, slot: 2 min }
radio: { frequency: 1.9 GHz, bandwidth: 2 MHz, subcarriers: 7, margin: 13 dB }
channel: { rate: slot-average } # so that no method gains from a peak that does not last

stations:
  - { id: BS, position: [54.1825, 7.8853], height: 100 m, power: 10 W } # Heligoland

shipDefaults: { height: 20 m, power: 1 W, noiseFigure: 7 dB }

# Every course passes near enough for the station to serve its ship without relays.
traffic:
  ships: 20
  bearing: 270 deg
  offshore: [4 km, 30 km]
  speed: [8 knots, 20 knots]
  period: 4 h

demand: { load: 0.4, spread: 50% }
