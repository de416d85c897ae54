# yaml-language-server: $schema=scenario.schema.json
# How to describe a real LTE or NR site: two sectors on the cliffs at Dover, each with a 20 MHz carrier.
# The site and the ships are invented, and the hardware's figures are round ones of ours. Put your data sheet's in.
format: sealane-scenario/3
name: An NR site at Dover

time: { start: 2026-06-01T06:00Z, duration: 2 h, slot: 2 min }

# A ship uses one of our subcarriers at a time. So a "subcarrier" is one ship's share of the carrier, and not one of
# its OFDM subcarriers or resource blocks. A 20 MHz carrier has 100 blocks of 180 kHz in LTE (106 in NR), or 18 MHz.
# If the cell serves 4 ships at once, each gets 25 blocks. With `subcarriers: 100` and `bandwidth: 180 kHz`, each ship
# would get one block, and most of the carrier would lie idle.
radio:
  subcarriers: 4
  bandwidth: 4.5 MHz # 25 blocks
  margin: 6 dB # interference from other cells
  # NR's schemes up to 256-QAM, with their steps. The default, nr, is a smooth curve through them.
  # Neither counts pilots or control channels. For 64-QAM, as in most of LTE, take nr-table-1.
  modem: nr-table-2

# Bands are taken not to interfere, so each sector has a carrier of its own. Sectors that name one band share its subcarriers.
bands:
  - { id: lower, frequency: 1.82 GHz }
  - { id: upper, frequency: 1.84 GHz }

channel:
  rate: slot-average
  fading: rician # a link's rate is then the mean of the modem's rate over the fades

# A sector is a station with an azimuth. The sectors of a site have one position.
stations:
  - id: East
    azimuth: 100 deg # clockwise from north
    bands: lower
    <<: &sector
      position: [51.132, 1.339]
      height: 65 m
      beamwidth: 65 deg # between the directions that are 3 dB down
      gain: 15 dBi # on the boresight
      power: 5 W # on one subcarrier: a quarter of the sector's 20 W
      amplifierEfficiency: 30% # so it draws 16.7 W to radiate that
      circuitPower: 3 W # for each subcarrier in use. What the site draws while idle is not counted
  - { id: South, azimuth: 175 deg, bands: upper, <<: *sector }

shipDefaults:
  height: 20 m
  gain: 3 dBi
  power: 23 dBm # a terminal of power class 3
  amplifierEfficiency: 25%
  circuitPower: 1 W
  receivePower: 1 W # charged to the ship, for as long as a link to it is in use

lanes:
  - { id: south-west, waypoints: [[51.26, 1.87], [51.03, 1.42], [50.82, 0.98]] }
  - { id: north-east, waypoints: [[50.66, 1.32], [50.93, 1.56], [51.17, 1.99]] }
  - { id: crossing, waypoints: [[51.112, 1.352], [51.0, 1.68], [50.975, 1.83]] }

services:
  - { id: Ferry, lane: crossing, first: -20 min, every: 40 min, ships: 3, speed: 18 knots }
  - { id: West, lane: south-west, first: -1 h, every: 1 h, ships: 3, speed: 14 knots }
  - { id: North, lane: north-east, first: -1 h, every: 1 h, ships: 3, speed: 14 knots }

ships:
  - { id: Dredger, position: [51.02, 1.9] }

demand: 2 GB
