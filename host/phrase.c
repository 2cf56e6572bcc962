#include "host/phrase.h"

#include <regex.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define ADD_ARGUMENTS(text) \
    const size_t used = strlen(text); \
    va_list arguments; \
    va_start(arguments, format); \
    vsnprintf((text) + used, sizeof(text) - used, format, arguments); \
    va_end(arguments)

phrase phrase_of(const char *format, ...) {
    phrase made;
    made.text[0] = '\0';
    ADD_ARGUMENTS(made.text);
    return made;
}

void phrase_add(phrase *self, const char *format, ...) { ADD_ARGUMENTS(self->text); }

void phrase_list(phrase *self, const char *format, ...) {
    if (self->text[0] != '\0') phrase_add(self, ", ");
    ADD_ARGUMENTS(self->text);
}

bool text_matches(const char *text, const char *pattern) {
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) != 0) return false;
    const bool found = regexec(&compiled, text, 0, NULL, 0) == 0;
    regfree(&compiled);
    return found;
}
