// SPDX-License-Identifier: GPL-3.0-or-later
/* Scripts written against a release keep working. released.tsv holds what the command line printed
 * at commit deb16eb: every exit code, field and value there must still come. Fields may be added
 * and sentences reworded. A recorded value changes only when it is shown to be wrong. */
#include "model/number.h"
#include "support/support.h"

#include <glib/gstdio.h>

#define VALUE_TOLERANCE 1e-9
/* An error estimate is a difference of near-equal numbers, so rounding moves it more. */
#define ESTIMATE_TOLERANCE 0.01
#define ROUNDING_ERROR 1e-10

typedef enum {
    ARGUMENTS,
    EXIT_CODE,
    OUTPUT, /* with \n between its lines */
    N_COLUMNS,
} Column;

static void assert_same_number(const char *name, double got, double want)
{
    const gboolean estimate = g_str_has_suffix(name, "error_estimate");
    if (!estimate || MAX(got, want) > ROUNDING_ERROR)
        qs_assert_close_at(__FILE__, __LINE__, name, got, want,
                           estimate ? ESTIMATE_TOLERANCE : VALUE_TOLERANCE);
}

static void assert_same_text(const char *name, const char *got, const char *want)
{
    double number = 0;
    if (qs_number_parse(want, &number))
        assert_same_number(name, g_ascii_strtod(got, NULL), number);
    else if (strchr(want, ' '))
        g_assert_cmpstr(got, !=, "");
    else
        g_assert_cmpstr(got, ==, want);
}

static gboolean is_number(JsonNode *node)
{
    const GType type = json_node_get_value_type(node);
    return type == G_TYPE_INT64 || type == G_TYPE_DOUBLE;
}

/* More of them may follow those of the release. */
static gboolean lists_examples(JsonArray *rows)
{
    JsonNode *first = json_array_get_length(rows) > 0 ? json_array_get_element(rows, 0) : NULL;
    return first && JSON_NODE_HOLDS_OBJECT(first) &&
           json_object_has_member(json_node_get_object(first), "title");
}

static void assert_keeps(const char *name, JsonNode *got, JsonNode *want)
{
    if (!got || (is_number(want) ? !is_number(got)
                                 : json_node_get_value_type(got) != json_node_get_value_type(want)))
        g_error("%s is gone, or has another type", name);

    if (JSON_NODE_HOLDS_OBJECT(want)) {
        g_autoptr(GList) keys = json_object_get_members(json_node_get_object(want));
        for (const GList *key = keys; key; key = key->next)
            assert_keeps(key->data, json_object_get_member(json_node_get_object(got), key->data),
                         json_object_get_member(json_node_get_object(want), key->data));
    } else if (JSON_NODE_HOLDS_ARRAY(want)) {
        JsonArray *items = json_node_get_array(got), *wanted = json_node_get_array(want);
        if (g_str_equal(name, "warnings") || lists_examples(wanted))
            g_assert_cmpuint(json_array_get_length(items), >=, json_array_get_length(wanted));
        else
            g_assert_cmpuint(json_array_get_length(items), ==, json_array_get_length(wanted));
        for (guint i = 0; i < json_array_get_length(wanted); i++)
            assert_keeps(name, json_array_get_element(items, i), json_array_get_element(wanted, i));
    } else if (is_number(want)) {
        assert_same_number(name, json_node_get_double(got), json_node_get_double(want));
    } else if (json_node_get_value_type(want) == G_TYPE_STRING) {
        assert_same_text(name, json_node_get_string(got), json_node_get_string(want));
    } else {
        g_assert_true(json_node_equal(got, want));
    }
}

/* A script may count the columns, so new ones go at the end. */
static void assert_keeps_csv(char *got, const char *want)
{
    g_auto(GStrv) lines = g_strsplit(g_strchomp(got), "\n", -1);
    g_auto(GStrv) wanted_lines = g_strsplit(want, "\\n", -1);
    g_auto(GStrv) headings = g_strsplit(wanted_lines[0], ",", -1);
    g_assert_cmpuint(g_strv_length(lines), ==, g_strv_length(wanted_lines));
    for (gsize i = 0; lines[i]; i++) {
        g_auto(GStrv) cells = g_strsplit(lines[i], ",", -1);
        g_auto(GStrv) wanted = g_strsplit(wanted_lines[i], ",", -1);
        g_assert_cmpuint(g_strv_length(cells), >=, g_strv_length(headings));
        for (gsize j = 0; headings[j]; j++)
            assert_same_text(headings[j], cells[j], wanted[j]);
    }
}

static void test_command(gconstpointer data)
{
    const char *const *row = data;
    g_autoptr(GString) words = g_string_new(row[ARGUMENTS]);
    g_autofree char *scratch = qs_test_scratch_file("figure", NULL);
    g_autofree char *quoted = g_shell_quote(scratch);
    g_string_replace(words, "OUT", quoted, 0);
    g_test_message("%s", words->str);

    g_autoptr(QsCliRun) run = qs_test_cli("%s", words->str);
    g_assert_cmpint(run->status, ==, g_ascii_strtoll(row[EXIT_CODE], NULL, 10));
    if (run->status != 0) {
        g_assert_cmpstr(run->out, ==, "");
        g_assert_cmpstr(strchr(run->err, '\n'), ==, "\n");
    } else if (strstr(words->str, "--csv")) {
        assert_keeps_csv(run->out, row[OUTPUT]);
    } else {
        g_autoptr(JsonNode) got = json_from_string(run->out, NULL);
        g_autoptr(JsonNode) want = json_from_string(row[OUTPUT], NULL);
        assert_keeps("the output", got, want);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_assert_cmpint(g_chdir(g_test_get_dir(G_TEST_DIST)), ==, 0);
    qs_test_add_rows("/released", "cli/released.tsv", N_COLUMNS, test_command);
    return g_test_run();
}
