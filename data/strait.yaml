# yaml-language-server: $schema=scenario.schema.json
# Three hours in the Strait of Dover: two traffic lanes, a ferry route and one shore station.
# The lanes are sketched and the ships invented. docs/scenario-keys.md lists every key.
format: sealane-scenario/3
name: Strait of Dover

time:
  start: 2026-06-01T06:00Z
  duration: 3 h
  slot: 2 min # Δt

radio:
  frequency: 1.9 GHz
  bandwidth: 2 MHz # of one subcarrier
  subcarriers: 3 # N: at most this many links in a slot
  margin: 13 dB # interference lifts the noise by this much
  modem: nr # 2.5 dB from Shannon's rate, up to 256-QAM. Or shannon, nr-table-1, nr-table-2, or your own

channel:
  model: round-earth # or free-space, two-ray, three-ray, p1812
  rate: slot-average # ferries cross several lobes of the gain in one slot

land:
  height: 15 m # of buildings and trees, which shade a link across land

stations:
  - id: Dover
    position: [51.132, 1.339] # latitude, longitude
    height: 65 m
    power: 40 dBm

# Each ship can override these.
shipDefaults:
  height: 20 m
  power: 30 dBm
  noiseFigure: 7 dB

lanes:
  - id: south-west # along the English side
    waypoints: [[51.26, 1.87], [51.03, 1.42], [50.82, 0.98]]
  - id: north-east # along the French side
    waypoints: [[50.66, 1.32], [50.93, 1.56], [51.17, 1.99]]
  - id: crossing # Dover to Calais
    waypoints: [[51.112, 1.352], [51.0, 1.68], [50.975, 1.83]]

# A ship exists from its departure to its arrival. Give two of depart, arrive and speed.
ships:
  - { id: Ferry A, lane: crossing, depart: "06:00", arrive: "07:20", demand: 400 MB }
  - { id: Ferry B, lane: crossing, depart: "07:00", arrive: "08:20", demand: 400 MB }
  - { id: Ferry C, lane: crossing, reverse: true, offset: 0.5 nmi, depart: "06:40", arrive: "08:00", demand: 400 MB }
  - { id: Container, lane: south-west, depart: "06:00", speed: 18 knots, demand: 900 MB }
  - { id: Coaster, lane: south-west, offset: 1 nmi, depart: "06:15", speed: 11 knots, demand: 600 MB }
  - { id: Tanker, lane: north-east, depart: "06:00", speed: 13 knots, demand: 1.2 GB }
  - { id: Bulker, lane: north-east, offset: 1 nmi, depart: "05:20", speed: 12 knots, demand: 1 GB }
  - { id: Reefer, lane: north-east, depart: "06:50", speed: 17 knots, demand: 800 MB }

  # Without a lane: a timetable...
  - id: Trawler
    demand: 500 MB
    timetable:
      - { time: "06:00", position: [51.07, 1.84] }
      - { time: "07:30", position: [51.03, 1.76] }
      - { time: "09:00", position: [51.0, 1.84] }

  # ...or a fixed position.
  - { id: Dredger, position: [51.01, 1.75], demand: 700 MB }
