/* Sends a block of 5G NR's downlink control information, tries two RNTIs on what arrives, and then
 * measures the block error rate. */
#include <polarfi/polarfi.h>

#include <inttypes.h>
#include <stdio.h>

enum { A = 40, E = 216, RNTI = 17921 };

static bool send(pfi_codec *codec, double *received, pfi_error *error) {
    const uint64_t payload = 0xC0FFEE;
    uint64_t sent[(E + 63) / 64];
    if (!pfi_codec_set_block(codec, PFI_NR_DCI, A, E, RNTI, error) ||
        !pfi_codec_encode(codec, &payload, A, sent, E, error))
        return false;

    /* Your channel goes here. This one gives every 11th symbol the wrong sign. */
    for (size_t k = 0; k < E; k++) received[k] = (pfi_bit(sent, k) ? -1 : 1) * (k % 11 ? 1 : -0.5);
    return true;
}

static bool receive(pfi_codec *codec, const double *received, uint32_t rnti, pfi_error *error) {
    uint64_t payload = 0;
    uint32_t word = 0;
    if (!pfi_codec_set_block(codec, PFI_NR_DCI, A, E, rnti, error) ||
        !pfi_codec_configuration_word(codec, &word, error) ||
        !pfi_codec_decode_block(codec, received, E, &payload, A, error))
        return false;
    printf("RNTI %" PRIu32 ", N = %" PRIu32 ", configuration word %08" PRIx32 ": ", rnti,
           pfi_codec_frame_length(codec), word);
    if (pfi_codec_count(codec, PFI_CODEC_CRC_FAILED) != 0) puts("the CRC fails");
    else printf("decoded %" PRIx64 "\n", payload);
    return true;
}

static bool measure(pfi_codec *codec, pfi_error *error) {
    if (!pfi_codec_set(codec, PFI_CODEC_EBN0, 2, error) ||
        !pfi_codec_run(codec, PFI_CODEC_FAST_ENGINE, 1, &(pfi_run){.max_frames = 2000}, error))
        return false;
    printf("%" PRId64 " blocks, %" PRId64 " errors\n", pfi_codec_count(codec, PFI_CODEC_FRAMES),
           pfi_codec_count(codec, PFI_CODEC_ERRORS));
    return true;
}

int main(void) {
    pfi_error error;
    double received[E];
    pfi_codec *codec = pfi_codec_create(&error);
    const bool ok = codec != NULL && send(codec, received, &error) &&
                    receive(codec, received, RNTI + 1, &error) &&
                    receive(codec, received, RNTI, &error) && measure(codec, &error);
    pfi_codec_destroy(codec);
    if (!ok) fprintf(stderr, "%s\n", error.message);
    return ok ? 0 : 1;
}
