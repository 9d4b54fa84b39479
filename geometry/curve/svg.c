// Follows the grammar in arc 8.3 of SVG 1.1, and its appendix F.6 for arcs out of range.
#include "geometry/curve/svg.h"

#include <stdlib.h>
#include <string.h>

#include "geometry/base/array.h"
#include "geometry/curve/arc.h"
#include "geometry/curve/construct.h"

#define SPACES " \t\r\n\f"
#define MAX_ARGUMENTS 7

typedef struct Pen {
    const char *text, *cursor;
    Vec3 at, subpath_start;
    Vec3 handle;  // the last segment's last inner control
    char command; // the last one, as a capital; 0 before the first
    double reach; // the magnitude of the coordinates that the subpath has passed
    ARRAY(Curve) segments;
    ARRAY(SvgSubpath) subpaths;
    bool is_in_subpath; // something has been drawn since the last move or Z
} Pen;

// A command's arguments: x and y are coordinates, f is a flag and n is any other number.
static const char *arguments_of(char command) {
    static const char COMMANDS[] = "MLHVCSQTAZ";
    static const char *const ARGUMENTS[] = {"xy",   "xy",   "x",  "y",       "xyxyxy",
                                            "xyxy", "xyxy", "xy", "nnnffxy", ""};
    const char *found = command ? strchr(COMMANDS, command) : NULL;
    return found ? ARGUMENTS[found - COMMANDS] : NULL;
}

static char capital(char letter) {
    return (char)(letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter);
}

static bool refuse(Context *ctx, const Pen *pen, const char *expected) {
    if (!*pen->cursor)
        return FAIL(ctx, STATUS_INVALID, "expected %s, but the path data ends", expected);
    return FAIL(ctx, STATUS_INVALID, "expected %s at character %td of the path data, not \"%.12s\"",
                expected, pen->cursor - pen->text + 1, pen->cursor);
}

static void skip_separator(Pen *pen) {
    pen->cursor += strspn(pen->cursor, SPACES);
    if (*pen->cursor == ',') pen->cursor += 1 + strspn(pen->cursor + 1, SPACES);
}

static bool at_number(const Pen *pen) {
    const char *text = pen->cursor + (*pen->cursor == '+' || *pen->cursor == '-');
    text += *text == '.';
    return *text >= '0' && *text <= '9';
}

// A flag is one digit, and the next number may follow it with no space.
static bool read_flag(Context *ctx, Pen *pen, double *value) {
    if (*pen->cursor != '0' && *pen->cursor != '1') return refuse(ctx, pen, "a flag, 0 or 1,");
    *value = *pen->cursor++ - '0';
    return true;
}

static bool read_decimal(Context *ctx, Pen *pen, double *value) {
    if (!at_number(pen)) return refuse(ctx, pen, "a number");
    char *end = NULL;
    *value = strtod(pen->cursor, &end);
    size_t length = (size_t)(end - pen->cursor);
    if (memchr(pen->cursor, 'x', length) || memchr(pen->cursor, 'X', length))
        return refuse(ctx, pen, "a decimal number");
    if (fabs(*value) > MAX_MAGNITUDE) return refuse(ctx, pen, "a smaller number");
    pen->cursor = end;
    return true;
}

// Coordinates come out absolute.
static bool read_arguments(Context *ctx, Pen *pen, const char *kinds, bool relative,
                           double *values) {
    for (size_t i = 0; kinds[i]; i++) {
        if (!(kinds[i] == 'f' ? read_flag : read_decimal)(ctx, pen, &values[i])) return false;
        if (relative && kinds[i] == 'x') values[i] += pen->at.x;
        if (relative && kinds[i] == 'y') values[i] += pen->at.y;
        skip_separator(pen);
    }
    return true;
}

static bool add_segment(Context *ctx, Pen *pen, const Curve *segment) {
    size_t count = segment->basis.count;
    pen->handle = segment->controls[count - 2].point;
    pen->at = segment->controls[count - 1].point;
    pen->reach = greater(pen->reach, vec3_magnitude(pen->at));
    return ARRAY_PUSH(ctx, &pen->segments, *segment);
}

static bool draw_bezier(Context *ctx, Pen *pen, size_t degree, Vec3 *points) {
    Curve segment;
    return curve_bezier(ctx, &(PointList){2, degree + 1, points}, NULL, &segment) &&
           add_segment(ctx, pen, &segment);
}

static bool draw_line(Context *ctx, Pen *pen, Vec3 end) {
    return draw_bezier(ctx, pen, 1, (Vec3[]){pen->at, end});
}

// Relative steps that should return to a point miss it by rounding.
static bool is_at(const Pen *pen, Vec3 point) {
    return points_coincide(pen->at, point, pen->reach);
}

