// Passes over the triangles until all are settled. One that fails its proof gets a shorter diagonal
// if a flip gives one, and otherwise a new point. One that leans away from the surface is righted
// the same way, as far as that can be done.
#include "geometry/base/parallel.h"
#include "geometry/brep/tessellate/filling.h"
#include "geometry/math/predicates.h"

// Flips alone could undo each other for ever, so they stop after this many passes.
#define FLIP_PASSES 24
// Enough to halve any triangle down to the finest detail, in both directions. One that is still too
// bent has a singular point at a corner, where the normal has no limit.
#define ANGLE_PASSES 40

#define MAX_PASSES 2000 // only a refinement that does not converge gets so far

#define RANGE_LENGTH 4096 // edges that repay a task

// A triangle leans if the cosine between its normal and the surface's is less.
#define UPRIGHT 0.5

// One that leans this far is worth a new point. Where the surface itself folds that does not help,
// so a smooth face gets only a few such points, and one more for so many of its own.
#define FALLEN 0.1
#define SPARE_POINTS 32
#define POINTS_PER_SPARE 16

// A flip must shorten an edge's square to this share.
#define SHORTER 0.9

// Neither of its triangles may have less than this share of their area.
#define SLIVER 1e-3

typedef struct Corners {
    uint32_t at[3];
} Corners;

static Corners corners_of(const Triangulation *triangulation, uint32_t edge) {
    return (Corners){{edge_from(triangulation, edge), edge_to(triangulation, edge),
                      edge_apex(triangulation, edge)}};
}

static Vec2 uv_of(const Filling *filling, uint32_t point) {
    return filling->triangulation.points.items[point];
}

static Box box_of(const Filling *filling, Corners corners) {
    Box box = box_empty();
    for (int i = 0; i < 3; i++)
        box = box_include_uv(box, uv_of(filling, corners.at[i]));
    return box;
}

// Whether the proof depends on the box of a triangle's parameters, and on nothing else.
static bool is_proved_by_box(const Filling *filling) {
    return !filling->bands->revolved && filling->flatness > filling->options->tolerance;
}

static double triangle_error(const Filling *filling, Workspace *workspace, Corners corners) {
    if (is_proved_by_box(filling))
        return smooth_face_flatness(workspace, filling->smooth, box_of(filling, corners));
    if (!filling->bands->revolved) return filling->flatness;
    RevolvedPoint points[3];
    for (int i = 0; i < 3; i++)
        points[i] = filling->vertices.items[corners.at[i]].on_revolved;
    return revolved_error(filling->bands->revolved, points);
}

// Closing a gap moves vertices apart that are one on the surface, and no division would undo that.
static bool keeps_angle(const Filling *filling, Corners corners) {
    const MeshOptions *options = filling->options;
    double shortest = finest_detail(options) + 2 * filling->widest_move;
    for (int i = 0; i < 3 && options->max_angle > 0; i++) {
        const Vertex *a = &filling->vertices.items[corners.at[i]];
        const Vertex *b = &filling->vertices.items[corners.at[(i + 1) % 3]];
        Vec3 spread = vec3_sub(a->normal, b->normal);
        if (vec3_dot(spread, spread) > filling->widest_spread &&
            vec3_distance(a->position, b->position) > shortest)
            return false;
    }
    return true;
}

// The cosine of the triangle's lean. One with no area counts as lying on its side.
static double uprightness(const Filling *filling, Corners corners) {
    if (filling_is_collapsed(filling, corners.at)) return 1;
    const Vertex *vertices = filling->vertices.items;
    Vertex a = vertices[corners.at[0]], b = vertices[corners.at[1]], c = vertices[corners.at[2]];
    Vec3 ab = vec3_sub(b.position, a.position), ac = vec3_sub(c.position, a.position);
    Vec3 cross = vec3_cross(ab, ac), normal = vec3_add(vec3_add(a.normal, b.normal), c.normal);
    double rounding =
        COMPOUND_ROUNDING * vec3_magnitude(a.position) * (vec3_magnitude(ab) + vec3_magnitude(ac));
    double area = vec3_length(cross), length = vec3_length(normal);
    return area > rounding && length > 0 ? vec3_dot(cross, normal) / (area * length) : 0;
}

