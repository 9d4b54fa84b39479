#include "api/problem.h"

#include <stdio.h>

#include "api/text/names.h"

static const struct {
    unsigned status;
    const char *code, *title;
} PROBLEMS[] = {
    [PROBLEM_INVALID_JSON] = {400, "invalid_json", "The body is not JSON"},
    [PROBLEM_UNAUTHORIZED] = {401, "unauthorized", "An API key is needed"},
    [PROBLEM_NOT_FOUND] = {404, "not_found", "No such route"},
    [PROBLEM_METHOD_NOT_ALLOWED] = {405, "method_not_allowed", "Wrong method"},
    [PROBLEM_BODY_TOO_LARGE] = {413, "body_too_large", "The body is too large"},
    [PROBLEM_INVALID_REQUEST] = {422, "invalid_request", "The request is invalid"},
    [PROBLEM_LIMIT_EXCEEDED] = {422, "limit_exceeded", "A limit was exceeded"},
    [PROBLEM_NOT_CONVERGED] = {422, "not_converged", "The tolerance could not be kept"},
    [PROBLEM_OVERLOADED] = {503, "overloaded", "The server is overloaded"},
    [PROBLEM_SHUTTING_DOWN] = {503, "shutting_down", "The server is shutting down"},
    [PROBLEM_DEADLINE_EXCEEDED] = {504, "deadline_exceeded", "The deadline passed"},
};

static const struct {
    ProblemKind kind;
    const char *advice;
} FAILURES[] = {
    [STATUS_INVALID] = {PROBLEM_INVALID_REQUEST, ""},
    [STATUS_MALFORMED] = {PROBLEM_INVALID_JSON, ""},
    [STATUS_TOO_LARGE] = {PROBLEM_BODY_TOO_LARGE, ""},
    [STATUS_NOT_CONVERGED] = {PROBLEM_NOT_CONVERGED, ""},
    [STATUS_TOO_MANY_POINTS] = {PROBLEM_LIMIT_EXCEEDED, "; ask for less, or raise --max-points"},
    [STATUS_TOO_MANY_TRIANGLES] = {PROBLEM_LIMIT_EXCEEDED,
                                   "; loosen the tolerance, or raise --max-triangles"},
    [STATUS_TOO_MANY_BYTES] = {PROBLEM_LIMIT_EXCEEDED, "; ask for less, or raise --max-memory"},
    [STATUS_TOO_DEEP] = {PROBLEM_LIMIT_EXCEEDED, "; nest it less (the limit is --max-depth)"},
    [STATUS_NO_MEMORY] = {PROBLEM_OVERLOADED, "; try again later"},
    [STATUS_DEADLINE] = {PROBLEM_DEADLINE_EXCEEDED,
                         "; ask for less, or raise timeout_ms or the server's --timeout-ms"},
    [STATUS_CANCELLED] = {PROBLEM_DEADLINE_EXCEEDED, ""},
};

Reply problem_reply(Context *ctx, ProblemKind kind, const char *detail, const char *pointer) {
    // The problem is written outside the budget that may have just run out, then charged to it.
    Budget allowance = {.limits = DEFAULT_LIMITS};
    Failure failure = {0};
    Context own = context_create(&allowance, &failure);
    Writer writer = writer_create(&own);
    begin_object(&writer, NULL);
    char type[64];
    snprintf(type, sizeof type, "urn:splined:problem:%s", PROBLEMS[kind].code);
    write_string(&writer, "type", type);
    write_size(&writer, "status", PROBLEMS[kind].status);
    write_string(&writer, "title", PROBLEMS[kind].title);
    write_string(&writer, "detail", detail);
    write_string(&writer, "code", PROBLEMS[kind].code);
    if (pointer) write_string(&writer, "pointer", pointer);
    end_container(&writer);

    Output body = {ctx};
    if (context_ok(&own)) output_append(&body, &writer.output);
    budget_whole(ctx->budget)->bytes += allowance.bytes;
    context_adopt(ctx, &own);
    return (Reply){PROBLEMS[kind].status, "application/problem+json", PROBLEMS[kind].code, body};
}

Reply failure_reply(Context *ctx, const Failure *failure) {
    char detail[sizeof failure->detail + 80];
    snprintf(detail, sizeof detail, "%s%s", failure->detail, FAILURES[failure->status].advice);
    Reply reply = problem_reply(ctx, FAILURES[failure->status].kind, detail, failure->place);
    reply.cause = failure->status;
    return reply;
}

Reply too_large_reply(Context *ctx, BodyLimits limits, bool holds_files) {
    refuse_large_body(ctx, limits, holds_files);
    Reply reply = failure_reply(ctx, ctx->failure);
    failure_clear(ctx->failure);
    return reply;
}

Reply not_found_reply(Context *ctx, const char *path) {
    Suggestion suggestion = {path};
    for (size_t i = 0; api_route(i); i++)
        suggestion_offer(&suggestion, api_route(i)->path);
    char detail[200];
    snprintf(detail, sizeof detail, "there is no route %.80s; the nearest is %.*s", path,
             (int)suggestion.nearest.size, suggestion.nearest.bytes);
    return problem_reply(ctx, PROBLEM_NOT_FOUND, detail, NULL);
}
