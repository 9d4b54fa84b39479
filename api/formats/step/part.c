// The faces of all parts are listed, built in parallel, and then gathered and turned to agree.
#include "api/formats/step/part.h"

#include "api/formats/step/face.h"
#include "api/text/names.h"
#include "geometry/base/parallel.h"

#define FACES_PER_TASK 16
// The file says that a loop's edges meet, so gaps up to this share of their part are closed.
#define WIDEST_LOOP_GAP 0.01
// Edges that lie farther off their face than this share of the part belong to another surface.
#define WIDEST_EDGE_GAP 0.05

#define SOLIDS "MANIFOLD_SOLID_BREP BREP_WITH_VOIDS FACETED_BREP"
#define SHELLS                                                                                     \
    "CLOSED_SHELL OPEN_SHELL ORIENTED_CLOSED_SHELL ORIENTED_OPEN_SHELL CONNECTED_FACE_SET"
#define FACES "ADVANCED_FACE FACE_SURFACE ORIENTED_FACE"

typedef struct FaceJob {
    const PartSource *source;
    uint32_t entity;
    uint32_t cavity;  // the entity of the void that it bounds, or NO_INDEX
    bool is_reversed; // by its shell
    Color color;
    StepFace face;
    const char *fault; // why it cannot be built, or NULL
} FaceJob;

typedef struct PartBuilder {
    Context *ctx, *scratch; // the first holds the scene
    const Styles *styles;
    const SceneOptions *options;
    ARRAY(FaceJob) jobs; // part by part
} PartBuilder;

static bool stands_for_faces(Value element) {
    return step_is_bounded_surface(element) || step_is(element, "RECTANGULAR_COMPOSITE_SURFACE");
}

PartKind step_part_kind(Value item) {
    if (step_is_any(item, SOLIDS " " SHELLS " " FACES) || step_as(item, "MANIFOLD_SOLID_BREP").at)
        return PART_FACES;
    if (step_is_any(item, "SHELL_BASED_SURFACE_MODEL FACE_BASED_SURFACE_MODEL")) return PART_SHELLS;
    if (step_is_any(
            item, "TESSELLATED_SOLID TESSELLATED_SHELL TRIANGULATED_FACE COMPLEX_TRIANGULATED_FACE "
                  "TRIANGULATED_SURFACE_SET COMPLEX_TRIANGULATED_SURFACE_SET"))
        return PART_TESSELLATED;
    if (step_is_any(item,
                    "CSG_SOLID BOOLEAN_RESULT EXTRUDED_AREA_SOLID EXTRUDED_FACE_SOLID "
                    "REVOLVED_AREA_SOLID REVOLVED_FACE_SOLID SWEPT_DISK_SOLID BLOCK SPHERE TORUS "
                    "RIGHT_CIRCULAR_CYLINDER RIGHT_CIRCULAR_CONE RIGHT_ANGULAR_WEDGE"))
        return PART_UNREAD;
    if (!step_is(item, "GEOMETRIC_SET")) return PART_NONE;
    for (Value element = step_first(step_field(item, 1)); element.at; element = step_next(element))
        if (stands_for_faces(step_follow(element))) return PART_FACES;
    return PART_NONE;
}

// Keeps the cause of a failure that is the file's fault, and clears it.
static bool take_fault(Context *ctx, const char **fault) {
    Failure *failure = ctx->failure;
    if (failure->status != STATUS_INVALID && failure->status != STATUS_NOT_CONVERGED) return false;
    *fault = scene_name(ctx, text_of(failure->detail));
    if (*fault) failure_clear(failure);
    return *fault != NULL;
}

static bool list_faces(PartBuilder *builder, Value entity, FaceJob job);

// Each patch of a composite surface is a face.
static bool list_patches(PartBuilder *builder, Value entity, FaceJob job) {
    for (Value row = step_first(step_field(entity, 1)); row.at; row = step_next(row)) {
        for (Value item = step_first(row); item.at; item = step_next(item)) {
            Value patch = step_follow(item);
            FaceJob own = job;
            own.is_reversed ^= step_flag(step_field(patch, 3)) != step_flag(step_field(patch, 4));
            if (!list_faces(builder, step_link(patch, 0), own)) return false;
        }
    }
    return value_ok(entity);
}

