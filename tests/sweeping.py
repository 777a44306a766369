"""What the tests of sweeps and of their clusters share."""

import csv
from contextlib import contextmanager

from distributed import LocalCluster
from members import MESHES

BEAM = MESHES / "w12x50.yaml"
SAME = 1e-7
"""The same model solved twice differs only by the order of sums, and by the eigenvalue solver's tolerance."""


@contextmanager
def threaded(workers):
    """A scheduler whose workers are in this process, so that they start at once and see its patches."""
    options = {"protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "memory_limit": 0}
    with LocalCluster(n_workers=workers, threads_per_worker=2, processes=False, **options) as started:
        yield started


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def column(found, name):
    return [row[name] for row in found.rows]
