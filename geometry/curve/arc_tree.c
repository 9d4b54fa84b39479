// Each node is halved along an axis if that parts its arcs' boxes, and otherwise by the height over
// a sphere or a plane that follows one of its arcs. Arcs side by side differ in that height however
// long they are: compare Krishnan, Pattekar, Lin and Manocha, "Spherical shell: a higher order
// bounding volume for fast proximity queries" (1998).
#include "geometry/curve/arc_tree.h"

#include "geometry/base/pace.h"

// Testing so many boxes costs about as much as going down a level.
#define LEAF_SIZE 8
// A halving will do if no more than this share of the arcs reach across it.
#define FEW_ASTRIDE 0.25
// Halvings are compared on about so many arcs: a better choice, against the time to make it.
#define SAMPLE_SIZE ((size_t)16)
// An arc whose radius is more chords than this is as well followed by a plane.
#define FLATTEST_ARC 1e6

// The height of x is linear . x + quadratic |x|^2 + constant. It is 0 on a sphere or a plane, and
// has unit slope there.
typedef struct Separator {
    Vec3 linear;
    double quadratic, constant;
} Separator;

struct ArcNode {
    Box box;
    uint32_t first, count;
    uint32_t upper; // its second child; the first follows it
    bool by_height; // otherwise the boxes tell all that the heights would
    Separator separator;
    Interval heights[2]; // of the children
};

static void lift_piece(const Bezier *piece, Vec4 *lifted) {
    size_t degree = piece->degree;
    double binomials[MAX_ORDER];
    binomial_row(degree, binomials);
    for (size_t end = 0; end < 2; end++) {
        Vec3 point = piece->controls[end * degree].point;
        lifted[2 * end * degree] = (Vec4){point, vec3_dot(point, point)};
    }
    for (size_t k = 1; k < 2 * degree; k++) {
        Vec4 sum = {0};
        double total = 0;
        for (size_t i = k - size_min(k, degree); i <= size_min(k, degree); i++) {
            Control a = piece->controls[i], b = piece->controls[k - i];
            double weight = binomials[i] * binomials[k - i] * a.weight * b.weight;
            sum = vec4_add_scaled(sum, (Vec4){a.point, vec3_dot(a.point, b.point)}, weight);
            total += weight;
        }
        lifted[k] = vec4_add_scaled((Vec4){0}, sum, 1 / total);
    }
}

bool arc_bounds_create(Context *ctx, const SimpleArcs *arcs, Vec3 origin, ArcBounds *bounds) {
    size_t count = arcs->count, order = 2 * arcs->curve.basis.degree + 1;
    *bounds = (ArcBounds){count, order, NEW(ctx, Box, count), NEW(ctx, Vec4, count * order),
                          NEW(ctx, Vec3, count)};
    if (!bounds->boxes || !bounds->lifted || !bounds->middles) return false;
    for (size_t i = 0; i < count; i++) {
        if (!context_poll(ctx)) return false;
        Bezier piece;
        simple_arc_piece(arcs, i, origin, &piece);
        bounds->boxes[i] = bezier_box(&piece);
        bounds->middles[i] = bezier_point(&piece, 0.5);
        lift_piece(&piece, bounds->lifted + i * order);
    }
    return true;
}

static double height_of(const Separator *separator, Vec4 lifted) {
    return vec3_dot(separator->linear, lifted.xyz) + separator->quadratic * lifted.w +
           separator->constant;
}

static double middle_height(const Separator *separator, const ArcBounds *arcs, size_t arc) {
    Vec3 middle = arcs->middles[arc];
    return height_of(separator, (Vec4){middle, vec3_dot(middle, middle)});
}

static Interval arc_heights(const Separator *separator, const ArcBounds *arcs, size_t arc) {
    Interval heights = interval_empty();
    for (size_t k = 0; k < arcs->order; k++)
        heights =
            interval_include(heights, height_of(separator, arcs->lifted[arc * arcs->order + k]));
    return heights;
}

static bool intervals_overlap(Interval a, Interval b) {
    return a.low <= b.high && b.low <= a.high;
}

// Building

typedef struct KeyedArc {
    double key;
    uint32_t arc;
} KeyedArc;

static void swap_arcs(KeyedArc *a, KeyedArc *b) {
    KeyedArc first = *a;
    *a = *b;
    *b = first;
}

// Hoare's selection, which leaves no greater key before the middle and no lesser one after it.
static bool select_middle(Context *ctx, KeyedArc *arcs, size_t count) {
    ptrdiff_t low = 0, high = (ptrdiff_t)count - 1, middle = (ptrdiff_t)count / 2;
    while (low < high) {
        if (!context_poll(ctx)) return false;
        double pivot = arcs[middle].key;
        ptrdiff_t i = low, j = high;
        while (i <= j) {
            while (arcs[i].key < pivot)
                i++;
            while (arcs[j].key > pivot)
                j--;
            if (i <= j) swap_arcs(&arcs[i++], &arcs[j--]);
        }
        if (j < middle) low = i;
        if (middle < i) high = j;
    }
    return true;
}

