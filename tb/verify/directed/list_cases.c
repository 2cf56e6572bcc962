/* The cases of a list that no simple frame is sure to meet. The model is searched for frames that
 * do, and only those are sent. */
#include "tb/verify/directed/tests.h"
#include "tb/verify/list/search.h"

#include <stdio.h>
#include <string.h>

static void send_found(scenario *self, const frame_search *search) {
    const uint32_t *leaves = pfi_code_info_set(search->code);
    for (uint32_t k = 0; k < pfi_code_info_bits(search->code); k++)
        scenario_add_leaves(self, leaves[k], 1);
    transfer one = scenario_blank_llrs(self, 0, 0);
    memcpy(one.frame->llrs, search->frame->llrs, self->decoder->length);
    one.new_set = scenario_configure(self, scenario_make_set(self),
                                     (pfi_configuration){search->crc, .keeps_crc = true});
    scenario_run(self, &one, 1, &smooth);
}

static void tell_unreached(scenario *self, const case_tally *cases) {
    phrase kinds = {""};
    for (case_kind kind = 0; kind < CASE_KINDS; kind++) {
        if (cases_missing_of(cases, kind) > 0) phrase_list(&kinds, "%s", case_kind_name(kind));
    }
    snprintf(self->found.unreached, sizeof self->found.unreached,
             "%u of its %u cases, which may not exist (%.190s)", cases_missing(cases),
             cases_wanted(cases), kinds.text);
}

static void meet_cases(scenario *self, case_kind first, case_kind last, const char *subject) {
    frame_search search;
    const bool is_open = search_open(&search, self->decoder, first, last, &self->error);
    for (unsigned found = 1; is_open && !scenario_is_over(self) && search_on(&search); found++) {
        scenario_step(self, "frame number %u of the search for %s", found, subject);
        send_found(self, &search);
    }
    if (is_open && !scenario_is_over(self) && cases_missing(search.cases) > 0)
        tell_unreached(self, search.cases);
    search_close(&search);
}

void test_list_forks(scenario *self) { meet_cases(self, TAKES_OFFER, PAYS, "every kind of fork"); }

void test_list_pointers(scenario *self) {
    meet_cases(self, READS_MESSAGES, READS_SUMS, "every pointer to every bank");
}

void test_list_choice(scenario *self) {
    meet_cases(self, ALONE_PASSES, TAIL_DECIDES, "every kind of choice");
}

void test_list_trace(scenario *self) {
    meet_cases(self, HAS_ORIGIN, HAS_ORIGIN, "every origin of a byte");
}
