#include "server/account.h"

bool account_claim(Account *account, size_t *share, size_t size) {
    if (size <= ACCOUNT_ALLOWANCE || size <= *share) return true;
    size_t held = account->held;
    do {
        if (held - *share >= account->limit) return false;
    } while (!atomic_compare_exchange_weak(&account->held, &held, held - *share + size));
    *share = size;
    return true;
}

void account_release(Account *account, size_t *share) {
    if (*share > 0) account->held -= *share;
    *share = 0;
}

bool account_is_scarce(const Account *account) {
    return account->held > account->limit / 2;
}
