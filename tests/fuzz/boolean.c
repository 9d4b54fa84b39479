// The mesh boolean. The bytes spell two trees of primitives on a coarse lattice, where faces
// coincide, touch and nearly do. B cuts A into a part inside and a part outside: each mesh must be
// a closed 2-manifold, and their volumes must add up to A's.
#include "geometry/mesh/moments.h"
#include "geometry/solid/extract/extract.h"
#include "tests/fuzz/fuzz.h"

#define MILLISECONDS 5000
#define TOLERANCE 0.02
#define MAX_DEPTH 2
#define MAX_SOLIDS 32

typedef struct Builder {
    const uint8_t *next, *end;
    Solid solids[MAX_SOLIDS];
    size_t count;
    bool is_curved;
} Builder;

// Past the end of the input, every choice is the first.
static size_t choose(Builder *builder, size_t choices) {
    return builder->next < builder->end ? *builder->next++ % choices : 0;
}

static double choose_length(Builder *builder) {
    return 0.5 * (double)(1 + choose(builder, 4));
}

static double choose_offset(Builder *builder) {
    static const double STEPS[] = {0, 0.5, -0.5, 1, -1, 0.25, 0.3, 0.1 + 0.2};
    static const double ERRORS[] = {0, 0, 0, 0, 1e-15, -1e-12, 1e-9, -1e-5};
    size_t choice = choose(builder, COUNT_OF(STEPS) * COUNT_OF(ERRORS));
    return STEPS[choice % COUNT_OF(STEPS)] + ERRORS[choice / COUNT_OF(STEPS)];
}

static Vec3 choose_vector(Builder *builder, double (*choose_number)(Builder *)) {
    double x = choose_number(builder), y = choose_number(builder);
    return (Vec3){x, y, choose_number(builder)};
}

static Affine choose_placement(Builder *builder) {
    static const Vec3 AXES[] = {{0, 0, 1}, {1, 0, 0}, {0, 1, 0}, {1, 1, 1}};
    static const double DEGREES[] = {0, 0, 90, 180, 45, 30, 120, 1e-7};
    Vec3 axis = vec3_unit(AXES[choose(builder, COUNT_OF(AXES))]);
    size_t turn = choose(builder, COUNT_OF(DEGREES) + 1);
    Affine map =
        turn < COUNT_OF(DEGREES) ? affine_rotation(axis, DEGREES[turn]) : affine_mirror(axis);
    map.origin = choose_vector(builder, choose_offset);
    return map;
}

static Solid choose_leaf(Builder *builder) {
    static const size_t SEGMENTS[] = {3, 4, 6, 0};
    Solid leaf = {(SolidKind)choose(builder, SOLID_TORUS + 1)};
    leaf.transform = choose_placement(builder);
    Vec3 size = choose_vector(builder, choose_length);
    if (leaf.kind == SOLID_BOX) {
        leaf.box.size = size;
    } else if (leaf.kind == SOLID_SPHERE) {
        leaf.sphere.radius = size.x / 2;
    } else if (leaf.kind == SOLID_CONE) {
        leaf.cone.bottom_radius = size.x / 2;
        leaf.cone.top_radius = size.y / 2 - 0.25;
        leaf.cone.height = size.z;
        leaf.cone.segments = SEGMENTS[choose(builder, COUNT_OF(SEGMENTS))];
    } else {
        leaf.torus.major_radius = greater(size.x, size.y) / 2;
        leaf.torus.minor_radius = lesser(size.x, size.y) / 2;
    }
    builder->is_curved |=
        leaf.kind == SOLID_CONE ? leaf.cone.segments == 0 : leaf.kind != SOLID_BOX;
    return leaf;
}

static Solid operation(SolidKind kind, Solid *children, size_t count) {
    return (Solid){kind, affine_identity(), .children = {count, children}};
}

static Solid choose_tree(Builder *builder, size_t depth) {
    size_t choice = depth < MAX_DEPTH ? choose(builder, 6) : 0;
    if (choice < 3) return choose_leaf(builder);
    size_t count = 2 + choose(builder, 2);
    Solid *children = &builder->solids[builder->count];
    builder->count += count;
    for (size_t i = 0; i < count; i++)
        children[i] = choose_tree(builder, depth + 1);
    return operation((SolidKind)(SOLID_UNION + choice - 3), children, count);
}

static int compare_edges(const void *a, const void *b) {
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

static void require_manifold(const Mesh *mesh) {
    size_t count = 3 * mesh->triangle_count;
    uint64_t *edges = calloc(count + 1, sizeof *edges);
    require(edges, "out of memory");
    for (size_t i = 0; i < count; i++)
        edges[i] = (uint64_t)mesh->indices[i] << 32 | mesh->indices[i - i % 3 + (i + 1) % 3];
    qsort(edges, count, sizeof *edges, compare_edges);
    for (size_t i = 0; i < count; i++) {
        uint64_t twin = edges[i] << 32 | edges[i] >> 32;
        require(twin != edges[i] && edges[i] != edges[i + 1], "an edge is collapsed or repeated");
        require(bsearch(&twin, edges, count, sizeof *edges, compare_edges), "an edge is open");
    }
    free(edges);
}

// False if the solid is too much for the budget.
static bool measure(Context *ctx, Solid solid, MeshMoments *moments) {
    Mesh mesh;
    if (!solid_mesh(ctx, &solid, TOLERANCE, MESH_WELDED, &mesh)) {
        require(ctx->failure->status >= STATUS_TOO_MANY_POINTS, "%s", ctx->failure->detail);
        return false;
    }
    require_manifold(&mesh);
    *moments = mesh_moments(&mesh);
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Builder builder = {data, data + size};
    Solid pair[2];
    for (size_t i = 0; i < COUNT_OF(pair); i++)
        pair[i] = choose_tree(&builder, 0);

    Budget budget = fuzz_budget(MILLISECONDS);
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);
    MeshMoments whole, inside, outside;
    if (measure(&ctx, pair[0], &whole) &&
        measure(&ctx, operation(SOLID_INTERSECTION, pair, 2), &inside) &&
        measure(&ctx, operation(SOLID_DIFFERENCE, pair, 2), &outside)) {
        double area = 1 + whole.area + inside.area + outside.area;
        require(fabs(inside.volume + outside.volume - whole.volume) <=
                    area * (builder.is_curved ? TOLERANCE : 1e-9),
                "volumes of %.17g and %.17g do not make %.17g", inside.volume, outside.volume,
                whole.volume);
    }
    fuzz_finish(&ctx);
    return 0;
}
