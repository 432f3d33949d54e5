// SPDX-License-Identifier: GPL-3.0-or-later
/* g_file_replace_contents() is not enough here: it writes in place through links, and it moves a
 * half-written file over the old one when the disk fills. g_file_set_contents_full() replaces links
 * and pipes. */
#include "plot/export/save.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define MAX_LINKS 40

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static char *follow_links(const char *path)
{
    char *current = g_strdup(path);
    for (int i = 0; i < MAX_LINKS; i++) {
        g_autofree char *target = g_file_read_link(current, NULL);
        if (!target)
            break;
        g_autofree char *folder = g_path_get_dirname(current);
        g_free(current);
        current =
            g_path_is_absolute(target) ? g_strdup(target) : g_build_filename(folder, target, NULL);
    }
    return current;
}

static gboolean write_all(int descriptor, GBytes *bytes)
{
    gsize left = 0;
    const char *data = g_bytes_get_data(bytes, &left);
    while (left > 0) {
        const gssize written = write(descriptor, data, left);
        if (written < 0 && errno != EINTR)
            return FALSE;
        data += MAX(written, 0);
        left -= MAX(written, 0);
    }
    return TRUE;
}

/* Closes the descriptor, and returns 0 or the first errno. */
static int write_and_close(int descriptor, GBytes *bytes)
{
    /* Pipes and devices cannot be synchronised, and say EINVAL. */
    const gboolean done =
        write_all(descriptor, bytes) && (g_fsync(descriptor) == 0 || errno == EINVAL);
    const int number = done ? 0 : errno;
    return close(descriptor) != 0 && done ? errno : number;
}

/* Returns 0 or an errno. */
static int replace_regular(const char *path, const GStatBuf *old, GBytes *bytes)
{
    g_autofree char *target = follow_links(path);
    g_autofree char *folder = g_path_get_dirname(target);
    g_autofree char *draft = g_build_filename(folder, ".queuescope-XXXXXX", NULL);

    const int descriptor = g_mkstemp_full(draft, O_WRONLY | O_CLOEXEC, old ? 0600 : 0666);
    if (descriptor < 0)
        return errno;
    /* Some file systems have no permissions to set, which is no reason to lose the work. */
    if (old)
        (void)fchmod(descriptor, old->st_mode & 0777);
    int number = write_and_close(descriptor, bytes);
    if (number == 0 && g_rename(draft, target) != 0)
        number = errno;
    if (number != 0)
        g_unlink(draft);
    return number;
}

static gboolean save_local(const char *path, GBytes *bytes, GError **error)
{
    GStatBuf old;
    int number = 0;

    if (g_stat(path, &old) != 0) {
        number = errno == ENOENT ? replace_regular(path, NULL, bytes) : errno;
    } else if (S_ISREG(old.st_mode)) {
        number = g_access(path, W_OK) == 0 ? replace_regular(path, &old, bytes) : errno;
    } else {
        /* A pipe or a device is written to, never replaced. */
        const int descriptor = g_open(path, O_WRONLY | O_CLOEXEC, 0);
        number = descriptor < 0 ? errno : write_and_close(descriptor, bytes);
    }
    if (number != 0)
        g_set_error_literal(error, G_IO_ERROR, g_io_error_from_errno(number), g_strerror(number));
    return number == 0;
}

static gboolean save_remote(GFile *file, GBytes *bytes, GCancellable *cancellable, GError **error)
{
    g_autoptr(GFileOutputStream) opened =
        g_file_replace(file, NULL, FALSE, G_FILE_CREATE_NONE, cancellable, error);
    if (!opened)
        return FALSE;

    GOutputStream *stream = G_OUTPUT_STREAM(opened);
    if (g_output_stream_write_all(stream, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                                  NULL, cancellable, error))
        return g_output_stream_close(stream, cancellable, error);

    /* A cancelled close abandons the new file. */
    g_autoptr(GCancellable) abandon = g_cancellable_new();
    g_cancellable_cancel(abandon);
    g_output_stream_close(stream, abandon, NULL);
    return FALSE;
}

gboolean qs_save_bytes(GFile *file, GBytes *bytes, GCancellable *cancellable, GError **error)
{
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return FALSE;

    g_autoptr(GError) cause = NULL;
    if (g_file_is_native(file) ? save_local(g_file_peek_path(file), bytes, &cause)
                               : save_remote(file, bytes, cancellable, &cause))
        return TRUE;

    g_autofree char *name = g_file_get_parse_name(file);
    g_set_error(error, cause->domain, cause->code, _("Could not write “%s”: %s."), name,
                cause->message);
    return FALSE;
}
