"""Runs a plan from standard input in Manifold's native build, for the seconds given.

Prints the mesh's measures and the best time. manifold.js has the same steps.
"""

import json
import sys
from math import inf
from time import perf_counter

import numpy
from manifold3d import CrossSection, FillRule, JoinType, Manifold, Mesh, OpType


def boolean(operation):
    return lambda parts: type(parts[0]).batch_boolean(parts, operation)


def from_arrays(positions, indices):
    vertices = numpy.array(positions, numpy.float32).reshape(-1, 3)
    return Manifold(Mesh(vertices, numpy.array(indices, numpy.uint32).reshape(-1, 3)))


STEPS = {
    "union": boolean(OpType.Add),
    "intersection": boolean(OpType.Intersect),
    "difference": boolean(OpType.Subtract),
    "hull": lambda parts: type(parts[0]).batch_hull(parts),
    "minkowski": lambda parts: parts[0].minkowski_sum(parts[1]),
    "translate": lambda parts, shift: parts[0].translate(shift),
    "transform": lambda parts, rows: parts[0].transform(rows),
    "box": lambda _, size: Manifold.cube(size, True),
    "sphere": lambda _, radius, segments: Manifold.sphere(radius, segments),
    "cone": lambda _, *sizes: Manifold.cylinder(*sizes, True),
    "mesh": lambda _, positions, indices: from_arrays(positions, indices),
    "extrude": lambda parts, height, scale: parts[0].extrude(height, scale_top=scale),
    "revolve": lambda parts, segments, degrees: parts[0].revolve(segments, degrees),
    "circle": lambda _, radius, segments: CrossSection.circle(radius, segments),
    "polygons": lambda _, loops, rule: CrossSection(loops, FillRule[rule]),
    "offset": lambda parts, by, segments: parts[0].offset(by, JoinType.Round, 2, segments),
}


def build(step):
    name, steps, *values = step
    return STEPS[name]([build(each) for each in steps], *values)


def measure(plan, seconds):
    best, end = inf, perf_counter() + seconds
    while best == inf or perf_counter() < end:
        start = perf_counter()
        result = build(plan)
        result.to_mesh()
        best = min(best, perf_counter() - start)
    return {"seconds": best, "triangles": result.num_tri(), "volume": result.volume()}


json.dump(measure(json.load(sys.stdin), float(sys.argv[1])), sys.stdout)
