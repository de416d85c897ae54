# yaml-language-server: $schema=scenario.schema.json
# Ships send their sensor data ashore along the west coast of Jutland, through three cells.
# The stations, lanes and ships are invented. notebooks/09-uploads.ipynb tells the story.
format: sealane-scenario/3
name: Uploads along a coast

time: { start: 2026-06-01T06:00Z, duration: 4 h, slot: 4 min }

channel:
  rate: slot-average

# The two outer cells are far enough apart to use one frequency. Each band has its own subcarriers.
bands:
  - { id: south, frequency: 1.9 GHz, subcarriers: 2 }
  - { id: middle, frequency: 1.92 GHz, subcarriers: 2 }
  - { id: north, frequency: 1.9 GHz, subcarriers: 2 }

# A ship talks to a station in that station's band, and relays in the band of the nearest one.
stations:
  - id: Blåvand
    position: [55.558, 8.083]
    bands: south
    <<: &mast
      height: 60 m
      receiveGain: 6 dBi # a ship sends at a tenth of a station's power, so the shore listens harder
      noiseFigure: 4 dB
  - { id: Søndervig, position: [56.124, 8.112], bands: middle, <<: *mast }
  - { id: Thyborøn, position: [56.7, 8.2], bands: north, <<: *mast }

shipDefaults: { height: 20 m, power: 1 W }

lanes:
  - { id: coastal, waypoints: [[55.35, 7.8], [56.15, 7.8], [56.9, 7.95]] }

# A ship on the lane every hour, each way. The first ones left before the plan starts.
services:
  - { id: North, lane: coastal, first: -4 h, every: 1 h, ships: 7, speed: 14 knots, offset: 1 km }
  - { id: South, lane: coastal, first: -4.5 h, every: 1 h, ships: 7, speed: 12 knots, offset: 1 km, reverse: true }

ships:
  # These work at the edge of the cells, where a passing ship is the cheaper way ashore.
  - { id: Trawler, position: [55.85, 7.58], upload: 200 MB }
  - { id: Dredger, position: [56.42, 7.62], upload: 200 MB }
  # Its soundings can be sent only once the survey is done.
  - { id: Survey, position: [56.15, 7.55], upload: 250 MB, uploadReady: "08:00" }

# For each ship on the lane. With an upload and no `demand`, no data goes the other way.
upload: 200 MB
