#include "tb/upsets/guards/referee.h"

#include "tb/upsets/guards/twins.h"

#include <inttypes.h>

static void *open_batch(const upset_target *target, const program *code) {
    return twins_open((const guard_check *)target, code);
}
static void close_batch(void *batch) { twins_close(batch); }
static machine *start(void *batch, trial *const *trials, size_t count) {
    return twins_start(batch, trials, count);
}
static void strike_again(void *batch) { twins_strike_again(batch); }
static void drive(void *batch) { twins_clock(batch); }

static bool observe(void *batch, bool is_calm) {
    twins *self = batch;
    const bool is_watching = any_lane(self->watched);
    rig_check_watchdog(self->twin);
    return frame_workload.observe(self->struck, is_calm && !is_watching) || is_watching;
}

/* What a lane's frames came to. Each set of frames has a bit for each of the first 64. */
typedef struct {
    upset_effect effect;
    uint64_t all, changed, silent, with_flag;
    uint64_t further;    /* than in the twin, without a flag */
    bool fails_crc;      /* a frame without a flag does */
    bool twin_errs;      /* against the model */
    bool twin_is_erased; /* in a frame that the upset can reach */
} frame_findings;

/* It goes by the bits at the port alone, so those of the CRC must be among them. They leave in
 * their order, and without the RNTI. */
static bool hides_failed_crc(const frame_source *source, const output_frame *seen) {
    const pfi_configuration told = source->configuration;
    const uint32_t count = pfi_message_bits(told, pfi_code_info_bits(source->system.link.code)),
                   polynomial = pfi_crc_polynomial(told.crc);
    if ((seen->user & (USER_CRC_FAILED | USER_DROPPED | USER_UPSET)) != 0) return false;
    uint32_t remainder = pfi_first_remainder(told);
    for (uint32_t k = 0; k < count; k++)
        remainder = pfi_crc_step(remainder, (seen->bytes[k / 8] >> k % 8 & 1) != 0, polynomial);
    return remainder != 0 || seen->user != count || seen->beats != output_beats(count);
}

static frame_findings examine(twins *self, size_t lane) {
    const trial_script *script = &self->check->frames.script;
    const trial_output seen = rig_output(self->struck->driven, lane),
                       clean = rig_output(self->twin, lane);
    const bool checks_crc = (self->check->promises & PROMISE(CRC_HOLDS)) != 0;
    frame_truth *truths = self->struck->truths;
    frame_findings found = {.all = pfi_ones(seen.frames_sent),
                            .twin_errs = hang_cause(&clean) != NULL};
    for (uint32_t frame = 0; frame < seen.frames_sent; frame++) {
        const uint32_t user = seen.frames[frame].user, clean_user = clean.frames[frame].user;
        const bool is_erased = (clean_user & USER_ERASED) != 0, has_flag = (user & USER_UPSET) != 0;
        truths[frame] = feed_truth(&self->struck->frames, lane, frame, is_erased);
        const upset_outcome outcome = judge_frame(&seen, &clean, frame, &truths[frame]);
        /* An upset may mend a list decoder's frame, which is masked and is a change all the same.
         */
        const bool is_mended =
            truths[frame].sent != NULL &&
            !frame_is_expected(script, frame, &seen.frames[frame], &truths[frame]);
        found.changed |= (uint64_t)(outcome != MASKED || is_mended) << frame;
        found.fails_crc |= checks_crc && frame < seen.frames_ended &&
                           hides_failed_crc(&self->check->frames.source, &seen.frames[frame]);
        found.silent |= (uint64_t)(outcome == SILENT) << frame;
        found.with_flag |= (uint64_t)has_flag << frame;
        found.further |= (uint64_t)(!has_flag && (user & USER_COUNT) > (clean_user & USER_COUNT))
                         << frame;
        found.twin_errs |= !frame_is_expected(script, frame, &clean.frames[frame], &truths[frame]);
        found.twin_is_erased |= is_erased && frame < (script->holds_second ? 1U : 2U);
    }
    found.effect = judge_trial(&seen, &clean, truths);
    return found;
}

/* Those that enter the decoder after the upset. */
static uint64_t later_frames(const trial_script *script, uint64_t all) {
    if (strikes_early(script)) return all;
    return all & ~pfi_ones(script_upsets(script) + !script->holds_second);
}

/* Those that are decoded under the set that the trial began with. */
static uint64_t frames_of_old_set(const frame_target *frames, uint64_t all) {
    if (!loads_a_set(&frames->script)) return all;
    return pfi_ones(frames->script.set_after / source_frame_beats(&frames->source));
}

static bool shows(const twins *self, symptom which, size_t lane) {
    return lane_is_set(&self->shows[which], lane);
}

/* The step that is under way when a frame is erased stores garbage, so there nothing follows from
 * what was stored. */
static bool read_lacks_flag(const twins *self, size_t lane, const frame_findings *found) {
    const bool was_read = self->check->pattern == FLIP_AND_HOLD ||
                          (shows(self, HAS_SPREAD, lane) && !found->twin_is_erased);
    return was_read && found->with_flag == 0;
}

/* With one leaf there is no partial sum, for which the root could be read a second time. */
static bool is_no_erasure(const twins *self, size_t lane, const frame_findings *found) {
    if (found->with_flag != 0)
        return pfi_code_info_bits(self->check->frames.source.system.link.code) == 1;
    return found->further != 0 || (shows(self, HAS_GAINED, lane) && !found->twin_is_erased);
}

