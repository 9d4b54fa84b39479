// Exact sums of products as floating-point expansions, from Shewchuk, "Adaptive precision
// floating-point arithmetic and fast robust geometric predicates" (1997).
#include "geometry/math/predicates.h"

// A number held as a sum of doubles that do not overlap, from the smallest to the largest.
typedef struct Expansion {
    double terms[96];
    int count;
} Expansion;

static void add_number(Expansion *sum, double carry) {
    int kept = 0;
    for (int i = 0; i < sum->count; i++) {
        double term = sum->terms[i], total = carry + term, taken = total - carry;
        double error = (carry - (total - taken)) + (term - taken);
        if (error != 0) sum->terms[kept++] = error;
        carry = total;
    }
    if (carry != 0) sum->terms[kept++] = carry;
    sum->count = kept;
}

static void add_product(Expansion *sum, double a, double b) {
    double product = a * b;
    add_number(sum, fma(a, b, -product));
    add_number(sum, product);
}

static void add_cross(Expansion *sum, Vec2 a, Vec2 b) {
    add_product(sum, a.x, b.y);
    add_product(sum, -a.y, b.x);
}

double orient2d_exact(Vec2 a, Vec2 b, Vec2 c) {
    if ((a.x == c.x || b.y == c.y) && (a.y == c.y || b.x == c.x)) return 0;
    Expansion area;
    area.count = 0;
    add_cross(&area, a, b);
    add_cross(&area, b, c);
    add_cross(&area, c, a);
    return area.count ? area.terms[area.count - 1] : 0;
}

// Adds a . (b x c), as six products of three numbers.
static void add_volume(Expansion *sum, Vec3 a, Vec3 b, Vec3 c) {
    for (int k = 0; k < 6; k++) {
        int shift = 1 + k / 3;
        double first = (k < 3 ? 1 : -1) * vec3_at(a, k % 3), second = vec3_at(b, (k + shift) % 3);
        double third = vec3_at(c, (k + 2 * shift) % 3), product = first * second;
        add_product(sum, fma(first, second, -product), third);
        add_product(sum, product, third);
    }
}

double orient3d(Vec3 a, Vec3 b, Vec3 c, Vec3 d) {
    for (int k = 0; k < 3; k++) {
        double level = vec3_at(a, k);
        if (vec3_at(b, k) == level && vec3_at(c, k) == level && vec3_at(d, k) == level) return 0;
    }
    Expansion volume;
    volume.count = 0;
    add_volume(&volume, b, c, d);
    add_volume(&volume, c, a, d);
    add_volume(&volume, a, b, d);
    add_volume(&volume, b, a, c);
    double sum = 0;
    for (int i = 0; i < volume.count; i++)
        sum += volume.terms[i];
    return sum;
}
