// With equal weights at a piece's ends, the tangent of half the angle from its middle is linear in
// its parameter. Unequal weights change the parameter by a Moebius map.
#include "geometry/brep/angle_map.h"

#include "geometry/base/search.h"

// The middle weight is the cosine of half the angle. With the chord it keeps a tiny angle's digits.
static double piece_angle(const Control *controls, double radius) {
    double chord = vec3_distance(controls[0].point, controls[2].point);
    double cosine = controls[1].weight / sqrt(controls[0].weight * controls[2].weight);
    return 2 * atan2(chord / 2, radius * cosine);
}

bool angle_map_create(Context *ctx, const Image *image, double precision, AngleMap *map) {
    *map = (AngleMap){0};
    if (image->degree != 2) return true;
    Curve curve;
    Circle circle;
    if (!image_as_curve(ctx, image, &curve)) return false;
    if (!curve_as_circle(&curve, precision, &circle)) return true;
    size_t count = image->piece_count;
    double *angles = NEW(ctx, double, count + 1);
    AnglePiece *pieces = NEW(ctx, AnglePiece, count);
    if (!angles || !pieces) return false;
    angles[0] = 0;
    for (size_t i = 0; i < count; i++) {
        const Control *controls = image_piece_controls(image, i);
        double angle = greater(piece_angle(controls, circle.radius), DBL_EPSILON);
        angles[i + 1] = angles[i] + angle;
        pieces[i] = (AnglePiece){sqrt(controls[2].weight / controls[0].weight), tan(angle / 4)};
    }
    *map = (AngleMap){count, image->breaks, angles, pieces, circle};
    return context_poll(ctx);
}

static double skewed(double share, double skew) {
    return skew * share / (1 - share + skew * share);
}

double angle_map_angle(const AngleMap *map, double t) {
    size_t i = last_at_most(map->breaks, map->piece_count, t);
    if (t <= map->breaks[i]) return map->angles[i];
    if (t >= map->breaks[i + 1]) return map->angles[i + 1];
    AnglePiece piece = map->pieces[i];
    double share =
        skewed(interval_share((Interval){map->breaks[i], map->breaks[i + 1]}, t), piece.skew);
    return (map->angles[i] + map->angles[i + 1]) / 2 + 2 * atan(piece.tangent * (2 * share - 1));
}

double angle_map_parameter(const AngleMap *map, double angle) {
    size_t i = last_at_most(map->angles, map->piece_count, angle);
    AnglePiece piece = map->pieces[i];
    double from_middle = angle - (map->angles[i] + map->angles[i + 1]) / 2;
    double share = clamp((1 + tan(from_middle / 2) / piece.tangent) / 2, 0, 1);
    return lerp(map->breaks[i], map->breaks[i + 1], skewed(share, 1 / piece.skew));
}
