"""The sides of shells, which tell who is whose neighbour."""

import numpy as np

from femshell.arrays import Ints


def sides_of(shells: Ints) -> Ints:
    """(shells, 4, 2): the nodes of each side, in turn round its shell. A triangle has one that is a single node."""
    return np.stack([shells, np.roll(shells, -1, axis=1)], axis=2)


def side_keys(sides: Ints) -> Ints:
    """A number for each side (..., 2), that is the same whichever way it runs."""
    first, last = sides[..., 0], sides[..., 1]
    return np.asarray(np.minimum(first, last).astype(np.int64) << 32 | np.maximum(first, last))


def edges_of(shells: Ints) -> tuple[Ints, Ints, Ints]:
    """The distinct sides (k, 2). Then for each shell's sides in turn: which it is, and 1 along it or -1 against it."""
    sides = sides_of(shells).reshape(-1, 2)
    edges, which = np.unique(np.sort(sides, axis=1), axis=0, return_inverse=True)
    return edges, which.ravel(), np.sign(sides[:, 1] - sides[:, 0])