// Some of a node's arcs.
typedef struct ArcSample {
    const ArcBounds *arcs;
    size_t count;
    uint32_t items[SAMPLE_SIZE];
} ArcSample;

// The share of the pairs of arcs whose heights overlap.
static double crowding(const ArcSample *sample, const Separator *separator) {
    Interval heights[SAMPLE_SIZE];
    size_t overlaps = 0;
    for (size_t i = 0; i < sample->count; i++) {
        heights[i] = arc_heights(separator, sample->arcs, sample->items[i]);
        for (size_t k = 0; k < i; k++)
            overlaps += intervals_overlap(heights[i], heights[k]);
    }
    return 2 * (double)overlaps / (double)(sample->count * (sample->count - 1));
}

static Separator plane_separator(Vec3 normal) {
    return (Separator){vec3_unit(normal)};
}

// The sphere on which an arc's ends and middle lie on a great circle, and that circle's plane.
// False if the arc is too straight to have them.
static bool arc_sphere(const ArcBounds *arcs, size_t arc, Separator *sphere, Separator *plane) {
    const Vec4 *lifted = arcs->lifted + arc * arcs->order;
    Vec3 middle = arcs->middles[arc];
    Vec3 a = vec3_sub(lifted[0].xyz, middle), b = vec3_sub(lifted[arcs->order - 1].xyz, middle);
    Vec3 normal = vec3_cross(b, a);
    Vec3 sum = vec3_sub(vec3_scale(a, vec3_dot(b, b)), vec3_scale(b, vec3_dot(a, a)));
    double curvature = 2 * vec3_length(normal) / vec3_length(sum);
    if (!(FLATTEST_ARC * curvature * vec3_distance(a, b) > 1 && curvature < MAX_MAGNITUDE))
        return false;
    *plane = plane_separator(normal);
    Vec3 outward = vec3_unit(vec3_cross(plane->linear, sum));
    *sphere = (Separator){vec3_add_scaled(outward, middle, -curvature), curvature / 2,
                          curvature / 2 * vec3_dot(middle, middle) - vec3_dot(outward, middle)};
    return true;
}

// The plane along an arc's chord that faces the rest of the sample.
static Separator facing_plane(const ArcSample *sample, uint32_t arc) {
    const Vec3 *middles = sample->arcs->middles;
    Vec3 along = vec3_unit(arc_bounds_chord(sample->arcs, arc)), widest = {0};
    for (size_t i = 0; i < sample->count; i++) {
        Vec3 aside = vec3_cross(along, vec3_sub(middles[sample->items[i]], middles[arc]));
        if (vec3_dot(aside, aside) > vec3_dot(widest, widest)) widest = aside;
    }
    return plane_separator(vec3_cross(widest, along));
}

static void choose_separator(const ArcTree *tree, ArcNode *node) {
    ArcSample sample = {tree->arcs, size_min(node->count, SAMPLE_SIZE)};
    Box middles = box_empty();
    for (size_t i = 0; i < sample.count; i++) {
        sample.items[i] = tree->order[node->first + i * node->count / sample.count];
        middles = box_include(middles, tree->arcs->middles[sample.items[i]]);
    }
    Vec3 size = box_size(middles);
    node->separator.linear =
        vec3_axis(size.x >= greater(size.y, size.z) ? 0 : 1 + (size.z > size.y));
    double least = crowding(&sample, &node->separator);
    if (least <= FEW_ASTRIDE) return;

    uint32_t arc = sample.items[sample.count / 2];
    Separator others[3] = {facing_plane(&sample, arc)};
    for (size_t i = arc_sphere(tree->arcs, arc, &others[2], &others[1]) ? 3 : 1; i-- > 0;) {
        double share = crowding(&sample, &others[i]);
        if (share >= least) continue;
        least = share;
        node->separator = others[i];
        node->by_height = true;
    }
}

static bool halve_node(Context *ctx, const ArcTree *tree, ArcNode *node, KeyedArc *keyed) {
    uint32_t *order = tree->order + node->first;
    choose_separator(tree, node);
    for (size_t i = 0; i < node->count; i++)
        keyed[i] = (KeyedArc){middle_height(&node->separator, tree->arcs, order[i]), order[i]};
    if (!select_middle(ctx, keyed, node->count)) return false;

    node->heights[0] = node->heights[1] = interval_empty();
    for (size_t i = 0; i < node->count; i++) {
        if (!context_pace(ctx, i)) return false;
        order[i] = keyed[i].arc;
        if (!node->by_height) continue;
        Interval own = arc_heights(&node->separator, tree->arcs, order[i]);
        Interval *all = &node->heights[i >= node->count / 2];
        *all = (Interval){lesser(all->low, own.low), greater(all->high, own.high)};
    }
    return true;
}

