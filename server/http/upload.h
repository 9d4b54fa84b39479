// A request's body, as it arrives.
#pragma once

#include "api/text/unicode.h"
#include "server/http/account.h"

typedef struct Upload {
    Account *account;
    size_t limit; // it will not be longer
    char *bytes;
    size_t size, capacity;
    Share share;
} Upload;

// False if the account or the system has no room.
MUST_CHECK bool upload_append(Upload *upload, Text part);

void upload_release(Upload *upload);
