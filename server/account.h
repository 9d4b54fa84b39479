// A bound on the memory that many requests hold together, such as all uploads.
#pragma once

#include "geometry/base/context.h"

// What a request may hold outside the account, so that small ones are never refused.
#define ACCOUNT_ALLOWANCE ((size_t)32 << 10)

typedef struct Account {
    size_t limit;
    atomic_size_t held;
} Account;

// Raises one request's `*share` to cover `size` bytes. It is refused only if others fill the
// account already, so any one request fits, and the total passes the limit by at most one share.
MUST_CHECK bool account_claim(Account *account, size_t *share, size_t size);

void account_release(Account *account, size_t *share);

// Whether more than half is taken.
bool account_is_scarce(const Account *account);
