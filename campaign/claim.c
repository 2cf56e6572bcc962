/* Each process has a lock in state/active, and beside it a file with its work. */
#include "campaign/claim.h"

#include "host/output.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void remove_claim(const char *stem) {
    unlink(path_format("%s.txt", stem).text);
    unlink(stem);
}

/* All live claims agree, so one speaks for them. `tidy` needs the gate. */
static bool find_live_claim(const char *folder, bool tidy, path *stem) {
    const path active = path_format("%s/state/active", folder);
    string_list names = {0};
    bool found = false;
    list_add_entries(&names, active.text);
    for (size_t k = 0; !found && k < names.count; k++) {
        if (strchr(names.items[k], '.') != NULL) continue;
        *stem = path_format("%s/%s", active.text, names.items[k]);
        found = lock_is_held(stem->text);
        if (!found && tidy && lock_holder_is_here(stem->text)) remove_claim(stem->text);
    }
    list_free(&names);
    return found;
}

bool folder_is_claimed(const char *folder) { return find_live_claim(folder, false, &(path){""}); }

static bool check_agreement(const char *folder, const char *stem, const string_list *work,
                            pfi_error *error) {
    char *theirs = read_file(path_format("%s.txt", stem).text, NULL, NULL);
    if (theirs == NULL) return true; /* it has just ended */
    size_t k = 0;
    while (k < work->count && strstr(theirs, phrase_of("\n%s\n", work->items[k]).text) != NULL) k++;
    if (k < work->count) {
        const char *ours = work->items[k];
        const phrase key = phrase_of("\n%.*s", (int)strcspn(ours, ":"), ours);
        const char *found = strstr(theirs, key.text), *other = found != NULL ? found + 1 : "none";
        pfi_set_error(
            error, PFI_BAD_INPUT,
            "%s is in use by %s, with another %s. Wait for that process to end, or use another "
            "folder\n  there: %.*s\n  here:  %s\n  If that process is gone, remove %s",
            folder, lock_holder(stem).text, key.text + 1, (int)strcspn(other, "\n"), other, ours,
            stem);
    }
    free(theirs);
    return k == work->count;
}

static bool add_claim(folder_claim *self, const char *folder, const string_list *work,
                      pfi_error *error) {
    self->stem = path_format("%s/state/active/XXXXXX", folder);
    /* Only for a name that no other has: the file is to have the usual mode. */
    const int descriptor = mkstemp(self->stem.text);
    if (descriptor < 0) return cannot("create", self->stem.text, error);
    close(descriptor);
    unlink(self->stem.text);
    if (!lock_take(&self->lock, self->stem.text, error)) return false;
    output_file file;
    if (output_open(&file, path_format("%s.txt", self->stem.text).text, NULL)) {
        for (size_t k = 0; k < work->count; k++) fprintf(file.stream, "\n%s", work->items[k]);
        fputc('\n', file.stream);
        output_close(&file, true, NULL); /* a full disk is reported with the counts */
    }
    return true;
}

bool claim_take(folder_claim *self, const char *folder, const string_list *work, pfi_error *error) {
    file_lock gate;
    path other;
    if (!make_folders(path_format("%s/state/active", folder).text, error) ||
        !lock_take(&gate, path_format("%s/state/active.lock", folder).text, error))
        return false;
    const bool ok = (!find_live_claim(folder, true, &other) ||
                     check_agreement(folder, other.text, work, error)) &&
                    add_claim(self, folder, work, error);
    lock_release(&gate);
    return ok;
}

void claim_release(folder_claim *self) {
    remove_claim(self->stem.text);
    lock_release(&self->lock);
}