static bool add_node(Context *ctx, ArcTree *tree, uint32_t first, uint32_t count, KeyedArc *keyed) {
    size_t index = tree->nodes.count;
    ArcNode node = {box_empty(), first, count};
    if (count <= LEAF_SIZE) {
        for (size_t i = first; i < first + count; i++)
            node.box = box_union(node.box, tree->arcs->boxes[tree->order[i]]);
        return ARRAY_PUSH(ctx, &tree->nodes, node);
    }
    if (!halve_node(ctx, tree, &node, keyed) || !ARRAY_PUSH(ctx, &tree->nodes, node) ||
        !add_node(ctx, tree, first, count / 2, keyed))
        return false;
    node.upper = (uint32_t)tree->nodes.count;
    if (!add_node(ctx, tree, first + count / 2, count - count / 2, keyed)) return false;
    node.box = box_union(tree->nodes.items[index + 1].box, tree->nodes.items[node.upper].box);
    tree->nodes.items[index] = node;
    return true;
}

bool arc_tree_build(Context *ctx, const ArcBounds *arcs, ArcTree *tree) {
    SCRATCH(scratch, ctx);
    *tree = (ArcTree){arcs, NEW(ctx, uint32_t, arcs->count)};
    KeyedArc *keyed = NEW(&scratch, KeyedArc, arcs->count);
    if (!tree->order || !keyed) return false;
    for (uint32_t i = 0; i < arcs->count; i++)
        tree->order[i] = i;
    return add_node(ctx, tree, 0, (uint32_t)arcs->count, keyed);
}

// Searching

typedef struct ArcQuery {
    const ArcBounds *arcs;
    size_t arc;
    double reach;
    double size; // no point of the arc or of the tree is further from the origin
} ArcQuery;

// The heights of all that lies within `reach` of an arc, however rounding falls. The slope at a
// height h is the root of 1 + 4 h quadratic.
static Interval heights_near(const Separator *separator, const ArcQuery *query) {
    Interval heights = arc_heights(separator, query->arcs, query->arc);
    double size = query->size, reach = query->reach;
    double terms = size * (vec3_length(separator->linear) + size * separator->quadratic);
    double rounding = COMPOUND_ROUNDING * (terms + fabs(separator->constant));
    double slope = sqrt(1 + 4 * separator->quadratic * (greater(heights.high, 0) + rounding));
    double margin = reach * (slope + reach * separator->quadratic) + rounding;
    return (Interval){heights.low - margin, heights.high + margin};
}

// The arc's own sphere fits it better than any node's, and rules out most of what those let by.
static void keep_near_sphere(const ArcTree *tree, const ArcQuery *query, IndexArray *near) {
    Separator sphere, plane;
    if (near->count <= LEAF_SIZE / 2 || !arc_sphere(query->arcs, query->arc, &sphere, &plane))
        return;
    Interval own = heights_near(&sphere, query);
    size_t kept = 0;
    for (size_t i = 0; i < near->count; i++)
        if (intervals_overlap(own, arc_heights(&sphere, tree->arcs, near->items[i])))
            near->items[kept++] = near->items[i];
    near->count = kept;
}

bool arc_tree_near(Context *ctx, const ArcTree *tree, const ArcBounds *others, size_t index,
                   double reach, IndexArray *near) {
    Box box = box_inflate(others->boxes[index], reach);
    ArcQuery query = {others, index, reach,
                      2 * box_magnitude(box_union(box, tree->nodes.items->box))};
    uint32_t stack[BOX_TREE_DEPTH] = {0};
    near->count = 0;
    for (size_t depth = 1; depth > 0;) {
        uint32_t at = stack[--depth];
        const ArcNode *node = &tree->nodes.items[at];
        if (!box_overlaps(node->box, box)) continue;
        if (node->count <= LEAF_SIZE) {
            for (size_t i = node->first; i < node->first + node->count; i++)
                if (box_overlaps(tree->arcs->boxes[tree->order[i]], box) &&
                    !ARRAY_PUSH(ctx, near, tree->order[i]))
                    return false;
            continue;
        }
        Interval own = {-INFINITY, INFINITY};
        if (node->by_height) own = heights_near(&node->separator, &query);
        if (intervals_overlap(own, node->heights[1])) stack[depth++] = node->upper;
        if (intervals_overlap(own, node->heights[0])) stack[depth++] = at + 1;
    }
    keep_near_sphere(tree, &query, near);
    return context_poll(ctx);
}
