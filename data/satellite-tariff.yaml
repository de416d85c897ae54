# yaml-language-server: $schema=scenario.schema.json
# Three ships send reports ashore, by the coast station or, for a fee, by satellite.
format: sealane-scenario/3
name: Satellite tariff

time: { start: 2026-06-01T06:00Z, duration: 2 h, slot: 5 min }
land: none

# The two bands do not interfere. Ships relay for each other in the coast station's band.
bands:
  - { id: coast, frequency: 1.9 GHz, bandwidth: 500 kHz, subcarriers: 2 }
  - { id: L, frequency: 1.6 GHz, bandwidth: 200 kHz, subcarriers: 2, margin: 2 dB }
stations:
  - { id: Coast, position: [54.0, 7.0], height: 40 m, bands: coast }
satellites:
  - { id: Satellite, longitude: 25°E, bands: L, gain: 42 dBi, shipGain: 15 dBi }
channel: { range: 18 km, rate: slot-average } # The range is that of links at sea.

lanes:
  - { id: outward, waypoints: [[54.02, 7.0], [54.3, 7.0]] }
ships:
  - { id: Ferry, lane: outward, reverse: true, depart: "06:00", arrive: "08:00" } # Comes in, and can carry others' data.
  - { id: Tanker, lane: outward, depart: "06:00", arrive: "08:00" }
  - { id: Trawler, position: [54.24, 7.06] } # Out of the station's range.

streams:
  - { id: report, direction: up, size: 4 MB, every: 20 min, life: 40 min }

# The objective is the default, energy: every message must arrive. A tariff or a rule of your own is added in code.
