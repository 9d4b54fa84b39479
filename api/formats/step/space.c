// After ISO 10303-41 for units and -42 for placements.
#include "api/formats/step/space.h"

// A degree is written with as few as four digits.
#define DEGREE_ROUNDING 1e-3

static const struct {
    const char *name;
    double factor;
} PREFIXES[] = {{".KILO.", 1e3},   {".HECTO.", 1e2},  {".DECA.", 1e1},
                {".DECI.", 1e-1},  {".CENTI.", 1e-2}, {".MILLI.", 1e-3},
                {".MICRO.", 1e-6}, {".NANO.", 1e-9},  {".PICO.", 1e-12}};

static double unit_size(Value unit);

// In millimetres or radians.
static double measure_size(Value measure) {
    if (step_is_complex(measure)) measure = step_as(measure, "MEASURE_WITH_UNIT");
    return step_number(step_field(measure, 0)) * unit_size(step_link(measure, 1));
}

static double unit_size(Value unit) {
    Value converted = step_as(unit, "CONVERSION_BASED_UNIT"), metric = step_as(unit, "SI_UNIT");
    size_t first = !step_is_complex(unit); // a simple one starts with its dimensions
    if (converted.at) return measure_size(step_link(converted, first + 1));
    if (!metric.at) return 1;
    Value prefix = step_field(metric, first), name = step_field(metric, first + 1);
    double base = name.at && strncmp(name.at, ".METRE.", strlen(".METRE.")) == 0 ? 1000 : 1;
    for (size_t i = 0; prefix.at && i < COUNT_OF(PREFIXES); i++)
        if (strncmp(prefix.at, PREFIXES[i].name, strlen(PREFIXES[i].name)) == 0)
            return base * PREFIXES[i].factor;
    return base;
}

Value step_representation(Value representation) {
    return step_is_complex(representation) ? step_as(representation, "REPRESENTATION")
                                           : representation;
}

// The list in a context's part of this type, which is empty if there is none.
static Value first_in_context(Value context, const char *type) {
    Value part = step_as(context, type);
    return part.at ? step_first(step_field(part, step_is_complex(context) ? 0 : 2)) : part;
}

static bool is_usable_unit(double length) {
    return length > 1 / sqrt(MAX_MAGNITUDE) && length < sqrt(MAX_MAGNITUDE);
}

StepReader step_reader_for(Value representation, double unit, double *uncertainty) {
    StepReader reader = {value_context(representation), representation.reader->file, 1 / unit, 1};
    Value context = step_field(step_representation(representation), 2);
    if (!step_given(context)) return reader;
    context = step_follow(context);
    for (Value item = first_in_context(context, "GLOBAL_UNIT_ASSIGNED_CONTEXT"); item.at;
         item = step_next(item)) {
        Value named = step_follow(item);
        if (step_as(named, "LENGTH_UNIT").at) reader.length = unit_size(named) / unit;
        if (step_as(named, "PLANE_ANGLE_UNIT").at) reader.angle = unit_size(named);
    }
    if (fabs(reader.angle * (180 / PI) - 1) < DEGREE_ROUNDING) reader.angle = PI / 180;
    if (!is_usable_unit(reader.length) || !isfinite(reader.angle))
        step_record(context, "has a unit of no usable size");
    for (Value item = first_in_context(context, "GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT"); item.at;
         item = step_next(item))
        *uncertainty = greater(measure_size(step_follow(item)) / unit, *uncertainty);
    return reader;
}

// A complex entity has its name in a part of its own, so its other fields come one earlier.
static inline Value own_field(Value entity, const char *type, size_t index) {
    return step_field(step_as(entity, type), index - step_is_complex(entity));
}

Vec3 step_point(Value point) {
    if (step_is(point, "VERTEX_POINT")) point = step_link(point, 1);
    Vec3 scaled =
        vec3_scale(step_triple(own_field(point, "CARTESIAN_POINT", 1)), point.reader->length);
    if (point.reader->motion) scaled = affine_point(point.reader->motion, scaled);
    if (vec3_magnitude(scaled) <= MAX_MAGNITUDE) return scaled;
    step_record(point, "lies too far out");
    return (Vec3){0};
}

