#include "files/syntax/names.h"

#include "base/error.h"

#include <ctype.h>

/* infoSet and INFO_SET both have the parts "info" and "set". */
static size_t part_length(const char *text, const char *end) {
    const char *at = text;
    while (at < end && isupper((unsigned char)*at)) at++;
    while (at < end && islower((unsigned char)*at)) at++;
    return (size_t)(at - text);
}

static pfi_role role_of_part(const char *text, size_t length) {
    static const char *const words[] = {
        [PFI_ROLE_DATA] = ("a f i q data flag flags list mask order pattern reliability seq "
                           "sequence set use vector"),
        [PFI_ROLE_CHANNELS] =
            "ch channel channels idx index indexes indices pos position positions",
        [PFI_ROLE_RANKS] = "rank ranks",
        [PFI_ROLE_SCORES] = "bhattacharyya capacity llr metric pe score scores weight weights z",
        [PFI_ROLE_INFO] = "info infobits information infoset nonfrozen unfrozen",
        [PFI_ROLE_FROZEN] = "frozen frozenbits frozenset frz"};
    pfi_role role = PFI_ROLE_FROZEN;
    while (role != PFI_ROLE_NONE && !pfi_is_among(text, length, words[role])) role--;
    return role;
}

pfi_role pfi_role_of(const pfi_token *first, const pfi_token *end) {
    pfi_role role = PFI_ROLE_NONE;
    bool negated = false;
    for (const pfi_token *token = first; token < end; token++) {
        const char *stop = token->text + token->length;
        for (const char *at = token->text; at < stop;) {
            const size_t length = part_length(at, stop);
            pfi_role of_part = role_of_part(at, length);
            if (negated && of_part == PFI_ROLE_FROZEN) of_part = PFI_ROLE_INFO;
            if (pfi_names_polarity(of_part) && pfi_names_polarity(role) && of_part != role)
                return PFI_ROLE_DATA;
            if (of_part > role) role = of_part;
            if (length > 0) negated = pfi_is_among(at, length, "non not");
            at += length > 0 ? length : 1;
        }
    }
    return role;
}

pfi_key pfi_key_of(const pfi_token *token) {
    static const char *const words[] = {
        [PFI_KEY_LENGTH] = "n block_length blocklength code_length codelength codeword_length",
        [PFI_KEY_LENGTH_OR_LEVELS] = "",
        [PFI_KEY_INFO_BITS] = "k dimension info_length message_length num_info_bits",
        [PFI_KEY_SIZE] = "count entries len length size",
        [PFI_KEY_SETTING] = ("crc delta depth design_snr eb/n0 eb/no ebn0 ebno epsilon es/n0 esn0 "
                             "figure l p protect r rate "
                             "release rev revision run seed sigma snr snr_db table version width")};
    if (!pfi_is_word(token)) return PFI_KEY_NONE;
    if (token->length == 1 && *token->text == 'n') return PFI_KEY_LENGTH_OR_LEVELS;
    pfi_key key = PFI_KEY_SETTING;
    while (key != PFI_KEY_NONE && !pfi_token_among(token, words[key])) key--;
    /* Within a sentence it may be the size of anything. */
    return key == PFI_KEY_SIZE && !pfi_starts_line(token) ? PFI_KEY_SETTING : key;
}
