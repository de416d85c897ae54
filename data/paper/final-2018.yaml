# The settings behind Y. Hou, T. Wei, W. Feng, Y. Chen and N. Ge, "User Scheduling for Maritime Ship-to-Ship/Shore
# Communications Based on Large-Scale CSI", manuscript, 2018 (github.com/hou-yz/SRT, commit 1c68263).
# Where its text and its scripts differ, these are the values of the scripts, which made the stored results.
format: sealane-scenario/3
name: The 2018 manuscript
surface: plane

time: { duration: 2 h, slot: 60 s }
radio:
  wavelength: 0.15789473684210525 m # 3×10⁸ / 1.9×10⁹. The true speed of light would move the lobes a little
  bandwidth: 2 MHz
  subcarriers: 32
  noise: -77 dBm # in one subcarrier
  minRate: 0 # round-robin spends even the slots in a null of the channel
  modem: shannon # as in the paper: no gap and no ceiling
channel: { model: two-ray, range: 30 km, rate: slot-end, fading: rayleigh }

stations:
  - { id: BS, position: [0, 0], height: 100 m, power: 10 W }
shipDefaults: { height: 10 m, power: 1 W }

# The lanes of the 2017 draft, with four ships on each.
lanes:
  - { id: A, waypoints: [[15 km, 12 km], [0, 12 km]], endless: true }
  - { id: B, waypoints: [[12 km, 0], [0, 16 km]], endless: true }
services:
  - { lane: A, ships: 4, first: 15 min, every: 15 min, speed: 10 m/s }
  - { lane: B, ships: 4, first: 15 min, every: 15 min, speed: 10 m/s }

demand: { perShip: 1 Gbit }
