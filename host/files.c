#include "host/files.h"

#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_FILE_BYTES = 1 << 30 };

path path_format(const char *format, ...) {
    path result;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

path path_absolute(const char *name) {
    path here;
    if (name[0] == '/' || getcwd(here.text, sizeof here.text) == NULL)
        return path_format("%s", name);
    return path_format("%s/%s", here.text, name);
}

path path_folder(const char *name) {
    const char *slash = strrchr(name, '/');
    if (slash == NULL) return (path){"."};
    return path_format("%.*s", (int)(slash - name) + (slash == name), name);
}

path path_within(const char *folder, const char *name) {
    const path whole =
        name[0] == '/' ? path_format("%s", name) : path_format("%s/%s", folder, name);
    path result = {"/"}, parent;
    for (const char *at = whole.text; *at != '\0'; at += strspn(at, "/")) {
        const path part = path_format("%.*s", (int)strcspn(at, "/"), at);
        at += strlen(part.text);
        if (strcmp(part.text, "..") == 0)
            result =
                path_folder(realpath(result.text, parent.text) != NULL ? parent.text : result.text);
        else if (part.text[0] != '\0' && strcmp(part.text, ".") != 0)
            result = path_format("%s/%s", result.text + (result.text[1] == '\0'), part.text);
    }
    return result;
}

bool has_prefix(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

char *trim(char *text, size_t length) {
    while (length > 0 && isspace((unsigned char)text[length - 1])) length--;
    text[length] = '\0';
    while (isspace((unsigned char)*text)) text++;
    return text;
}

bool path_has_suffix(const char *name, const char *suffix) {
    const size_t length = strlen(name), ending = strlen(suffix);
    return length >= ending && strcasecmp(name + length - ending, suffix) == 0;
}

bool file_exists(const char *name) { return access(name, F_OK) == 0; }

bool is_folder(const char *name) { return file_exists(path_format("%s/", name).text); }

bool is_regular_file(const char *name) {
    struct stat status;
    return stat(name, &status) == 0 && S_ISREG(status.st_mode);
}

void *must_have(void *memory) {
    if (memory != NULL) return memory;
    fputs("polarfi: error: out of memory\n", stderr);
    _exit(PFI_SYSTEM_FAILED);
}

void *must_allocate(size_t count, size_t size) {
    return must_have(pfi_allocate(count, size, NULL));
}
char *must_copy(const char *text) { return must_have(strdup(text)); }

void *must_reserve(void *items, size_t *capacity, size_t count, size_t size) {
    return must_have(pfi_reserve(items, capacity, count, size, NULL));
}

bool cannot(const char *verb, const char *name, pfi_error *error) {
    const bool disk = errno == ENOSPC || errno == EDQUOT || errno == EIO || errno == EFBIG;
    pfi_set_error(error, disk ? PFI_SYSTEM_FAILED : PFI_BAD_INPUT, "cannot %s %s: %s", verb, name,
                  strerror(errno));
    return false;
}

bool make_folders(const char *name, pfi_error *error) {
    path partial = path_format("%s/", name);
    for (char *slash = strchr(partial.text + 1, '/'); slash != NULL;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (!file_exists(partial.text) && mkdir(partial.text, 0777) != 0 && errno != EEXIST) {
            return cannot("create the folder", partial.text, error);
        }
        *slash = '/';
    }
    return file_exists(partial.text) || cannot("use the folder", name, error);
}

static int remove_entry(const char *name, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    remove(name);
    return 0;
}

void remove_tree(const char *name) { nftw(name, remove_entry, 16, FTW_DEPTH | FTW_PHYS); }

bool is_plain_word(const char *text) {
    static const char plain[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_./+-";
    return strspn(text, plain) == strlen(text);
}

static char *read_stream(FILE *file, const char *name, size_t *size, pfi_error *error) {
    char *data = NULL;
    size_t length = 0, capacity = 0;
    do {
        data = must_reserve(data, &capacity, length + BUFSIZ + 1, 1);
        length += fread(data + length, 1, BUFSIZ, file);
    } while (!feof(file) && !ferror(file) && length <= MAX_FILE_BYTES);
    data[length] = '\0';
    if (size != NULL) *size = length;
    if (ferror(file)) cannot("read", name, error);
    else if (length > MAX_FILE_BYTES)
        pfi_set_error(error, PFI_BAD_INPUT, "%s is larger than the limit of %d MiB", name,
                      MAX_FILE_BYTES >> 20);
    else return data;
    free(data);
    return NULL;
}

char *read_file(const char *name, size_t *size, pfi_error *error) {
    FILE *file = fopen(name, "rbe");
    if (file == NULL) {
        cannot("read", name, error);
        return NULL;
    }
    char *data = pfi_text_check_size(file, name, MAX_FILE_BYTES, error)
                     ? read_stream(file, name, size, error)
                     : NULL;
    fclose(file);
    return data;
}
