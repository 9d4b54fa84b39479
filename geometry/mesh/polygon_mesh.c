// Building panels, and the steps from snapped outlines to triangles.
#include "geometry/mesh/polygon_mesh.h"

#include <stdlib.h>
#include <string.h>

#include "geometry/base/pace.h"
#include "geometry/base/parallel.h"
#include "geometry/mesh/half_edge.h"

#define FEW_HEMS 16
#define PANELS_PER_TASK 512

// A panel with more hems than this is worth a task of its own.
#define MANY_HEMS 512

static int by_source_then_edge(const void *first, const void *second) {
    const Hem *a = first, *b = second;
    if (a->source != b->source) return a->source < b->source ? -1 : 1;
    uint64_t a_key = edge_key(a->from, a->to), b_key = edge_key(b->from, b->to);
    return a_key != b_key ? (a_key < b_key ? -1 : 1) : compare_numbers(a->from, b->from);
}

static bool cancel(Hem a, Hem b) {
    return a.from == b.to && a.to == b.from && a.source == b.source;
}

// Returns how many hems are left. Sorting a long list puts each next to those that cancel it.
static size_t cancel_hems(Hem *hems, size_t count) {
    bool is_long = count > FEW_HEMS;
    if (is_long) qsort(hems, count, sizeof *hems, by_source_then_edge);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        size_t match = is_long && kept > 0 ? kept - 1 : 0;
        while (match < kept && !cancel(hems[match], hems[i]))
            match++;
        if (match < kept)
            hems[match] = hems[--kept];
        else
            hems[kept++] = hems[i];
    }
    return kept;
}

bool patchwork_end_panel(Context *ctx, Patchwork *work, size_t first, int axis) {
    if (first == work->hems.count) return true;
    size_t count = cancel_hems(&work->hems.items[first], work->hems.count - first);
    work->hems.count = first + count;
    Panel panel = {.first = (uint32_t)first, .count = (uint32_t)count, .axis = axis};
    return context_poll(ctx) && (count == 0 || ARRAY_PUSH(ctx, &work->panels, panel));
}

bool hems_add_tile(Context *ctx, HemArray *hems, Tile tile) {
    if (!ARRAY_RESERVE(ctx, hems, 3)) return false;
    for (uint32_t k = 0; k < 3; k++)
        hems->items[hems->count++] =
            (Hem){tile.corners[k], tile.corners[half_edge_next(k)], tile.source};
    return true;
}

int tile_axis(const Vec3 *points, const uint32_t *corners) {
    Vec3 cross = triangle_cross(points, corners), size = box_size(triangle_box(points, corners));
    if (vec3_magnitude(cross) > ROUNDING_GAP * square(vec3_magnitude(size)))
        return dominant_axis(cross);
    return (dominant_axis(size) + 1) % 3;
}

bool hems_have_one_source(const Hem *hems, size_t count) {
    for (size_t i = 1; i < count; i++)
        if (hems[i].source != hems->source) return false;
    return true;
}

static int by_source(const void *first, const void *second) {
    return compare_numbers(((const Tile *)first)->source, ((const Tile *)second)->source);
}

// Appends a panel for what shows of each source in this one.
static bool part_sources(Context *ctx, Context *scratch, Patchwork *work, Panel panel) {
    TileArray tiles = {0};
    if (!panel_fill(scratch, work, panel, FILL_SIGNED, &tiles)) return false;
    if (tiles.items) qsort(tiles.items, tiles.count, sizeof *tiles.items, by_source);
    for (size_t i = 0, first = work->hems.count; tiles.items && i < tiles.count; i++) {
        if (!hems_add_tile(ctx, &work->hems, tiles.items[i])) return false;
        if (i + 1 < tiles.count && tiles.items[i + 1].source == tiles.items[i].source) continue;
        if (!patchwork_end_panel(ctx, work, first, panel.axis)) return false;
        first = work->hems.count;
    }
    return true;
}

static bool part_all_sources(Context *ctx, Patchwork *work) {
    for (size_t i = 0, count = work->panels.count; i < count; i++) {
        Panel panel = work->panels.items[i];
        if (hems_have_one_source(&work->hems.items[panel.first], panel.count)) continue;
        Context scratch = context_scratch(ctx);
        bool ok = part_sources(ctx, &scratch, work, panel);
        context_release(&scratch);
        if (!ok) return false;
        work->panels.items[i].count = 0;
    }
    return true;
}

// What a point is joined to, while that is at most two others.
typedef struct Links {
    uint32_t others[2];
    uint8_t count;
    bool is_corner, is_dropped;
} Links;

static void add_link(Links *links, uint32_t other) {
    for (int k = 0; k < links->count; k++)
        if (links->others[k] == other) return;
    if (links->count == 2)
        links->is_corner = true;
    else
        links->others[links->count++] = other;
}

