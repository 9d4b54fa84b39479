// A point at heights a and b above two planes whose normals have the cosine c is
// sqrt((a^2 + b^2 - 2 a b c) / (1 - c^2)) from the line where they meet. We measure that along each
// segment, against the tangent planes of the exact surfaces.
#include "geometry/solid/boolean/refine.h"

#include "geometry/base/parallel.h"

// Surfaces that meet at a smaller angle than this (2 degrees) count as tangent. No finite mesh
// follows them to where they part.
#define TANGENT_SINE 0.035

// Shares of the tolerance. The margin is for what may lie between the samples.
#define ALLOWED 0.96
#define SAFE 0.92
#define SUSPECT 0.6
#define TARGET 0.9

// Each round asks for this much less again, should the estimates prove too hopeful.
#define CAUTION 0.75

// In a wedge sharper than this (30 degrees), deflections to opposite sides all but cancel.
#define KNIFE_COSINE (-0.87)

#define PIECES_PER_TASK 1024

typedef struct PieceError {
    double error;
    double gain;  // the most that the error can be, for each unit of deflection
    bool adds_up; // somewhere both faces' facets move the crease the same way
} PieceError;

// The faces at an edge hit or a triple point.
typedef struct VertexSupports {
    const SupportSurface *supports[3];
} VertexSupports;

typedef struct ErrorJob {
    const Soup *soup;
    const Selection *selection;
    Goal goal;
    VertexSupports *meetings;
    PieceError *errors; // of the pieces
} ErrorJob;

static void add_face(VertexSupports *meeting, const SupportSurface *support) {
    for (int k = 0; k < 3; k++) {
        if (!meeting->supports[k]) meeting->supports[k] = support;
        if (meeting->supports[k]->face == support->face) return;
    }
}

static bool find_meetings(Context *ctx, ErrorJob *job) {
    const Soup *soup = job->soup;
    job->meetings = NEW_ZEROED(ctx, VertexSupports, job->selection->points.count);
    for (size_t i = 0; job->meetings && i < job->selection->pieces.count; i++) {
        Piece piece = job->selection->pieces.items[i];
        for (int k = 0; k < 4; k++) {
            uint32_t point = k < 2 ? piece.from : piece.to;
            if (point >= soup->point_count)
                add_face(&job->meetings[point - soup->point_count],
                         soup_support(soup, k % 2 ? piece.left : piece.right));
        }
    }
    return job->meetings;
}

// Three faces can make a spike although no two of them make a thin wedge. Its tip moves by the
// deflection over the distance from the origin to the triangle of the normals.
static void judge_tip(const ErrorJob *job, uint32_t point, PieceError *piece_error) {
    const Soup *soup = job->soup;
    if (point < soup->point_count) return;
    const VertexSupports *meeting = &job->meetings[point - soup->point_count];
    if (!meeting->supports[2]) return;
    Tangent planes[3];
    Vec3 duals[3], across = {0}, step = {0};
    double highest = 0;
    for (int k = 0; k < 3; k++)
        planes[k] = support_tangent(soup->model, meeting->supports[k],
                                    selection_point(soup, job->selection, point));
    for (int k = 0; k < 3; k++) {
        duals[k] = vec3_cross(planes[(k + 1) % 3].normal, planes[(k + 2) % 3].normal);
        across = vec3_add(across, duals[k]);
        step = vec3_add_scaled(step, duals[k], planes[k].height);
        highest = greater(highest, fabs(planes[k].height));
    }
    double volume = fabs(vec3_dot(planes[0].normal, duals[0]));
    if (volume <= TANGENT_SINE / 2 * vec3_length(across)) return;
    for (int k = 0; k < 3; k++)
        if (vec3_dot(duals[k], across) <= 0 || planes[k].is_pointed) return;
    piece_error->error = greater(piece_error->error,
                                 lesser(vec3_length(step), highest * vec3_length(across)) / volume);
    piece_error->gain = greater(piece_error->gain, vec3_length(across) / volume);
    piece_error->adds_up = true;
}

