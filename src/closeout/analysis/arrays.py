"""Names for the arrays that kernels take. The name tells the shape."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
"""Any shape; the docstring says which."""
Vector: TypeAlias = NDArray[np.float64]
"""Shape (3,)."""
Vectors: TypeAlias = NDArray[np.float64]
"""Shape (n, 3)."""
Matrix: TypeAlias = NDArray[np.float64]
"""Two dimensions."""
Quaternion: TypeAlias = NDArray[np.float64]
"""Shape (4,), scalar last, body to reference frame."""
Mask: TypeAlias = NDArray[np.bool_]
