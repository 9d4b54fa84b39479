// Turns one file into another, as a call to the route that takes the first and gives the second.
#include <string.h>
#include <strings.h>

#include "api/body/parse.h"
#include "api/negotiate.h"
#include "api/text/names.h"
#include "server/cli/commands.h"
#include "server/cli/compute.h"
#include "server/process/file.h"

#define FILE_ROUTE "/v1/files/mesh"

// For a JSON request, the first of these that has the format and takes the request's main field.
static const char *const ROUTES[] = {
    FILE_ROUTE,
    "/v1/csg/mesh",
    "/v1/csg/edges",
    "/v1/csg/faces",
    "/v1/trims/tessellate",
    "/v1/trims/convert",
    "/v1/surfaces/tessellate",
    "/v1/regions/outline",
    "/v1/regions/tessellate",
    "/v1/curves/tessellate",
};

static const char *format_of(const Options *options) {
    for (size_t i = 0; i < options->parameters.count; i++)
        if (strcmp(options->parameters.items[i].name, "format") == 0)
            return options->parameters.items[i].value;
    const char *dot = strrchr(options->output, '.');
    if (strcmp(options->output, "-") == 0) return "glb";
    if (!dot || strchr(dot, '/')) return "";
    return strcasecmp(dot, ".stp") == 0 ? "step" : dot + 1;
}

// Failing that, it is the first that takes the request, which then refuses the format in its own
// words.
static bool choose_route(Context *ctx, const Options *options, const char *format, Call *call) {
    SCRATCH(scratch, ctx);
    Body body;
    json_t *request = body_read_file(&scratch, call->body, options->body_limits, "", &body)
                          ? parse_json(&scratch, body.json)
                          : NULL;
    call->route = api_find_route(FILE_ROUTE);
    bool is_taken = false;
    for (size_t i = 0; request && i < COUNT_OF(ROUTES); i++) {
        const Route *route = api_find_route(ROUTES[i]);
        if (!json_object_getn(request, route->fields, strcspn(route->fields, " "))) continue;
        if (!is_taken || route_has_format(route, format)) call->route = route;
        if (route_has_format(route, format)) break;
        is_taken = true;
    }
    return request != NULL;
}

// Only the route's own options are flags, so that a mistyped one is not passed over.
static bool list_parameters(Context *ctx, const Options *options, const char *format, Call *call) {
    char known[sizeof COMMON_OPTIONS + sizeof call->route->options];
    stpcpy(stpcpy(known, COMMON_OPTIONS " "), call->route->options);
    Parameters all = {0};
    for (size_t i = 0; i <= options->parameters.count; i++)
        if (!ARRAY_PUSH(ctx, &all,
                        i == 0 ? (Parameter){"format", format} : options->parameters.items[i - 1]))
            return false;
    call->query = (Query){all.items, all.count};
    return query_check(ctx, call->query, known);
}

static bool report_problem(Context *ctx, const Options *options, const Reply *reply) {
    size_t size = output_size(&reply->body);
    char *text = NEW(ctx, char, size);
    if (!text) return false;
    output_join(&reply->body, text);
    const json_t *problem = parse_json(ctx, (Text){text, size});
    if (!problem) return false;
    const char *pointer = json_string_value(json_object_get(problem, "pointer"));
    bool is_placed = pointer && *pointer;
    fprintf(stderr, "splined: %s%s%s: %s\n", options->file, is_placed ? " at " : "",
            is_placed ? pointer : "", json_string_value(json_object_get(problem, "detail")));
    return false;
}

static void print_count(size_t count, const char *noun) {
    fprintf(stderr, "%zu %s%s, ", count, noun, count == 1 ? "" : "s");
}

static void print_summary(const Options *options, const Work *work) {
    Summary summary = work->reply.summary;
    fprintf(stderr, "%s: ", options->output);
    if (summary.parts > 0) {
        print_count(summary.parts, "part");
        print_count(summary.instances, "instance");
        print_count(summary.triangles, "triangle");
    }
    if (summary.open_parts > 0) print_count(summary.open_parts, "open part");
    if (summary.skipped > 0) print_count(summary.skipped, "skipped face");
    fprintf(stderr, "%zu bytes in %.2f s\n", output_size(&work->reply.body),
            (double)(clock_milliseconds() - work->call.received) / 1000);
}

static bool convert_with(Context *ctx, const Options *options, Work *work) {
    const char *format = format_of(options);
    Call call = {.holds_files = true};
    if (!*format)
        return FAIL(ctx, STATUS_INVALID, "%s has no extension to tell its format; give --format",
                    options->output);
    if (!file_read(ctx, options->file, body_limit(options->body_limits, true), &call.body) ||
        !choose_route(ctx, options, format, &call) || !list_parameters(ctx, options, format, &call))
        return false;
    work_receive(work, call, options, INT64_MAX);
    if (!compute(ctx, work, options->workers, options->file)) return false;
    if (work->reply.code) return report_problem(ctx, options, &work->reply);
    if (!file_write(ctx, options->output, &work->reply.body)) return false;
    print_summary(options, work);
    return true;
}

bool convert(Context *ctx, const Options *options) {
    Work work;
    work_init(&work, options);
    bool ok = convert_with(ctx, options, &work);
    context_release(&work.ctx);
    failure_forget_place(ctx->failure);
    return ok;
}