static Vec3 moved_direction(const StepReader *reader, Vec3 direction) {
    return reader->motion ? affine_vector(reader->motion, direction) : direction;
}

Vec3 step_direction(Value direction) {
    Vec3 unit = vec3_unit(step_triple(own_field(direction, "DIRECTION", 1)));
    if (vec3_magnitude(unit) > 0) return moved_direction(direction.reader, unit);
    step_record(direction, "has no length");
    return vec3_axis(2);
}

Vec3 step_vector(Value vector) {
    return vec3_scale(step_direction(step_follow(own_field(vector, "VECTOR", 1))),
                      step_length(own_field(vector, "VECTOR", 2)));
}

static Vec3 direction_or(Value field, Vec3 otherwise) {
    return step_given(field) ? step_direction(step_follow(field))
                             : moved_direction(field.reader, otherwise);
}

// A reference direction that is missing, or lies along the axis, is x, or failing that y.
static Affine frame_about(Vec3 origin, Vec3 z, Value reference) {
    Vec3 candidates[] = {direction_or(reference, vec3_axis(0)),
                         moved_direction(reference.reader, vec3_axis(0)),
                         moved_direction(reference.reader, vec3_axis(1))},
         y = {0};
    for (size_t i = 0; i < COUNT_OF(candidates) && vec3_length(y) < sqrt(MODEL_PRECISION); i++)
        y = vec3_cross(z, candidates[i]);
    y = vec3_unit(y);
    return (Affine){vec3_cross(y, z), y, z, origin};
}

// Its fields are counted from the end, since writers give it from one to three names.
static Affine read_operator(Value entity) {
    size_t count = step_count((Value){entity.reader, strchr(entity.at, '('), entity.entity});
    size_t first = size_max(count, 5) - 5;
    Value factor = step_field(entity, first + 3);
    Affine map = frame_about(step_point(step_link(entity, first + 2)),
                             direction_or(step_field(entity, first + 4), vec3_axis(2)),
                             step_field(entity, first));
    double scale = step_given(factor) ? step_number(factor) : 1;
    Value second = step_field(entity, first + 1);
    double side =
        step_given(second) && vec3_dot(step_direction(step_follow(second)), map.y) < 0 ? -1 : 1;
    if (!(scale > 0)) step_record(entity, "needs a scale above 0");
    return (Affine){vec3_scale(map.x, scale), vec3_scale(map.y, side * scale),
                    vec3_scale(map.z, scale), map.origin};
}

Affine step_placement(Value placement) {
    if (step_is(placement, "CARTESIAN_TRANSFORMATION_OPERATOR_3D")) return read_operator(placement);
    Vec3 origin = step_point(step_link(placement, 1));
    Value second = step_field(placement, 2);
    if (step_is(placement, "AXIS2_PLACEMENT_2D"))
        return frame_about(origin, moved_direction(placement.reader, vec3_axis(2)), second);
    Value reference = step_is(placement, "AXIS1_PLACEMENT") ? (Value){placement.reader}
                                                            : step_field(placement, 3);
    return frame_about(origin, direction_or(second, vec3_axis(2)), reference);
}

Value step_replica_parent(Value entity, Replica *replica) {
    Affine map = step_placement(step_link(entity, 2));
    double scale = vec3_length(map.x);
    *replica = (Replica){*entity.reader,
                         {vec3_unit(map.x), vec3_unit(map.y), vec3_unit(map.z), map.origin}};
    replica->reader.length *= scale;
    replica->reader.motion = &replica->motion;
    if (!(affine_determinant(&map) > 0))
        step_record(entity, "is a mirror image, which is read only of solids");
    if (!is_usable_unit(replica->reader.length)) step_record(entity, "is scaled too far");
    Value parent = step_link(entity, 1);
    return (Value){&replica->reader, value_ok(entity) ? parent.at : NULL, parent.entity,
                   parent.depth};
}
