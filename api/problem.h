// Errors as RFC 9457 problem documents.
#pragma once

#include "api/call.h"

typedef enum ProblemKind {
    PROBLEM_INVALID_JSON,
    PROBLEM_UNAUTHORIZED,
    PROBLEM_NOT_FOUND,
    PROBLEM_METHOD_NOT_ALLOWED,
    PROBLEM_BODY_TOO_LARGE,
    PROBLEM_INVALID_REQUEST,
    PROBLEM_LIMIT_EXCEEDED,
    PROBLEM_NOT_CONVERGED,
    PROBLEM_OVERLOADED,
    PROBLEM_SHUTTING_DOWN,
    PROBLEM_DEADLINE_EXCEEDED,
} ProblemKind;

// `pointer` may be NULL. If the context has no memory even for this, the body is empty.
Reply problem_reply(Context *ctx, ProblemKind kind, const char *detail, const char *pointer);

// The problem for a failure of the kernel or of a reader.
Reply failure_reply(Context *ctx, const Failure *failure);

// The problem for a body that is longer than body_limit allows.
Reply too_large_reply(Context *ctx, BodyLimits limits, bool holds_files);

// The problem for a path that no route has. It names the nearest one.
Reply not_found_reply(Context *ctx, const char *path);
