#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "server/monitor/log.h"
#include "tests/support/check.h"

TEST(a_reader_that_stalls_costs_lines_but_blocks_nothing) {
    number_format_prepare();
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    Log *log = log_create(ends[1]);
    Record record;
    record_begin(&record, "GET", "/healthz", NULL);
    record.client = "::1";
    for (int i = 0; i < 50000; i++)
        log_request(log, &record);
    assert_true(log_dropped_lines(log) > 0);
    log_destroy(log);

    // What did get through is whole lines.
    size_t room = (size_t)fcntl(ends[0], F_GETPIPE_SZ);
    char *lines = NEW(ctx, char, room);
    ssize_t size = read(ends[0], lines, room);
    assert_true(size > 2 && memcmp(lines + size - 2, "}\n", 2) == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_reader_that_stalls_costs_lines_but_blocks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