// `job` has what the entity inherits. A reference to nothing is a job that has failed already.
static bool list_faces(PartBuilder *builder, Value entity, FaceJob job) {
    job.color = styles_color(builder->styles, entity, job.color);
    if (step_is(entity, "RECTANGULAR_COMPOSITE_SURFACE")) return list_patches(builder, entity, job);
    Value solid = step_as(entity, "MANIFOLD_SOLID_BREP"),
          voids = step_as(entity, "BREP_WITH_VOIDS");
    Value members = {entity.reader};
    if (step_is_any(entity, "ORIENTED_CLOSED_SHELL ORIENTED_OPEN_SHELL ORIENTED_FACE")) {
        job.is_reversed ^= !step_flag(step_field(entity, 3));
        return list_faces(builder, step_link(entity, 2), job);
    }
    if (solid.at || step_is_any(entity, SOLIDS)) {
        bool is_complex = step_is_complex(entity);
        if (!list_faces(builder, is_complex ? step_link(solid, 0) : step_link(entity, 1), job))
            return false;
        if (voids.at) members = step_field(voids, is_complex ? 0 : 2);
    } else if (step_is_any(entity, SHELLS " GEOMETRIC_SET")) {
        members = step_field(entity, 1);
    } else {
        job.entity = entity.entity;
        return (value_ok(entity) || take_fault(builder->ctx, &job.fault)) &&
               ARRAY_PUSH(builder->scratch, &builder->jobs, job);
    }
    bool is_set = step_is(entity, "GEOMETRIC_SET");
    for (Value item = step_first(members); item.at; item = step_next(item)) {
        Value member = step_follow(item);
        if (voids.at) job.cavity = member.entity;
        if ((!is_set || stands_for_faces(member)) && !list_faces(builder, member, job))
            return false;
    }
    return value_ok(entity);
}

static bool build_faces(Context *ctx, void *data, size_t begin, size_t end) {
    const PartBuilder *builder = data;
    for (FaceJob *job = builder->jobs.items + begin; job < builder->jobs.items + end; job++) {
        SCRATCH(scratch, ctx);
        StepReader reader = job->source->reader;
        reader.ctx = &scratch;
        FaceOptions options = {job->source->uncertainty, builder->options->tolerance};
        if (!job->fault &&
            !step_face(ctx, step_entity(&reader, job->entity), options, &job->face) &&
            !take_fault(ctx, &job->fault))
            return false;
    }
    return true;
}

static bool turn_to_agree(Context *ctx, const FaceJob *jobs, size_t count, FaceList *faces) {
    SCRATCH(scratch, ctx);
    ARRAY(EdgeRun) runs = {0};
    uint32_t face = 0;
    for (const FaceJob *job = jobs; job < jobs + count; face += !job++->fault) {
        for (size_t i = 0; !job->fault && i < job->face.runs.count; i++) {
            EdgeRun run = job->face.runs.items[i];
            run.face = face;
            run.is_forward ^= job->is_reversed != job->face.projected.is_backward;
            if (!ARRAY_PUSH(&scratch, &runs, run)) return false;
        }
    }
    bool *turned = NEW(&scratch, bool, faces->count);
    if (!turned || !faces_to_turn(ctx, runs.items, runs.count, faces->count, turned)) return false;
    for (size_t i = 0; i < faces->count; i++)
        faces->items[i].reversed ^= turned[i];
    return true;
}

// Writers disagree on which way a void's shell is stated, so each is measured; and if one was
// wrong, the outer shell too, which may be wrong with it. One that cannot be measured is left as it
// is, for the route to name the face at fault.
static bool orient_shells(Context *ctx, const FaceJob *jobs, FaceList faces) {
    bool is_in_doubt = false;
    for (size_t end = faces.count, first = end; first-- > 0;) {
        if (first > 0 && jobs[first - 1].cavity == jobs[first].cavity) continue;
        bool is_void = jobs[first].cavity != NO_INDEX, is_turned = false;
        const char *fault = NULL;
        if ((is_void || is_in_doubt) &&
            !shell_orient(ctx, (FaceList){end - first, faces.items + first}, is_void, &is_turned) &&
            !take_fault(ctx, &fault))
            return false;
        is_in_doubt |= is_turned;
        end = first;
    }
    return true;
}

