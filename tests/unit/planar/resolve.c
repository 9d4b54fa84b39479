// Loops resolved by their winding numbers, against counts of the unit squares that they cover.
#include "geometry/planar/resolve.h"

#include "geometry/base/random.h"
#include "geometry/curve/construct.h"
#include "tests/support/check.h"

#define GRID 6

static bool is_wound_twice(const void *data, const WindingArray *windings) {
    (void)data;
    int32_t total = 0;
    for (size_t i = 0; i < windings->count; i++)
        total += windings->items[i].number;
    return total >= 2;
}

static void add_rectangle(Context *ctx, Box box, uint32_t operand, ClosedLoops *closed) {
    Vec3 corners[] = {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}, box.min};
    expect_ok(ARRAY_PUSH(ctx, &closed->loops, (ClosedLoop){closed->borders.count, 4, operand}));
    for (size_t i = 0; i < 4; i++) {
        Border border = {.edge = NO_INDEX, .trim = NO_INDEX, .loop = operand};
        expect_ok(path_line(ctx, vec3_xy(corners[i]), vec3_xy(corners[i + 1]), &border.path));
        expect_ok(ARRAY_PUSH(ctx, &closed->borders, border));
    }
}

TEST(rectangles_with_shared_edges_keep_what_the_rule_says) {
    Random random = {1};
    for (int trial = 0; trial < 200; trial++) {
        ClosedLoops closed = {0};
        int covers[GRID][GRID] = {0}, wanted = 0;
        for (uint32_t operand = 0; operand < 5; operand++) {
            size_t x = random_below(&random, GRID), y = random_below(&random, GRID);
            size_t right = x + 1 + random_below(&random, GRID - x);
            size_t top = y + 1 + random_below(&random, GRID - y);
            Box box = {{(double)x, (double)y}, {(double)right, (double)top}};
            add_rectangle(ctx, box, operand, &closed);
            for (size_t i = x; i < right; i++)
                for (size_t k = y; k < top; k++)
                    wanted += ++covers[i][k] == 2;
        }
        BorderArray kept = {0};
        double area = 0;
        expect_ok(loops_resolve(ctx, &closed, (WindingRule){is_wound_twice}, &kept));
        expect_ok(borders_area(ctx, kept.items, kept.count, &area));
        expect_near(area, wanted, 1e-12);
        context_release(ctx);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(rectangles_with_shared_edges_keep_what_the_rule_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
