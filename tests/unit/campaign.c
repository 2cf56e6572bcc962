/* A kind of run that supplies only its own part gets shards, resuming, merging and JUnit. This one
 * counts the multiples of a number. */
#include "campaign/kinds/simulate.h"
#include "campaign/regression.h"
#include "campaign/store.h"
#include "host/scratch.h"
#include "tests/support/support.h"

#include <string.h>

typedef struct {
    run_result common;
    uint64_t divisor;
    double expected;
} multiples;

static unsigned prepared, started;

static bool count_block(void *worker, const pfi_trial_block *block, pfi_counts *tally,
                        pfi_error *error) {
    (void)error;
    for (; tally->trials < block->trials; tally->trials++)
        tally->failures += (block->first + tally->trials) % ((multiples *)worker)->divisor == 0;
    return true;
}

static void *share(void *shared, pfi_error *error) {
    (void)error;
    return shared;
}

static void keep(void *shared) { (void)shared; }

static bool prepare(run_result *self, const pfi_watch *watch, pfi_error *error) {
    (void)watch;
    (void)error;
    prepared++;
    self->block_trials = 10;
    ((multiples *)self)->expected =
        ceil((double)self->max_trials / (double)((multiples *)self)->divisor);
    return true;
}

static bool run(measurement *self, pfi_error *error) {
    started++;
    return measure_trials(
        self, &(pfi_trial_engine){10, self->outcome, share, count_block, keep, keep, false}, NULL,
        error);
}

static judgement judge(run_result *self) {
    const bool over = (double)self->progress.tally.failures > ((multiples *)self)->expected;
    return (judgement){over, over ? "FAIL" : "fine"};
}

static phrase title(const run_result *self) {
    return phrase_of("of %d", (int)((const multiples *)self)->divisor);
}

static const char *divisible(const run_result *self) {
    (void)self;
    return "divisible";
}

static const field fields[] = {FIELDS_OF_NAME,
                               FIELD(multiples, divisor, "divisor", FIELD_COUNT, ROLE_SETTING),
                               FIELD(multiples, expected, "expected", FIELD_REAL, ROLE_REFERENCE),
                               COMMON_FIELDS,
                               {0}};
static const multiples blank;
static const run_kind kind = {.command = "multiples",
                              .unit = "number",
                              .event = divisible,
                              .fields = fields,
                              .blank = &blank,
                              .size = sizeof blank,
                              .prepare = prepare,
                              .run = run,
                              .judge = judge,
                              .title = title,
                              .summary = title,
                              .why_failed = title};

PFI_PRINTF(1) static void ignore(const char *format, ...) { (void)format; }
static void no_bar(const progress_line *state) { (void)state; }

static void run_plan(regression asked, result_list *results) {
    pfi_error error;
    results_free(results);
    cr_assert(regression_run(&asked, results, &error), "%s", error.message);
}

Test(campaign, a_new_kind_gets_the_whole_mechanism_and_is_prepared_once) {
    job jobs[2];
    for (size_t k = 0; k < 2; k++) {
        jobs[k] = (job){.described = result_create(&kind), .threads = 2};
        jobs[k].described->max_trials = 1005;
        ((multiples *)jobs[k].described)->divisor = 3 + 4 * k;
    }
    scratch work;
    cr_assert(scratch_open(&work, NULL, NULL));
    regression asked = {.plan_file = "none",
                        .folder = work.folder.text,
                        .runs = &(planned_run){"toy", jobs, 2},
                        .count = 1,
                        .shards = 5,
                        .only_one = true,
                        .listener = &(run_listener){ignore, ignore, ignore, no_bar, NULL}};
    result_list results = {0};
    for (asked.shard = 0; asked.shard < 3; asked.shard++) run_plan(asked, &results);
    asked.only_one = false;
    for (int again = 0; again < 2; again++) {
        run_plan(asked, &results);
        cr_assert(prepared == 2 && started == 10, "%u prepared, %u started", prepared, started);
        cr_assert(results.count == 2 && results.items[0]->pass &&
                  results.items[1]->reused == again);
        cr_assert(results.items[0]->progress.tally.failures == 335 &&
                  results.items[1]->progress.tally.failures == 144);
    }
    char *junit = read_file(path_format("%s/junit.xml", work.folder.text).text, NULL, NULL);
    cr_assert(junit != NULL && strstr(junit, "name=\"toy: of 7\"") != NULL);
    free(junit);
    results_free(&results);
    for (size_t k = 0; k < 2; k++) job_free(&jobs[k]);
    scratch_close(&work, false);
}

/* A decoder that no analysis covers has a FER, and nothing to check it against. */
Test(campaign, a_result_needs_no_bounds) {
    fer_result *made = (fer_result *)result_create(&simulate_kind);
    pfi_code *code = pfi_code_construct_5g(1024, 512, NULL);
    run_point point = usual_point(ENGINE_FAST);
    point.info_bits = 512;
    point_store(&made->point, &made->common, &point, code);
    made->common.max_trials = made->common.block_trials = 100;
    made->common.progress = (pfi_run_state){{100, .failures = 25}, 100, .complete = true};
    scratch work;
    cr_assert(scratch_open(&work, NULL, NULL));
    const path name = path_format("%s/result.json", work.folder.text);
    result_judge(&made->common);
    cr_assert(result_save(name.text, &made->common, NULL));

    char *text = read_file(name.text, NULL, NULL);
    cr_assert(strstr(text, "lb") == NULL && strstr(text, "ub") == NULL, "%s", text);
    run_result *read = result_load(name.text, &simulate_kind);
    cr_assert(read != NULL && read->pass && ((fer_result *)read)->estimate.fer == 0.25);
    cr_assert_str_eq(read->verdict, "pass");
    cr_assert_null(strstr(simulate_kind.summary(read).text, "bounds"));
    free(text);
    result_destroy(read);
    result_destroy(&made->common);
    pfi_code_destroy(code);
    scratch_close(&work, false);
}
