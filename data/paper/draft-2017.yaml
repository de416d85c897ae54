# The settings behind the 2017 draft by Y. Hou and co-authors (github.com/hou-yz/SRT, commit c2e194a).
# Where its text and its scripts differ, these are the values of the scripts, which made the stored results.
format: sealane-scenario/3
name: The 2017 draft
surface: plane

time: { duration: 6 h, slot: 60 s }
radio:
  wavelength: 0.15789473684210525 m # 3×10⁸ / 1.9×10⁹. The true speed of light would move the lobes a little
  bandwidth: 2 MHz
  subcarriers: 3
  noise: -110 dBm # in one subcarrier. The text gives this figure for one hertz
  minRate: 0
  modem: shannon # as in the paper: no gap and no ceiling
channel: { model: two-ray, range: 30 km, rate: slot-end }

stations:
  - { id: BS, position: [0, 0], height: 100 m, power: 10 W }
shipDefaults: { height: 10 m, power: 1 W }

# Two straight lanes that cross at (3 km, 12 km). A ship passes the first waypoint of each every 15 minutes.
lanes:
  - { id: A, waypoints: [[15 km, 12 km], [0, 12 km]], endless: true }
  - { id: B, waypoints: [[12 km, 0], [0, 16 km]], endless: true }
services:
  - { lane: A, ships: 16, first: 15 min, every: 15 min, speed: 10 m/s }
  - { lane: B, ships: 16, first: 15 min, every: 15 min, speed: 10 m/s }

demand: { perShip: 1 Gbit }
