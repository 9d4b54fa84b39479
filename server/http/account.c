#include "server/http/account.h"

static bool make_room(Account *account, const Share *share, size_t size) {
    if (account->overdraft == share) return true;
    size_t others =
        account->held - share->size - (account->overdraft ? account->overdraft->size : 0);
    if (size <= (account->limit - others) / 2) return true;
    if (!account->overdraft) account->overdraft = share;
    return account->overdraft == share;
}

bool account_claim(Account *account, Share *share, size_t size) {
    if (size <= ACCOUNT_ALLOWANCE || size <= share->size) return true;
    pthread_mutex_lock(&account->lock);
    bool fits = make_room(account, share, size);
    if (fits) {
        account->held += size - share->size;
        share->size = size;
    }
    pthread_mutex_unlock(&account->lock);
    return fits;
}

void account_release(Account *account, Share *share) {
    if (share->size == 0) return;
    pthread_mutex_lock(&account->lock);
    if (account->overdraft == share) account->overdraft = NULL;
    account->held -= share->size;
    share->size = 0;
    pthread_mutex_unlock(&account->lock);
}

bool account_is_scarce(const Account *account) {
    return account->held > account->limit / 2;
}
