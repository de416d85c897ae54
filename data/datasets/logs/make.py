"""Makes this folder's trace and logs. They are invented: no simulator ran, and nothing was measured."""

import os
from datetime import datetime, timedelta

import numpy as np

os.chdir(os.path.dirname(os.path.abspath(__file__)))
random = np.random.default_rng(1)
wavelength_m = 0.158


def gain_db(distance_m):
    """Free space out to 6 km, and the steeper fall over the sea beyond it."""
    distance_m = np.maximum(distance_m, 300)
    return 20 * np.log10(wavelength_m / (4 * np.pi * distance_m)) - 15 * np.log10(np.maximum(distance_m / 6e3, 1))


def write(name, lines):
    with open(name, "w", newline="\n") as file:
        file.write("\n".join(lines) + "\n")


# Node 0 is the station, and six ships pass it. The "loss" is negative, as some simulators write it.
offshore_m = np.array([0, 6e3, 8e3, 11e3, 14e3, 17e3, 20e3])
speed_mps = np.array([0, 7, -6, 8, -7, 5, -6])
abeam_s = np.array([0, 2500, 2600, 2700, 2550, 2900, 2750])
lines = [
    "% Made up by make.py, in the manner of a network simulator's trace.",
    "% Time(sec)\ttxNode\trxNode\tpathLoss(dB)",
]
for second in range(0, 6000, 100):
    position = speed_mps * (second - abeam_s) + 1j * offshore_m
    for tx, rx in np.ndindex(7, 7):
        if rx not in (0, tx):
            db = gain_db(abs(position[tx] - position[rx])) + (5 if tx == 0 else 0) + random.normal(0, 1)
            lines.append(f"{second + 0.0714 * tx:.6g}\t{tx}\t{rx}\t{db:.2f}")
write("node-trace.txt", lines)

# Two cells and three users, each with numbers of its own. User 2 is handed over halfway.
lines = ["% Made up by make.py, in the manner of an LTE simulator's trace.", "% time\tcellId\tIMSI\tRNTI\tsinr"]
for ms, imsi in np.ndindex(40, 3):
    cell = 1 if imsi + (ms >= 20) < 2 else 2
    lines.append(f"{0.200214 + ms / 1000:.6g}\t{cell}\t{imsi + 1}\t{imsi + 1}\t{(3 + imsi) * random.gamma(8, 2):.5g}")
write("cell-trace.txt", lines)

# A mast hears three boats about every 20 s. Weak packets are lost, and the logger is off for 12 minutes.
boats = {"Terna": (5e3, 5, 2000), "Lomvi": (8e3, -4, 2600), "Teist": (11e3, 4, 4300)}
lines = [
    "# Made up by make.py. Nothing here was measured.",
    "Timestamp," + ",".join(f"RSSI_{boat}" for boat in boats) + ",Battery (V)",
]
for second in np.cumsum(random.uniform(12, 28, 295)):
    if not 2250 < second < 2970:
        dbm = [
            40 + gain_db(np.hypot(off, mps * (second - at))) + random.normal(0, 2) for off, mps, at in boats.values()
        ]
        cells = [f"{level:.0f}" if level > -94 and random.random() > 0.05 else "" for level in dbm]
        time = datetime(2025, 5, 14, 8) + timedelta(seconds=round(second))
        lines.append(f"{time},{','.join(cells)},{12.6 - second / 2e4:.2f}")
write("mast-log.csv", lines)
