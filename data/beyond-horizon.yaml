# yaml-language-server: $schema=scenario.schema.json
# A fishing fleet beyond the horizon of its shore station, and three other ways to reach it.
# Everything here is invented, the orbit too. notebooks/10-aircraft-and-satellites.ipynb tells the story.
format: sealane-scenario/3
name: Beyond the horizon

time: { start: 2026-06-01T06:00Z, duration: 3 h, slot: 2 min }

radio:
  subcarriers: 4 # for the shore, and as many for the satellites

channel:
  rate: slot-average

stations:
  - { id: Blåvand, position: [55.558, 8.083], height: 100 m, power: 10 W, gain: 10 dBi }

# Six ships that sail north and south, due west of the station.
traffic:
  ships: 6
  bearing: 270 deg
  offshore: [90 km, 100 km]
  speed: [3 knots, 6 knots]

demand: 20 MB

# An aircraft is a relay with a far horizon and no demand. This one takes data on near the shore, and flies it out.
aircraft:
  - id: Drone
    power: 2 W
    gain: 3 dBi
    timetable:
      - { time: "06:00", position: [55.56, 8.0], altitude: 200 m }
      - { time: "06:20", position: [55.56, 7.7], altitude: 1500 m }
      - { time: "07:10", position: [55.56, 6.9], altitude: 1500 m }
      - { time: "07:50", position: [55.56, 6.9], altitude: 1500 m }
      - { time: "09:00", position: [55.56, 8.0], altitude: 200 m }

# A satellite is a station that moves. Those that name no band share one of their own, at 1.55 GHz.
satellites:
  - id: Geostationary
    longitude: 25°E
    power: 20 W
    gain: 42 dBi
    shipGain: 12 dBi # of the antenna that a ship points at it
  - id: Polar # 780 km up, in view for minutes at a time
    power: 5 W
    gain: 24 dBi
    shipGain: 3 dBi
    minElevation: 10 deg
    tle: |
      1 99999U 26001A   26152.25000000  .00000000  00000-0  00000-0 0    11
      2 99999  86.4000 340.0000 0001000  90.0000 200.0000 14.34000000    17