static bool draw_arc(Context *ctx, Pen *pen, const double *values) {
    Vec3 end = {values[5], values[6], 0};
    Vec2 radii = {fabs(values[0]), fabs(values[1])};
    if (is_at(pen, end)) return true;
    if (lesser(lesser(radii.x, radii.y), vec3_distance(pen->at, end)) < 1 / MAX_MAGNITUDE)
        return draw_line(ctx, pen, end);
    EndpointArc arc = {vec3_xy(pen->at), vec3_xy(end),   radii,
                       values[2],        values[3] == 1, values[4] == 1};
    Curve segment;
    return curve_endpoint_arc(ctx, &arc, &segment) && add_segment(ctx, pen, &segment);
}

static bool close_subpath(Context *ctx, Pen *pen) {
    if (!is_at(pen, pen->subpath_start)) return draw_line(ctx, pen, pen->subpath_start);
    if (pen->segments.count > 0 && !vec3_equal(pen->at, pen->subpath_start)) {
        Curve *last = &ARRAY_LAST(&pen->segments);
        for (size_t i = last->basis.count; i-- > 1 && vec3_equal(last->controls[i].point, pen->at);)
            last->controls[i].point = pen->subpath_start;
    }
    pen->at = pen->subpath_start;
    return true;
}

// The handle that a smooth command implies: the last one mirrored, if that was of its own kind.
static Vec3 smooth_handle(const Pen *pen, const char *kind) {
    return strchr(kind, pen->command) ? vec3_add(pen->at, vec3_sub(pen->at, pen->handle)) : pen->at;
}

static bool draw(Context *ctx, Pen *pen, char command, const double *values) {
    Vec3 at = pen->at, first = {values[0], values[1], 0}, second = {values[2], values[3], 0};
    switch (command) {
    case 'M':
        pen->reach = greater(vec3_magnitude(at), vec3_magnitude(first));
        pen->at = pen->subpath_start = first;
        return true;
    case 'L':
        return draw_line(ctx, pen, first);
    case 'H':
        return draw_line(ctx, pen, (Vec3){values[0], at.y, 0});
    case 'V':
        return draw_line(ctx, pen, (Vec3){at.x, values[0], 0});
    case 'C':
        return draw_bezier(ctx, pen, 3, (Vec3[]){at, first, second, {values[4], values[5], 0}});
    case 'S':
        return draw_bezier(ctx, pen, 3, (Vec3[]){at, smooth_handle(pen, "CS"), first, second});
    case 'Q':
        return draw_bezier(ctx, pen, 2, (Vec3[]){at, first, second});
    case 'T':
        return draw_bezier(ctx, pen, 2, (Vec3[]){at, smooth_handle(pen, "QT"), first});
    case 'A':
        return draw_arc(ctx, pen, values);
    default:
        return close_subpath(ctx, pen);
    }
}

// A move by itself makes no subpath, but any other command does, even if it draws nothing.
static bool draw_in_subpath(Context *ctx, Pen *pen, char command, const double *values) {
    size_t before = pen->segments.count;
    if (command != 'M' && !pen->is_in_subpath &&
        !ARRAY_PUSH(ctx, &pen->subpaths, (SvgSubpath){pen->subpath_start}))
        return false;
    pen->is_in_subpath = command != 'M' && command != 'Z';
    if (!draw(ctx, pen, command, values)) return false;
    if (command == 'M') return true;
    ARRAY_LAST(&pen->subpaths).count += pen->segments.count - before;
    ARRAY_LAST(&pen->subpaths).closed = command == 'Z';
    return true;
}

// A letter and as many sets of arguments as follow it. A move's further sets are lines.
static bool read_command(Context *ctx, Pen *pen) {
    char command = capital(*pen->cursor);
    bool relative = command != *pen->cursor;
    const char *kinds = arguments_of(command);
    if (!pen->command && command != 'M') return refuse(ctx, pen, "the command M");
    if (!kinds) return refuse(ctx, pen, "one of the commands M L H V C S Q T A Z");
    pen->cursor++;
    skip_separator(pen);
    do {
        double values[MAX_ARGUMENTS] = {0};
        if (!context_poll(ctx) || !read_arguments(ctx, pen, kinds, relative, values) ||
            !draw_in_subpath(ctx, pen, command, values))
            return false;
        pen->command = command;
        if (command == 'M') command = 'L';
    } while (*kinds && at_number(pen));
    return true;
}

static bool read_path(Context *ctx, Pen *pen) {
    skip_separator(pen);
    do {
        if (!read_command(ctx, pen)) return false;
    } while (*pen->cursor);
    return true;
}

bool svg_read(Context *ctx, const char *data, SvgPath *path) {
    Pen pen = {data, data};
    if (!read_path(ctx, &pen)) return false;
    *path = (SvgPath){pen.segments.items, pen.subpaths.items, pen.subpaths.count};
    return true;
}

bool curve_from_svg(Context *ctx, const char *path, Curve *curve) {
    SCRATCH(scratch, ctx);
    Pen pen = {path, path};
    return read_path(&scratch, &pen) &&
           (pen.segments.count > 0 || draw_line(&scratch, &pen, pen.at)) &&
           curve_join(ctx, pen.segments.items, pen.segments.count, curve) &&
           curve_check_magnitude(ctx, curve);
}
