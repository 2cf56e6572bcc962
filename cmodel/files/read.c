/* Reads a code file, and reports how it was understood. */
#include "files/read.h"

#include "base/point.h"
#include "base/text.h"
#include "files/meaning/header.h"
#include "files/meaning/mask.h"
#include "files/meaning/scores.h"
#include "files/syntax/scan.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct pfi_code_file {
    char *name, *bytes, *array;
    size_t size;
    bool is_configured;
    uint32_t configuration_word;
    char doubt[sizeof((pfi_code_reading){0}.warning)];
};

static bool load(pfi_code_file *self, FILE *file, pfi_error *error) {
    if (!pfi_text_check_size(file, self->name, PFI_MAX_CODE_FILE_BYTES, error)) return false;
    for (size_t capacity = 0; !feof(file);) {
        char *grown = pfi_reserve(self->bytes, &capacity, self->size + BUFSIZ, 1, error);
        if (grown == NULL) return false;
        self->bytes = grown;
        self->size += fread(grown + self->size, 1, BUFSIZ, file);
        if (ferror(file))
            return PFI_REFUSE(error, "cannot read %s: %s", self->name, strerror(errno));
        if (self->size > PFI_MAX_CODE_FILE_BYTES)
            return PFI_REFUSE(error, "%s is larger than the limit of %u MiB", self->name,
                              PFI_MAX_CODE_FILE_BYTES >> 20);
    }
    return true;
}

static bool set_text(char **field, const char *text, pfi_error *error) {
    char *copy = text != NULL ? strdup(text) : NULL;
    if (text != NULL && copy == NULL) return PFI_FAIL(error, "out of memory");
    free(*field);
    *field = copy;
    return true;
}

pfi_code_file *pfi_code_file_load(FILE *file, const char *name, pfi_error *error) {
    pfi_code_file *self = pfi_allocate(1, sizeof *self, error);
    if (self == NULL ||
        (set_text(&self->name, name != NULL ? name : "the file", error) && load(self, file, error)))
        return self;
    pfi_code_file_destroy(self);
    return NULL;
}

void pfi_code_file_destroy(pfi_code_file *file) {
    if (file == NULL) return;
    free(file->name);
    free(file->bytes);
    free(file->array);
    free(file);
}

bool pfi_code_file_set_array(pfi_code_file *file, const char *name, pfi_error *error) {
    return (name == NULL || *name != '\0' ||
            PFI_REFUSE(error, "the name of an array must not be empty")) &&
           set_text(&file->array, name, error);
}

const char *pfi_code_file_doubt(const pfi_code_file *file) { return file->doubt; }

bool pfi_code_file_configuration(const pfi_code_file *file, pfi_configuration *configuration) {
    *configuration = pfi_configuration_of(file->configuration_word);
    return file->is_configured;
}

/* Moving an index bit up gives a better channel too, but only without faults; that rule counts as
 * broken only if the bit-reversed set would break it far less often. */
static void check_partial_order(const pfi_read_set *set, pfi_code_reading *reading) {
    const char *suspect = "polarity, index base or bit order";
    pfi_break seen = pfi_find_break(set, PFI_SET_A_BIT);
    if (seen.count == 0) {
        seen = pfi_find_break(set, PFI_MOVE_A_BIT_UP);
        if (seen.count <= 3 * pfi_find_break(set, PFI_MOVE_A_BIT_DOWN).count) return;
        suspect = "bit order (the indices look bit-reversed), unless the code was constructed for "
                  "a decoder with faults";
    }
    PFI_APPEND(reading->warning,
               "the set breaks the polar partial order: channel %u carries information while the "
               "better channel %u is frozen. This usually means a wrong %s",
               seen.info, seen.frozen, suspect);
}