static void relink(Links *links, uint32_t old, uint32_t other) {
    if (!links->is_corner) links->others[links->others[0] != old] = other;
}

static Links *link_points(Context *ctx, const Patchwork *work) {
    Links *links = NEW_ZEROED(ctx, Links, work->points.count);
    for (size_t i = 0; links && i < work->tiles.count; i++) {
        if (!context_pace(ctx, i)) return NULL;
        for (int k = 0; k < 3; k++)
            links[work->tiles.items[i].corners[k]].is_corner = true;
    }
    for (size_t i = 0; links && i < work->panels.count; i++) {
        Panel panel = work->panels.items[i];
        for (size_t k = panel.first; k < panel.first + panel.count; k++) {
            Hem hem = work->hems.items[k];
            add_link(&links[hem.from], hem.to);
            add_link(&links[hem.to], hem.from);
        }
    }
    return links;
}

// Drops points one at a time, each measured against its neighbours that remain.
static void drop_straight_points(const Patchwork *work, Links *links, Links *remaining) {
    const Vec3 *points = work->points.items;
    for (uint32_t i = 0; i < work->points.count; i++) {
        if (links[i].is_corner || links[i].count != 2) continue;
        uint32_t a = remaining[i].others[0], b = remaining[i].others[1];
        if (a == b || segment_distance(points[a], points[b], points[i]) > work->reach / 2) continue;
        links[i].is_dropped = true;
        relink(&remaining[a], i, b);
        relink(&remaining[b], i, a);
    }
}

static void skip_dropped_points(Patchwork *work, const Links *links, Panel *panel) {
    Hem *hems = &work->hems.items[panel->first];
    uint32_t kept = 0;
    for (size_t i = 0; i < panel->count; i++) {
        Hem hem = hems[i];
        if (links[hem.from].is_dropped) continue;
        for (uint32_t last = hem.from; links[hem.to].is_dropped;) {
            uint32_t next = links[hem.to].others[links[hem.to].others[0] == last];
            last = hem.to;
            hem.to = next;
        }
        hems[kept++] = hem;
    }
    if (kept < panel->count) panel->count = (uint32_t)cancel_hems(hems, kept);
}

static bool straighten(Context *ctx, Patchwork *work) {
    Links *links = link_points(ctx, work);
    Links *remaining = links ? NEW_COPY(ctx, Links, links, work->points.count) : NULL;
    if (!remaining || !context_check_time(ctx)) return false;
    drop_straight_points(work, links, remaining);
    for (size_t i = 0; i < work->panels.count; i++) {
        if (!context_poll(ctx)) return false;
        skip_dropped_points(work, links, &work->panels.items[i]);
    }
    return true;
}

typedef struct Batch {
    size_t first, end;
    TileArray tiles;
} Batch;

typedef struct Filling {
    const Patchwork *work;
    ARRAY(Batch) batches;
} Filling;

static bool fill_batch(Context *ctx, void *job, size_t index) {
    Filling *filling = job;
    Batch *batch = &filling->batches.items[index];
    for (size_t i = batch->first; i < batch->end; i++)
        if (!panel_fill(ctx, filling->work, filling->work->panels.items[i], FILL_SIGNED,
                        &batch->tiles))
            return false;
    return true;
}

static bool fill_panels(Context *ctx, Context *scratch, Patchwork *work) {
    Filling filling = {.work = work};
    for (size_t first = 0, end = 1; end <= work->panels.count; end++) {
        if (end < work->panels.count && end - first < PANELS_PER_TASK &&
            work->panels.items[end - 1].count < MANY_HEMS)
            continue;
        if (!ARRAY_PUSH(scratch, &filling.batches, (Batch){.first = first, .end = end}))
            return false;
        first = end;
    }
    if (!parallel_for(scratch, filling.batches.count, fill_batch, &filling)) return false;
    for (size_t i = 0; i < filling.batches.count; i++) {
        const TileArray *tiles = &filling.batches.items[i].tiles;
        if (tiles->count == 0) continue;
        if (!ARRAY_RESERVE(ctx, &work->tiles, tiles->count)) return false;
        memcpy(&work->tiles.items[work->tiles.count], tiles->items, tiles->count * sizeof(Tile));
        work->tiles.count += tiles->count;
    }
    work->panels.count = work->hems.count = 0;
    return true;
}

bool patchwork_finish(Context *ctx, Patchwork *work) {
    if (work->panels.count == 0) return true;
    SCRATCH(scratch, ctx);
    // Straightening first leaves snapping far less to look at.
    return straighten(&scratch, work) && patchwork_snap(ctx, work) && part_all_sources(ctx, work) &&
           straighten(&scratch, work) && fill_panels(ctx, &scratch, work);
}
