#include "tb/verify/vectors.h"

#include "base/bits.h"
#include "host/output.h"
#include "tb/verify/traffic.h"

#include <inttypes.h>
#include <stdlib.h>

typedef enum {
    INFO,
    INPUT,
    SEEDS,
    FORCED,
    OUTPUT,
    STATUS,
    HEADER,
    FILE_LIST,
    FILE_COUNT
} file_role;

static const struct {
    const char *name, *comment;
} file_table[FILE_COUNT] = {
    {"info.hex", "s_axis_info_tdata, one beat a line"},
    {"input.hex", "s_axis_tdata, N/P beats for each frame"},
    {"seeds.hex", "seed_i, every lane for each frame"},
    {"forced.hex",
     "{force_lanes_i, force_level_i (8 bits), force_position_i (16)}; the last line is padding"},
    {"output.hex", "m_axis_tdata, one beat a line"},
    {"status.hex", "for each frame, 32 bits each: {forced entries, faults, cycles, m_axis_tuser}"},
    {"vectors.svh", "The parameters of these vectors"},
    {"files.f", "The sources, in order"},
};

static void print_hex(FILE *file, const uint64_t *words, size_t bits) {
    for (size_t digit = (bits + 3) / 4; digit-- > 0;)
        fprintf(file, "%" PRIx64, pfi_field(words, 4 * digit, 4));
}

typedef struct {
    output_file files[FILE_COUNT];
    force_list forced;
    uint64_t *beat_words;
    uint64_t forced_entries, output_beats;
} writer;

static void write_frame(writer *self, const stimulus *source, const pfi_decoding *result) {
    const pfi_input *frame = source->frame;
    const uint32_t lanes = pfi_decoder_lanes(&frame->decoder),
                   length = pfi_code_length(source->setup->system.link.code);

    for (uint32_t beat = 0; beat < beats_of_frame(&frame->decoder, length); beat++) {
        pack_input_beat(frame, length, beat, self->beat_words);
        print_hex(self->files[INPUT].stream, self->beat_words, input_beat_bits(&frame->decoder));
        fputc('\n', self->files[INPUT].stream);
    }
    for (uint32_t lane = 0; lane < lanes; lane++)
        fprintf(self->files[SEEDS].stream, "%016" PRIx64 "\n", frame->seeds[lane]);
    force_list_fill(&self->forced, frame, source->setup->system.link.code);
    for (size_t k = 0; k < self->forced.count; k++) {
        const uint64_t *entry = force_entry(&self->forced, k);
        print_hex(self->files[FORCED].stream, entry + FORCE_LANES, lanes);
        fprintf(self->files[FORCED].stream, "_%02" PRIx64 "_%04" PRIx64 "\n", entry[FORCE_LEVEL],
                entry[FORCE_POSITION]);
    }
    /* The model's bits go on with those of a CRC, which are not put out. */
    for (size_t beat = 0; beat < output_beats(result->decoded); beat++) {
        fprintf(self->files[OUTPUT].stream, "%02" PRIx64 "\n",
                pfi_field(result->bits, 8 * beat, 8) & pfi_ones(result->decoded - 8 * beat));
    }
    fprintf(self->files[STATUS].stream, "%08zx_%08" PRIx64 "_%08" PRIx64 "_%08x\n",
            self->forced.count, result->faults, result->cycles,
            result->decoded | (result->erased ? USER_ERASED : 0) |
                (result->crc_failed ? USER_CRC_FAILED : 0));
    self->forced_entries += self->forced.count;
    self->output_beats += output_beats(result->decoded);
}

/* Not every simulator looks for a header beside the file that includes it. */
static void write_file_list(FILE *file, const rtl_sources *rtl) {
    string_list folders = {0};
    list_add_all(&folders, "", &rtl->include_folders);
    for (size_t k = 0; k < rtl->files.count; k++)
        list_add_once(&folders, path_folder(rtl->files.files[k].name).text);
    const bool has_headers = rtl->files.count > rtl->hdl.count;
    for (size_t k = 0; has_headers && k < folders.count; k++)
        fprintf(file, "+incdir+%s\n", folders.items[k]);
    for (size_t k = 0; k < rtl->hdl.count; k++) fprintf(file, "%s\n", rtl->hdl.items[k]);
    fputs("polar_vectors_tb.sv\n", file);
    list_free(&folders);
}

