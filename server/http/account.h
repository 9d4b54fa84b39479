// A bound on the memory that many requests hold together, such as all uploads.
//
// A request may take half of the room that the others have left, so however many large ones there
// are, room remains for smaller ones. One at a time that needs more is held beyond the limit, so
// that any request can be served.
#pragma once

#include <pthread.h>

#include "geometry/base/context.h"

// What a request may hold outside the account, so that small ones are never refused.
#define ACCOUNT_ALLOWANCE ((size_t)32 << 10)

// One request's part of an account.
typedef struct Share {
    size_t size;
} Share;

typedef struct Account {
    size_t limit;
    pthread_mutex_t lock;
    atomic_size_t held;     // in all
    const Share *overdraft; // the one beyond the limit, or NULL
} Account;

#define ACCOUNT_OF(size) ((Account){size, PTHREAD_MUTEX_INITIALIZER})

// Raises a share, which must not move until it is released, to cover `size` bytes.
MUST_CHECK bool account_claim(Account *account, Share *share, size_t size);

void account_release(Account *account, Share *share);

// Whether more than half the limit is held.
bool account_is_scarce(const Account *account);
