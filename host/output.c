#include "host/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#include <unistd.h>

enum { MAX_LINKS = 40 };

static bool is_standard_output(const char *name) {
    return name == NULL || strcmp(name, "-") == 0 || strcmp(name, "/dev/stdout") == 0;
}

typedef struct {
    path name;
    bool in_place;  /* a device, a pipe or an open file cannot be replaced, only written to */
    int descriptor; /* of this process, as in /dev/fd/1; or -1 */
} destination;

/* Through a link, the file behind it is replaced. */
static destination follow_links(const char *name) {
    destination found = {path_format("%s", name), false, -1};
    for (int step = 0; step < MAX_LINKS; step++) {
        path folder, target = {""};
        if (realpath(path_folder(found.name.text).text, folder.text) == NULL ||
            readlink(found.name.text, target.text, PATH_MAX) < 0)
            break;
        if (has_prefix(folder.text, "/proc/") && path_has_suffix(folder.text, "/fd")) {
            found.in_place = true;
            if (has_prefix(folder.text, path_format("/proc/%ld/", (long)getpid()).text))
                found.descriptor = (int)strtol(basename(found.name.text), NULL, 10);
            break;
        }
        found.name =
            target.text[0] == '/' ? target : path_format("%s/%s", folder.text, target.text);
    }
    struct stat status;
    found.in_place = found.in_place || (stat(name, &status) == 0 && !S_ISREG(status.st_mode));
    return found;
}

static void copy_permissions(int descriptor, const char *name, const struct stat *old) {
    static const char access_list[] = "system.posix_acl_access";
    const bool same_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                            fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    char entries[BUFSIZ];
    const ssize_t size = getxattr(name, access_list, entries, sizeof entries);
    if (size > 0) fsetxattr(descriptor, access_list, entries, (size_t)size, 0);
    else fremovexattr(descriptor, access_list);
    /* Another group gets no more than everyone has. */
    const mode_t allowed = same_group ? 0777 : 0707 | (old->st_mode & 0007) << 3;
    fchmod(descriptor, old->st_mode & allowed);
}

static int open_temporary(output_file *file) {
    /* Machines that share a folder may use the same thread number. */
    char host[64] = "";
    gethostname(host, sizeof host - 1);
    const path folder = path_folder(file->name.text);
    file->temporary = path_format("%s/.polarfi-%s-%ld-%p.tmp", folder.text, host,
                                  syscall(SYS_gettid), (void *)file);
    unlink(file->temporary.text);
    struct stat old;
    const bool replaces = stat(file->name.text, &old) == 0;
    if (!replaces && errno != ENOENT) return -1;
    const mode_t mode = replaces ? 0600 : 0666;
    int descriptor = open(folder.text, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
    file->unnamed = descriptor >= 0;
    if (!file->unnamed)
        descriptor = open(file->temporary.text, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
    if (descriptor >= 0 && replaces) copy_permissions(descriptor, file->name.text, &old);
    return descriptor;
}

bool output_open(output_file *file, const char *name, pfi_error *error) {
    *file = (output_file){.stream = stdout, .name = {"standard output"}};
    if (is_standard_output(name)) return true;
    const destination found = follow_links(name);
    if (found.descriptor == STDOUT_FILENO) return true;
    file->name = found.name;
    const int descriptor = found.descriptor >= 0 ? fcntl(found.descriptor, F_DUPFD_CLOEXEC, 0)
                           : found.in_place      ? open(name, O_WRONLY | O_APPEND | O_CLOEXEC)
                                                 : open_temporary(file);
    file->stream = descriptor >= 0 ? fdopen(descriptor, "wb") : NULL;
    if (file->stream != NULL) return true;
    cannot("write", name, error);
    if (descriptor >= 0) close(descriptor);
    return false;
}

static bool put_on_disk(const output_file *file) {
    const int descriptor = fileno(file->stream);
    return fsync(descriptor) == 0 &&
           (!file->unnamed || linkat(AT_FDCWD, path_format("/proc/self/fd/%d", descriptor).text,
                                     AT_FDCWD, file->temporary.text, AT_SYMLINK_FOLLOW) == 0);
}

bool output_close(output_file *file, bool keep, pfi_error *error) {
    const bool renames = file->temporary.text[0] != '\0';
    bool ok = keep && fflush(file->stream) == 0 && !ferror(file->stream) &&
              (!renames || put_on_disk(file));
    if (file->stream != stdout) ok = fclose(file->stream) == 0 && ok;
    if (ok && renames) ok = rename(file->temporary.text, file->name.text) == 0;
    if (keep && !ok)
        pfi_set_error(error, PFI_SYSTEM_FAILED, "cannot write %s: %s", file->name.text,
                      strerror(errno));
    if (!ok && renames) unlink(file->temporary.text);
    return ok;
}

bool output_check(const char *name, pfi_error *error) {
    /* Opening a pipe would wait for its reader, and closing it end that. */
    if (is_standard_output(name) || (follow_links(name).in_place && !is_folder(name))) return true;
    output_file file;
    if (!output_open(&file, name, error)) return false;
    output_close(&file, false, error);
    return true;
}

bool write_file(const char *name, const void *data, size_t size, pfi_error *error) {
    output_file file;
    if (!output_open(&file, name, error)) return false;
    fwrite(data, 1, size, file.stream);
    return output_close(&file, true, error);
}

bool copy_file(const char *from, const char *to, pfi_error *error) {
    size_t size = 0;
    char *data = read_file(from, &size, error);
    const bool ok = data != NULL && write_file(to, data, size, error);
    free(data);
    return ok;
}
