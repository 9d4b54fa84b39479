// The convex hull of a region, made of exact parts of its outline and of lines that touch it.
#pragma once

#include "geometry/region/outline.h"

// Replaces a filled outline.
MUST_CHECK bool outline_hull(Context *ctx, Outline *outline);
