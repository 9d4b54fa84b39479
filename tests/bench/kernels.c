// The one-thread rows: the kernel and a peer do the same work in turn, into memory that is warm.
//
//     kernels curve|grid|numbers SECONDS <REQUEST
//
// The request is that of curves/evaluate, or for a grid that of surfaces/evaluate. Prints the best
// seconds of each side for one item, and the largest difference between their answers.
#include <limits.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/read/curve.h"
#include "api/read/surface.h"
#include "api/write/writer.h"
#include "geometry/curve/sample.h"
#include "tests/bench/peers/evaluators.h"
#include "tests/bench/usage.h"

// The sides take turns, so that a machine whose speed drifts treats them alike.
#define TURNS 4

typedef struct Work {
    Context *ctx;
    Context result; // holds what the kernel last returned
    Curve curve;
    Surface surface;
    PeerAxis u, v;
    size_t count;
    Vec3 *points, *peer_points, *peer_normals;
    SurfaceSamples samples;
    Output text;
    char *peer_text;
} Work;

typedef bool Side(Work *work);

typedef struct Row {
    const char *name;
    bool (*prepare)(Work *work, Node request);
    Side *ours, *peer;
    double (*difference)(const Work *work);
} Row;

static bool space_evenly(Context *ctx, const Basis *basis, size_t count, PeerAxis *axis) {
    double *t = NEW(ctx, double, count);
    for (size_t i = 0; t && i < count; i++)
        t[i] = interval_at(basis_domain(basis), (double)i / (double)(count - 1));
    *axis = (PeerAxis){basis->degree, basis->count, basis->knots, count, t};
    return t != NULL;
}

// Points on a curve

static bool prepare_curve(Work *work, Node request) {
    return read_curve(required(request, "curve"), &work->curve) &&
           read_size(required(request, "count"), 2, SIZE_MAX, &work->count) &&
           space_evenly(work->ctx, &work->curve.basis, work->count, &work->u) &&
           (work->points = NEW(work->ctx, Vec3, work->count)) &&
           (work->peer_points = NEW(work->ctx, Vec3, work->count));
}

static bool our_curve(Work *work) {
    return curve_sample(work->ctx, &work->curve, work->u.t, work->count, 0, work->points);
}

static bool peer_curve(Work *work) {
    occt_curve_points(&work->u, (const double *)work->curve.controls, (double *)work->peer_points);
    return true;
}

// Unlike greater, it keeps a NaN.
static double worse(double worst, double difference) {
    return isnan(worst) ? worst : greater(worst, difference);
}

static double curve_difference(const Work *work) {
    double worst = 0;
    for (size_t i = 0; i < work->count; i++)
        worst = worse(worst, vec3_distance(work->points[i], work->peer_points[i]));
    return worst;
}

// A grid with normals

static bool prepare_grid(Work *work, Node request) {
    GridSize size;
    if (!read_surface(required(request, "surface"), &work->surface) ||
        !read_grid_size(required(request, "grid"), 2, &size))
        return false;
    work->count = size.u * size.v;
    return space_evenly(work->ctx, &work->surface.u, size.u, &work->u) &&
           space_evenly(work->ctx, &work->surface.v, size.v, &work->v) &&
           (work->peer_points = NEW(work->ctx, Vec3, SISL_JET_VECTORS * work->count)) &&
           (work->peer_normals = NEW(work->ctx, Vec3, work->count));
}

static bool our_grid(Work *work) {
    context_release(&work->result);
    return surface_grid(&work->result, &work->surface, (GridSize){work->u.count, work->v.count},
                        (SampleOptions){.normals = true}, &work->samples);
}

static bool peer_grid(Work *work) {
    return sisl_grid(&work->u, &work->v, (const double *)work->surface.controls,
                     (double *)work->peer_points, (double *)work->peer_normals) >= 0;
}

