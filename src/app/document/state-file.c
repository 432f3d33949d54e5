// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/document/state-file.h"

#include "study/project/kept.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#define DOCUMENT "Document"
#define OPTIONS "Options"
#define TRACE_SUFFIX ".jobs"
#define RESULT_SUFFIX ".result"
#define TRIAL_MARKER "on-trial"
#define LOCK_FILE "lock"

static char *slot_path(const char *folder, QsStateSlot slot)
{
    return g_build_filename(folder, slot == QS_STATE_LAST ? "last.ini" : "set-aside.ini", NULL);
}

gboolean qs_state_exists(const char *folder, QsStateSlot slot)
{
    g_autofree char *path = slot_path(folder, slot);

    return g_file_test(path, G_FILE_TEST_EXISTS);
}

gboolean qs_state_claim(const char *folder, int *descriptor)
{
    g_autofree char *path = g_build_filename(folder, LOCK_FILE, NULL);

    g_mkdir_with_parents(folder, 0700);
    *descriptor = g_open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    return *descriptor < 0 || flock(*descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void qs_state_free(QsState *state)
{
    g_clear_pointer(&state->project, qs_project_unref);
    g_free(state->uri);
    g_free(state->name);
    g_free(state->trace_file);
    g_free(state->result_file);
    g_free(state);
}

static gboolean write_whole(const char *path, const char *data, gsize length, GError **error)
{
    return g_file_set_contents_full(path, data, (gssize)length, G_FILE_SET_CONTENTS_CONSISTENT,
                                    0600, error);
}

static gboolean is_written(const char *folder, const char *name)
{
    g_autofree char *path = name ? g_build_filename(folder, name, NULL) : NULL;

    return path && g_file_test(path, G_FILE_TEST_EXISTS);
}

/* Under a new name, so that the last state stays whole until its key file is replaced. */
static gboolean write_part(const char *folder, const char *suffix, GBytes *bytes, char **written,
                           GError **error)
{
    g_autofree char *id = g_uuid_string_random();
    g_autofree char *name = g_strconcat(id, suffix, NULL);
    g_autofree char *path = g_build_filename(folder, name, NULL);

    if (!write_whole(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error))
        return FALSE;
    g_free(*written);
    *written = g_steal_pointer(&name);
    return TRUE;
}

static gboolean write_trace(const char *folder, QsState *state, GError **error)
{
    const QsTrace *trace = qs_project_whole_trace(state->project);

    if (!trace || is_written(folder, state->trace_file))
        return TRUE;
    g_autoptr(GBytes) bytes = qs_trace_encode(trace);
    return write_part(folder, TRACE_SUFFIX, bytes, &state->trace_file, error);
}

static gboolean write_result(const char *folder, QsState *state, GError **error)
{
    const QsKeptResult *kept = qs_project_kept(state->project);

    return !kept || kept->damage || is_written(folder, state->result_file) ||
           write_part(folder, RESULT_SUFFIX, kept->encoded, &state->result_file, error);
}

static void remove_unused(const char *folder, const char *key, const char *suffix,
                          const char *in_use)
{
    g_autofree char *aside_path = slot_path(folder, QS_STATE_SET_ASIDE);
    g_autoptr(GKeyFile) aside = g_key_file_new();
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);

    g_key_file_load_from_file(aside, aside_path, G_KEY_FILE_NONE, NULL);
    g_autofree char *kept = g_key_file_get_string(aside, DOCUMENT, key, NULL);
    for (const char *name; dir && (name = g_dir_read_name(dir));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (g_str_has_suffix(name, suffix) && g_strcmp0(name, in_use) != 0 &&
            g_strcmp0(name, kept) != 0)
            g_remove(path);
    }
}

static char *encode(const QsState *state, gsize *length)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();

    g_key_file_set_boolean(keys, DOCUMENT, "Modified", state->modified);
    if (state->uri)
        g_key_file_set_string(keys, DOCUMENT, "Uri", state->uri);
    if (state->name)
        g_key_file_set_string(keys, DOCUMENT, "Name", state->name);
    if (state->trace_file) {
        g_key_file_set_string(keys, DOCUMENT, "TraceFile", state->trace_file);
        g_key_file_set_string(keys, DOCUMENT, "TraceName",
                              qs_trace_name(qs_project_whole_trace(state->project)));
    }
    if (state->result_file)
        g_key_file_set_string(keys, DOCUMENT, "ResultFile", state->result_file);
    for (gsize i = 0; qs_project_option_at(i); i++) {
        const char *key = qs_project_option_at(i)->key;
        g_autofree char *text = g_variant_print(qs_project_value(state->project, key), TRUE);
        g_key_file_set_string(keys, OPTIONS, key, text);
    }
    return g_key_file_to_data(keys, length, NULL);
}

gboolean qs_state_write(const char *folder, QsState *state, GError **error)
{
    g_autofree char *path = slot_path(folder, QS_STATE_LAST);
    gsize length;

    /* A failure here shows when the file is written. */
    g_mkdir_with_parents(folder, 0700);
    if (!write_trace(folder, state, error) || !write_result(folder, state, error))
        return FALSE;

    g_autofree char *text = encode(state, &length);
    if (!write_whole(path, text, length, error))
        return FALSE;
    if (state->replaces_set_aside) {
        g_autofree char *aside = slot_path(folder, QS_STATE_SET_ASIDE);
        g_remove(aside);
    }
    remove_unused(folder, "TraceFile", TRACE_SUFFIX, state->trace_file);
    remove_unused(folder, "ResultFile", RESULT_SUFFIX, state->result_file);
    return TRUE;
}

