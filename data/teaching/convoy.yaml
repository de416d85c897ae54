# yaml-language-server: $schema=../scenario.schema.json
# Eight ships pass one headland close together, so they all want the same slots. Place and ships are invented.
format: sealane-scenario/3
name: Convoy

time:
  start: 2026-06-01T06:00Z
  duration: 3 h
  slot: 3 min

radio:
  frequency: 1.9 GHz
  bandwidth: 2 MHz
  subcarriers: 2
  margin: 13 dB

channel:
  model: two-ray
  rate: slot-average

land: none

stations:
  - { id: Headland, position: [58.0, 7.0], height: 22 m, power: 10 W }

shipDefaults:
  height: 10 m
  power: 1 W
  noiseFigure: 7 dB

lanes:
  - id: eastbound
    waypoints: [[57.93, 6.45], [57.93, 7.55]]

ships:
  - { id: Alfa, lane: eastbound, depart: "05:50", speed: 12 knots, demand: 1.2 GB }
  - { id: Bravo, lane: eastbound, offset: 1.5 nmi, depart: "05:53", speed: 12 knots, demand: 0.9 GB }
  - { id: Charlie, lane: eastbound, offset: 1 nmi, depart: "05:56", speed: 12 knots, demand: 1.35 GB }
  - { id: Delta, lane: eastbound, offset: 2 nmi, depart: "05:59", speed: 12 knots, demand: 0.75 GB }
  - { id: Echo, lane: eastbound, depart: "06:02", speed: 12 knots, demand: 1.5 GB }
  - { id: Foxtrot, lane: eastbound, offset: 2 nmi, depart: "06:05", speed: 12 knots, demand: 1.05 GB }
  - { id: Golf, lane: eastbound, offset: 2.5 nmi, depart: "06:08", speed: 12 knots, demand: 0.75 GB }
  - { id: Hotel, lane: eastbound, offset: 1 nmi, depart: "06:11", speed: 12 knots, demand: 1.2 GB }
