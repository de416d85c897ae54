# yaml-language-server: $schema=../scenario.schema.json
# A voyage that cannot be served, for two separate reasons. Place and ships are invented.
format: sealane-scenario/3
name: Platform

time:
  start: 2026-06-01T06:00Z
  duration: 4 h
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
  - { id: Harbour, position: [57.0, 8.0], height: 30 m, power: 10 W }

shipDefaults:
  height: 15 m
  power: 1 W
  noiseFigure: 7 dB

lanes:
  - id: west
    waypoints: [[57.0, 7.97], [57.0, 6.6]]
  - id: north
    waypoints: [[57.02, 7.98], [57.5, 7.7]]
  - id: south
    waypoints: [[56.98, 7.98], [56.5, 7.7]]

ships:
  # Beyond the station's radio horizon. Only the supply boat comes near it.
  - { id: Platform, position: [57.02, 6.9], demand: 2.8 GB }
  - { id: Supply boat, lane: west, depart: "06:00", speed: 16 knots, demand: 200 MB }

  # They leave together, and are soon out of reach.
  - { id: Ferry A, lane: north, depart: "09:00", speed: 30 knots, demand: 1.2 GB }
  - { id: Ferry B, lane: north, depart: "09:03", speed: 30 knots, demand: 1.2 GB }
  - { id: Ferry C, lane: south, depart: "09:00", speed: 30 knots, demand: 1.2 GB }
  - { id: Ferry D, lane: south, depart: "09:03", speed: 30 knots, demand: 1.2 GB }

  - { id: Trawler, position: [57.1, 7.8], demand: 500 MB }