static gboolean read_trace(const char *folder, GKeyFile *keys, QsState *state, GError **error)
{
    g_autofree char *name = g_key_file_get_string(keys, DOCUMENT, "TraceName", NULL);

    state->trace_file = g_key_file_get_string(keys, DOCUMENT, "TraceFile", NULL);
    if (!state->trace_file)
        return TRUE;

    g_autoptr(GFile) file = g_file_new_build_filename(folder, state->trace_file, NULL);
    g_autoptr(GBytes) bytes = g_file_load_bytes(file, NULL, NULL, error);
    g_autoptr(QsTrace) trace = bytes ? qs_trace_decode(name ? name : "", bytes, error) : NULL;
    if (trace)
        qs_project_set_trace(&state->project, trace);
    return trace != NULL;
}

static void read_result(const char *folder, GKeyFile *keys, QsState *state)
{
    g_autofree char *name = g_key_file_get_string(keys, DOCUMENT, "ResultFile", NULL);

    if (!name)
        return;
    g_autoptr(GFile) file = g_file_new_build_filename(folder, name, NULL);
    g_autoptr(GBytes) bytes = g_file_load_bytes(file, NULL, NULL, NULL);
    g_autoptr(QsKeptResult) kept = qs_kept_decode(bytes, state->project);
    qs_project_keep(&state->project, kept);
    state->result_file = kept->damage ? NULL : g_steal_pointer(&name);
}

/* An option that another version did not write keeps its initial value, or is migrated. */
static gboolean read_options(GKeyFile *keys, QsState *state, GError **error)
{
    g_autoptr(GVariantDict) changes = g_variant_dict_new(NULL);

    for (gsize i = 0; qs_project_option_at(i); i++) {
        const char *key = qs_project_option_at(i)->key;
        GVariant *initial = qs_project_value(state->project, key);
        g_autofree char *text = g_key_file_get_string(keys, OPTIONS, key, NULL);

        if (!text)
            continue;
        g_autoptr(GVariant) value =
            g_variant_parse(g_variant_get_type(initial), text, NULL, NULL, error);
        if (!value)
            return FALSE;
        if (!g_variant_equal(value, initial))
            g_variant_dict_insert_value(changes, key, value);
    }
    if (!qs_project_apply(&state->project, g_variant_dict_end(changes), error))
        return FALSE;
    g_auto(GStrv) saved = g_key_file_get_keys(keys, OPTIONS, NULL, NULL);
    if (saved)
        qs_project_migrate(&state->project, (const char *const *)saved);
    return TRUE;
}

/* The state is written after each save, so a newer file is not the one that it describes. */
static gboolean file_has_changed(const char *uri, const char *state_path)
{
    g_autofree char *path = uri ? g_filename_from_uri(uri, NULL, NULL) : NULL;
    GStatBuf file, state;

    return path && g_stat(state_path, &state) == 0 &&
           (g_stat(path, &file) != 0 || file.st_mtime > state.st_mtime);
}

QsState *qs_state_read(const char *folder, QsStateSlot slot, GError **error)
{
    g_autofree char *path = slot_path(folder, slot);
    g_autoptr(GKeyFile) keys = g_key_file_new();

    if (!qs_state_exists(folder, slot) ||
        !g_key_file_load_from_file(keys, path, G_KEY_FILE_NONE, error))
        return NULL;

    g_autoptr(QsState) state = g_new0(QsState, 1);
    state->project = qs_project_new();
    state->uri = g_key_file_get_string(keys, DOCUMENT, "Uri", NULL);
    state->name = g_key_file_get_string(keys, DOCUMENT, "Name", NULL);
    state->modified = g_key_file_get_boolean(keys, DOCUMENT, "Modified", NULL) ||
                      file_has_changed(state->uri, path);
    if (!read_trace(folder, keys, state, error) || !read_options(keys, state, error))
        return NULL;
    read_result(folder, keys, state);
    return g_steal_pointer(&state);
}

void qs_state_set_aside(const char *folder)
{
    g_autofree char *last = slot_path(folder, QS_STATE_LAST);
    g_autofree char *aside = slot_path(folder, QS_STATE_SET_ASIDE);

    g_rename(last, aside);
}

gboolean qs_state_begin_trial(const char *folder)
{
    g_autofree char *marker = g_build_filename(folder, TRIAL_MARKER, NULL);

    if (!qs_state_exists(folder, QS_STATE_LAST))
        return TRUE;
    if (g_remove(marker) == 0) {
        qs_state_set_aside(folder);
        return FALSE;
    }
    g_file_set_contents_full(marker, "", 0, G_FILE_SET_CONTENTS_NONE, 0600, NULL);
    return TRUE;
}

void qs_state_end_trial(const char *folder)
{
    g_autofree char *marker = g_build_filename(folder, TRIAL_MARKER, NULL);

    g_remove(marker);
}
