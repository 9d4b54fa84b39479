// Little-endian numbers. Each `put` returns the end of what it wrote.
#pragma once

#include <string.h>

#include "geometry/math/vec.h"

#define VEC3_BYTES (3 * sizeof(float))

static inline uint32_t get_uint32(const char *bytes) {
    const uint8_t *at = (const uint8_t *)bytes;
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static inline char *put_uint32(char *bytes, uint32_t value) {
    unsigned char ordered[] = {value & 0xff, value >> 8 & 0xff, value >> 16 & 0xff,
                               (unsigned char)(value >> 24)};
    return (char *)memcpy(bytes, ordered, sizeof ordered) + sizeof ordered;
}

static inline char *put_float(char *bytes, double value) {
    float rounded = (float)value;
    uint32_t bits = 0;
    memcpy(&bits, &rounded, sizeof bits);
    return put_uint32(bytes, bits);
}

static inline char *put_vec3(char *bytes, Vec3 value) {
    return put_float(put_float(put_float(bytes, value.x), value.y), value.z);
}

// What a reader gets back from put_vec3. Without `volatile`, GCC 12 may drop the rounding when it
// vectorises the two conversions.
static inline Vec3 vec3_as_floats(Vec3 value) {
    volatile float x = (float)value.x, y = (float)value.y, z = (float)value.z;
    return (Vec3){(double)x, (double)y, (double)z};
}
