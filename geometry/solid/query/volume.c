// Space is cut into convex cells, in rounds of ever smaller ones. A cell is settled once it is all
// inside or outside, or has a closed form. The rest stay open, squeezed around their surfaces, and
// the volume lies between the settled sum and that plus all open cells: the certified bounds.
//
// An estimate samples the open cells. Each point can move it by a known amount at most, so its
// error follows from Hoeffding, "Probability inequalities for sums of bounded random variables"
// (1963), whatever the points happen to hit or miss.
#include "geometry/solid/query/volume.h"

#include "geometry/base/random.h"
#include "geometry/solid/approximate.h"
#include "geometry/solid/implicit/from_solid.h"
#include "geometry/solid/query/upright.h"
#include "geometry/solid/query/volume_pass.h"

// An estimate may stop in the round that was planned to be the last, or by luck in the one before.
// Each gets half of the risk.
#define RISK_PER_ROUND ((1 - ESTIMATE_CONFIDENCE) / 2)

// Cutting and sampling share the work best at about this many points to an open cell. Points near a
// shell cost more.
#define POINTS_PER_CELL 100
#define SHELL_POINTS_PER_CELL 10

// The least and the most by which a round shrinks the largest volume of an open cell.
#define LEAST_STEP 2
#define LARGEST_STEP 64

// Rounds aim to do this much better than they must.
#define SAFETY 1.02

// The most by which one attempt refines the meshes of shells.
#define LARGEST_MESH_STEP 64

// Beyond this many open cells, each round starts over from the last ones that were kept.
#define MAX_KEPT_CELLS 20000

// The rate of convergence means nothing with fewer open cells.
#define FEW_CELLS 32

// With this many open cells the rate of convergence is plain, and work that would need more than
// the most cells or points is given up.
#define TELLING_CELLS 20000
#define MAX_CELLS 3e7           // about what the default deadline allows
#define MAX_TRACELESS_CELLS 1e6 // while nothing at all has been found inside
#define MAX_POINTS 1e9          // likewise

// A solid that is thinner on average than this many times the noise is empty.
#define FILM_THICKNESS 32

// The share of the error that the stand-ins for leaves may take, and the relative error of the
// measure that plans them. The cells take the rest, less room for that plan to err.
#define STAND_IN_ERROR 0.7
#define ROUGH_ERROR 0.05

typedef struct Progress {
    Implicit *implicit;
    const VolumeOptions *options;
    VolumePassOptions next;
    Context store; // holds the cells
    CellArray cells;
    Settled before; // outside those cells
    // After the last round:
    Settled settled;
    Open open, earlier;
} Progress;

typedef enum Verdict {
    VERDICT_GO_ON,
    VERDICT_DONE,
    VERDICT_EMPTY,
    VERDICT_NOISY,  // rounding alone exceeds the error allowed
    VERDICT_COARSE, // shells need finer meshes
    VERDICT_SLOW,
} Verdict;

static double hoeffding_factor(void) {
    return sqrt(log(2 / RISK_PER_ROUND) / 2);
}

static double rounding_error(const Progress *progress) {
    const Settled *settled = &progress->settled;
    return settled->rounding + DBL_EPSILON * settled->count * fabs(settled->mass.volume);
}

static Volume best_volume(const Progress *progress) {
    const Open *open = &progress->open;
    Mass mass = mass_add_scaled(progress->settled.mass, open->mass, 0.5);
    double error = open->mass.volume / 2, sampled = hoeffding_factor() * sqrt(open->squared_steps);
    if (!progress->options->is_certified && sampled < error) {
        mass = mass_add_scaled(progress->settled.mass, open->estimate, 1);
        error = sampled;
    }
    Vec3 offset = mass.volume > 0 ? vec3_scale(mass.moment, 1 / mass.volume) : (Vec3){0};
    return (Volume){mass.volume, error + rounding_error(progress),
                    vec3_add(progress->next.origin, offset)};
}

static double upper_bound(const Progress *progress) {
    return progress->settled.mass.volume + progress->open.mass.volume;
}

// What sampling or the open cells may add to the error, if the solid has this volume.
static double allowed_error(const Progress *progress, double volume) {
    return greater(progress->options->relative_error * volume - rounding_error(progress), 0);
}

// How many times too large the open volume is for that. An estimate makes up for some by `points`.
static double shortfall(const Progress *progress, double volume, double points) {
    double share = 0.5, allowed = allowed_error(progress, volume);
    if (!progress->options->is_certified) share = lesser(share, hoeffding_factor() / sqrt(points));
    return allowed > 0 ? share * progress->open.mass.volume / allowed : HUGE_VAL;
}

// The least that the volume is likely to be.
static double likely_volume(const Progress *progress) {
    Volume best = best_volume(progress);
    return greater(progress->settled.mass.volume, best.volume - best.error);
}

// How many times too large the open volume is that only finer meshes of shells could shrink.
static double mesh_shortfall(const Progress *progress) {
    const Open *open = &progress->open;
    double points = SHELL_POINTS_PER_CELL * open->count;
    return shortfall(progress, likely_volume(progress), points) * open->spent_volume /
           open->mass.volume;
}

