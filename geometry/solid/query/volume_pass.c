#include "geometry/solid/query/volume_pass.h"

#include "geometry/base/parallel.h"
#include "geometry/solid/query/nesting.h"
#include "geometry/solid/query/plan.h"
#include "geometry/solid/query/ring.h"
#include "geometry/solid/query/round.h"
#include "geometry/solid/query/sample.h"

// Cells this many cuts down are left open until the next round.
#define MAX_DEPTH 160

// A cell with no more terms and facets is cut along its planes, however small it is, since that
// soon settles it exactly.
#define FEW_PARTS 48

// Trimming goes on below the size at which halving stops, down to this share of it.
#define TRIM_FLOOR (1.0 / 16)

// Cells to a task, at least; and the most tasks.
#define GRAIN ((size_t)24)
#define MAX_TASKS ((size_t)256)

typedef struct Surveyor {
    Context *ctx; // holds the cells that are kept
    Context scratch;
    const Implicit *implicit;
    const SurveyOptions *options;
    Random random;
    Survey survey;
    CellRoom *rooms[MAX_DEPTH];
} Surveyor;

// A cell that is outside matters only if a surface was moved onto it from further than noise.
static void settle(Surveyor *surveyor, const Cell *cell, bool is_inside) {
    Settled *settled = &surveyor->survey.settled;
    if (cell->shape.count == 0 || (!is_inside && cell->doubt <= 8 * surveyor->implicit->noise))
        return;
    double area = 0;
    Mass mass = polytope_mass(&cell->shape, surveyor->options->origin, &area);
    settled->rounding += cell->doubt * area;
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
static bool settle_nested(Surveyor *surveyor, const Cell *cell, const Nesting *nesting) {
    Vec3 origin = surveyor->options->origin;
    Settled sum = {.count = (double)nesting->count};
    if (nesting->count > 0 && !surveyor->options->uses_closed_forms) return false;
    for (size_t i = 0; i < nesting->count; i++) {
        Mass mass;
        if (half_space_is_round(nesting->half_spaces[i])) continue;
        if (!ring_mass(nesting->half_spaces[i], &cell->shape, origin, &mass, &sum.rounding))
            return false;
        sum.mass = mass_add_scaled(sum.mass, mass, nesting->signs[i]);
    }
    for (size_t i = 0; i < nesting->count; i++) {
        const HalfSpace *half_space = nesting->half_spaces[i];
        sum.rounding += cell->doubt * area_bound(half_space, cell);
        if (!half_space_is_round(half_space)) continue;
        Mass mass = round_mass(half_space, &cell->shape, origin, &sum.rounding);
        sum.mass = mass_add_scaled(sum.mass, mass, nesting->signs[i]);
    }
    sum.has_closed_forms = nesting->count > 0;
    surveyor->survey.settled = settled_sum(surveyor->survey.settled, sum);
    settle(surveyor, cell, nesting->has_whole_cell);
    return true;
}

static void note_if_tight(Surveyor *surveyor, const Cell *cell, double volume) {
    const Implicit *implicit = surveyor->implicit;
    Open *open = &surveyor->survey.open;
    Variables variables;
    if (!formula_variables(cell->formula.items, &variables)) return;
    open->tight_volume += volume;
    for (size_t i = 0; i < variables.count; i++) {
        uint32_t box = variables.terms[i]->box;
        double size = box_diagonal(box == NO_INDEX ? implicit->bounds : implicit->boxes.items[box]);
        open->fineness = greater(open->fineness, 1 / size);
    }
}

static bool leave_open(Surveyor *surveyor, const Cell *cell, Mass mass, double area,
                       CutPurpose purpose) {
    const SurveyOptions *options = surveyor->options;
    Open *open = &surveyor->survey.open;
    double volume = mass.volume = greater(mass.volume, 0);
    open->mass = mass_add_scaled(open->mass, mass, 1);
    open->area += area;
    open->count++;
    open->largest = greater(open->largest, purpose == CUT_IN_VAIN ? 0 : volume);
    if (purpose == CUT_IN_VAIN) open->spent_volume += volume;
    if (purpose >= CUT_TO_TRIM) note_if_tight(surveyor, cell, volume);
    if (options->sample_volume > 0) {
        double count = greater(ceil(volume / options->sample_volume), 1);
        if (!cell_sample(surveyor->ctx, surveyor->implicit, cell, (size_t)count, &surveyor->random,
                         options->origin, &mass))
            return false;
        open->estimate = mass_add_scaled(open->estimate, mass, 1);
        open->squared_steps += square(volume) / count;
    }
    Cell copy;
    return !options->keeps_open_cells ||
           (cell_copy(surveyor->ctx, cell, &copy) &&
            ARRAY_PUSH(surveyor->ctx, &surveyor->survey.open_cells, copy));
}

static bool survey_cell(Surveyor *surveyor, const Cell *cell, size_t depth);

static bool survey_parts(Surveyor *surveyor, const Cell *cell, const Cut *cut, size_t depth) {
    CellRoom **room = &surveyor->rooms[depth];
    if (!*room) {
        *room = NEW(&surveyor->scratch, CellRoom, 1);
        if (!*room) return false;
        (*room)->cell = (Cell){0};
    }
    for (size_t part = 0; part < CUT_PARTS; part++)
        if (!cell_part(&surveyor->scratch, surveyor->implicit, cell, cut, part, *room) ||
            !survey_cell(surveyor, &(*room)->cell, depth + 1))
            return false;
    return true;
}

static bool survey_cell(Surveyor *surveyor, const Cell *cell, size_t depth) {
    const SurveyOptions *options = surveyor->options;
    if (cell->side != SIDE_BOUNDARY) {
        settle(surveyor, cell, cell->side == SIDE_INSIDE);
        return true;
    }
    Cut cut;
    CutPurpose purpose = plan_cut(surveyor->implicit, cell, &cut);
    if (purpose >= CUT_TO_TRIM) {
        Nesting nesting;
        NestingKind kind = cell_nesting(surveyor->implicit, cell, &nesting);
        if (kind == NESTING_FOUND && settle_nested(surveyor, cell, &nesting)) return true;
        if (kind == NESTING_PENDING && cell->shape.count <= CROWDED_CORNERS) {
            cut = cut_along(nesting.plane);
            purpose = CUT_TO_SETTLE;
        }
    }
    bool may_cut = depth < MAX_DEPTH && purpose != CUT_IN_VAIN;
    if (may_cut && purpose <= CUT_TO_SETTLE &&
        cell->formula.count + 4 * cell->facets.facets.count <= FEW_PARTS)
        return survey_parts(surveyor, cell, &cut, depth);

    double area = 0, limit = options->cell_volume * (purpose == CUT_TO_TRIM ? TRIM_FLOOR : 1);
    Mass mass = polytope_mass(&cell->shape, options->origin, &area);
    return may_cut && mass.volume > limit ? survey_parts(surveyor, cell, &cut, depth)
                                          : leave_open(surveyor, cell, mass, area, purpose);
}

typedef struct SurveyJob {
    const Implicit *implicit;
    const CellArray *cells;
    const SurveyOptions *options;
    size_t grain;
    Survey *surveys; // one for each task
} SurveyJob;

static bool survey_range(Context *ctx, void *data, size_t begin, size_t end) {
    const SurveyJob *job = data;
    Random random = {hash_bits(job->options->seed + hash_bits(begin))};
    Surveyor surveyor = {ctx, context_scratch(ctx), job->implicit, job->options, random};
    bool ok = true;
    for (size_t i = begin; ok && i < end; i++)
        ok = context_poll(ctx) && survey_cell(&surveyor, &job->cells->items[i], 0);
    job->surveys[begin / job->grain] = surveyor.survey;
    context_release(&surveyor.scratch);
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
                  a.squared_steps + b.squared_steps};
}

bool survey_cells(Context *ctx, const Implicit *implicit, const CellArray *cells,
                  const SurveyOptions *options, Survey *survey) {
    size_t grain = size_max(GRAIN, cells->count / MAX_TASKS + 1);
    size_t task_count = (cells->count + grain - 1) / grain;
    SurveyJob job = {implicit, cells, options, grain, NEW(ctx, Survey, task_count)};
    if (!job.surveys || !parallel_ranges(ctx, cells->count, grain, survey_range, &job))
        return false;
    *survey = (Survey){0};
    for (const Survey *part = job.surveys; part < job.surveys + task_count; part++) {
        survey->settled = settled_sum(survey->settled, part->settled);
        survey->open = open_sum(survey->open, part->open);
        for (size_t i = 0; i < part->open_cells.count; i++)
            if (!ARRAY_PUSH(ctx, &survey->open_cells, part->open_cells.items[i])) return false;
    }
    return true;
}
