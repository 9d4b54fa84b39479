// The loops are closed and resolved as those of a face are, and then joined into curves again.
#include "geometry/solid/profile.h"

#include "geometry/curve/construct.h"
#include "geometry/planar/resolve.h"

static bool refuse_gap(const Healer *healer, Vec2 from, Vec2 to) {
    return FAIL(healer->ctx, STATUS_INVALID,
                "a profile's loop must be closed, but this one has a gap from [%.9g, %.9g] to "
                "[%.9g, %.9g]",
                from.x, from.y, to.x, to.y);
}

bool profile_add_loops(Context *ctx, const Curve *curves, size_t count, ClosedLoops *closed) {
    PathArray paths = {0};
    Box box = box_empty();
    for (size_t i = 0; i < count; i++) {
        if (!paths_from_curve(ctx, &curves[i], &paths)) return false;
        box = box_union(box, curve_control_box(&curves[i]));
    }
    Border *runs = NEW(ctx, Border, paths.count);
    if (!runs) return false;
    for (size_t i = 0; i < paths.count; i++)
        runs[i] = (Border){paths.items[i], NO_INDEX, NO_INDEX};

    double scale = 1 / box_diagonal(box);
    Healer healer = {ctx, {scale, scale}, refuse_gap, .closed = *closed};
    for (size_t first = 0, length = 0; first < paths.count; first += length) {
        length = loop_length(&healer, runs + first, paths.count - first);
        if (!close_loop(&healer, runs + first, length, 0)) return false;
    }
    *closed = healer.closed;
    return true;
}

static bool is_odd(const void *data, const WindingArray *windings) {
    (void)data;
    return windings->count > 0 && windings->items->number % 2 != 0;
}

bool profile_from_loops(Context *ctx, const ClosedLoops *closed, Profile *profile) {
    SCRATCH(scratch, ctx);
    BorderArray kept;
    ClosedLoops outline;
    if (!loops_resolve(&scratch, closed, (WindingRule){is_odd}, &kept) ||
        !borders_chain(&scratch, &kept, &outline))
        return false;
    Curve *curves = NEW(&scratch, Curve, kept.count);
    *profile = (Profile){outline.loops.count, NEW(ctx, Curve, outline.loops.count)};
    if (!curves || !profile->loops) return false;
    for (size_t i = 0; i < kept.count; i++)
        if (!path_as_curve(&scratch, &outline.borders.items[i].path, &curves[i])) return false;
    for (size_t i = 0; i < profile->count; i++) {
        ClosedLoop loop = outline.loops.items[i];
        if (!curve_join(ctx, curves + loop.first, loop.count, &profile->loops[i])) return false;
    }
    return true;
}
