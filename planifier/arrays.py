"""Names for the kinds of array that pass between the modules."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Times = NDArray[np.int64]  # whole ticks; a table has one row per job
Ticks = NDArray[Any]  # whole ticks, in an integer type chosen from a bound on their size
Order = NDArray[np.intp]  # job indices
Floats = NDArray[np.float64]
