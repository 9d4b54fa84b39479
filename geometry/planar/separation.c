// Two pieces keep apart if a line separates their control points. Where none does, they are halved
// a few times before the pair is given up as a suspect.
#include "geometry/planar/separation.h"

#include "geometry/base/index_map.h"

#define MAX_HALVINGS 10 // beyond which intersecting the pair is cheaper

// Pieces that share an end must leave it at least this far apart, as the sine of an angle.
#define PARTING 1e-6

typedef struct Hull {
    const Control *controls;
    size_t degree;
} Hull;

static Vec2 point_of(Hull hull, size_t index) {
    return vec3_xy(hull.controls[index].point);
}

static Vec2 chord_of(Hull hull) {
    return vec3_xy(vec3_unit(vec3_sub(hull.controls[hull.degree].point, hull.controls[0].point)));
}

static Interval project(Hull hull, Vec2 origin, Vec2 axis) {
    Interval range = interval_empty();
    for (size_t i = 0; i <= hull.degree; i++) {
        double height = vec2_dot(vec2_sub(point_of(hull, i), origin), axis);
        range = interval_include(range, height);
    }
    return range;
}

static bool are_separated(Hull a, Hull b, double snap) {
    Vec2 along_a = chord_of(a), along_b = chord_of(b);
    Vec2 axes[] = {{-along_a.y, along_a.x}, {-along_b.y, along_b.x}, along_a, along_b};
    for (size_t i = 0; i < COUNT_OF(axes); i++) {
        Interval first = project(a, point_of(a, 0), axes[i]);
        Interval second = project(b, point_of(a, 0), axes[i]);
        if (first.high + snap < second.low || second.high + snap < first.low) return true;
    }
    return false;
}

static bool lies_ahead(Hull hull, Vec2 joint, Vec2 axis) {
    for (size_t i = 0; i <= hull.degree; i++) {
        Vec2 offset = vec2_sub(point_of(hull, i), joint);
        if (vec2_dot(offset, axis) < PARTING * vec2_length(offset)) return false;
    }
    return true;
}

// For a piece that ends where the other starts. The line between them halves the angle of their
// chords.
static bool part_at_joint(Hull before, Hull after) {
    Vec2 axis = vec2_add(chord_of(before), chord_of(after)), joint = point_of(after, 0);
    return lies_ahead(after, joint, axis) && lies_ahead(before, joint, vec2_scale(axis, -1));
}

// Which ends of the first piece are joints with the second.
typedef struct Joints {
    bool at_end, at_start;
} Joints;

static bool keep_apart(Hull a, Hull b, Joints joints, double snap, int halvings) {
    if (joints.at_end != joints.at_start) {
        if (joints.at_end ? part_at_joint(a, b) : part_at_joint(b, a)) return true;
    } else if (!joints.at_end && are_separated(a, b, snap)) {
        return true;
    }
    if (halvings == MAX_HALVINGS) return false;

    // Swapping the pieces makes them take turns at being halved.
    Control left[MAX_ORDER], right[MAX_ORDER];
    controls_split(a.controls, a.degree, 1, 0.5, left, right);
    return keep_apart(b, (Hull){left, a.degree}, (Joints){.at_end = joints.at_start}, snap,
                      halvings + 1) &&
           keep_apart(b, (Hull){right, a.degree}, (Joints){.at_start = joints.at_end}, snap,
                      halvings + 1);
}

// A piece whose controls never turn back along its chord cannot cross itself.
static bool is_simple(Hull hull, double snap, int halvings) {
    Vec2 chord = chord_of(hull);
    bool advances = vec2_length(chord) > 0;
    for (size_t i = 0; i < hull.degree; i++)
        advances =
            advances && vec2_dot(vec2_sub(point_of(hull, i + 1), point_of(hull, i)), chord) >= 0;
    if (advances || halvings == MAX_HALVINGS) return advances;

    Control left[MAX_ORDER], right[MAX_ORDER];
    controls_split(hull.controls, hull.degree, 1, 0.5, left, right);
    Hull first = {left, hull.degree}, second = {right, hull.degree};
    Joints joints = {true, vec2_equal(point_of(hull, 0), point_of(hull, hull.degree))};
    return is_simple(first, snap, halvings + 1) && is_simple(second, snap, halvings + 1) &&
           keep_apart(first, second, joints, snap, 0);
}

static Hull hull_of(const Region *region, uint32_t index) {
    const Path *path = &region->borders[region->pieces[index].border].path;
    return (Hull){path_piece_controls(path, region->pieces[index].piece), path->degree};
}

static uint32_t loop_of(const Region *region, size_t index) {
    return region->borders[region->pieces[index].border].loop;
}

// Pieces are listed loop by loop, each loop in its order.
static bool is_suspect(const Region *region, uint32_t a, uint32_t b, size_t piece_count,
                       double snap) {
    if (a == b) return !is_simple(hull_of(region, a), snap, 0);
    uint32_t loop = loop_of(region, a);
    bool same_loop = loop == loop_of(region, b);
    Joints joints = {same_loop && b == a + 1,
                     same_loop && (a == 0 || loop_of(region, a - 1) != loop) &&
                         (b + 1 == piece_count || loop_of(region, b + 1) != loop)};
    return !keep_apart(hull_of(region, a), hull_of(region, b), joints, snap, 0);
}

bool region_suspect_pairs(Context *ctx, const Region *region, double snap, BorderPairs *pairs) {
    IndexMap listed = {0};
    size_t piece_count = (region->tree.node_count + 1) / 2;
    for (uint32_t a = 0; a < piece_count; a++) {
        Hull hull = hull_of(region, a);
        Box near = box_inflate(controls_box(hull.controls, hull.degree + 1), snap);
        for (uint32_t cursor = 0, b = 0; box_tree_next(&region->tree, near, &cursor, &b);) {
            BorderPair pair = {region->pieces[a].border, region->pieces[b].border};
            uint64_t key = index_pair(pair.first, pair.second);
            if (!context_poll(ctx)) return false;
            if (b < a ||
                borders_are_trusted(&region->borders[pair.first], &region->borders[pair.second]) ||
                index_map_get(&listed, key) != NO_INDEX ||
                !is_suspect(region, a, b, piece_count, snap))
                continue;
            uint32_t *entry = index_map_entry(ctx, &listed, key);
            if (!entry || !ARRAY_PUSH(ctx, pairs, pair)) return false;
            *entry = 0;
        }
    }
    return true;
}