static bool is_shapely(const Filling *filling, Corners corners) {
    return keeps_angle(filling, corners) && uprightness(filling, corners) >= UPRIGHT;
}

bool filling_is_flipped(const Filling *filling, uint32_t edge) {
    return uprightness(filling, corners_of(&filling->triangulation, edge)) <= 0;
}

static double squared_span(const Filling *filling, uint32_t from, uint32_t to) {
    Vec2 a = uv_of(filling, from), b = uv_of(filling, to);
    return metric_squared(sizing_leaf(filling->sizing, vec2_lerp(a, b, 0.5))->metric,
                          vec2_sub(b, a));
}

static uint32_t longest_edge(const Filling *filling, uint32_t edge, double *squared) {
    const Triangulation *triangulation = &filling->triangulation;
    uint32_t longest = edge;
    *squared = 0;
    for (int i = 0; i < 3; i++, edge = edge_next(triangulation, edge)) {
        double span =
            squared_span(filling, edge_from(triangulation, edge), edge_to(triangulation, edge));
        if (span <= *squared) continue;
        *squared = span;
        longest = edge;
    }
    return longest;
}

// Puts a point on the middle of an edge. If the edge is fixed, or rounding has put a point there
// already, the new one goes halfway from there to the apex.
static bool divide_at(Filling *filling, uint32_t edge, bool *divided) {
    Triangulation *triangulation = &filling->triangulation;
    Corners corners = corners_of(triangulation, edge);
    Vec2 middle = vec2_lerp(uv_of(filling, corners.at[0]), uv_of(filling, corners.at[1]), 0.5);
    size_t before = filling->vertices.count;
    *divided = false;
    for (int inward = triangulation->edges.items[edge].fixed; inward < 2 && !*divided; inward++) {
        Vec2 point = vec2_lerp(middle, uv_of(filling, corners.at[2]), inward / 2.0);
        uint32_t found = triangulation_locate(triangulation, point, edge), index = 0;
        if (triangulation->edges.items[found].winding != 0 &&
            !filling_add_point(filling, point, found, &index))
            return false;
        *divided = filling->vertices.count > before;
    }
    return true;
}

static bool refuse_triangle(const Filling *filling, Corners corners) {
    Vec2 uv = surface_outer_uv(&filling->smooth->surface, uv_of(filling, corners.at[0]));
    return FAIL(filling->ctx, STATUS_NOT_CONVERGED,
                "the surface near (u, v) = (%.6g, %.6g) cannot be meshed within the tolerance",
                uv.x, uv.y);
}

// Lattices have many points in line, and a flip must not join the two on either side of a third.
static bool flip_shortens(const Filling *filling, uint32_t edge, double squared) {
    const Triangulation *triangulation = &filling->triangulation;
    if (!triangulation_can_flip(triangulation, edge)) return false;
    uint32_t left = edge_apex(triangulation, edge), right = edge_apex(triangulation, edge ^ 1);
    Vec2 a = uv_of(filling, left), b = uv_of(filling, right);
    double ahead = orient2d(a, b, uv_of(filling, edge_to(triangulation, edge)));
    double behind = orient2d(b, a, uv_of(filling, edge_from(triangulation, edge)));
    return lesser(ahead, behind) > SLIVER * (ahead + behind) &&
           squared_span(filling, left, right) < SHORTER * squared;
}

// Leaves `*changed` false for a triangle so thin that rounding allows neither a point nor a flip.
static bool shrink_triangle(Filling *filling, uint32_t edge, int pass, bool *changed) {
    Triangulation *triangulation = &filling->triangulation;
    double squared = 0;
    edge = longest_edge(filling, edge, &squared);
    if ((pass >= FLIP_PASSES || !flip_shortens(filling, edge, squared)) &&
        !divide_at(filling, edge, changed))
        return false;
    if (*changed || !triangulation_can_flip(triangulation, edge)) return true;
    triangulation_flip(triangulation, edge);
    *changed = true;
    return true;
}

