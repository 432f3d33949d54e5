// SPDX-License-Identifier: GPL-3.0-or-later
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

static void test_synthetic_trace(void)
{
    g_autofree char *path = qs_test_synthetic_batch_trace();
    g_autofree char *file = g_shell_quote(path);
    g_autoptr(JsonNode) ll = qs_test_cli_json("solve --policy ll --size trace:%s --load 0.8", file);
    g_autoptr(JsonNode) sq = qs_test_cli_json("solve --policy sq --size trace:%s --load 0.8", file);
    qs_assert_close(qs_json_number(ll, "mean_response"), QS_SYNTHETIC_BATCH_LL, 1e-4);
    qs_assert_close(qs_json_number(sq, "mean_response"), QS_SYNTHETIC_BATCH_SQ, 1e-4);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    qs_test_add_rows("/reference", "cli/reference-values.tsv", N_COLUMNS, test_row);
    g_test_add_func("/reference/synthetic-trace", test_synthetic_trace);
    return g_test_run();
}
