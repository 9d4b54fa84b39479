// Writes small STEP files for tests. Each function adds entities and gives the number of the last.
#pragma once

#include "geometry/base/context.h"
#include "geometry/math/vec.h"

typedef struct StepText {
    char bytes[1 << 15];
    size_t size;
    int count;
} StepText;

int entity(StepText *step, const char *format, ...) PRINTF_LIKE(2, 3);

int point(StepText *step, Vec3 at);
int vertex(StepText *step, Vec3 at);
int direction(StepText *step, Vec3 along);
// Its reference direction is left to the default.
int placement(StepText *step, Vec3 origin, Vec3 axis);
int edge(StepText *step, int from, int to, int curve);
// The file's own line is of no account, since vertices bound it.
int straight_edge(StepText *step, int from, int to);
// A whole circle about the z axis, from its vertex at an angle in radians.
int ring(StepText *step, double radius, double z, double angle);

// Lists end with 0. An edge that is used backward is negated.
#define NUMBERS(...) ((const int[]){__VA_ARGS__, 0})
int bound(StepText *step, const int *edges);
int face(StepText *step, int surface, bool same_sense, const int *bounds);
// A face on the plane through a point with this outward normal.
int flat_face(StepText *step, Vec3 origin, Vec3 normal, const int *edges);
int shell(StepText *step, const int *faces);
int solid(StepText *step, const int *faces);
// A FACETED_BREP from the origin to a corner.
int block(StepText *step, Vec3 corner);

#define MILLIMETRE "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))"
// With angles in degrees. `unit` is the number of its unit of length, or 0 for millimetres.
int representation(StepText *step, int unit, const int *items);
// Gives the PRODUCT_DEFINITION.
int product(StepText *step, const char *name, int shape);

// The whole file, which lasts as long as `step` is not changed.
const char *step_file(StepText *step);

// Fuzzers' seeds, and a specimen for tests: an orange cone, used twice in an assembly in inches.
const char *cone_assembly(StepText *step);
