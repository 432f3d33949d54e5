// SPDX-License-Identifier: GPL-3.0-or-later
/* What a release left in its state folder opens whole, for ever. A sample in data/ is never edited
 * or removed. Its jobs are synthetic, and none of its options had its initial value. */
#include "app/document/state-file.h"
#include "support/support.h"

#define N_RELEASED_OPTIONS 64

static const char *sample(const char *name)
{
    return g_test_get_filename(G_TEST_DIST, "app", "data", "state-0.1.0", name, NULL);
}

static QsState *read_state(const char *folder)
{
    g_autoptr(GError) error = NULL;
    QsState *state = qs_state_read(folder, QS_STATE_LAST, &error);

    g_assert_no_error(error);
    g_assert_nonnull(state);
    return state;
}

static GKeyFile *read_keys(void)
{
    GKeyFile *keys = g_key_file_new();

    g_assert_true(g_key_file_load_from_file(keys, sample("last.ini"), G_KEY_FILE_NONE, NULL));
    return keys;
}

static void test_options(void)
{
    g_autoptr(QsState) state = read_state(sample(NULL));
    g_autoptr(GKeyFile) keys = read_keys();
    g_auto(GStrv) options = g_key_file_get_keys(keys, "Options", NULL, NULL);

    g_assert_cmpuint(g_strv_length(options), ==, N_RELEASED_OPTIONS);
    for (char **key = options; *key; key++) {
        g_autofree char *text = g_key_file_get_string(keys, "Options", *key, NULL);
        g_autoptr(GVariant) saved = g_variant_parse(NULL, text, NULL, NULL, NULL);

        if (!qs_project_find_option(*key))
            g_error("The option %s has gone", *key);
        g_assert_cmpvariant(qs_project_value(state->project, *key), saved);
    }
    g_assert_cmpstr(qs_project_text(state->project, "simulation.pace"), ==, "stretched");
}

static void test_document_and_trace(void)
{
    static const double durations[] = {0.25, 1.0 / 3, 7, 0.012, 2.5, 0.75};
    static const double arrivals[] = {0, 0.1, 2.5, 10, 10, 31.125};
    g_autoptr(QsState) state = read_state(sample(NULL));
    const QsTrace *trace = qs_project_whole_trace(state->project);
    const int length = (int)(qs_trace_n_jobs(trace) * sizeof(double));

    g_assert_cmpstr(state->uri, ==, "file:///projects/cluster%20a.queuescope");
    g_assert_cmpstr(state->name, ==, "cluster a.queuescope");
    g_assert_cmpstr(state->trace_file, ==, "988c646d-5429-47f7-a8c9-99ada5619b58.jobs");
    g_assert_cmpstr(qs_trace_name(trace), ==, "synthetic.csv");
    g_assert_cmpmem(qs_trace_durations(trace), length, durations, sizeof durations);
    g_assert_cmpmem(qs_trace_arrivals(trace), length, arrivals, sizeof arrivals);
    g_assert_cmpuint(qs_trace_n_jobs(qs_project_trace(state->project)), ==, 4);
}

/* A state whose file is absent counts as modified anyway, so this copy names no other file. */
static void test_modified(void)
{
    g_autoptr(GKeyFile) keys = read_keys();
    g_autofree char *path = qs_test_scratch_file("last.ini", NULL);
    g_autofree char *folder = g_path_get_dirname(path);

    g_assert_true(g_key_file_remove_key(keys, "Document", "Uri", NULL));
    g_assert_true(g_key_file_remove_key(keys, "Document", "TraceFile", NULL));
    g_assert_true(g_key_file_remove_group(keys, "Options", NULL));
    g_assert_true(g_key_file_save_to_file(keys, path, NULL));

    g_autoptr(QsState) state = read_state(folder);
    g_assert_true(state->modified);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/released-state/options", test_options);
    g_test_add_func("/released-state/document-and-trace", test_document_and_trace);
    g_test_add_func("/released-state/modified", test_modified);
    return g_test_run();
}
