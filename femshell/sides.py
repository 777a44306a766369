"""The sides of shells, which tell who is whose neighbour."""

import numpy as np

from femshell.arrays import Ints


def sides_of(shells: Ints) -> Ints:
    """(shells, 4, 2): the nodes of each side, in turn round its shell. A triangle has one that is a single node."""
    return np.stack([shells, np.roll(shells, -1, axis=1)], axis=2)


def side_keys(first: Ints, last: Ints) -> Ints:
    """A number for each side, by its ends, that is the same whichever way it runs."""
    return np.asarray(np.minimum(first, last).astype(np.int64) << 32 | np.maximum(first, last))