// How upright the worse of the two triangles would be after flipping an edge, if it gains.
static double uprightness_after_flip(Filling *filling, uint32_t edge) {
    const Triangulation *triangulation = &filling->triangulation;
    if (!triangulation_can_flip(triangulation, edge)) return -INFINITY;
    Corners own = corners_of(triangulation, edge), other = corners_of(triangulation, edge ^ 1);
    Corners first = {{own.at[2], own.at[0], other.at[2]}},
            second = {{other.at[2], own.at[1], own.at[2]}};
    double after = lesser(uprightness(filling, first), uprightness(filling, second));
    bool gains = after > lesser(uprightness(filling, own), uprightness(filling, other));
    return gains ? after : -(double)INFINITY;
}

static bool right_triangle(Filling *filling, uint32_t edge, double upright, bool *changed) {
    Triangulation *triangulation = &filling->triangulation;
    uint32_t best_edge = edge;
    double best = -INFINITY, squared = 0;
    for (int i = 0; i < 3; i++, edge = edge_next(triangulation, edge)) {
        double after = uprightness_after_flip(filling, edge);
        if (after <= best) continue;
        best = after;
        best_edge = edge;
    }
    *changed = best > -(double)INFINITY;
    if (*changed) triangulation_flip(triangulation, best_edge);
    if (*changed || upright > FALLEN || filling->spare_points == 0) return true;
    edge = longest_edge(filling, edge, &squared);
    if (triangulation->edges.items[edge].fixed) return true;
    filling->spare_points--;
    return divide_at(filling, edge, changed);
}

static void mark_settled(const Triangulation *triangulation, uint32_t edge) {
    for (int i = 0; i < 3; i++, edge = edge_next(triangulation, edge))
        triangulation->edges.items[edge].settled = true;
}

static bool settle_triangle(Filling *filling, uint32_t edge, int pass, bool *changed) {
    Triangulation *triangulation = &filling->triangulation;
    Corners corners = corners_of(triangulation, edge);
    double error = 0;
    if (!filling_is_collapsed(filling, corners.at)) {
        error = triangle_error(filling, &filling->workspace, corners);
        bool is_proved = error <= filling->options->tolerance;
        bool is_gentle = pass >= ANGLE_PASSES || keeps_angle(filling, corners);
        if (!context_ok(filling->ctx) ||
            (!(is_proved && is_gentle) && !shrink_triangle(filling, edge, pass, changed)))
            return false;
        if (!is_proved && (!*changed || pass == MAX_PASSES))
            return refuse_triangle(filling, corners);
        if (*changed) return true;
        double upright = uprightness(filling, corners);
        if (pass < FLIP_PASSES && upright < UPRIGHT &&
            !right_triangle(filling, edge, upright, changed))
            return false;
    }
    if (*changed) return true;
    filling->error_bound = greater(filling->error_bound, error);
    mark_settled(triangulation, edge);
    return true;
}

bool filling_accept(Filling *filling, const uint32_t *corners) {
    Corners triangle = {{corners[0], corners[1], corners[2]}};
    if (filling_is_collapsed(filling, corners)) return true;
    double error = triangle_error(filling, &filling->workspace, triangle);
    filling->error_bound = greater(filling->error_bound, error);
    return error <= filling->options->tolerance && is_shapely(filling, triangle);
}

// Most triangles pass as they were seeded, and those can be settled in parallel.
typedef struct FirstPass {
    const Filling *filling;
    double *errors; // the worst in each range of edges
} FirstPass;