static void judge_point(const ErrorJob *job, const SupportSurface *const supports[2], Vec3 point,
                        PieceError *piece_error) {
    Tangent a = support_tangent(job->soup->model, supports[0], point);
    Tangent b = support_tangent(job->soup->model, supports[1], point);
    double cosine = vec3_dot(a.normal, b.normal), squared_sine = 1 - square(cosine);
    if (squared_sine < square(TANGENT_SINE) || a.is_pointed || b.is_pointed) return;
    double squared = square(a.height) + square(b.height) - 2 * a.height * b.height * cosine;
    double error = sqrt(greater(squared, 0) / squared_sine);
    if (job->goal == GOAL_CREASES) cosine = -fabs(cosine);
    double gain = sqrt(2 / (1 + cosine));
    error = lesser(error, gain * greater(fabs(a.height), fabs(b.height)));
    if (support_is_plane(supports[0]) || support_is_plane(supports[1]))
        gain = lesser(gain, 1 / sqrt(squared_sine));
    piece_error->error = greater(piece_error->error, error);
    piece_error->gain = greater(piece_error->gain, gain);
    piece_error->adds_up |= cosine > KNIFE_COSINE ||
                            a.height * b.height > square(job->soup->model->snap) ||
                            support_is_plane(supports[0]) || support_is_plane(supports[1]);
}

static double deflection_of(const Model *model, const SupportSurface *support) {
    return support_is_plane(support)
               ? 0
               : leaf_family(model, &model->leaves.items[support->leaf])->deflection;
}

static bool judge_pieces(Context *ctx, void *data, size_t begin, size_t end) {
    static const double SAMPLES[] = {0.5, 0, 1, 0.25, 0.75};
    const ErrorJob *job = data;
    const Soup *soup = job->soup;
    for (size_t i = begin; i < end; i++) {
        Piece piece = job->selection->pieces.items[i];
        const SupportSurface *supports[] = {soup_support(soup, piece.left),
                                            soup_support(soup, piece.right)};
        PieceError *piece_error = &job->errors[i];
        *piece_error = (PieceError){0};
        if (soup->facet_parts[piece.left] == soup->facet_parts[piece.right] ||
            (support_is_plane(supports[0]) && support_is_plane(supports[1])) ||
            !model_can_refine(soup->model, supports[0]) ||
            !model_can_refine(soup->model, supports[1]))
            continue;
        if (!context_poll(ctx)) return false;
        Vec3 from = selection_point(soup, job->selection, piece.from);
        Vec3 to = selection_point(soup, job->selection, piece.to);
        double tolerance = soup->model->tolerance;
        double deflection = greater(deflection_of(soup->model, supports[0]),
                                    deflection_of(soup->model, supports[1]));
        for (size_t k = 0; k < (piece_error->error > SUSPECT * tolerance ? 5 : 3); k++) {
            judge_point(job, supports, vec3_lerp(from, to, SAMPLES[k]), piece_error);
            if (piece_error->gain > 0 && piece_error->gain * deflection <= SAFE * tolerance) break;
        }
        judge_tip(job, piece.from, piece_error);
        judge_tip(job, piece.to, piece_error);
    }
    return true;
}

static bool make_demands(Context *ctx, const ErrorJob *job, int round, Model *model) {
    const Soup *soup = job->soup;
    double target = TARGET * model->tolerance * pow(CAUTION, round);
    for (size_t i = 0; i < job->selection->pieces.count; i++) {
        Piece piece = job->selection->pieces.items[i];
        PieceError piece_error = job->errors[i];
        if (piece_error.error <= SUSPECT * model->tolerance) continue;
        Refinement refinement = {{selection_point(soup, job->selection, piece.from),
                                  selection_point(soup, job->selection, piece.to)},
                                 piece_error.error,
                                 target / piece_error.gain * (piece_error.adds_up ? 1 : 2)};
        if (!context_poll(ctx) ||
            !model_refine(ctx, model, soup_support(soup, piece.left), refinement) ||
            !model_refine(ctx, model, soup_support(soup, piece.right), refinement))
            return false;
    }
    return model_count_steps(ctx, model);
}

bool refine_segments(Context *ctx, const Soup *soup, const Selection *selection, Goal goal,
                     int round, Model *model, uint32_t *stray) {
    size_t count = selection->pieces.count;
    SCRATCH(scratch, ctx);
    ErrorJob job = {soup, selection, goal, .errors = NEW(&scratch, PieceError, count)};
    bool ok = job.errors && find_meetings(&scratch, &job) &&
              parallel_ranges(&scratch, count, PIECES_PER_TASK, judge_pieces, &job);
    *stray = NO_INDEX;
    for (size_t i = 0; ok && i < count; i++)
        if (job.errors[i].error > ALLOWED * model->tolerance)
            *stray = selection->pieces.items[i].from;
    return ok && (*stray == NO_INDEX || make_demands(ctx, &job, round, model));
}
