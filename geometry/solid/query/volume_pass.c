#include "geometry/solid/query/volume_pass.h"

#include "geometry/base/parallel.h"
#include "geometry/math/tolerance.h"
#include "geometry/solid/query/nesting.h"
#include "geometry/solid/query/plan.h"
#include "geometry/solid/query/ring.h"
#include "geometry/solid/query/round.h"
#include "geometry/solid/query/sample.h"

// Cells this many cuts down are left open until the next round.
#define MAX_DEPTH 160

// A cell with no more terms and polygons is cut along its planes, however small it is, since that
// soon settles it exactly.
#define FEW_PARTS 48

// Trimming goes on below the size at which halving stops, down to this share of it.
#define TRIM_FLOOR (1.0 / 16)

// Cells to a task, at least; and the most tasks.
#define GRAIN ((size_t)24)
#define MAX_TASKS ((size_t)256) // even loads, against a list of cells for each

typedef struct Integrator {
    Context *ctx; // holds the cells that are kept
    Context scratch;
    const Implicit *implicit;
    const VolumePassOptions *options;
    Random random;
    VolumePass pass;
    CellRoom *rooms[MAX_DEPTH];
} Integrator;

// A cell that is outside matters only if a surface was moved onto it from further than noise.
static void settle(Integrator *integrator, const Cell *cell, bool is_inside) {
    Settled *settled = &integrator->pass.settled;
    if (cell->shape.count == 0 ||
        (!is_inside && cell->error_bound <= COMPOUNDING * integrator->implicit->rounding))
        return;
    double area = 0;
    Mass mass = polytope_mass(&cell->shape, integrator->options->origin, &area);
    settled->rounding += cell->error_bound * area;
    if (!is_inside) return;
    settled->mass = mass_add_scaled(settled->mass, mass, 1);
    settled->area += area;
    settled->count++;
}

// At least the area of a slice of a torus: that of its tube, and of two flat rings.
static double torus_area_bound(const HalfSpace *torus) {
    const Affine *map = &torus->surface.frame->to_world;
    double stretch = vec3_dot(map->x, map->x) + vec3_dot(map->y, map->y) + vec3_dot(map->z, map->z);
    return 4 * PI * (PI + 2) * torus->surface.circle.center.x * torus->surface.circle.radius *
           stretch;
}

// At least the area of the part of a cell within a half-space that has a closed form. A convex body
// has less than any box around it.
static double area_bound(const HalfSpace *half_space, const Cell *cell) {
    if (half_space->surface.kind == SURFACE_TORUS) return torus_area_bound(half_space);
    const LocalFrame *frame = half_space->surface.frame;
    Box local = affine_box(&frame->to_local, cell->box);
    double radius = 1, reach = half_space->surface.kind == SURFACE_SPHERE ? 1 : HUGE_VAL;
    if (half_space->surface.kind == SURFACE_CONE)
        radius =
            greater(cone_radius(half_space, local.min.z), cone_radius(half_space, local.max.z));
    local = box_intersection(local, (Box){{-radius, -radius, -reach}, {radius, radius, reach}});
    Vec3 size = box_size(box_intersection(cell->box, affine_box(&frame->to_world, local)));
    return 2 * (size.x * size.y + size.y * size.z + size.z * size.x);
}

// False, and does nothing, unless every half-space has a closed form in the cell.
static bool settle_nested(Integrator *integrator, const Cell *cell, const Nesting *nesting) {
    Vec3 origin = integrator->options->origin;
    Settled sum = {.count = (double)nesting->count};
    if (nesting->count > 0 && !integrator->options->uses_closed_forms) return false;
    for (size_t i = 0; i < nesting->count; i++) {
        Mass mass;
        if (half_space_is_round(nesting->half_spaces[i])) continue;
        if (!ring_mass(nesting->half_spaces[i], &cell->shape, origin, &mass, &sum.rounding))
            return false;
        sum.mass = mass_add_scaled(sum.mass, mass, nesting->signs[i]);
    }
    for (size_t i = 0; i < nesting->count; i++) {
        const HalfSpace *half_space = nesting->half_spaces[i];
        sum.rounding += cell->error_bound * area_bound(half_space, cell);
        if (!half_space_is_round(half_space)) continue;
        Mass mass = round_mass(half_space, &cell->shape, origin, &sum.rounding);
        sum.mass = mass_add_scaled(sum.mass, mass, nesting->signs[i]);
    }
    sum.has_closed_forms = nesting->count > 0;
    integrator->pass.settled = settled_sum(integrator->pass.settled, sum);
    settle(integrator, cell, nesting->has_whole_cell);
    return true;
}

