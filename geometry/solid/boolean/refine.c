// A point at heights a and b above two planes whose normals have the cosine c is
// sqrt((a^2 + b^2 - 2 a b c) / (1 - c^2)) from the line where they meet. We measure that along each
// seam, against the tangent planes of the exact surfaces.
#include "geometry/solid/boolean/refine.h"

#include "geometry/base/parallel.h"

// Surfaces that meet at a smaller angle than this (2 degrees) count as tangent. No finite mesh
// follows them to where they part.
#define TANGENT_SINE 0.035

// Shares of the tolerance. The margin is for what may lie between the samples.
#define ALLOWED 0.96
#define SAFE 0.92
#define SUSPECT 0.6
#define TARGET 0.8

// Each round asks for this much less again, should the estimates prove too hopeful.
#define CAUTION 0.75

#define PIECES_PER_TASK 1024

typedef struct Verdict {
    double error;
    double gain; // the most that the error can be, for each unit of sag
} Verdict;

// The faces at a puncture or a junction.
typedef struct Meeting {
    const Carrier *carriers[3];
} Meeting;

typedef struct Trial {
    const Soup *soup;
    const Selection *selection;
    Goal goal;
    Meeting *meetings;
    Verdict *verdicts; // of the pieces
} Trial;

static void add_face(Meeting *meeting, const Carrier *carrier) {
    for (int k = 0; k < 3; k++) {
        if (!meeting->carriers[k]) meeting->carriers[k] = carrier;
        if (meeting->carriers[k]->face == carrier->face) return;
    }
}

static bool find_meetings(Context *ctx, Trial *trial) {
    const Soup *soup = trial->soup;
    trial->meetings = NEW_ZEROED(ctx, Meeting, trial->selection->points.count);
    for (size_t i = 0; trial->meetings && i < trial->selection->pieces.count; i++) {
        Piece piece = trial->selection->pieces.items[i];
        for (int k = 0; k < 4; k++) {
            uint32_t point = k < 2 ? piece.from : piece.to;
            if (point >= soup->point_count)
                add_face(&trial->meetings[point - soup->point_count],
                         soup_carrier(soup, k % 2 ? piece.left : piece.right));
        }
    }
    return trial->meetings;
}

// Three faces can make a spike although no two of them make a thin wedge. Its tip moves by the sag
// over the distance from the origin to the triangle of the normals.
static void judge_tip(const Trial *trial, uint32_t point, Verdict *verdict) {
    const Soup *soup = trial->soup;
    if (point < soup->point_count) return;
    const Meeting *meeting = &trial->meetings[point - soup->point_count];
    if (!meeting->carriers[2]) return;
    Tangent planes[3];
    Vec3 duals[3], across = {0}, step = {0};
    double highest = 0;
    for (int k = 0; k < 3; k++)
        planes[k] = carrier_tangent(soup->model, meeting->carriers[k],
                                    selection_point(soup, trial->selection, point));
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
    verdict->error =
        greater(verdict->error, lesser(vec3_length(step), highest * vec3_length(across)) / volume);
    verdict->gain = greater(verdict->gain, vec3_length(across) / volume);
}

static void judge_point(const Trial *trial, const Carrier *const carriers[2], Vec3 point,
                        Verdict *verdict) {
    Tangent a = carrier_tangent(trial->soup->model, carriers[0], point);
    Tangent b = carrier_tangent(trial->soup->model, carriers[1], point);
    double cosine = vec3_dot(a.normal, b.normal), squared_sine = 1 - square(cosine);
    if (squared_sine < square(TANGENT_SINE) || a.is_pointed || b.is_pointed) return;
    double squared = square(a.height) + square(b.height) - 2 * a.height * b.height * cosine;
    double error = sqrt(greater(squared, 0) / squared_sine);
    if (trial->goal == GOAL_CREASES) cosine = -fabs(cosine);
    double gain = sqrt(2 / (1 + cosine));
    error = lesser(error, gain * greater(fabs(a.height), fabs(b.height)));
    if (carrier_is_plane(carriers[0]) || carrier_is_plane(carriers[1]))
        gain = cosine < 0 ? 1 / sqrt(squared_sine) : gain;
    *verdict = (Verdict){greater(verdict->error, error), greater(verdict->gain, gain)};
}

