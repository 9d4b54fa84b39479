#include "tests/support/surfaces.h"

#include <string.h>

#include "tests/support/client.h"

static const char *revolved_arc(double center, double radius, double start, double end) {
    return text(
        "{'type': 'revolve', 'curve': {'type': 'arc', 'center': [%.17g, 0, 0], 'radius': %.17g, "
        "'normal': [0, -1, 0], 'x_axis': [1, 0, 0], 'start_degrees': %g, 'end_degrees': %g}}",
        center, radius, start, end);
}

const char *sphere_json(double radius) {
    return revolved_arc(0, radius, 90, -90);
}

const char *torus_json(double major_radius, double minor_radius) {
    return revolved_arc(major_radius, minor_radius, 360, 0);
}

const char *tube_json(double radius, double length) {
    return text("{'type': 'extrude', 'direction': [0, 0, %.17g], 'curve': {'type': 'arc', "
                "'center': [0, 0, %.17g], 'radius': %.17g}}",
                length, -length / 2, radius);
}

const char *plane_json(double half, double z) {
    const char *rows[2];
    for (int i = 0; i < 2; i++) {
        double x = i ? half : -half;
        rows[i] = text("[[%.17g, %.17g, %.17g], [%.17g, %.17g, %.17g]]", x, -half, z, x, half, z);
    }
    return text("{'type': 'bezier', 'points': [%s, %s]}", rows[0], rows[1]);
}

const char *graph_json(double (*height)(double x, double y)) {
    // 36 times the quartic's coefficients, from its values at even steps.
    static const double FROM_VALUES[5][5] = {{36, 0, 0, 0, 0},
                                             {-39, 144, -108, 48, -9},
                                             {26, -128, 240, -128, 26},
                                             {-9, 48, -108, 144, -39},
                                             {0, 0, 0, 0, 36}};
    static const double STEPS[5] = {-1, -0.5, 0, 0.5, 1};
    const char *points = "";
    for (int k = 0; k < 25; k++) {
        double z = 0;
        for (int m = 0; m < 25; m++)
            z += FROM_VALUES[k / 5][m / 5] * FROM_VALUES[k % 5][m % 5] *
                 height(STEPS[m / 5], STEPS[m % 5]);
        const char *before = k == 0 ? "[" : k % 5 == 0 ? "], [" : ", ";
        points =
            text("%s%s[%g, %g, %.17g]", points, before, STEPS[k / 5], STEPS[k % 5], z / (36 * 36));
    }
    return text("{'type': 'bezier', 'points': [%s]]}", points);
}

// A placed surface ends in the "]}" of its transform, and no other ends in "}]}".
const char *placed(const char *surface, const char *steps) {
    int length = (int)strlen(surface);
    if (strcmp(surface + length - 3, "}]}") == 0)
        return text("%.*s, %s]}", length - 2, surface, steps);
    return text("%.*s, 'transform': [%s]}", length - 1, surface, steps);
}

const char *turn(double x, double y, double z, double degrees) {
    return text("{'rotate': {'axis': [%.17g, %.17g, %.17g], 'degrees': %.17g}}", x, y, z, degrees);
}

const char *shift(double x, double y, double z) {
    return text("{'translate': [%.17g, %.17g, %.17g]}", x, y, z);
}