static void note_if_tight(Integrator *integrator, const Cell *cell, double volume) {
    const Implicit *implicit = integrator->implicit;
    Open *open = &integrator->pass.open;
    Variables variables;
    if (!formula_variables(cell->formula.items, &variables)) return;
    open->tight_volume += volume;
    for (size_t i = 0; i < variables.count; i++) {
        uint32_t box = variables.terms[i]->box;
        double size = box_diagonal(box == NO_INDEX ? implicit->bounds : implicit->boxes.items[box]);
        open->fineness = greater(open->fineness, 1 / size);
    }
}

// Whether the solid holds a small tetrahedron about a point, which is then on none of its surfaces.
static bool is_well_inside(const Implicit *implicit, Vec3 point) {
    static const Vec3 CORNERS[] = {{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}};
    for (size_t i = 0; i < COUNT_OF(CORNERS); i++)
        if (!implicit_contains(implicit, implicit->formula.items,
                               vec3_add_scaled(point, CORNERS[i], implicit->precision)))
            return false;
    return true;
}

// Looks ever further, since a long thin cell's box holds many triangles.
static size_t nearest_feet(const Shell *shell, Vec3 point, double farthest, ShellFoot *feet) {
    for (int doublings = 0;; doublings++) {
        double distance = ldexp(shell->tolerance, doublings);
        size_t count = shell_feet(shell, point, distance, feet);
        if (count > 0 || distance > farthest) return count;
    }
}

// However thin the solid is in a cell that is squeezed round a shell's face, it would lie against
// that face. So a look at both sides of it tells a fit from an overlap, as no cutting can.
static bool is_barren(const Implicit *implicit, const Cell *cell) {
    const Term *terms = cell->formula.items;
    Vec3 middle = polytope_middle(&cell->shape);
    bool has_face = false;
    for (const Term *term = terms; term < terms + terms->size; term++) {
        if (term->kind != TERM_HALF_SPACE) continue;
        const HalfSpace *half_space = &implicit->half_spaces.items[term->half_space];
        if (half_space->surface.kind != SURFACE_FREEFORM || !half_space->shell) continue;
        ShellFoot feet[MAX_SHELL_FEET];
        size_t count = nearest_feet(half_space->shell, middle, box_diagonal(cell->box), feet);
        has_face |= count > 0;
        for (size_t i = 0; i < 2 * count; i++) {
            Projection on = feet[i / 2].on;
            double height = (i % 2 ? ESTIMATE_MARGIN : -ESTIMATE_MARGIN) * implicit->precision;
            if (is_well_inside(implicit, vec3_add_scaled(on.point, on.normal, height)))
                return false;
        }
    }
    return has_face && !implicit_contains(implicit, terms, middle);
}

static bool leave_open(Integrator *integrator, const Cell *cell, Mass mass, double area,
                       CutPurpose purpose) {
    const VolumePassOptions *options = integrator->options;
    Open *open = &integrator->pass.open;
    double volume = mass.volume = greater(mass.volume, 0);
    open->mass = mass_add_scaled(open->mass, mass, 1);
    open->area += area;
    open->count++;
    open->largest = greater(open->largest, purpose == CUT_IN_VAIN ? 0 : volume);
    if (purpose == CUT_IN_VAIN) open->spent_volume += volume;
    if (options->probes_shells && is_barren(integrator->implicit, cell))
        open->barren_volume += volume;
    if (purpose >= CUT_TO_TRIM) note_if_tight(integrator, cell, volume);
    if (options->sample_volume > 0) {
        double count = greater(ceil(volume / options->sample_volume), 1);
        if (!cell_sample(integrator->ctx, integrator->implicit, cell, (size_t)count,
                         &integrator->random, options->origin, &mass))
            return false;
        open->estimate = mass_add_scaled(open->estimate, mass, 1);
        open->squared_steps += square(volume) / count;
    }
    Cell copy;
    return !options->keeps_open_cells ||
           (cell_copy(integrator->ctx, cell, &copy) &&
            ARRAY_PUSH(integrator->ctx, &integrator->pass.open_cells, copy));
}

static bool pass_cell(Integrator *integrator, const Cell *cell, size_t depth);

