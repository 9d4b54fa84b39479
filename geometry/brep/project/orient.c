// Union-find over the two sides of every face: side 2 i is face i as it is, and 2 i + 1 is it
// turned.
#include "geometry/brep/project/orient.h"

#include "geometry/base/disjoint_sets.h"
#include "geometry/base/index_map.h"
#include "geometry/brep/measure.h"

// Gives the first run of each edge the second, if there are just two, and all others NO_INDEX.
static bool pair_runs(Context *ctx, const EdgeRun *runs, size_t count, uint32_t *partners) {
    IndexMap firsts = {0};
    if (!index_map_reserve(ctx, &firsts, count / 2)) return false;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t *first = index_map_entry(ctx, &firsts, runs[i].edge);
        if (!first) return false;
        partners[i] = NO_INDEX;
        if (*first == NO_INDEX) *first = i;
        partners[*first] = *first == i || partners[*first] == *first ? i : NO_INDEX;
    }
    return true;
}

bool faces_to_turn(Context *ctx, const EdgeRun *runs, size_t run_count, size_t face_count,
                   bool *turned) {
    SCRATCH(scratch, ctx);
    DisjointSets sides;
    uint32_t *partners = NEW(&scratch, uint32_t, run_count),
             *votes = NEW_ZEROED(&scratch, uint32_t, 2 * face_count);
    if (!partners || !votes || !sets_create(&scratch, 2 * face_count, &sides) ||
        !pair_runs(&scratch, runs, run_count, partners))
        return false;
    for (size_t i = 0; i < run_count; i++) {
        if (partners[i] == NO_INDEX || partners[i] == i) continue;
        EdgeRun other = runs[partners[i]];
        uint32_t a = 2 * runs[i].face,
                 b = 2 * other.face + (other.is_forward == runs[i].is_forward);
        if (sets_find(sides, a) == sets_find(sides, b ^ 1)) continue; // the shell has one side
        sets_join(sides, a, b);
        sets_join(sides, a ^ 1, b ^ 1);
    }
    for (uint32_t i = 0; i < face_count; i++)
        votes[sets_find(sides, 2 * i)]++;
    for (uint32_t i = 0; i < face_count; i++) {
        uint32_t kept = sets_find(sides, 2 * i), other = sets_find(sides, 2 * i + 1);
        turned[i] = votes[other] > votes[kept] || (votes[other] == votes[kept] && other < kept);
    }
    return true;
}

bool shell_orient(Context *ctx, FaceList shell, bool is_void, bool *is_turned) {
    SCRATCH(scratch, ctx);
    SmoothFaceList smooth;
    FaceMeasures measures;
    if (!smooth_faces_create(&scratch, &shell, &smooth) ||
        !smooth_faces_measure(&scratch, &smooth, &measures))
        return false;
    *is_turned = (measures.volume < 0) != is_void;
    for (size_t i = 0; i < shell.count; i++)
        shell.items[i].reversed ^= *is_turned;
    return true;
}
