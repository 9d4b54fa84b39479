#include "api/body/gzip.h"

#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

#include "api/formats/binary.h"
#include "geometry/base/array.h"
#include "geometry/base/parallel.h"

#define GZIP_WRAPPER 16     // added to zlib's window bits
#define MEMORY_LEVEL 8      // zlib's default
#define GREATEST_RATIO 1032 // that deflate can reach

// The bytes between two looks at the clock.
#define STEP ((size_t)16 << 10)

// Runs of a reply are packed apart. Longer ones pack a little better, and share out worse.
#define RUN_SIZE ((size_t)256 << 10)

static void *allocate(void *ctx, unsigned count, unsigned size) {
    return context_allocate(ctx, count, size);
}

static void leave_to_arena(void *ctx, void *memory) {
    (void)ctx, (void)memory;
}

static z_stream stream_in(Context *ctx) {
    return (z_stream){.zalloc = allocate, .zfree = leave_to_arena, .opaque = ctx};
}

// Unpacking

bool is_gzip(Text bytes) {
    return bytes.size >= 2 && memcmp(bytes.bytes, "\x1f\x8b", 2) == 0;
}

static bool refuse_stream(Context *ctx, const z_stream *stream, int result) {
    return FAIL(ctx, STATUS_MALFORMED, "the compressed (gzip) data is %s%s",
                result == Z_BUF_ERROR ? "cut short" : "damaged: ", stream->msg ? stream->msg : "");
}

// Fills `room`, and only counts what does not fit, until the end or until `*size` passes `limit`.
static bool inflate_members(Context *ctx, Text packed, size_t limit, char *room, size_t room_size,
                            size_t *size) {
    Bytef overflow[STEP];
    z_stream stream = stream_in(ctx);
    if (inflateInit2(&stream, MAX_WBITS + GZIP_WRAPPER) != Z_OK)
        return FAIL(ctx, STATUS_NO_MEMORY, "zlib cannot start");
    for (*size = 0; *size <= limit;) {
        bool fits = *size < room_size;
        size_t given = size_min(packed.size, STEP),
               space = fits ? size_min(room_size - *size, STEP) : STEP;
        stream.next_in = (const Bytef *)packed.bytes;
        stream.avail_in = (unsigned)given;
        stream.next_out = fits ? (Bytef *)room + *size : overflow;
        stream.avail_out = (unsigned)space;
        int result = inflate(&stream, Z_NO_FLUSH);
        packed = text_after(packed, given - stream.avail_in);
        *size += space - stream.avail_out;
        if (result == Z_STREAM_END && !is_gzip(packed)) break;
        if (result == Z_STREAM_END) result = inflateReset(&stream);
        if (result != Z_OK) return refuse_stream(ctx, &stream, result);
        if (!context_poll(ctx)) return false;
    }
    return true;
}

// The size in the trailer, which is right for one sound member, or 0 if that cannot be kept.
static size_t stated_size(Text packed, size_t limit) {
    if (packed.size < sizeof(uint32_t)) return 0;
    size_t size = get_uint32(packed.bytes + packed.size - sizeof(uint32_t));
    return size <= limit && size / GREATEST_RATIO <= packed.size ? size : 0;
}

// `*unpacked` comes with a size to try, and leaves with the true one; with its bytes if they agree.
static bool unpack_at_size(Context *ctx, Text packed, size_t limit, Text *unpacked) {
    Context own = context_scratch(ctx), state = context_scratch(ctx);
    size_t tried = unpacked->size;
    char *room = NEW(&own, char, tried);
    bool ok = room && inflate_members(&state, packed, limit, room, tried, &unpacked->size);
    unpacked->bytes = ok && unpacked->size == tried ? room : NULL;
    if (unpacked->bytes) context_adopt(ctx, &own);
    context_release(&own);
    context_release(&state);
    return ok;
}

bool gzip_unpack(Context *ctx, Text packed, size_t limit, Text *unpacked) {
    unpacked->size = stated_size(packed, limit);
    return unpack_at_size(ctx, packed, limit, unpacked) &&
           (unpacked->bytes || unpacked->size > limit ||
            unpack_at_size(ctx, packed, limit, unpacked));
}

// Packing. Each run ends on a byte, with an empty block, so the runs join into one deflate stream.

typedef struct Run {
    const Chunk *first, *end;
    size_t size;
    uLong checksum;
    Output packed;
} Run;

typedef ARRAY(Run) Runs;

static bool divide(Context *ctx, const Output *plain, Runs *runs) {
    for (const Chunk *chunk = plain->first; chunk; chunk = chunk->next) {
        bool starts_run = runs->count == 0 || ARRAY_LAST(runs).size >= RUN_SIZE;
        if (starts_run && !ARRAY_PUSH(ctx, runs, (Run){chunk})) return false;
        ARRAY_LAST(runs).end = chunk->next;
        ARRAY_LAST(runs).size += chunk->size;
    }
    return true;
}

static bool deflate_chunk(z_stream *stream, const Chunk *chunk, int flush, Output *packed) {
    stream->next_in = (const Bytef *)chunk->bytes;
    stream->avail_in = (unsigned)chunk->size;
    do {
        Bytef bytes[STEP];
        stream->next_out = bytes;
        stream->avail_out = sizeof bytes;
        deflate(stream, flush);
        output_bytes(packed, bytes, sizeof bytes - stream->avail_out);
    } while (stream->avail_out == 0 && context_ok(packed->ctx));
    return context_check_time(packed->ctx) && context_ok(packed->ctx);
}

static bool pack_run(Context *ctx, void *runs, size_t index) {
    Run *run = (Run *)runs + index;
    run->packed = (Output){ctx};
    Context state = context_scratch(ctx);
    z_stream stream = stream_in(&state);
    bool ok = deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, MEMORY_LEVEL,
                           Z_DEFAULT_STRATEGY) == Z_OK ||
              FAIL(ctx, STATUS_NO_MEMORY, "zlib cannot start");
    for (const Chunk *chunk = run->first; ok && chunk != run->end; chunk = chunk->next) {
        run->checksum = crc32_z(run->checksum, (const Bytef *)chunk->bytes, chunk->size);
        int flush = !chunk->next ? Z_FINISH : chunk->next == run->end ? Z_SYNC_FLUSH : Z_NO_FLUSH;
        ok = deflate_chunk(&stream, chunk, flush, &run->packed);
    }
    context_release(&state);
    return ok;
}

bool gzip_pack(const Output *plain, Output *packed) {
    static const char HEADER[] = {0x1f, '\x8b',
                                  Z_DEFLATED, [9] = '\xff'}; // no name, time or system
    Runs runs = {0};
    if (!divide(packed->ctx, plain, &runs) ||
        !parallel_for(packed->ctx, runs.count, pack_run, runs.items))
        return false;
    output_bytes(packed, HEADER, sizeof HEADER);
    uLong checksum = 0;
    for (size_t i = 0; i < runs.count; i++) {
        output_append(packed, &runs.items[i].packed);
        checksum = crc32_combine(checksum, runs.items[i].checksum, (z_off_t)runs.items[i].size);
    }
    char trailer[2 * sizeof(uint32_t)];
    put_uint32(put_uint32(trailer, (uint32_t)checksum), (uint32_t)output_size(plain));
    output_bytes(packed, trailer, sizeof trailer);
    return context_ok(packed->ctx);
}
