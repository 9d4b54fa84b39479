// Writes the numbered records of a STEP file. Failures are recorded in the output's context.
#pragma once

#include "api/text/output.h"
#include "geometry/base/array.h"

typedef struct Records {
    Output *output;
    uint32_t count;
} Records;

// Writes a whole record, and gives its number. In the pattern,
//     %r  is a record's number        %R  a list of them, as a const IndexArray *
//     %f  a double                    %v  a Vec3
//     %z  a size_t                    %b  a bool
//     %s  text that is written as is  %q  UTF-8 text that is quoted
uint32_t record(Records *records, const char *pattern, ...);

// The same in parts.
uint32_t record_open(Records *records);
void record_add(Records *records, const char *pattern, ...);
void record_close(Records *records);
