# yaml-language-server: $schema=scenario.schema.json
# Two ferries and three solar buoys send data ashore, on a winter morning. Each message has a deadline and a priority.
format: sealane-scenario/3
name: Solar buoys
seed: 1
surface: plane # Positions are x (east) and y (north).

time: { start: 2026-01-15T07:00Z, duration: 4 h, slot: 5 min }
radio: { subcarriers: 2, bandwidth: 200 kHz }
# The outer buoy is out of the harbour's range, so a ferry must carry its data.
channel: { range: 14 km, model: round-earth, rate: slot-average }

stations:
  - { id: Harbour, position: [0 km, 0 km], height: 40 m }

lanes:
  - { id: crossing, waypoints: [[1 km, 0 km], [26 km, 0 km], [1 km, 1 km]] }

shipDefaults:
  storage: 20 MB # The most that a ferry holds of other nodes' messages.
ships:
  - { id: Ferry A, lane: crossing, depart: "07:00", arrive: "09:30" }
  - { id: Ferry B, lane: crossing, depart: "08:20", arrive: "10:50" }

# The batteries are nearly empty after the night. The harvest is the share of the panel's power that the radio may use.
buoys:
  - id: Inner
    position: [6 km, 3 km]
    battery: &solar { initial: 40 J, capacity: 300 J, harvest: { peak: 120 mW, sunrise: "08:00", sunset: "16:00" } }
  - { id: Middle, position: [12 km, -3 km], battery: *solar }
  - { id: Outer, position: [22 km, 2 km], battery: *solar }

# A stream's message is unknown until it is released. Its weight says how much each of its bits counts.
streams:
  - { id: waves, direction: up, ships: [Inner, Middle, Outer], size: 5 MB, every: 30 min, life: 90 min }
  - { id: alarm, direction: up, size: 2 MB, every: 40 min, life: 20 min, weight: 5, arrivals: poisson }

# A listed message is known beforehand. An end that is left out is the shore.
messages:
  - { id: chart, to: Ferry B, size: 40 MB, release: "08:20", deadline: "09:00", weight: 2 }

objective: throughput # The most delivered bits, each times its weight.

# Every trial of a replay has the alarms that `solve` gets. With `redrawn`, each trial has alarms of its own.
uncertainty: { arrivals: same }
