"""These are the shape functions of the quadratic elements."""

from __future__ import annotations

import numpy as np

from spanlab.arrays import Floats, Ints

# Share of a quadrilateral's area at each corner and mid-side node.
FACE_SHARES = np.array([-1 / 12] * 4 + [1 / 3] * 4)
GAUSS = np.array([-1.0, 1.0]) / np.sqrt(3)  # the two Gauss points of an element, from -1 to 1


def locate(lines: Floats, points: Floats) -> tuple[Ints, Floats]:
    """Return the element that holds each point, and the point's coordinate within it, from -1 to 1.

    A point on a line belongs to the element after it.
    """
    element = np.searchsorted(lines[1:-1], points, side="right")
    return element, 2 * (points - lines[element]) / (lines[element + 1] - lines[element]) - 1


def quadratic(at: Floats) -> Floats:
    """Return the weights of an edge's start, middle and end, along a new last axis."""
    return np.stack([at * (at - 1) / 2, 1 - at**2, at * (at + 1) / 2], axis=-1)


def face_mean(along: float) -> Floats:
    """Return the weights of a brick's 3 layers x 8 nodes that average its section at `along`, -1 to 1."""
    bulge = 1 - along**2
    weights = np.zeros((3, 8))
    weights[0] = FACE_SHARES * (1 - along) / 2
    weights[2] = FACE_SHARES * (1 + along) / 2
    weights[:, :4] += bulge * np.array([[-1 / 8], [1 / 4], [-1 / 8]])
    return weights


def on_face(along: float, across: float) -> Floats:
    """Return the weights of a face's 3 x 3 grid for a point on it. The centre is no node, so it has none."""
    weights = np.outer(quadratic(np.array(along)), quadratic(np.array(across)))
    shared: Floats = weights + weights[1, 1] * np.array([[-1, 2, -1], [2, -4, 2], [-1, 2, -1]]) / 4
    return shared