static double grid_difference(const Work *work) {
    double worst = 0;
    for (size_t i = 0; i < work->count; i++) {
        Vec3 point = work->peer_points[SISL_JET_VECTORS * i];
        Vec3 normal = vec3_scale(vec3_unit(work->peer_normals[i]), -1);
        worst = worse(worst, vec3_distance(work->samples.points[i], point));
        worst = worse(worst, vec3_distance(work->samples.normals[i], normal));
    }
    return worst;
}

// The coordinates of those points on a curve, as a JSON list

static bool prepare_numbers(Work *work, Node request) {
    if (!prepare_curve(work, request) || !our_curve(work)) return false;
    work->count *= 3;
    number_format_prepare();
    return true;
}

static bool our_numbers(Work *work) {
    context_release(&work->result);
    Writer writer = writer_create(&work->result);
    write_numbers(&writer, NULL, (const double *)work->points, work->count);
    work->text = writer.output;
    return context_ok(work->ctx);
}

static bool peer_numbers(Work *work) {
    json_t *list = json_array();
    for (size_t i = 0; i < work->count; i++)
        json_array_append_new(list, json_real(((const double *)work->points)[i]));
    free(work->peer_text);
    work->peer_text = json_dumps(list, JSON_COMPACT);
    json_decref(list);
    return work->peer_text != NULL;
}

static double numbers_difference(const Work *work) {
    char *ours = NEW(work->ctx, char, output_size(&work->text)), *theirs = work->peer_text;
    if (!ours) return NAN;
    output_join(&work->text, ours);
    double worst = 0;
    for (size_t i = 0; i < work->count; i++)
        worst = worse(worst, fabs(strtod(ours + 1, &ours) - strtod(theirs + 1, &theirs)));
    return worst;
}

static const Row ROWS[] = {
    {"curve", prepare_curve, our_curve, peer_curve, curve_difference},
    {"grid", prepare_grid, our_grid, peer_grid, grid_difference},
    {"numbers", prepare_numbers, our_numbers, peer_numbers, numbers_difference},
};

static bool take_turn(Side *side, Work *work, double length, double *best) {
    for (double total = 0; total < length;) {
        double start = seconds_on(CLOCK_THREAD_CPUTIME_ID);
        if (!side(work)) return false;
        double seconds = seconds_on(CLOCK_THREAD_CPUTIME_ID) - start;
        total += seconds;
        *best = lesser(*best, seconds / (double)work->count);
    }
    return true;
}

static bool measure(Context *ctx, const Row *row, double seconds) {
    Document request = {ctx, json_loadf(stdin, JSON_DECODE_INT_AS_REAL, NULL)};
    Work work = {ctx, context_scratch(ctx)};
    double ours = INFINITY, peer = INFINITY;
    if (!request.root) return FAIL(ctx, STATUS_MALFORMED, "the request is not JSON");
    if (!row->prepare(&work, document_root(&request))) return false;
    for (int turn = 0; turn < TURNS; turn++)
        if (!take_turn(row->ours, &work, seconds / TURNS, &ours) ||
            !take_turn(row->peer, &work, seconds / TURNS, &peer))
            return FAIL(ctx, STATUS_INVALID, "the peer failed");
    printf("{\"ours\":%g,\"peer\":%g,\"difference\":%g}\n", ours, peer, row->difference(&work));
    return true;
}

int main(int count, char **arguments) {
    // Freed memory stays in the process, so that neither side pays for fresh pages in every run.
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);

    Budget budget = {DEFAULT_LIMITS};
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);
    for (size_t i = 0; count == 3 && i < COUNT_OF(ROWS); i++)
        if (strcmp(arguments[1], ROWS[i].name) == 0 &&
            measure(&ctx, &ROWS[i], strtod(arguments[2], NULL)))
            return 0;
    fprintf(stderr, "kernels: %s\n",
            failure.status ? failure.detail : "name curve, grid or numbers, and seconds");
    return 1;
}
