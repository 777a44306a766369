"""Lends out gmsh, which keeps one global state, to one thread at a time and leaves it as it was found."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from femshell.arrays import Floats, Ints
from femshell.errors import AnalysisError

OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "General.AbortOnError": 2,
    "Geometry.AutoCoherence": 0,
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 1,
    "Mesh.FlexibleTransfinite": 0,
    "Mesh.MeshSizeExtendFromBoundary": 1,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeMin": 0,
    "Mesh.RecombinationAlgorithm": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.Smoothing": 1,
    "Mesh.SubdivisionAlgorithm": 0,
}
TRIANGLE, QUADRANGLE = 2, 3
_LOCK = threading.RLock()


@contextmanager
def gmsh_model() -> Iterator[Any]:
    """An empty `gmsh.model`, untouched by the user's settings or by a model of their own."""
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise AnalysisError(
            f"gmsh could not be loaded ({error}). On Debian or Ubuntu, install its libraries with 'apt-get install "
            "libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libgomp1', or on ARM, 'apt-get install python3-gmsh'."
        ) from error
    with _LOCK:
        is_borrowed = gmsh.isInitialized()
        if not is_borrowed:
            gmsh.initialize(readConfigFiles=False, interruptible=False)
        theirs, their_options = gmsh.model.getCurrent(), {name: gmsh.option.getNumber(name) for name in OPTIONS}
        for name, value in OPTIONS.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("femshell")
        try:
            yield gmsh.model
        finally:
            if is_borrowed:
                gmsh.model.remove()
                if gmsh.model.getCurrent() != theirs:  # by name, gmsh would pick the first of two namesakes
                    gmsh.model.setCurrent(theirs)
                for name, value in their_options.items():
                    gmsh.option.setNumber(name, value)
            else:
                gmsh.finalize()


def surface_elements(model: Any, known: Mapping[int, int], count: int) -> tuple[Floats, Ints]:
    """The new nodes (n, 2) and the elements of a mesh in the x-y plane.

    `known` gives the numbers of the nodes at some points, by their tags. The new ones are numbered from `count`.
    """
    node_tags, coordinates, _ = model.mesh.getNodes()
    by_point = dict(zip((tag for _, tag in model.getEntities(0)), model.mesh.getNodes(0)[0], strict=True))
    at_points = np.array([by_point[tag] for tag in known])
    triangles = model.mesh.getElementsByType(TRIANGLE)[1].reshape(-1, 3)
    elements = np.vstack([model.mesh.getElementsByType(QUADRANGLE)[1].reshape(-1, 4), triangles[:, [0, 1, 2, 2]]])
    is_new = ~np.isin(node_tags, at_points) & np.isin(node_tags, elements)
    numbers = np.zeros(int(node_tags.max()) + 1, int)
    numbers[at_points], numbers[node_tags[is_new]] = list(known.values()), count + np.arange(is_new.sum())
    return coordinates.reshape(-1, 3)[is_new, :2], numbers[elements]
