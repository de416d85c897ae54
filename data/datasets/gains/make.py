"""Makes this example as another tool would: the gains of four ships that pass a station, in NumPy."""

import numpy as np
from scipy.io import savemat

wavelength_m = 0.158
slot_s, slots = 300, 12
height_m = np.array([100, 20, 20, 20, 20])  # the station, then the ships
offshore_m = np.array([0, 14e3, 22e3, 30e3, 36e3])
speed_mps = np.array([0, 7, -5, 6, -8])

along_m = speed_mps[:, None] * slot_s * (np.arange(slots) - (slots - 1) / 2)
position = along_m + 1j * offshore_m[:, None]
distance_m = np.maximum(abs(position[:, None] - position[None, 1:]), 100)  # sender, ship, slot
heights = (height_m[:, None] * height_m[None, 1:])[..., None]
two_rays = 2 * np.sin(2 * np.pi * heights / (wavelength_m * distance_m))
beta = (wavelength_m / (4 * np.pi * distance_m) * two_rays) ** 2

np.save("beta.npy", beta)
savemat("beta.mat", {"beta": beta}, do_compression=True)
