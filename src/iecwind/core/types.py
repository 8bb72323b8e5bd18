"""Short names for the arrays and paths that signatures mention."""

import os

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# The velocities of a box, in single precision.
Field = NDArray[np.float32]
Mask = NDArray[np.bool_]
Times = NDArray[np.datetime64]

File = str | os.PathLike[str] | None
