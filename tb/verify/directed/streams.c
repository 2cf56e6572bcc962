/* The frame streams: stalls, misplaced TLASTs, and every way for a frame to end. */
#include "base/bits.h"
#include "tb/verify/directed/blocks.h"
#include "tb/verify/directed/tests.h"

void test_back_to_back(scenario *self) {
    scenario_step(self, "without stalls");
    scenario_run_train(self, &smooth);
    scenario_step(self, "with random stalls");
    scenario_run_train(self, &rough);
    scenario_step(self, "short frames");
    scenario_load_set(self, scenario_short_set(self));
    scenario_run_train(self, &(traffic){.glitches = true});
}

void test_sink_waits(scenario *self) {
    scenario_step(self, "TREADY only after TVALID");
    scenario_run_train(self, &(traffic){.sink_waits = true});
}

void test_last_beat_stall(scenario *self) {
    scenario_step(self, "a 300-cycle stall on the last beat of each frame");
    scenario_run_train(self, &(traffic){.last_beat_stall = 300});
}

void test_stalled_output(scenario *self) {
    scenario_step(self, "TREADY held low while frames queue up");
    scenario_run_train(self, &(traffic){.sink_closed = 100 + 8 * (uint64_t)self->decoder->length});
}

void test_good_after_erased(scenario *self) {
    scenario_step(self, "an erased frame, a good one, a partly erased one and a good one");
    for (unsigned round = 0; round < 2; round++) {
        transfer train[] = {scenario_draw(self, 0, 1), scenario_draw(self, 1, 0),
                            scenario_draw(self, 2, 0.7), scenario_draw(self, 3, 0)};
        scenario_run(self, train, PFI_COUNT(train), round == 0 ? &smooth : &rough);
    }
}

static void misplace_tlast(scenario *self, const char *step, uint32_t first, uint32_t second) {
    scenario_step(self, "%s", step);
    for (unsigned round = 0; round < 2; round++) {
        transfer train[] = {scenario_draw(self, 0, 0), scenario_draw(self, 1, 0),
                            scenario_draw(self, 2, 0), scenario_draw(self, 3, 0)};
        train[0].wrong_beats = first;
        train[2].wrong_beats = second;
        scenario_run(self, train, PFI_COUNT(train), round == 0 ? &smooth : &rough);
    }
}

void test_early_tlast(scenario *self) {
    const uint32_t beats = input_beats(self->decoder);
    const uint32_t own_beats = beats_of_frame(self->decoder, pfi_code_length(self->code));
    if (own_beats > 1)
        misplace_tlast(self, "TLAST on the first beat, and one beat early", 1, own_beats - 1);
    scenario_load_set(self, scenario_short_set(self));
    /* A beat counter that leaves one bit out takes these for the last beat. */
    for (uint32_t early = 2; early < beats; early *= 2)
        misplace_tlast(self, "TLAST 2^k beats early, and after only 2^k beats", beats - early,
                       early);
}

void test_late_tlast(scenario *self) {
    const uint32_t beats = input_beats(self->decoder);
    const uint32_t own_beats = beats_of_frame(self->decoder, pfi_code_length(self->code));
    misplace_tlast(self, "TLAST one beat late, and a whole frame late", own_beats + 1,
                   2 * own_beats);
    scenario_load_set(self, scenario_short_set(self));
    /* Where a beat counter with some bits to spare comes round again. */
    for (uint32_t late = 2 * beats; late <= pfi_max(4 * (uint64_t)beats, 1024); late *= 2)
        misplace_tlast(self, "TLAST several frames late", beats + late, 2 * late);
}

/* Erasing symbols 0 and N/2 erases those two leaves and no other. */
void test_frame_ends(scenario *self) {
    const uint32_t half = self->decoder->length / 2;
    const traffic ways[] = {smooth, {.sink_waits = true}, {.back_pressure = 0.9}, rough};
    for (uint32_t bits = 0; bits <= 25 && bits < half; bits++) {
        for (uint32_t later = 0; later < 2; later++) {
            scenario_step(self, "%u information bits, and bit %u erased in every other frame",
                          bits + 1 + later, bits);
            scenario_load_set(self, scenario_set_of(self, half - bits, bits + 1 + later));
            for (size_t way = later; way < PFI_COUNT(ways); way += 2) {
                transfer train[] = {scenario_draw(self, 0, 0), scenario_draw(self, 1, 0)};
                pfi_set_bit(self->frames[0]->erased, 0, true);
                pfi_set_bit(self->frames[0]->erased, half, true);
                scenario_run(self, train, PFI_COUNT(train), &ways[way]);
            }
        }
    }
}

/* The first beat leaves with the ninth bit, and a stall holds the decoder a few steps later. So the
 * set decides which step is held: here, each of the first steps of a descent from each level. The
 * lanes run on throughout, so a step that is made twice shows in the faults that follow. */