// The two halves of a lattice's box share one proof. This gives the edge to the other half, or else
// NO_INDEX.
static uint32_t shared_diagonal(const Filling *filling, uint32_t edge, Box box) {
    const Triangulation *triangulation = &filling->triangulation;
    for (int i = 0; i < 3; i++, edge = edge_next(triangulation, edge)) {
        if (triangulation->edges.items[edge].fixed) continue;
        Box other = box_of(filling, corners_of(triangulation, edge ^ 1));
        Vec2 from = uv_of(filling, edge_from(triangulation, edge));
        Vec2 to = uv_of(filling, edge_to(triangulation, edge));
        bool is_diagonal =
            fabs(to.x - from.x) == box_size(box).x && fabs(to.y - from.y) == box_size(box).y;
        if (is_diagonal && vec3_equal(other.min, box.min) && vec3_equal(other.max, box.max))
            return edge;
    }
    return NO_INDEX;
}

static void settle_if_shapely(const Filling *filling, uint32_t edge) {
    if (is_shapely(filling, corners_of(&filling->triangulation, edge)))
        mark_settled(&filling->triangulation, edge);
}

static bool settle_range(Context *ctx, void *job, size_t begin, size_t end) {
    const FirstPass *first = job;
    const Filling *filling = first->filling;
    const Triangulation *triangulation = &filling->triangulation;
    Context scratch = context_scratch(ctx);
    Workspace workspace = {&scratch};
    double worst = 0;
    for (uint32_t edge = (uint32_t)begin; edge < end && context_ok(ctx); edge++) {
        if (triangulation->edges.items[edge].winding == 0) continue;
        Corners corners = corners_of(triangulation, edge);
        if (corners.at[0] > corners.at[1] || corners.at[0] > corners.at[2]) continue;
        uint32_t diagonal = is_proved_by_box(filling)
                                ? shared_diagonal(filling, edge, box_of(filling, corners))
                                : NO_INDEX;
        if (diagonal != NO_INDEX && diagonal % 2) continue; // its twin's triangle does the work
        double error = triangle_error(filling, &workspace, corners);
        if (!(error <= filling->options->tolerance)) continue;
        worst = greater(worst, error);
        settle_if_shapely(filling, edge);
        if (diagonal != NO_INDEX) settle_if_shapely(filling, diagonal ^ 1);
    }
    context_release(&scratch);
    first->errors[begin / RANGE_LENGTH] = worst;
    return context_ok(ctx);
}

static bool settle_seeded(Filling *filling) {
    size_t count = filling->triangulation.edges.count, ranges = count / RANGE_LENGTH + 1;
    FirstPass first = {filling, NEW_ZEROED(filling->ctx, double, ranges)};
    if (!first.errors || !parallel_ranges(filling->ctx, count, RANGE_LENGTH, settle_range, &first))
        return false;
    for (size_t i = 0; i < ranges; i++)
        filling->error_bound = greater(filling->error_bound, first.errors[i]);
    return true;
}

static bool prove_fillers(Filling *filling) {
    for (size_t i = 0; i < filling->triangulation.fillers.count; i++) {
        const uint32_t *at = filling->triangulation.fillers.items[i].corners;
        Corners corners = {{at[0], at[1], at[2]}};
        if (filling_is_collapsed(filling, at)) continue;
        double error = triangle_error(filling, &filling->workspace, corners);
        if (!(error <= filling->options->tolerance)) return refuse_triangle(filling, corners);
        filling->error_bound = greater(filling->error_bound, error);
    }
    return true;
}

bool filling_refine(Filling *filling) {
    const Triangulation *triangulation = &filling->triangulation;
    filling->spare_points = SPARE_POINTS + filling->vertices.count / POINTS_PER_SPARE;
    if (!settle_seeded(filling)) return false;
    bool any_changed = true;
    for (int pass = 0; any_changed; pass++) {
        any_changed = false;
        for (uint32_t edge = 0, count = (uint32_t)triangulation->edges.count; edge < count;
             edge++) {
            HalfEdge half = triangulation->edges.items[edge];
            bool changed = false;
            if (half.settled || half.winding == 0) continue;
            if (!context_poll(filling->ctx) || !settle_triangle(filling, edge, pass, &changed))
                return false;
            any_changed = any_changed || changed;
        }
    }
    return prove_fillers(filling);
}
