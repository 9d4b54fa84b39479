#include "server/http/upload.h"

#include <stdlib.h>
#include <string.h>

// Room is claimed as bytes come, never on the word of a Content-Length.
bool upload_append(Upload *upload, Text part) {
    size_t size = upload->size + part.size;
    if (size > upload->capacity) {
        size_t capacity = size_max(size, size_min(upload->capacity / 2 * 3, upload->limit));
        if (!account_claim(upload->account, &upload->share, capacity)) return false;
        char *bytes = realloc(upload->bytes, capacity);
        if (!bytes) return false;
        upload->bytes = bytes;
        upload->capacity = capacity;
    }
    memcpy(upload->bytes + upload->size, part.bytes, part.size);
    upload->size = size;
    return true;
}

void upload_release(Upload *upload) {
    free(upload->bytes);
    account_release(upload->account, &upload->share);
    *upload = (Upload){upload->account};
}