static void stall_descent(scenario *self, uint32_t width, unsigned steps_before, unsigned ending) {
    /* From the ninth leaf on, as bits for the three leaves ahead of the descent */
    static const unsigned ahead[] = {4, 6, 5, 7};
    const uint32_t descent = self->decoder->length - width,
                   ninth = descent - 3 + (uint32_t)__builtin_ctz(ahead[steps_before]);
    if (descent < 11) return;
    scenario_step(self, "a stall %u steps before the decoder descends into a subtree of %u bits",
                  steps_before, width);
    scenario_add_leaves(self, ninth - 8, 8);
    for (unsigned k = 0; k < 3; k++)
        scenario_add_leaves(self, descent - 3 + k, ahead[steps_before] >> k & 1);
    scenario_add_leaves(self, ending == 0 ? descent + width - 1 : descent, ending == 2 ? 4 : 1);
    scenario_load_set(self, scenario_make_set(self));
    transfer train[] = {scenario_draw(self, 0, 0), scenario_draw(self, 1, 0)};
    /* The long stall lets the next frame load, were the channel memory freed too soon. */
    const uint64_t stall =
        ending == 0 ? 1 + scenario_pick(self, 3) : input_beats(self->decoder) + 4;
    scenario_run(self, train, PFI_COUNT(train), &(traffic){.beat_stall = stall});
}

void test_stall_anywhere(scenario *self) {
    scenario_seed(self, scenario_mild_delta(self) / 2);
    for (uint32_t width = 1; width < self->decoder->length; width *= 2) {
        for (unsigned kind = 0; kind < 12; kind++) stall_descent(self, width, kind % 4, kind / 4);
    }
    scenario_step(self, "the frames after those stalls");
    for (unsigned round = 0; round < 32; round++) scenario_run_one(self, 0, &smooth);
}

/* A list is held only while it reads its bits out. The stall begins at each beat, and ends in each
 * cycle of the readout. The last bytes may be the CRC's, which are read but not sent. */
static void stall_readout(scenario *self, uint32_t length, uint32_t bits,
                          pfi_configuration configuration) {
    enum { LONGEST_STALL = 4, CYCLES_AFTER_END = 3 };
    scenario_add_leaves(self, length - bits, bits);
    scenario_load_set(self, scenario_make_block(self, length, configuration));
    const uint32_t beats = output_beats(pfi_bits_put_out(configuration, bits));
    transfer train[] = {scenario_draw(self, 0, 0), scenario_draw(self, 1, 0)};
    for (uint32_t k = 0; k < beats * LONGEST_STALL; k++) {
        const traffic how = {.beat_stall = 1 + k % LONGEST_STALL,
                             .free_beats = k / LONGEST_STALL,
                             .last_beat_stall = k % 3};
        scenario_step(self, "%u information bits, and stalls of %u cycles from output beat %u on",
                      bits, (unsigned)how.beat_stall, how.free_beats);
        scenario_run(self, train, PFI_COUNT(train), &how);
    }
    const uint64_t start = self->rtl.cycle;
    scenario_run(self, train, 1, &smooth);
    const uint64_t end = train[0].last_out_cycle - start;
    for (uint64_t closed = end - bits / 8 - 2;
         closed <= end + CYCLES_AFTER_END && !scenario_is_over(self); closed++) {
        scenario_step(self, "%u information bits, and TREADY low for the first %u cycles", bits,
                      (unsigned)closed);
        scenario_run(self, train, PFI_COUNT(train), &(traffic){.sink_closed = closed});
    }
}

void test_stall_readout(scenario *self) {
    const uint32_t length = self->decoder->length;
    scenario_seed(self, scenario_mild_delta(self) / 2);
    for (uint32_t bits = 39; bits <= 41; bits++) {
        const uint32_t fitting = (uint32_t)pfi_min(bits, length + bits - 41);
        stall_readout(self, length, fitting,
                      (pfi_configuration){PFI_CRC_6, .keeps_crc = bits % 2 == 0});
        stall_readout(self, length, fitting,
                      (pfi_configuration){.crc = bits == 40 ? PFI_CRC_24C : PFI_CRC_11});
    }
}

/* An interleaved block is read out of another store. */
void test_block_stalls(scenario *self) {
    for (unsigned turn = 0; turn < 2; turn++) {
        const uint32_t bits = (uint32_t)pfi_min(41 - turn, self->decoder->length - turn),
                       length = block_length_for(bits);
        pfi_configuration told = block_check(CHECK_INTERLEAVED + turn, turn == 0);
        told.log_length = (uint8_t)pfi_log2(length);
        told.interleaved_bits = (uint8_t)bits;
        told.rnti = (uint16_t)pfi_random_word(&self->random);
        stall_readout(self, length, bits, told);
    }
}

