// A shell is a void if the smallest one round it is not. Boxes rule out most pairs, and the rest
// are settled by the winding number of a mesh, as a sum of solid angles: Van Oosterom and Strackee,
// "The solid angle of a plane triangle" (1983).
#include "geometry/brep/sew/voids.h"

#include "geometry/brep/bounds.h"
#include "geometry/brep/measure.h"
#include "geometry/brep/tessellate/tessellate.h"
#include "geometry/mesh/triangle.h"

#define VOTES 5 // points of a shell that say whether it is inside, since some may touch the other

typedef struct Enclosure {
    uint32_t shell;
    SmoothFaceList smooth_faces;
    double volume; // signed
    Box box;
    Mesh mesh; // made when first needed
} Enclosure;

// A face alone, although its smooth face may have other parts in other shells.
static bool isolate_face(Context *ctx, const BrepFace *face, SmoothFace *smooth) {
    BorderArray borders = {0};
    for (const BrepLoop *loop = face->loops.items; loop < face->loops.items + face->loops.count;
         loop++)
        for (const Coedge *at = loop->coedges; at < loop->coedges + loop->count; at++)
            if (coedge_range(at).low == 0 && !ARRAY_PUSH(ctx, &borders, *at->lifted->border))
                return false;
    *smooth = *face->smooth;
    smooth->reversed = face->reversed;
    return borders.count == smooth->region.count ||
           region_from_borders(ctx, borders.items, borders.count, &smooth->region);
}

static bool measure_shell(Context *ctx, const Brep *brep, Enclosure *enclosure) {
    const IndexArray *faces = &brep->shells.items[enclosure->shell].faces;
    SmoothFaceList *list = &enclosure->smooth_faces;
    *list = (SmoothFaceList){faces->count, NEW(ctx, SmoothFace, faces->count), faces->count};
    for (size_t i = 0; list->items && i < faces->count; i++) {
        if (!isolate_face(ctx, &brep->faces.items[faces->items[i]], &list->items[i])) return false;
        list->items[i].source = i;
    }
    FaceMeasures measures;
    if (!list->items || !smooth_faces_measure(ctx, list, &measures)) return false;
    enclosure->volume = measures.volume;
    return smooth_faces_bounds(ctx, list, &enclosure->box);
}

static bool mesh_shell(Context *ctx, const Brep *brep, Enclosure *enclosure) {
    if (enclosure->mesh.indices) return true;
    MeshOptions options = {DEFAULT_TOLERANCE * box_diagonal(enclosure->box),
                           brep->stitching.tolerance};
    Tessellation tessellation;
    if (!smooth_faces_tessellate(ctx, &enclosure->smooth_faces, &options, &tessellation))
        return false;
    enclosure->mesh = tessellation.mesh;
    return true;
}

static bool winds_round(const Mesh *mesh, Vec3 point) {
    double half_angle = 0;
    for (const uint32_t *at = mesh->indices; at < mesh->indices + 3 * mesh->triangle_count;
         at += 3) {
        Vec3 a = vec3_unit(vec3_sub(mesh->positions[at[0]], point)),
             b = vec3_unit(vec3_sub(mesh->positions[at[1]], point)),
             c = vec3_unit(vec3_sub(mesh->positions[at[2]], point));
        half_angle += atan2(vec3_dot(a, vec3_cross(b, c)),
                            1 + vec3_dot(a, b) + vec3_dot(b, c) + vec3_dot(c, a));
    }
    return fabs(half_angle) > PI;
}

static bool lies_within(Context *ctx, const Brep *brep, Enclosure *inner, Enclosure *outer,
                        bool *is_within) {
    if (!mesh_shell(ctx, brep, inner) || !mesh_shell(ctx, brep, outer)) return false;
    const Mesh *mesh = &inner->mesh;
    size_t votes = 0;
    for (size_t i = 0; i < VOTES && mesh->triangle_count > 0; i++)
        votes += winds_round(
            &outer->mesh, triangle_center(mesh->positions,
                                          &mesh->indices[3 * (i * mesh->triangle_count / VOTES)]));
    *is_within = 2 * votes > VOTES;
    return context_check_time(ctx);
}

static bool box_may_hold(const Brep *brep, const Enclosure *outer, const Enclosure *inner) {
    Box box = box_inflate(outer->box, brep->stitching.tolerance);
    return box_distance(box, inner->box.min) == 0 && box_distance(box, inner->box.max) == 0;
}

// Looks among the larger shells, which come earlier. One that is known to be a void must lie in a
// body, so the largest that may hold it needs no test.
static bool find_parent(Context *ctx, const Brep *brep, Enclosure *list, size_t index, bool is_void,
                        const Enclosure **parent) {
    Enclosure *inner = &list[index], *largest = list;
    while (largest < inner && !box_may_hold(brep, largest, inner))
        largest++;
    *parent = is_void && largest < inner ? largest : NULL;
    for (Enclosure *outer = inner; outer > largest + is_void;) {
        bool is_within = false;
        if (!box_may_hold(brep, --outer, inner) || (is_void && outer->volume < 0)) continue;
        if (!lies_within(ctx, brep, inner, outer, &is_within)) return false;
        if (!is_within) continue;
        *parent = outer;
        break;
    }
    return context_check_time(ctx);
}

static int by_size(const void *a, const void *b) {
    const Enclosure *first = a, *second = b;
    int order = compare_numbers(fabs(second->volume), fabs(first->volume));
    return order ? order : compare_numbers(first->shell, second->shell);
}

static bool place_shell(Context *ctx, bool is_oriented, Enclosure *list, size_t index, Brep *brep) {
    BrepShell *shell = &brep->shells.items[list[index].shell];
    bool faces_inward = list[index].volume < 0;
    const Enclosure *parent = NULL;
    if ((!is_oriented || faces_inward) &&
        !find_parent(ctx, brep, list, index, is_oriented, &parent))
        return false;
    if (parent && brep->shells.items[parent->shell].container == NO_INDEX)
        shell->container = parent->shell;
    for (size_t i = 0; faces_inward != (shell->container != NO_INDEX) && i < shell->faces.count;
         i++)
        brep->faces.items[shell->faces.items[i]].reversed ^= true;
    return true;
}

bool brep_find_voids(Context *ctx, bool is_oriented, Brep *brep) {
    if (is_oriented && brep->shells.count == 1) return true;
    SCRATCH(scratch, ctx);
    ARRAY(Enclosure) list = {0};
    for (uint32_t i = 0; i < brep->shells.count; i++)
        if (brep->shells.items[i].is_closed && !(ARRAY_PUSH(&scratch, &list, (Enclosure){i}) &&
                                                 measure_shell(&scratch, brep, &ARRAY_LAST(&list))))
            return false;
    if (list.count > 1) qsort(list.items, list.count, sizeof *list.items, by_size);
    for (size_t i = 0; i < list.count; i++)
        if (!place_shell(&scratch, is_oriented, list.items, i, brep)) return false;
    return true;
}
