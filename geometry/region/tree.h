// Regions as they are asked for: trees of operations, which are evaluated once the tolerance is
// known.
#pragma once

#include "geometry/region/offset.h"

typedef enum RegionKind {
    REGION_FILL,
    REGION_STROKE,
    REGION_FOREIGN, // drawn by a layer above, as a solid's section is
    REGION_SET,
    REGION_HULL,
    REGION_OFFSET,
} RegionKind;

typedef struct ForeignRegion {
    bool (*draw)(Context *ctx, const void *data, double tolerance, Outline *outline);
    const void *data;
    Box box;
} ForeignRegion;

typedef struct RegionTree {
    RegionKind kind;
    const Affine *transform; // of the plane, or NULL
    size_t child_count;      // an offset has one
    struct RegionTree *children;
    union {
        struct {
            Outline loops;
            FillBy rule;
        } fill;
        struct {
            SubpathArray subpaths;
            StrokeStyle style;
        } stroke;
        ForeignRegion foreign;
        SetOperation operation;
        OffsetStyle offset;
    };

    // region_tree_prepare sets these.
    Box box;       // about the region's own, from which a tolerance can be chosen
    unsigned fits; // the most fits that follow each other, and so share the tolerance
} RegionTree;

// For a node whose children have been prepared.
MUST_CHECK bool region_tree_prepare(Context *ctx, RegionTree *tree);

// The filled outline. A failure's place is the path to the region at fault.
MUST_CHECK bool region_tree_outline(Context *ctx, const RegionTree *tree, double tolerance,
                                    Outline *outline);