/* Beyond a timer of 16 bits, where cycles are cheap enough to simulate. */
void test_long_pauses(scenario *self) {
    const uint64_t pause =
        100 + pfi_min(1 << 16, (1 << 22) / self->decoder->pes / pfi_decoder_paths(self->decoder));
    const pfi_code *set = scenario_short_set(self);
    const traffic ways[] = {
        {.last_beat_gap = pause}, {.sink_closed = pause}, {.last_beat_stall = pause}};
    static const char *const places[] = {"within an information set and an input frame",
                                         "before the first output beat", "on the last output beat"};
    scenario_seed(self, scenario_mild_delta(self));
    for (size_t way = 0; way < PFI_COUNT(ways); way++) {
        scenario_step(self, "a pause of %u cycles %s", (unsigned)pause, places[way]);
        transfer one = scenario_draw_for(self, 0, set, 0);
        one.new_set = set;
        scenario_run(self, &one, 1, &ways[way]);
    }
    scenario_step(self, "%u idle cycles", (unsigned)pause);
    bench_idle(&self->rtl, pause);
    scenario_run_one(self, 0, &smooth);
}

/* Random frames come 32 to a power-up. These are the kinds that take the fewest cycles. */
void test_many_frames(scenario *self) {
    enum { ROUNDS = 22, TRAIN = 64, ERASED_FRAMES = 14 };
    scenario_step(self, "%d dropped and erased frames without a reset", ROUNDS * TRAIN);
    scenario_load_set(self, scenario_first_leaves(self));
    scenario_seed(self, 0.5);
    for (unsigned round = 0; round < ROUNDS; round++) {
        transfer train[TRAIN];
        const transfer erased = scenario_draw(self, 0, 1);
        for (size_t k = 0; k < TRAIN; k++) {
            train[k] = erased;
            train[k].wrong_beats = k >= ERASED_FRAMES;
        }
        scenario_run(self, train, TRAIN, &smooth);
    }
    scenario_load_set(self, self->setup->system.link.code);
    scenario_run_train(self, &smooth);
}

static transfer random_transfer(scenario *self, size_t slot, const pfi_code *const *sets,
                                size_t set_count, const pfi_code **code) {
    static const double erasures[] = {0, 0, 0.05, 1};
    const uint32_t beats = input_beats(self->decoder);
    const bool has_set = scenario_pick(self, 2) == 0;
    if (has_set) *code = sets[scenario_pick(self, set_count)];
    transfer job =
        scenario_draw_for(self, slot, *code, erasures[scenario_pick(self, PFI_COUNT(erasures))]);
    job.new_set = has_set ? *code : NULL;
    job.race = scenario_pick(self, 2) == 0;
    if (scenario_pick(self, 2) == 0) job.set_delay = scenario_pick(self, beats + 8);
    else if (scenario_pick(self, 2) == 0) job.frame_delay = scenario_pick(self, 64);
    if (scenario_pick(self, 4) == 0)
        job.wrong_beats = 1 + scenario_pick(self, 2 * (uint64_t)beats - 1);
    if (job.wrong_beats == beats) job.wrong_beats = 0;
    if (has_set && slot + 1 < SCENARIO_FRAMES && scenario_pick(self, 6) == 0) job.frame = NULL;
    return job;
}

/* Everything at once, for what goes wrong only when two things meet. */
void test_mixed_traffic(scenario *self) {
    const uint32_t length = self->decoder->length;
    const pfi_code *const sets[] = {
        scenario_short_set(self), scenario_set_of(self, 0, 0), scenario_set_of(self, 0, 9),
        scenario_set_of(self, length - 1, 1), scenario_set_of(self, length / 2, 8)};
    scenario_configure(self, sets[2], (pfi_configuration){.crc = PFI_CRC_6});
    scenario_configure(self, sets[4], (pfi_configuration){.crc = PFI_CRC_11});
    scenario_load_set(self, sets[0]);
    scenario_seed(self, scenario_mild_delta(self));
    for (unsigned round = 0; round < 96; round++) {
        scenario_step(self, "information sets and frames of all kinds, round %u", round + 1);
        const pfi_code *code = self->code;
        transfer train[SCENARIO_FRAMES];
        for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++)
            train[slot] = random_transfer(self, slot, sets, PFI_COUNT(sets), &code);
        const traffic how = {.gaps = 0.3 * scenario_pick(self, 3),
                             .back_pressure = 0.45 * scenario_pick(self, 3),
                             .sink_waits = scenario_pick(self, 4) == 0,
                             .last_beat_stall =
                                 scenario_pick(self, 4) == 0 ? 2 * input_beats(self->decoder) : 0,
                             .glitches = round % 2 == 0};
        scenario_run(self, train, SCENARIO_FRAMES, &how);
    }
}
