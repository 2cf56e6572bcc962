/* The table of the core's parameters. The tools' arguments, the keys of results, titles and replay
 * commands are all made from it. */
#ifndef POLARFI_HOST_PARAMETERS_H
#define POLARFI_HOST_PARAMETERS_H

#include "base/system.h"
#include "host/rtl_sources.h"

/* Where a parameter has a meaning, in the order in which a title tells of them. */
typedef enum { OF_LISTS, OF_SOFT_POINTS, OF_ALL_POINTS, OF_SCHEDULES, OF_HARDWARE } parameter_scope;

typedef struct {
    const char *rtl_name;
    const char *key; /* in results; an option that sweeps it names this too */
    size_t offset;   /* in a pfi_decoder */
    unsigned usual;  /* the RTL's default */
    parameter_scope scope;
    const char *label;        /* what stands before its value in a title; NULL to leave it out */
    const char *const *names; /* of its values, or NULL for a number */
    /* For a parameter that a user's RTL may lack: what such RTL is told, and the lowest format of
     * results that can tell of it. It is passed to the tools only while it is in use. */
    const char *without;
    unsigned format;
    /* The same for a value that is newer than its parameter, and that RTL knows by this name. */
    struct {
        unsigned value, format;
        const char *rtl_name, *without;
    } newer;
} core_parameter;

/* Each list ends in NULL. */
extern const core_parameter core_parameters[];
extern const char *const scheme_names[], *const schedule_names[], *const guard_names[];

#define FOR_EACH_PARAMETER(each) \
    for (const core_parameter *(each) = core_parameters; (each)->rtl_name != NULL; (each)++)

pfi_decoder usual_decoder(void);
unsigned parameter_value(const core_parameter *self, const pfi_decoder *decoder);
bool parameter_is_used(const core_parameter *self, const pfi_decoder *decoder);
/* The lowest format of results that can tell of its value. */
unsigned parameter_format(const core_parameter *self, const pfi_decoder *decoder);

/* Such as ", protect = 2, dup". */
phrase parameters_title(const pfi_decoder *decoder, parameter_scope scope);

/* For an error about a decoder's top that is missing. */
#define ANY_DESIGN_ADVICE \
    "Any other design takes `polarfi upsets --top MODULE --waveform FILE`, with a waveform from " \
    "its own testbench, and `polarfi area --top MODULE`"

/* Refuses a decoder for RTL that lacks a parameter of it. */
bool rtl_takes_decoder(const rtl_sources *rtl, const pfi_decoder *decoder, pfi_error *error);

#endif
