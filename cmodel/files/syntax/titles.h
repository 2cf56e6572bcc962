/* Lines that hold no entries. Each of their numbers is a fact, a setting, part of a sentence, or
 * else loose; and a loose one must turn out not to be a channel. */
#ifndef POLARFI_FILES_SYNTAX_TITLES_H
#define POLARFI_FILES_SYNTAX_TITLES_H

#include "files/syntax/sheet.h"

/* Whether the number is the whole value of a known key, as in "N = 64" or "seed 7". */
bool pfi_is_keyed(const pfi_token *number);
const pfi_token *pfi_key_before(const pfi_token *number);

/* Whether the number is part of "at 12:30", or of the time after a date. */
bool pfi_is_time(const pfi_token *number);

/* As in "(64, 24)" or "[64, 24, 8]". */
bool pfi_opens_code_size(const pfi_token *open);
void pfi_state_code_size(pfi_facts *facts, const pfi_token *open);

/* Several flags, and not a round number. */
bool pfi_is_flag_string(const pfi_token *token);

/* Whether a line that begins so is meant as data, even if with a flaw, such as "27*". */
bool pfi_begins_as_data(const pfi_token *first);

bool pfi_take_title_token(pfi_sheet *sheet, const pfi_token *token, pfi_error *error);

/* Takes all from `first` to before `end` as titles, or refuses a line. */
bool pfi_take_titles(pfi_sheet *sheet, const pfi_token *first, const pfi_token *end,
                     pfi_error *error);

/* Takes N and K from the comments above the first token. */
void pfi_take_remarks(pfi_sheet *sheet, const pfi_tokens *tokens);

#endif