// The open volume falls as a power of the number of cells: the first on doubly curved surfaces,
// and a higher one on ruled surfaces and along edges.
static double convergence_order(const Progress *progress) {
    const Open *open = &progress->open, *earlier = &progress->earlier;
    if (earlier->count < FEW_CELLS || open->count <= earlier->count) return 2;
    return clamp(log(earlier->mass.volume / open->mass.volume) / log(open->count / earlier->count),
                 1, 4);
}

// How many open cells it would take to shrink their volume by a factor.
static double cells_needed(const Progress *progress, double factor) {
    return progress->open.count * pow(factor, 1 / convergence_order(progress));
}

// Nothing has been found inside. Surfaces that touch along a curve leave open cells for ever, but
// their volume dwindles to less than a film of rounding on the smallest of them.
static Verdict judge_traceless(const Progress *progress) {
    const Open *open = &progress->open;
    double film = progress->implicit->precision / square(open->fineness);
    if (open->mass.volume <= film) return VERDICT_EMPTY;
    return cells_needed(progress, open->mass.volume / film) > MAX_TRACELESS_CELLS ? VERDICT_SLOW
                                                                                  : VERDICT_GO_ON;
}

static Verdict judge(const Progress *progress) {
    const Settled *settled = &progress->settled;
    const Open *open = &progress->open;
    double relative = progress->options->relative_error;
    double film = FILM_THICKNESS * progress->implicit->rounding * settled->area;
    bool is_traceless = !settled->has_closed_forms && settled->mass.volume <= film;
    if (is_traceless && open->mass.volume <= progress->implicit->precision * open->area / 2)
        return VERDICT_EMPTY;
    if (is_traceless && open->estimate.volume == 0 && open->barren_volume == open->mass.volume &&
        open->spent_volume > open->mass.volume / 2)
        return VERDICT_EMPTY;
    Volume best = best_volume(progress);
    if (best.volume > 0 && best.error <= relative * best.volume) return VERDICT_DONE;
    if (open->mass.volume == 0 ||
        (!is_traceless && rounding_error(progress) > relative * upper_bound(progress) / 2))
        return VERDICT_NOISY;
    if (open->count > MAX_CELLS) return VERDICT_SLOW;
    if (open->spent_volume > open->mass.volume / 2 && mesh_shortfall(progress) > 1)
        return VERDICT_COARSE;
    if (open->count < TELLING_CELLS || open->tight_volume < open->mass.volume / 2)
        return VERDICT_GO_ON;
    if (is_traceless && open->estimate.volume == 0) return judge_traceless(progress);
    double missing = shortfall(progress, upper_bound(progress), MAX_POINTS);
    return cells_needed(progress, missing) > MAX_CELLS ? VERDICT_SLOW : VERDICT_GO_ON;
}

// With n cells, each has a volume that goes as n^-(order + 1), and an estimate can afford a number
// of points that goes as n.
static void plan_round(Progress *progress) {
    const Open *open = &progress->open;
    VolumePassOptions *next = &progress->next;
    bool samples = !progress->options->is_certified;
    double points =
        progress->implicit->shell_tolerance > 0 ? SHELL_POINTS_PER_CELL : POINTS_PER_CELL;
    double volume = likely_volume(progress);
    double missing = shortfall(progress, volume, points * open->count);
    next->seed = hash_bits(next->seed + 1);
    next->probes_shells = progress->implicit->shell_tolerance > 0 && volume <= 0;
    next->sample_volume = samples ? INFINITY : 0;
    if (samples && missing < LEAST_STEP) {
        next->sample_volume =
            square(allowed_error(progress, volume) / (SAFETY * hoeffding_factor())) /
            open->mass.volume;
        next->keeps_open_cells = false;
        return;
    }
    double order = convergence_order(progress);
    double step = pow(SAFETY * missing, (order + 1) / (samples ? order + 0.5 : order));
    step = clamp(step, LEAST_STEP, LARGEST_STEP);
    next->cell_volume = lesser(next->cell_volume, open->largest) / step;
    next->keeps_open_cells = open->count * sqrt(step) <= MAX_KEPT_CELLS;
}

static bool run_round(Context *ctx, Progress *progress) {
    SCRATCH(store, ctx);
    VolumePass pass;
    bool ok = pass_cells(&store, progress->implicit, &progress->cells, &progress->next, &pass);
    if (ok) {
        if (pass.open.count != progress->open.count) progress->earlier = progress->open;
        progress->settled = settled_sum(progress->before, pass.settled);
        progress->open = pass.open;
    }
    if (ok && progress->next.keeps_open_cells) {
        context_release(&progress->store);
        context_adopt(&progress->store, &store);
        progress->cells = pass.open_cells;
        progress->before = progress->settled;
    }
    return ok;
}