static bool pass_parts(Integrator *integrator, const Cell *cell, const Cut *cut, size_t depth) {
    CellRoom **room = &integrator->rooms[depth];
    if (!*room) {
        *room = NEW(&integrator->scratch, CellRoom, 1);
        if (!*room) return false;
        (*room)->cell = (Cell){0};
    }
    for (size_t part = 0; part < CUT_PARTS; part++)
        if (!cell_part(&integrator->scratch, integrator->implicit, cell, cut, part, *room) ||
            !pass_cell(integrator, &(*room)->cell, depth + 1))
            return false;
    return true;
}

static bool pass_cell(Integrator *integrator, const Cell *cell, size_t depth) {
    const VolumePassOptions *options = integrator->options;
    if (cell->side != SIDE_BOUNDARY) {
        settle(integrator, cell, cell->side == SIDE_INSIDE);
        return true;
    }
    Cut cut;
    CutPurpose purpose = plan_cut(integrator->implicit, cell, &cut);
    if (purpose >= CUT_TO_TRIM) {
        Nesting nesting;
        NestingKind kind = cell_nesting(integrator->implicit, cell, &nesting);
        if (kind == NESTING_FOUND && settle_nested(integrator, cell, &nesting)) return true;
        if (kind == NESTING_PENDING && cell->shape.count <= CROWDED_CORNERS) {
            cut = cut_along(nesting.plane);
            purpose = CUT_TO_SETTLE;
        }
    }
    bool may_cut = depth < MAX_DEPTH && purpose != CUT_IN_VAIN;
    if (may_cut && purpose <= CUT_TO_SETTLE &&
        cell->formula.count + 4 * cell->polygons.polygons.count <= FEW_PARTS)
        return pass_parts(integrator, cell, &cut, depth);

    double area = 0, limit = options->cell_volume * (purpose == CUT_TO_TRIM ? TRIM_FLOOR : 1);
    Mass mass = polytope_mass(&cell->shape, options->origin, &area);
    return may_cut && mass.volume > limit ? pass_parts(integrator, cell, &cut, depth)
                                          : leave_open(integrator, cell, mass, area, purpose);
}

typedef struct VolumePassJob {
    const Implicit *implicit;
    const CellArray *cells;
    const VolumePassOptions *options;
    size_t grain;
    VolumePass *passes; // one for each task
} VolumePassJob;

static bool pass_range(Context *ctx, void *data, size_t begin, size_t end) {
    const VolumePassJob *job = data;
    Random random = {hash_bits(job->options->seed + hash_bits(begin))};
    Integrator integrator = {ctx, context_scratch(ctx), job->implicit, job->options, random};
    bool ok = true;
    for (size_t i = begin; ok && i < end; i++)
        ok = context_poll(ctx) && pass_cell(&integrator, &job->cells->items[i], 0);
    job->passes[begin / job->grain] = integrator.pass;
    context_release(&integrator.scratch);
    return ok;
}

Settled settled_sum(Settled a, Settled b) {
    return (Settled){mass_add_scaled(a.mass, b.mass, 1), a.area + b.area, a.rounding + b.rounding,
                     a.count + b.count, a.has_closed_forms || b.has_closed_forms};
}

static Open open_sum(Open a, Open b) {
    return (Open){mass_add_scaled(a.mass, b.mass, 1),
                  a.area + b.area,
                  a.count + b.count,
                  greater(a.largest, b.largest),
                  a.tight_volume + b.tight_volume,
                  greater(a.fineness, b.fineness),
                  a.spent_volume + b.spent_volume,
                  mass_add_scaled(a.estimate, b.estimate, 1),
                  a.squared_steps + b.squared_steps,
                  a.barren_volume + b.barren_volume};
}

bool pass_cells(Context *ctx, const Implicit *implicit, const CellArray *cells,
                const VolumePassOptions *options, VolumePass *pass) {
    size_t grain = size_max(GRAIN, cells->count / MAX_TASKS + 1);
    size_t task_count = (cells->count + grain - 1) / grain;
    VolumePassJob job = {implicit, cells, options, grain, NEW(ctx, VolumePass, task_count)};
    if (!job.passes || !parallel_ranges(ctx, cells->count, grain, pass_range, &job)) return false;
    *pass = (VolumePass){0};
    for (const VolumePass *part = job.passes; part < job.passes + task_count; part++) {
        pass->settled = settled_sum(pass->settled, part->settled);
        pass->open = open_sum(pass->open, part->open);
        for (size_t i = 0; i < part->open_cells.count; i++)
            if (!ARRAY_PUSH(ctx, &pass->open_cells, part->open_cells.items[i])) return false;
    }
    return true;
}