static bool is_broken(const twins *self, size_t lane, const frame_findings *found, promise which) {
    const guard_check *check = self->check;
    const uint64_t later = later_frames(&check->frames.script, found->all),
                   of_old_set = frames_of_old_set(&check->frames, found->all);
    const flop_role role = check->roles->role_of[self->trials[lane]->flop];
    const bool hangs = found->effect.outcome == HANG;
    switch (which) {
    case CHANGES_NOTHING: return found->twin_errs;
    case NO_HANG: return hangs;
    case NO_LATER_DAMAGE: return (found->changed & later) != 0;
    case ONLY_DATA_SHOWS: return shows(self, PORTS_DIFFER, lane);
    case CONTROL_HEALS: return shows(self, NOT_HEALED, lane);
    case SET_IS_REPAIRED: return shows(self, NOT_REPAIRED, lane);
    case STATE_ENDS_CLEAN: return shows(self, NOT_CLEAN, lane);
    case NO_PILE_UP:
        return hangs || (found->changed & later) != 0 || shows(self, PORTS_DIFFER, lane);
    case DOUBLE_IS_FLAGGED: /* in a word that is not in use, they need flag nothing */
        return hangs || (found->changed & ~found->with_flag) != 0 ||
               ((check->fills_store || found->with_flag != 0) &&
                (later & of_old_set & ~found->with_flag) != 0);
    case NEW_SET_CLEARS: return hangs || (found->changed & ~of_old_set) != 0;
    case NOTHING_SILENT: return found->silent != 0;
    case READS_ARE_FLAGGED: return read_lacks_flag(self, lane, found);
    case SUMS_ARE_FLAGGED: return role == HOLDS_SUM && read_lacks_flag(self, lane, found);
    case READS_AS_ERASURE: return role == HOLDS_MESSAGE && is_no_erasure(self, lane, found);
    case CRC_HOLDS: return found->fails_crc;
    default: return false;
    }
}

static uint64_t judge(void *batch, size_t lane, trial *which) {
    twins *self = batch;
    const uint64_t cycles = frame_too_short(self->struck, lane, which);
    if (cycles > 0 && self->check->strikes_data) return cycles;
    const frame_findings found = examine(self, lane);
    which->effect = found.effect;
    for (promise each = 0; each < PROMISE_COUNT; each++) {
        if ((self->check->promises & PROMISE(each)) != 0 && is_broken(self, lane, &found, each))
            which->effect.broken_rules |= PROMISE(each);
    }
    return 0;
}

static phrase compare(void *struck, void *clean) {
    return frame_workload.compare(((twins *)struck)->struck, ((twins *)clean)->struck);
}

static phrase tell_pattern(const twins *self) {
    const flop *flops = self->check->frames.target.circuit.flops;
    const uint64_t later = repair_cycles(&self->check->frames.source.system.decoder,
                                         self->check->frames.script.during == DURING_IDLE);
    switch (self->check->pattern) {
    case FLIP_IN_EVERY_CYCLE:
        return (phrase){
            "\n  the flip-flop flips again in every cycle, until a flip has a visible effect"};
    case FLIP_AND_HOLD:
        return (phrase){"\n  the flip-flop is kept inverted throughout the first frame"};
    case FLIP_PARTNER_LATER:
        return phrase_of("\n  %.500s flips too, %" PRIu64 " cycles later",
                         flops[twins_partner(self, 0)].name, later);
    case FLIP_PAIR:
        return phrase_of("\n  %.500s flips with it", flops[twins_partner(self, 0)].name);
    case FLIP_PAIR_AND_MEND:
        return phrase_of("\n  %.500s flips with it, and the first flip-flop flips back %" PRIu64
                         " cycles later",
                         flops[twins_partner(self, 0)].name, later);
    default: return (phrase){""};
    }
}

static phrase explain(void *struck, void *clean, const trial *which) {
    static const struct {
        promise_set matters_to;
        const char *words;
    } symptoms[SYMPTOM_COUNT] = {
        {PROMISE(ONLY_DATA_SHOWS) | PROMISE(NO_PILE_UP), "an output differs from the clean run"},
        {PROMISE(CONTROL_HEALS),
         "the state still differs from the clean run one clock edge after a flip"},
        {PROMISE(SET_IS_REPAIRED),
         "the state still differs from the clean run, though it should have been repaired by now"},
        {PROMISE(STATE_ENDS_CLEAN),
         "the state still differs from the clean run after an idle period"},
        {PROMISE(READS_ARE_FLAGGED) | PROMISE(SUMS_ARE_FLAGGED),
         "the flipped value has been read, because another stored value now differs"},
        {PROMISE(READS_AS_ERASURE),
         "the decoder stores a message that it does not store in the clean run"}};
    const twins *self = struck;
    const promise_set broken = which->effect.broken_rules;
    phrase text = tell_pattern(self);
    for (symptom each = 0; each < SYMPTOM_COUNT; each++) {
        if (shows(self, each, 0) && (broken & symptoms[each].matters_to) != 0)
            phrase_add(&text, "\n  cycle %" PRIu64 ": %s", self->since[each][0],
                       symptoms[each].words);
    }
    phrase_add(&text, "%s\n  stimulus: %s",
               frame_workload.explain(self->struck, ((twins *)clean)->struck, which).text,
               self->check->setting);
    for (promise each = 0; each < PROMISE_COUNT; each++) {
        if ((broken & PROMISE(each)) != 0)
            phrase_add(&text, "\n  broken promise: %s",
                       promise_sentence(each, &self->check->frames.source.system.decoder));
    }
    return text;
}

const workload guard_workload = {.open = open_batch,
                                 .close = close_batch,
                                 .start = start,
                                 .strike_again = strike_again,
                                 .drive = drive,
                                 .observe = observe,
                                 .judge = judge,
                                 .compare = compare,
                                 .explain = explain};
