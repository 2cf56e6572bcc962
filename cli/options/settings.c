#include "cli/options/settings.h"

#include "base/bits.h"
#include "cli/output/console.h"

#include <stdlib.h>

bool blame_option(settings *self, option_id option, pfi_error *error) {
    self->blamed = option;
    pfi_error_context(error, "%s", option_label(option).text);
    return false;
}

rtl_request settings_rtl(const settings *self) {
    return (rtl_request){self->given->text[OPT_RTL_DIR], &self->rtl_extras, console_announce,
                         self->given->text[OPT_TOP],
                         self->run_folders.count > 0 ? &self->run_folders : NULL};
}

uint32_t longest_length(const settings *self) {
    return self->engine == ENGINE_RTL         ? PFI_MAX_RTL_LENGTH
           : self->given->command == SIMULATE ? PFI_MAX_SIMULATED_LENGTH
                                              : PFI_MAX_LENGTH;
}

size_t axis_index(const settings *self, const run_point *point, option_id axis) {
    size_t number = (size_t)(point - self->points);
    for (size_t later = axis + 1; later < AXIS_COUNT; later++)
        number /= pfi_max(self->axes[later].count, 1);
    return number % pfi_max(self->axes[axis].count, 1);
}

double axis_value(const settings *self, const run_point *point, option_id axis, double fallback) {
    const value_list *list = &self->axes[axis];
    return list->count > 0 ? list->values[axis_index(self, point, axis)].number : fallback;
}

bool writes_code_file(const settings *self) {
    const bool form_named =
        is_given(self, OPT_TO) || (is_given(self, OPT_CODE_FORMAT) && !is_given(self, OPT_CODE));
    return self->given->command == CONSTRUCT &&
           (form_named || (is_given(self, OPT_OUTPUT) && !is_given(self, OPT_FORMAT)));
}

pfi_code_form written_form(const settings *self) {
    return (pfi_code_form)(is_given(self, OPT_TO) || is_given(self, OPT_CODE) ? self->to_form
                                                                              : self->code_form);
}

void settings_free(settings *self) {
    for (size_t axis = 0; axis < AXIS_COUNT; axis++) free(self->axes[axis].values);
    for (size_t k = 0; k < self->point_count; k++) {
        if (k == 0 || self->points[k].link.code != self->points[k - 1].link.code)
            pfi_code_destroy((pfi_code *)self->points[k].link.code);
    }
    free(self->points);
    file_list_free(&self->rtl_extras);
    list_free(&self->run_folders);
}
