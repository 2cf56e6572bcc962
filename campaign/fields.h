/* A table of fields ties a struct to its JSON. It is the one place where stored results are read,
 * checked, written and compared. */
#ifndef POLARFI_CAMPAIGN_FIELDS_H
#define POLARFI_CAMPAIGN_FIELDS_H

#include "campaign/json.h"
#include "host/sources.h"

typedef enum {
    FIELD_COUNT, /* an unsigned integer of 4 or 8 bytes */
    FIELD_NAME,  /* an enum, stored by its name; the value past the names is null, as is an empty
                    name */
    FIELD_REAL,  /* a double from `least`; NaN is null */
    FIELD_LOG10, /* a double; minus infinity is null */
    FIELD_FLAG,
    FIELD_TEXT, /* a char * that the struct owns; NULL is null */
    FIELD_NULL,
    FIELD_INDEX,   /* a uint64_t; NO_INDEX is null */
    FIELD_ROWS,    /* a row_list that the struct owns; its role is that of its length */
    FIELD_PRESENCE /* a bool: whether the row has the key, which another field reads and writes */
} field_type;

#define NO_INDEX UINT64_MAX

typedef struct {
    void *items;
    size_t count;
} row_list;

/* These are bits, so that a set of them is a number. */
typedef enum {
    ROLE_SETTING = 1,   /* what was asked for */
    ROLE_ORIGIN = 2,    /* the tools and sources that did it */
    ROLE_PREPARED = 4,  /* worked out once for all shards */
    ROLE_REFERENCE = 8, /* the same, and the verdict rests on it, so a merge works it out again */
    ROLE_SHARD = 16,    /* this shard's own: its place, its counts, and what follows from those */
    ROLE_VERDICT = 32,  /* told even of a point that could not be run */
    ROLES_OF_A_POINT = ROLE_SETTING | ROLE_ORIGIN | ROLE_PREPARED | ROLE_REFERENCE,
    ALL_ROLES = 63
} field_role;

typedef enum {
    REQUIRED,
    OPTIONAL, /* may be missing when read, and then the struct keeps what it had */
    IF_SET    /* the same, and it is not written if it is 0 or null */
} field_presence;

/* A table ends with a NULL key. */
typedef struct field {
    const char *key;
    size_t offset, size;
    size_t base; /* of the struct that the offset and `applies` are about, within the owner */
    field_type type;
    field_role role;
    field_presence presence;
    bool (*applies)(const void *owner); /* NULL for always; it may look at earlier fields */
    double most;                        /* of a count or a real; 0 for no limit */
    const char *const *names;
    const struct field *row_fields;
    size_t row_size;
    double least;       /* of a real */
    bool is_read_first; /* so that earlier fields may look at it too */
} field;

#define FIELD(owner, member, name, ...) \
    { \
        .key = name, .offset = offsetof(owner, member), .size = sizeof(((owner *)0)->member), \
        .type = __VA_ARGS__ \
    }

/* Moves the keys that it knows from `row` into `owner`. */
bool fields_read(const field *table, json_t *row, void *owner, pfi_error *error);
json_t *fields_write(const field *table, const void *owner, unsigned roles);

void field_write(const field *which, const void *owner, unsigned roles, json_t *row);

/* Of a count, a name or a real. */
double field_number(const field *which, const void *owner);
void field_set_number(const field *which, void *owner, double number);

bool field_applies(const field *which, const void *owner);

/* The first field in which they differ, or NULL. References may differ by rounding. */
const field *fields_differ(const field *table, const void *a, const void *b, unsigned roles);

/* As JSON, for a message. */
phrase field_text(const field *which, const void *owner);
digest fields_digest(const field *table, const void *owner, unsigned roles);

/* For a struct that was copied byte by byte, and for one that is to go. */
void fields_copy_owned(const field *table, void *owner);
void fields_free_owned(const field *table, void *owner);

#endif