static void describe(const pfi_sheet *sheet, const pfi_read_set *set, pfi_code_reading *reading) {
    static const char *const bases[] = {"", ", counting from 0", ", counting from 1"};
    *reading = (pfi_code_reading){0};
    char how[sizeof reading->note - 32] = "";
    PFI_APPEND(how, "%s%s%s",
               set->form == PFI_FORM_AFF3CT ? "best-first (AFF3CT)" : pfi_code_form_name(set->form),
               bases[set->base], set->manner);
    if (sheet->is_configured)
        PFI_APPEND(how, ", after the configuration word 0x%x", sheet->configuration_word);
    if (sheet->origin[0] != '\0') PFI_APPEND(how, ", from %s", sheet->origin);
    if (sheet->skipped[0] != '\0')
        PFI_APPEND(how,
                   strpbrk(sheet->skipped, "-,") != NULL ? ", with lines %s as titles"
                                                         : ", with line %s as a title",
                   sheet->skipped);
    PFI_APPEND(reading->note, "%s: N = %u, K = %u", how, set->length, pfi_set_info_bits(set));
    check_partial_order(set, reading);
}

static pfi_error explain(const pfi_sheet *sheet, const pfi_code_hints *hints,
                         const pfi_read_set *set) {
    pfi_error error = set->error;
    if (hints->form == PFI_FORM_DETECT && set->ranked == 0 && !pfi_looks_like_mask(sheet, hints) &&
        !pfi_looks_like_scores(sheet) && pfi_could_be_scores(sheet))
        PFI_APPEND(error.message, ". If the numbers are a score for each channel, such as error "
                                  "counts, give --code-format scores");
    return error;
}

static pfi_code *make_code(const char *name, const pfi_sheet *sheet, const pfi_read_set *set,
                           pfi_error *error) {
    pfi_code *code = pfi_code_from_mask(set->length, set->mask, error);
    if (code == NULL || !sheet->is_configured ||
        pfi_configuration_fits(pfi_configuration_of(sheet->configuration_word), code, set->length,
                               error))
        return code;
    pfi_error_context(error, "%s: its configuration word does not fit its mask", name);
    pfi_code_destroy(code);
    return NULL;
}

pfi_code *pfi_code_file_read(pfi_code_file *file, const pfi_code_hints *hints,
                             pfi_code_reading *reading, pfi_error *error) {
    static const pfi_code_hints no_hints = {0};
    file->doubt[0] = '\0';
    if (hints == NULL) hints = &no_hints;
    if (hints->length != 0 && !pfi_check_length(hints->length, 1, PFI_MAX_LENGTH, error))
        return NULL;
    pfi_scan scan;
    pfi_code *code = NULL;
    if (pfi_scan_file(&scan, &(pfi_scan_request){file->name, file->bytes, file->size, file->array},
                      hints, error)) {
        const pfi_read_set set = pfi_read_sheet(&scan.sheet, hints);
        if (set.ok) code = make_code(file->name, &scan.sheet, &set, error);
        else if (error != NULL) *error = explain(&scan.sheet, hints, &set);
        if (code != NULL && reading != NULL) describe(&scan.sheet, &set, reading);
        if (code != NULL)
            PFI_APPEND(file->doubt, "%s", set.doubt[0] != '\0' ? set.doubt : scan.sheet.doubt);
        file->is_configured = scan.sheet.is_configured;
        file->configuration_word = scan.sheet.configuration_word;
        free(set.mask);
    }
    pfi_scan_free(&scan);
    return code;
}

pfi_code *pfi_code_read(FILE *file, const char *name, const pfi_code_hints *hints,
                        pfi_code_reading *reading, pfi_error *error) {
    pfi_code_file *loaded = pfi_code_file_load(file, name, error);
    pfi_code *code = loaded != NULL ? pfi_code_file_read(loaded, hints, reading, error) : NULL;
    if (code != NULL && reading != NULL && loaded->doubt[0] != '\0')
        PFI_APPEND(reading->warning, "%s%s", reading->warning[0] != '\0' ? ". Also, " : "",
                   loaded->doubt);
    pfi_code_file_destroy(loaded);
    return code;
}
