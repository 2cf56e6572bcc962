/* Sends one payload through the (1024, 523) code of 5G NR with its CRC11, decodes it with a list of
 * 8, and then measures the error rate. */
#include <polarfi/polarfi.h>

#include <inttypes.h>
#include <stdio.h>

enum { N = 1024, K = 523, PAYLOAD = K - 11 };

static bool describe(pfi_codec *codec, pfi_error *error) {
    pfi_code *code = pfi_code_construct_5g(N, K, error);
    const bool ok = code != NULL && pfi_codec_set_code(codec, code, error) &&
                    pfi_codec_set(codec, PFI_CODEC_LIST, 8, error) &&
                    pfi_codec_set(codec, PFI_CODEC_CRC, 11, error) &&
                    pfi_codec_set(codec, PFI_CODEC_EBN0, 1.5, error);
    pfi_code_destroy(code);
    return ok;
}

static bool send_one(pfi_codec *codec, pfi_error *error) {
    const uint64_t payload[PAYLOAD / 64] = {0xC0FFEE};
    uint64_t codeword[N / 64], decoded[PAYLOAD / 64];
    double received[N];
    int8_t llrs[N];
    uint32_t word = 0;
    if (!pfi_codec_configuration_word(codec, &word, error) ||
        !pfi_codec_encode(codec, payload, PAYLOAD, codeword, N, error))
        return false;

    /* Your channel goes here. This one gives every 23rd symbol the wrong sign. */
    for (size_t k = 0; k < N; k++)
        received[k] = (pfi_bit(codeword, k) ? -1 : 1) * (k % 23 == 0 ? -0.5 : 1);

    if (!pfi_codec_quantize(codec, received, llrs, N, error) ||
        !pfi_codec_decode(codec, llrs, N, decoded, PAYLOAD, error))
        return false;
    printf("configuration word %" PRIu32 ", Q = %g, gain %g\n", word,
           pfi_codec_get(codec, PFI_CODEC_Q), pfi_codec_get(codec, PFI_CODEC_GAIN));
    printf("decoded %" PRIx64 " in %" PRId64 " cycles, and its CRC %s\n", decoded[0],
           pfi_codec_count(codec, PFI_CODEC_CYCLES),
           pfi_codec_count(codec, PFI_CODEC_CRC_FAILED) != 0 ? "fails" : "holds");
    return true;
}

static bool measure(pfi_codec *codec, pfi_error *error) {
    const pfi_run run = {.max_frames = 10000, .threads = 2};
    if (!pfi_codec_run(codec, PFI_CODEC_FAST_ENGINE, 1, &run, error)) return false;
    printf("%" PRId64 " frames, %" PRId64 " errors, %" PRId64 " undetected\n",
           pfi_codec_count(codec, PFI_CODEC_FRAMES), pfi_codec_count(codec, PFI_CODEC_ERRORS),
           pfi_codec_count(codec, PFI_CODEC_UNDETECTED));
    return true;
}

int main(void) {
    pfi_error error;
    pfi_codec *codec = pfi_codec_create(&error);
    const bool ok = codec != NULL && describe(codec, &error) && send_one(codec, &error) &&
                    measure(codec, &error);
    pfi_codec_destroy(codec);
    if (!ok) fprintf(stderr, "%s\n", error.message);
    return ok ? 0 : 1;
}
