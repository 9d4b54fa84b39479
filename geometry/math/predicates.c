// Exact sums of products as floating-point expansions, from Shewchuk, "Adaptive precision
// floating-point arithmetic and fast robust geometric predicates" (1997).
#include "geometry/math/predicates.h"

// A number held as a sum of doubles that do not overlap, from the smallest to the largest.
typedef struct Expansion {
    double terms[12];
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
    Expansion area = {0};
    add_cross(&area, a, b);
    add_cross(&area, b, c);
    add_cross(&area, c, a);
    return area.count ? area.terms[area.count - 1] : 0;
}
