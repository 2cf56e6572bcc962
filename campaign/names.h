/* The names of choices, as results and options spell them. Each list ends in NULL. */
#ifndef POLARFI_CAMPAIGN_NAMES_H
#define POLARFI_CAMPAIGN_NAMES_H

typedef enum { ENGINE_FAST, ENGINE_MODEL, ENGINE_RARE, ENGINE_RTL } engine_id;
typedef enum { STIMULUS_RANDOM, STIMULUS_RARE } stimulus_id;
typedef enum { CONSTRUCTION_Z, CONSTRUCTION_5G, CONSTRUCTION_UNSAID } construction_id;
typedef enum { REFERENCE_MODEL, REFERENCE_CLEAN, REFERENCE_UNSAID } reference_id;

extern const char *const engine_names[];
extern const char *const channel_names[];
extern const char *const crc_names[];
extern const char *const stimulus_names[];
extern const char *const construction_names[];
extern const char *const upset_names[];
extern const char *const reference_names[];
extern const char *const phase_names[];

#endif