static double sag_of(const Model *model, const Carrier *carrier) {
    return carrier_is_plane(carrier) ? 0
                                     : leaf_family(model, &model->leaves.items[carrier->leaf])->sag;
}

static bool judge_pieces(Context *ctx, void *job, size_t begin, size_t end) {
    static const double SAMPLES[] = {0.5, 0, 1, 0.25, 0.75};
    const Trial *trial = job;
    const Soup *soup = trial->soup;
    for (size_t i = begin; i < end; i++) {
        Piece piece = trial->selection->pieces.items[i];
        const Carrier *carriers[] = {soup_carrier(soup, piece.left),
                                     soup_carrier(soup, piece.right)};
        Verdict *verdict = &trial->verdicts[i];
        *verdict = (Verdict){0};
        if (soup->facet_parts[piece.left] == soup->facet_parts[piece.right] ||
            (carrier_is_plane(carriers[0]) && carrier_is_plane(carriers[1])))
            continue;
        if (!context_poll(ctx)) return false;
        Vec3 from = selection_point(soup, trial->selection, piece.from);
        Vec3 to = selection_point(soup, trial->selection, piece.to);
        double tolerance = soup->model->tolerance;
        double sag = greater(sag_of(soup->model, carriers[0]), sag_of(soup->model, carriers[1]));
        for (size_t k = 0; k < (verdict->error > SUSPECT * tolerance ? 5 : 3); k++) {
            judge_point(trial, carriers, vec3_lerp(from, to, SAMPLES[k]), verdict);
            if (verdict->gain > 0 && verdict->gain * sag <= SAFE * tolerance) break;
        }
        judge_tip(trial, piece.from, verdict);
        judge_tip(trial, piece.to, verdict);
    }
    return true;
}

bool ask_for_sag(Context *ctx, Model *model, const Carrier *carrier, Demand demand) {
    Leaf *family = leaf_family(model, &model->leaves.items[carrier->leaf]);
    if (carrier_is_plane(carrier) || demand.sag >= family->sag) return true;
    if (family->surface == SURFACE_SPHERE) return ARRAY_PUSH(ctx, &family->demands, demand);
    family->sag = demand.sag;
    return true;
}

static bool make_demands(Context *ctx, const Trial *trial, int round, Model *model) {
    const Soup *soup = trial->soup;
    double target = TARGET * model->tolerance * pow(CAUTION, round);
    for (size_t i = 0; i < trial->selection->pieces.count; i++) {
        Piece piece = trial->selection->pieces.items[i];
        Verdict verdict = trial->verdicts[i];
        if (verdict.error <= SUSPECT * model->tolerance) continue;
        Box box = box_between(selection_point(soup, trial->selection, piece.from),
                              selection_point(soup, trial->selection, piece.to));
        Demand demand = {box_inflate(box, verdict.error), target / verdict.gain};
        if (!context_poll(ctx) ||
            !ask_for_sag(ctx, model, soup_carrier(soup, piece.left), demand) ||
            !ask_for_sag(ctx, model, soup_carrier(soup, piece.right), demand))
            return false;
    }
    return model_count_steps(ctx, model);
}

bool refine_seams(Context *ctx, const Soup *soup, const Selection *selection, Goal goal, int round,
                  Model *model, bool *is_within) {
    size_t count = selection->pieces.count;
    SCRATCH(scratch, ctx);
    Trial trial = {soup, selection, goal, .verdicts = NEW(&scratch, Verdict, count)};
    bool ok = trial.verdicts && find_meetings(&scratch, &trial) &&
              parallel_ranges(&scratch, count, PIECES_PER_TASK, judge_pieces, &trial);
    *is_within = true;
    for (size_t i = 0; ok && i < count; i++)
        *is_within &= trial.verdicts[i].error <= ALLOWED * model->tolerance;
    ok = ok && (*is_within || make_demands(ctx, &trial, round, model));
    return ok;
}
