#include "geometry/math/vec.h"

Vec2 vec2_from_degrees(double degrees) {
    int quadrant = 0;
    double radians = remquo(degrees, 90, &quadrant) * (PI / 180);
    Vec2 unit = {cos(radians), sin(radians)};
    for (int turns = (quadrant % 4 + 4) % 4; turns > 0; turns--)
        unit = (Vec2){-unit.y, unit.x};
    return unit;
}

Vec3 vec3_perpendicular(Vec3 a) {
    Vec3 unit = vec3_unit(a);
    Vec3 axis = fabs(unit.x) < 0.9 ? (Vec3){1, 0, 0} : (Vec3){0, 1, 0};
    return vec3_unit(vec3_add_scaled(axis, unit, -vec3_dot(axis, unit)));
}
