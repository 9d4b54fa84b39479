#include "server/monitor/log.h"

#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "api/text/number.h"
#include "server/process/thread.h"

#define BUFFER_SIZE ((size_t)1 << 20)
#define LINE_ROOM 1024
#define GATHER_MICROSECONDS 5000 // between batches
#define STALL_MILLISECONDS 1000  // that a closing log waits for its reader

typedef struct Lines {
    size_t size;
    char bytes[BUFFER_SIZE];
} Lines;

struct Log {
    int file;
    size_t write_size;
    Thread thread;
    atomic_size_t dropped;
    atomic_bool is_closing;

    pthread_mutex_t lock; // guards the buffer that is filling
    pthread_cond_t has_lines;
    Lines *filling, buffers[2];
};

// RFC 3339, to the millisecond.
static char *format_time(char *text) {
    static _Thread_local time_t second;
    static _Thread_local char date[32];
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    if (now.tv_sec != second) {
        second = now.tv_sec;
        strftime(date, sizeof date, "%FT%T", gmtime_r(&second, &(struct tm){0}));
    }
    // Adding 1000 pads with zeros; the point then takes the place of the 1.
    char *point = stpcpy(text, date);
    text = number_format_index(point, (size_t)(1000 + now.tv_nsec / 1000000));
    *point = '.';
    return stpcpy(text, "Z");
}

static char *add_text(char *text, const char *before, const char *value) {
    return stpcpy(stpcpy(stpcpy(text, before), value), "\"");
}

static char *add_size(char *text, const char *before, size_t value) {
    return number_format_index(stpcpy(text, before), value);
}

static char *format_line(char *text, const Record *record) {
    text = format_time(stpcpy(text, "{\"time\":\""));
    text = add_text(text, "\",\"id\":\"", record->id);
    text = add_text(text, ",\"client\":\"", record->client);
    text = add_text(text, ",\"method\":\"", record->method);
    text = add_text(text, ",\"path\":\"", record->path);
    text = add_size(text, ",\"status\":", record->status);
    if (record->code) text = add_text(text, ",\"code\":\"", record->code);
    text = number_format(stpcpy(text, ",\"ms\":"), (double)record->microseconds / 1000, SHORTEST);
    text = add_size(text, ",\"bytes_in\":", record->bytes_in);
    text = add_size(text, ",\"bytes_out\":", record->bytes_out);
    return stpcpy(text, "}\n");
}

void log_request(Log *log, const Record *record) {
    char line[LINE_ROOM];
    size_t size = (size_t)(format_line(line, record) - line);
    pthread_mutex_lock(&log->lock);
    Lines *lines = log->filling;
    if (lines->size == 0) pthread_cond_signal(&log->has_lines);
    if (lines->size + size <= BUFFER_SIZE) {
        memcpy(lines->bytes + lines->size, line, size);
        lines->size += size;
    } else {
        log->dropped++;
    }
    pthread_mutex_unlock(&log->lock);
}

static bool wait_for_reader(Log *log) {
    struct pollfd file = {log->file, POLLOUT};
    while (poll(&file, 1, STALL_MILLISECONDS) <= 0)
        if (log->is_closing) return false;
    return true;
}

static void write_lines(Log *log, Lines *lines) {
    const char *next = lines->bytes, *end = next + lines->size;
    while (next < end && wait_for_reader(log)) {
        const char *last = memrchr(next, '\n', size_min((size_t)(end - next), log->write_size));
        ssize_t written = write(log->file, next, (size_t)(last + 1 - next));
        if (written < 0) break;
        next += written;
    }
    for (; next < end; next++)
        if (*next == '\n') log->dropped++;
    lines->size = 0;
}

// NULL once the log is closing and empty.
static Lines *take_lines(Log *log) {
    pthread_mutex_lock(&log->lock);
    Lines *lines = log->filling;
    while (lines->size == 0 && !log->is_closing)
        pthread_cond_wait(&log->has_lines, &log->lock);
    log->filling = &log->buffers[lines == log->buffers];
    pthread_mutex_unlock(&log->lock);
    return lines->size > 0 ? lines : NULL;
}

static void keep_writing(void *log) {
    for (Lines *lines; (lines = take_lines(log)); usleep(GATHER_MICROSECONDS))
        write_lines(log, lines);
}

Log *log_create(int file) {
    Log *log = calloc(1, sizeof *log);
    if (!log) return NULL;
    // A pipe that polls as writable takes PIPE_BUF bytes whole, and without blocking.
    struct stat status;
    log->write_size = fstat(file, &status) == 0 && S_ISREG(status.st_mode) ? BUFFER_SIZE : PIPE_BUF;
    log->file = file;
    log->filling = log->buffers;
    pthread_mutex_init(&log->lock, NULL);
    pthread_cond_init(&log->has_lines, NULL);
    if (thread_start(&log->thread, "log", keep_writing, log)) return log;
    free(log);
    return NULL;
}

void log_destroy(Log *log) {
    pthread_mutex_lock(&log->lock);
    log->is_closing = true;
    pthread_cond_signal(&log->has_lines);
    pthread_mutex_unlock(&log->lock);
    thread_join(&log->thread);
    pthread_cond_destroy(&log->has_lines);
    pthread_mutex_destroy(&log->lock);
    free(log);
}

size_t log_dropped_lines(Log *log) {
    return log->dropped;
}