static void write_rest(writer *self, const stimulus_setup *setup, uint64_t frames,
                       const rtl_sources *rtl) {
    const pfi_decoder *decoder = &setup->system.decoder;
    const pfi_link *link = &setup->system.link;
    const uint32_t length = pfi_code_length(link->code);
    for (uint32_t beat = 0; beat < beats_of_set(decoder, length); beat++) {
        fprintf(self->files[INFO].stream, "%08" PRIx32 "\n",
                pack_set_beat(decoder, pfi_link_configuration(link), link->code, beat, 0));
    }
    fputs("0\n", self->files[FORCED].stream);
    const struct {
        const char *name;
        uint64_t value;
    } numbers[] = {{"N", decoder->length},
                   {"P", decoder->pes},
                   {"Protect", decoder->protect},
                   {"Scheme", decoder->scheme},
                   {"Schedule", decoder->schedule},
                   {"BeatBits", input_beat_bits(decoder)},
                   {"UserBits", user_bits(decoder)},
                   {"Lanes", pfi_decoder_lanes(decoder)},
                   {"Untimed", setup->timing.untimed},
                   {"Patience", watchdog_cycles(decoder, &setup->timing)},
                   {"Frames", frames},
                   {"ForcedEntries", self->forced_entries},
                   {"OutputBeats", self->output_beats}};
    for (size_t k = 0; k < PFI_COUNT(numbers); k++) {
        fprintf(self->files[HEADER].stream, "localparam int %s = %" PRIu64 ";\n", numbers[k].name,
                numbers[k].value);
    }
    if (length < decoder->length)
        fprintf(self->files[HEADER].stream, "`define POLARFI_BLOCK_LENGTH %u\n", length);
    fprintf(self->files[HEADER].stream, "localparam logic [32:0] Threshold = 33'd%" PRIu64 ";\n",
            stimulus_threshold(setup));
    FOR_EACH_PARAMETER (each) {
        if (each->without != NULL && parameter_is_used(each, decoder))
            fprintf(self->files[HEADER].stream, "`define POLARFI_%s %u\n", each->rtl_name,
                    parameter_value(each, decoder));
    }
    write_file_list(self->files[FILE_LIST].stream, rtl);
}

bool vectors_write(const char *folder, const stimulus_setup *setup, uint64_t frames,
                   const rtl_sources *rtl, pfi_counts *tally, pfi_error *error) {
    writer *self = must_allocate(1, sizeof *self);
    self->beat_words =
        must_allocate(pfi_words(input_beat_bits(&setup->system.decoder)), sizeof *self->beat_words);
    source_set sources = {0};
    sources_add_all(&sources, &rtl->files);
    stimulus source;
    bool ok =
        stimulus_open(&source, setup, error) &&
        rtl_takes_decoder(rtl, &setup->system.decoder, error) &&
        sources_add_shipped(&sources, "polar_vectors_tb.sv", "tb/polar_vectors_tb.sv", error) &&
        sources_write(&sources, folder, error);
    size_t opened = 0;
    while (ok && opened < FILE_COUNT) {
        ok = output_open(&self->files[opened],
                         path_format("%s/%s", folder, file_table[opened].name).text, error);
        if (!ok) break;
        fprintf(self->files[opened].stream, "// %s\n", file_table[opened].comment);
        opened++;
    }
    for (uint64_t index = 0; ok && index < frames; index++) {
        ok = pfi_watch_step(setup->system.watch, "writing frames", index, frames,
                            setup->system.decoder.length, error);
        const pfi_decoding result = stimulus_make(&source, index);
        write_frame(self, &source, &result);
        pfi_counts_add(tally, &(pfi_counts){.trials = 1,
                                            .failures = stimulus_fails(&source, &result),
                                            .faults = result.faults});
    }
    if (ok) write_rest(self, setup, frames, rtl);
    for (size_t k = 0; k < opened; k++) ok = output_close(&self->files[k], ok, error);
    stimulus_close(&source);
    sources_free(&sources);
    free(self->forced.words);
    free(self->beat_words);
    free(self);
    return ok;
}
