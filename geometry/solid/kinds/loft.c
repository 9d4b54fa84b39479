// A surface through closed sections, and its caps. It is exactly a shell.
#include "geometry/curve/closure.h"
#include "geometry/curve/construct.h"
#include "geometry/solid/construct/construct.h"
#include "geometry/solid/construct/faces.h"
#include "geometry/surface/align.h"

static bool close_section(Context *ctx, Curve *section) {
    double gap = curve_end_gap(section);
    if (gap > repeat_distance(curve_control_box(section)))
        return FAIL(ctx, STATUS_INVALID,
                    "a section must be closed, but this one's ends are %g apart", gap);
    return curve_close(ctx, section);
}

bool loft_complete(Context *ctx, Solid *solid, Curve *sections, size_t count, LoftOptions options) {
    for (size_t i = 0; i < count; i++)
        if (!close_section(ctx, &sections[i])) return FAIL_WITHIN(ctx, "/%zu", i);
    Surface wall = {0};
    solid->kind = SOLID_SHELL;
    return sections_align(ctx, sections, count) &&
           surface_loft(ctx, sections, count, options, &wall) &&
           faces_of_wall(ctx, &wall, options.closed, &solid->shell);
}
