"""Whether a sensor was left alone while it was logged."""

import numpy as np

from closeout.analysis.arrays import Array

_BLOCK = 50
# Even a pure random walk stays under this ratio between its loudest and its quiet blocks.
_DISTURBED = 10.0
_QUIET_PERCENTILE = 5


def longest_still(readings: Array) -> slice:
    """Return the longest stretch of rows, one column a channel, with no knock or movement.

    A block of rows is disturbed where a channel scatters far more than in its quiet blocks.
    """
    blocks = len(readings) // _BLOCK
    disturbed = np.zeros(blocks, bool)
    for channel in readings.T if blocks else ():
        # The last block ends with the record, so that no row is missed.
        spread = channel[: blocks * _BLOCK].reshape(blocks, _BLOCK).std(axis=1)
        spread[-1] = channel[(blocks - 1) * _BLOCK :].std()
        steps = np.abs(np.diff(channel))
        resolution = steps.min(where=steps > 0, initial=np.inf)
        quiet = max(np.percentile(spread, _QUIET_PERCENTILE), resolution / 2)
        disturbed |= spread > _DISTURBED * quiet
    # Movement begins gently, so a block on either side goes with it.
    edges = np.concatenate([[-2], np.flatnonzero(disturbed), [blocks + 1]])
    longest = int(np.argmax(np.diff(edges)))
    start, stop = int(edges[longest]) + 2, int(edges[longest + 1]) - 1
    return slice(start * _BLOCK, len(readings) if stop == blocks else max(start, stop) * _BLOCK)
