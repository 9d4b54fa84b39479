// Forms and gzip. What is accepted must be readable, and within its limits.
#include "api/body/body.h"
#include "tests/fuzz/fuzz.h"

#define MILLISECONDS 1000

static const BodyLimits LIMITS = {.json = 1000, .file = 3000};

// Reading each byte lets the sanitizer see a part that runs past the body.
static void check_text(Text text, size_t limit) {
    require(text.size <= limit, "%zu bytes passed a limit of %zu", text.size, limit);
    for (size_t i = 0; i < text.size; i++)
        (void)((const volatile char *)text.bytes)[i];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Budget budget = fuzz_budget(MILLISECONDS);
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);
    Body body;
    if (body_read(&ctx, (Text){(const char *)data, size}, LIMITS, true, &body)) {
        check_text(body.json, LIMITS.json);
        for (size_t i = 0; i < body.files.count; i++)
            check_text(body.files.items[i].content, LIMITS.file);
    } else {
        require(!context_ok(&ctx), "a failure has no cause");
    }
    fuzz_finish(&ctx);
    return 0;
}