static bool gather_faces(const PartBuilder *builder, FaceJob *jobs, size_t count, ScenePart *part,
                         Scene *scene) {
    Context *ctx = builder->ctx;
    part->faces.items = NEW(ctx, Face, count);
    part->places = NEW(ctx, FilePlace, count);
    part->colors = NEW(ctx, Color, count);
    if (!context_ok(ctx)) return false;
    Box box = box_empty();
    for (const FaceJob *job = jobs; job < jobs + count; job++)
        if (!job->fault) box = box_union(box, job->face.box);
    double size = box_diagonal(box);
    for (FaceJob *job = jobs; job < jobs + count; job++) {
        if (!job->fault && job->face.projected.max_gap > WIDEST_EDGE_GAP * size)
            job->fault = "its edges do not lie on its surface";
        FilePlace place = step_place(job->source->reader.file, job->entity);
        if (job->fault && !scene_omit(ctx, scene, builder->options->partial,
                                      (Omission){place, part->name, job->fault}))
            return false;
        if (job->fault) continue;
        size_t index = part->faces.count++;
        part->faces.items[index] = job->face.projected.face;
        part->faces.items[index].reversed ^= job->is_reversed;
        part->faces.items[index].widest_gap = WIDEST_LOOP_GAP * size;
        part->places[index] = place;
        part->colors[index] = job->color;
        part->max_gap = greater(part->max_gap, job->face.projected.max_gap);
    }
    bool has_whole_voids = jobs[count - 1].cavity != NO_INDEX && part->faces.count == count;
    return turn_to_agree(ctx, jobs, count, &part->faces) &&
           (!has_whole_voids || orient_shells(ctx, jobs, part->faces));
}

static bool start_part(PartBuilder *builder, const PartSource *source, Scene *scene) {
    Value entity = step_entity(&source->reader, source->entity);
    ScenePart part = {source->name,
                      .is_solid = step_is_complex(entity) ||
                                  step_is_any(entity, SOLIDS " CLOSED_SHELL TESSELLATED_SOLID")};
    FaceJob job = {source, source->entity, NO_INDEX, .color = source->color};
    PartKind kind = step_part_kind(entity);
    bool ok =
        kind == PART_TESSELLATED
            ? step_tessellated_part(builder->ctx, entity, builder->styles, source->color, &part)
        : kind == PART_UNREAD
            ? STEP_REFUSE(entity, "is a kind of solid that is not read; export it as a B-rep")
            : list_faces(builder, entity, job);
    return (ok || (take_fault(builder->ctx, &job.fault) &&
                   ARRAY_PUSH(builder->scratch, &builder->jobs, job))) &&
           ARRAY_PUSH(builder->ctx, &scene->parts, part);
}

bool step_build_parts(Context *ctx, const PartSources *sources, const Styles *styles,
                      const SceneOptions *options, Scene *scene) {
    SCRATCH(scratch, ctx);
    PartBuilder builder = {ctx, &scratch, styles, options};
    for (size_t i = 0; i < sources->count; i++)
        if (!start_part(&builder, &sources->items[i], scene)) return false;
    if (!parallel_ranges(ctx, builder.jobs.count, FACES_PER_TASK, build_faces, &builder))
        return false;
    FaceJob *jobs = builder.jobs.items;
    for (size_t first = 0, end = 1; end <= builder.jobs.count; end++) {
        if (end < builder.jobs.count && jobs[end].source == jobs[first].source) continue;
        if (!gather_faces(&builder, jobs + first, end - first,
                          &scene->parts.items[jobs[first].source - sources->items], scene))
            return false;
        first = end;
    }
    return true;
}
