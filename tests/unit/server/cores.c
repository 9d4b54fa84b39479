#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "server/process/cores.h"
#include "tests/support/process.h"

static void write_file(const char *folder, const char *name, const char *contents) {
    mkdir(folder, S_IRWXU);
    FILE *file = fopen(text("%s/%s", folder, name), "w");
    expect(file && fputs(contents, file) >= 0 && fclose(file) == 0, "cannot write %s", name);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

TEST(the_tightest_quota_above_a_group_holds) {
    char root[] = "/tmp/splined-cgroup-XXXXXX";
    assert_non_null(mkdtemp(root));
    write_file(root, "cpu.max", "max 100000\n");
    write_file(text("%s/pod", root), "cpu.max", "150000 100000\n");
    write_file(text("%s/pod/app", root), "cpu.max", "400000 100000\n");
    write_file(text("%s/old", root), "cpu.cfs_quota_us", "25000\n");
    write_file(text("%s/old", root), "cpu.cfs_period_us", "50000\n");
    write_file(text("%s/free", root), "cpu.cfs_quota_us", "-1\n");
    write_file(text("%s/free", root), "cpu.cfs_period_us", "100000\n");

    expect_near(cgroup_quota(root, "/pod/app"), 1.5, 0);
    expect_near(cgroup_quota(root, "/old"), 0.5, 0);
    assert_true(isinf(cgroup_quota(root, "/")) && isinf(cgroup_quota(root, "/free")));
    // A container can see the host's name for its group, though its own is mounted at the root.
    expect_near(cgroup_quota(text("%s/old", root), "/docker/1234"), 0.5, 0);
    assert_int_equal(nftw(root, remove_entry, 4, FTW_DEPTH), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_tightest_quota_above_a_group_holds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
