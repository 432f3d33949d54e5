/* The command line against right answers that were computed apart from it. */
#include "support/support.h"

#define SHARED_PREFIX "../shared/"
#define REAL_TRACE "traces/kit-fh2.txt"

typedef enum {
    GROUP,
    ARGUMENTS,
    FIELD,
    VALUE,
    TOLERANCE,
    N_COLUMNS,
} Column;

/* Neighbouring rows often share their command. */
static char *last_words;
static JsonNode *last_result;

static void test_row(gconstpointer data)
{
    const char *const *row = data;
    g_autoptr(GString) words = g_string_new(row[ARGUMENTS]);
    if (strstr(words->str, SHARED_PREFIX)) {
        g_autofree char *path = qs_test_shared_file(REAL_TRACE);
        if (!path)
            return;
        g_autofree char *quoted = g_shell_quote(path);
        g_assert_cmpuint(g_string_replace(words, SHARED_PREFIX REAL_TRACE, quoted, 0), ==, 1);
    }

    g_test_message("%s: %s", words->str, row[FIELD]);
    if (g_strcmp0(words->str, last_words) != 0) {
        g_clear_pointer(&last_result, json_node_unref);
        g_free(last_words);
        last_words = g_strdup(words->str);
        last_result = qs_test_cli_json("%s", words->str);
    }
    qs_assert_close(qs_json_number(last_result, row[FIELD]), g_ascii_strtod(row[VALUE], NULL),
                    g_ascii_strtod(row[TOLERANCE], NULL));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_autofree char *text = NULL;
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "cli", "reference-values.tsv", NULL);
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));

    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
    for (guint i = 1; lines[i]; i++) {
        char **row = g_strsplit(lines[i], "\t", -1);
        g_assert_cmpuint(g_strv_length(row), ==, N_COLUMNS);
        g_autofree char *name = g_strdup_printf("/reference/%s/line-%u", row[GROUP], i + 1);
        g_test_add_data_func_full(name, row, test_row, (GDestroyNotify)g_strfreev);
    }
    return g_test_run();
}
