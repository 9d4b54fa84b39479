#include "server/monitor/record.h"

#include <string.h>
#include <sys/random.h>
#include <time.h>

#include "geometry/base/random.h"

static const char HEX[] = "0123456789abcdef";

static int64_t clock_microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static bool is_plain(unsigned char c) {
    return c > ' ' && c < 0x7f && c != '"' && c != '\\';
}

// Copies as much as fits, percent-encoding what is not plain.
static void copy_encoded(char *copy, size_t room, const char *text) {
    for (const char *end = copy + room - sizeof "%00"; *text && copy <= end; text++) {
        unsigned char c = (unsigned char)*text;
        if (is_plain(c))
            *copy++ = *text;
        else
            copy = mempcpy(copy, (char[]){'%', HEX[c >> 4], HEX[c & 15]}, 3);
    }
    *copy = '\0';
}

static bool is_usable_id(const char *id) {
    size_t length = 0;
    while (id && is_plain((unsigned char)id[length]))
        length++;
    return length > 0 && length <= MAX_ID_LENGTH && id[length] == '\0';
}

static void make_id(char *id) {
    static _Thread_local Random random;
    if (random.state == 0 && getrandom(&random, sizeof random, GRND_NONBLOCK) < 0)
        random.state = (uint64_t)clock_microseconds();
    uint64_t bits = random_bits(&random);
    for (size_t i = 0; i < 2 * sizeof bits; i++, bits >>= 4)
        *id++ = HEX[bits & 15];
    *id = '\0';
}

void record_begin(Record *record, const char *method, const char *path, const char *id) {
    *record = (Record){.status = STATUS_CLIENT_GONE, .started = clock_microseconds()};
    copy_encoded(record->method, sizeof record->method, method);
    copy_encoded(record->path, sizeof record->path, path);
    if (is_usable_id(id))
        memcpy(record->id, id, strlen(id) + 1);
    else
        make_id(record->id);
}

void record_time(Record *record) {
    record->microseconds = clock_microseconds() - record->started;
}
