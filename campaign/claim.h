/* Any number of processes may work in a regression's folder at once, if it is on the same thing. */
#ifndef POLARFI_CAMPAIGN_CLAIM_H
#define POLARFI_CAMPAIGN_CLAIM_H

#include "host/list.h"
#include "host/lock.h"

typedef struct {
    path stem;
    file_lock lock;
} folder_claim;

/* `work` has lines such as "plan: 1234". It is refused if a process that is there has other ones.
 */
bool claim_take(folder_claim *self, const char *folder, const string_list *work, pfi_error *error);
void claim_release(folder_claim *self);

bool folder_is_claimed(const char *folder);

#endif
