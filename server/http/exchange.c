#include "server/http/exchange.h"

#include <stdio.h>
#include <stdlib.h>

#include "server/http/sweeper.h"

// A reply that holds more than this is freed by the sweeper.
#define SWEPT_SIZE ((size_t)4 << 20)

static void exchange_free(void *argument) {
    Exchange *exchange = argument;
    context_release(&exchange->work.ctx);
    free(exchange->parameters);
    free(exchange);
}

void exchange_release(void *argument) {
    Exchange *exchange = argument;
    if (--exchange->owners > 0) return;
    upload_release(&exchange->upload);
    account_release(&exchange->service->replies, &exchange->reply_share);
    if (exchange->work.budget.bytes > SWEPT_SIZE)
        sweeper_take(exchange->service->sweeper, exchange_free, exchange);
    else
        exchange_free(exchange);
}

void refuse(Exchange *exchange, ProblemKind kind, const char *format, ...) {
    Work *work = &exchange->work;
    char detail[sizeof work->failure.detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    context_release(&work->ctx);
    work->is_gzipped = false;
    work->reply = problem_reply(&work->ctx, kind, detail, NULL);
}
