"""Write a made-up field test: sonic.csv, and field_test.csv with two cups beside that sonic."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from iecwind import make_box

ORDER = """
model = "mann"
seed = 7
hub_height = 90
hub_speed = 11
shear = 0.17
ny = 3
nz = 3
width = 84
height = 84
dt = 0.25
length = 1800

[mann]
length_scale = 45
gamma = 3.2
alpha_epsilon = 0.08
"""

with TemporaryDirectory() as folder:
    order = Path(folder, "wind.toml")
    order.write_text(ORDER)
    low, hub, high = make_box(order).velocity[:, :, 1].transpose(1, 2, 0).astype(float).round(3)
time = 0.25 * np.arange(hub.shape[1])
pd.DataFrame({"time": time, "Ux": hub[0], "Uy": hub[1], "Uz": hub[2]}).to_csv("sonic.csv", index=False)
columns = {"time": time, "u_90": hub[0], "v_90": hub[1], "w_90": hub[2], "speed_48": low[0], "speed_132": high[0]}
pd.DataFrame(columns).head(2400).to_csv("field_test.csv", index=False)
