#include "tests/support/process.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define MAX_ARGUMENTS 40

void *keep(void *allocation) {
    static void **kept;
    static size_t count;
    kept = reallocarray(kept, count + 1, sizeof *kept);
    expect(kept && allocation, "the test is out of memory");
    return kept[count++] = allocation;
}

const char *text(const char *format, ...) {
    char *result = NULL;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&result, format, arguments) < 0) result = NULL;
    va_end(arguments);
    return keep(result);
}

void sleep_milliseconds(long duration) {
    nanosleep(&(struct timespec){duration / 1000, duration % 1000 * 1000000}, NULL);
}

static int file_holding(const char *contents) {
    int file = memfd_create("splined-test", MFD_CLOEXEC);
    expect(file >= 0 && pwrite(file, contents, strlen(contents), 0) >= 0, "cannot make a file");
    return file;
}

const char *temporary_file(const char *contents) {
    int file = file_holding(contents);
    fcntl(file, F_SETFD, 0);
    return text("/proc/self/fd/%d", file);
}

Process process_start(const char *const *arguments, const char *input) {
    char *program = getenv("SPLINED"), *words[MAX_ARGUMENTS] = {program};
    expect(program, "set SPLINED to the binary under test");
    for (size_t i = 0; arguments[i]; i++)
        words[i + 1] = keep(strdup(arguments[i]));

    int source = file_holding(input);
    Process process = {.output = file_holding(""), .errors = file_holding("")};
    process.id = fork();
    expect(process.id >= 0, "cannot fork");
    if (process.id == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL); // a failed test leaves nothing running
        dup2(source, STDIN_FILENO);
        dup2(process.output, STDOUT_FILENO);
        dup2(process.errors, STDERR_FILENO);
        execv(program, words);
        _exit(127);
    }
    close(source);
    return process;
}

int process_wait(Process *process) {
    int status = 0;
    expect_soon(waitpid(process->id, &status, WNOHANG) == process->id);
    process->id = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

const char *process_text(int file) {
    struct stat status;
    expect(fstat(file, &status) == 0, "cannot read the process's output");
    char *contents = keep(calloc((size_t)status.st_size + 1, 1));
    expect(pread(file, contents, (size_t)status.st_size, 0) >= 0, "cannot read it");
    return contents;
}

static bool read_port(Process *server) {
    static const char PREFIX[] = "listening on http://127.0.0.1:";
    bool has_ended = waitpid(server->id, NULL, WNOHANG) != 0;
    const char *errors = process_text(server->errors), *found = strstr(errors, PREFIX);
    expect(!has_ended, "the server did not start: %s", errors);
    if (!found || !strchr(found, '\n')) return false;
    server->port = (unsigned)strtoul(found + strlen(PREFIX), NULL, 10);
    return true;
}

Process server_start(const char *const *options) {
    const char *arguments[MAX_ARGUMENTS] = {"--port", "0"};
    for (size_t i = 0; options && options[i]; i++)
        arguments[i + 2] = options[i];
    Process server = process_start(arguments, "");
    expect_soon(read_port(&server));
    return server;
}

void server_stop(Process *server) {
    kill(server->id, SIGTERM);
    int status = process_wait(server);
    if (status != 0) fputs(process_text(server->errors), stderr);
    expect(status == 0, "the server exited with %d", status);
}

double process_memory(const Process *process, const char *name) {
    FILE *status = fopen(text("/proc/%d/status", process->id), "re");
    expect(status, "the process has gone");
    double kibibytes = NAN;
    for (char line[256]; fgets(line, sizeof line, status);)
        if (strncmp(line, name, strlen(name)) == 0)
            kibibytes = strtod(line + strlen(name) + 1, NULL);
    fclose(status);
    return kibibytes / 1024;
}
