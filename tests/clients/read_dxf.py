"""Reads a DXF file with ezdxf, and prints each entity's type, closure and signed area as JSON."""
import json
import sys
from math import degrees

import ezdxf
from ezdxf.math import bulge_to_arc, ConstructionArc


def outline(entity):
    if entity.dxftype() == "SPLINE":
        return list(entity.construction_tool().approximate(20000))
    corners, points = entity.get_points("xyb"), []
    for (*start, bulge), (*end, _) in zip(corners, corners[1:] + corners[:1]):
        if not bulge:
            points.append(start)
            continue
        center, first, last, radius = bulge_to_arc(start, end, bulge)
        arc = ConstructionArc(center, radius, degrees(first), degrees(last))
        points += list(arc.flattening(1e-6))[:: 1 if bulge > 0 else -1]
    return points


def describe(entity):
    points = outline(entity)
    area = sum(p[0] * q[1] - p[1] * q[0] for p, q in zip(points, points[1:] + points[:1])) / 2
    return {"type": entity.dxftype(), "closed": entity.closed, "area": area}


drawing = ezdxf.readfile(sys.argv[1])
audit = drawing.audit()
faults = [fault.message for fault in audit.errors + audit.fixes]
print(json.dumps({"faults": faults, "entities": [describe(each) for each in drawing.modelspace()]}))