static bool run_rounds(Context *ctx, Progress *progress, Verdict *verdict) {
    Box bounds = progress->implicit->bounds;
    CellRoom *room = NEW_ZEROED(&progress->store, CellRoom, 1);
    if (!room || !cell_from_box(&progress->store, progress->implicit, bounds, room)) return false;
    Vec3 size = box_size(bounds);
    progress->cells = (CellArray){&room->cell, 1, 1};
    progress->next.cell_volume = size.x * size.y * size.z / LARGEST_STEP;
    progress->next.sample_volume = progress->options->is_certified ? 0 : INFINITY;
    progress->next.seed = hash_bits(progress->options->seed);
    progress->next.origin = box_is_empty(bounds) ? (Vec3){0} : box_center(bounds);
    progress->next.keeps_open_cells = true;
    while (run_round(ctx, progress)) {
        *verdict = judge(progress);
        if (*verdict != VERDICT_GO_ON) return true;
        plan_round(progress);
    }
    return false;
}

// Afterwards only the sums in `progress`, and the numbers in its implicit form, are left.
static bool attempt(Context *ctx, const Solid *solid, ShellUse use, Progress *progress,
                    Verdict *verdict) {
    SCRATCH(scratch, ctx);
    progress->store = context_scratch(ctx);
    bool ok = implicit_from_solid(&scratch, solid, use, progress->implicit) &&
              run_rounds(ctx, progress, verdict);
    context_release(&progress->store);
    return ok;
}

static bool refuse(Context *ctx, const Progress *progress, Verdict verdict) {
    double rounding = rounding_error(progress);
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "the volume lies between %.12g and %.12g, but a relative error of %g %s",
                greater(progress->settled.mass.volume - rounding, 0),
                upper_bound(progress) + rounding, progress->options->relative_error,
                verdict == VERDICT_NOISY ? "is finer than rounding allows; ask for a larger one"
                                         : "would take too much work; ask for a larger one");
}

// Each attempt may show that the next needs finer meshes, or must do without closed forms: they
// drown a solid that is tiny beside its balls and rods, or empty, and slabs do not. Or it must do
// without a wide snap, which moves faces by more than the error allows.
static bool measure(Context *ctx, Solid solid, const VolumeOptions *options, Volume *result,
                    double *doubtful) {
    ShellUse use = {.is_for_volume = true, .tolerance = INFINITY};
    for (bool uses_closed_forms = true;;) {
        Implicit implicit;
        Progress progress = {&implicit, options, .next.uses_closed_forms = uses_closed_forms};
        Verdict verdict = VERDICT_GO_ON;
        if (!attempt(ctx, &solid, use, &progress, &verdict)) return false;
        // If a much finer mesh shows nothing inside either, the finest would not.
        bool is_blind = verdict == VERDICT_COARSE && likely_volume(&progress) <= 0;
        if (verdict == VERDICT_COARSE && !(is_blind && isfinite(use.tolerance))) {
            double step = clamp(2 * mesh_shortfall(&progress), 2, LARGEST_MESH_STEP);
            use.tolerance = implicit.shell_tolerance / step;
        } else if (verdict == VERDICT_NOISY && solid.snap > 0) {
            solid.snap = 0;
        } else if (verdict == VERDICT_NOISY && progress.settled.has_closed_forms) {
            uses_closed_forms = false;
        } else {
            *doubtful = implicit.doubtful_volume;
            *result = verdict == VERDICT_DONE ? best_volume(&progress) : (Volume){0};
            return verdict == VERDICT_DONE || verdict == VERDICT_EMPTY ||
                   refuse(ctx, &progress, verdict);
        }
    }
}

// The first measure is rough. It tells how fine the stand-ins must be to take only their share.
static bool measure_approximately(Context *ctx, Solid *solid, const VolumeOptions *options,
                                  Volume *result) {
    VolumeOptions own = *options;
    Box bounds;
    if (!solid_bounds(ctx, solid, &bounds)) return false;
    solid->deflection = DEFAULT_TOLERANCE * box_diagonal(bounds);
    own.relative_error = ROUGH_ERROR;
    for (bool is_rough = true;; is_rough = false) {
        double doubtful = 0;
        if (!measure(ctx, *solid, &own, result, &doubtful)) return false;
        double allowed = options->relative_error * result->volume;
        if (result->volume == 0 && (!is_rough || doubtful == 0)) return true;
        result->error += doubtful;
        if (result->error <= allowed) return true;
        double step =
            result->volume > 0 ? doubtful / (STAND_IN_ERROR * allowed) : LARGEST_MESH_STEP;
        solid->deflection /= greater(step, 1);
        double rest = 1 - STAND_IN_ERROR * lesser(step, 1);
        own.relative_error = (rest - 2 * ROUGH_ERROR) * options->relative_error;
    }
}

bool solid_volume(Context *ctx, const Solid *solid, const VolumeOptions *options, Volume *result) {
    SCRATCH(scratch, ctx);
    Solid upright;
    Affine back;
    double doubtful = 0;
    if (!solid_upright(&scratch, solid, &upright, &back) ||
        !(solid_is_approximate(solid) ? measure_approximately(ctx, &upright, options, result)
                                      : measure(ctx, upright, options, result, &doubtful)))
        return false;
    result->centroid = affine_point(&back, result->centroid);
    return true;
}
