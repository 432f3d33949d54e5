// SPDX-License-Identifier: GPL-3.0-or-later
/* The command line in German: commas for people, points for programs. */
#include "support/support.h"

#include <locale.h>
#include <string.h>

#define GERMAN "de_DE.UTF-8"
#define PLAIN "C.UTF-8"

/* TRACE stands for a file of jobs. */
static const char *const commands[] = {
    "solve --load 0.75 --size hyperexp:scv=2.5,mean=0.5 --overhead 0.01 --at 0.5,1.5",
    "compare --loads 0.25,0.75",
    "tolerance --loads 0.25:0.75:2",
    "crossover --probe-rate 0.5",
    "transient --load 0.75 --policy sq --times 0.5,1.5",
    "route --load 0.75 --speeds 1.5,2.5",
    "simulate --load 0.25 --servers 4 --jobs 2000 --runs 2 --warm-up 0.25",
    "trace TRACE",
    "fit TRACE --method moments",
    "advise --target p99=7.5 --rate 12.5",
};

static gboolean skip_without_german(void)
{
    const gboolean absent = !setlocale(LC_NUMERIC, GERMAN);

    setlocale(LC_NUMERIC, "C");
    if (absent)
        g_test_skip("The locale " GERMAN " is absent");
    return absent;
}

static QsCliRun *run_in(const char *locale, const char *words, const char *more)
{
    g_autofree char *trace = qs_test_scratch_file("jobs.csv", "duration\n0.25\n0.5\n0.125\n7.5\n");
    g_autofree char *quoted = g_shell_quote(trace);
    g_autoptr(GString) line = g_string_new(words);

    g_string_replace(line, "TRACE", quoted, 1);
    g_setenv("LC_ALL", locale, TRUE);
    return qs_test_cli("%s %s", line->str, more);
}

static char *output_in(const char *locale, const char *words, const char *more)
{
    g_autoptr(QsCliRun) run = run_in(locale, words, more);

    if (run->status != 0)
        g_error("\"%s %s\" exited %d under %s: %s", words, more, run->status, locale, run->err);
    return g_steal_pointer(&run->out);
}

static void assert_matches(const char *pattern, const char *text)
{
    if (!g_regex_match_simple(pattern, text, G_REGEX_MULTILINE, 0))
        g_error("Nothing matches %s in: %s", pattern, text);
}

static void test_readable_output_is_german(void)
{
    if (skip_without_german())
        return;
    g_autofree char *table = output_in(GERMAN, "solve --policy random --load 0.6", "");
    g_autofree char *help = output_in(GERMAN, "--help", "");

    assert_matches("^Mittlere Antwortzeit +2,5$", table);
    assert_matches("^Aufruf: queuescope-cli BEFEHL", help);
}

static void test_readable_output_has_commas(void)
{
    if (skip_without_german())
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *out = output_in(GERMAN, commands[i], "");
        /* A size spec is there to be pasted into another command. */
        char *spec = strstr(out, "--size");

        if (spec)
            memset(spec, ' ', strcspn(spec, "\n"));
        assert_matches("\\d,\\d", out);
        if (g_regex_match_simple("\\d\\.\\d", out, 0, 0))
            g_error("\"%s\" shows a decimal point: %s", commands[i], out);
    }
}

static void test_errors_are_german(void)
{
    if (skip_without_german())
        return;
    g_setenv("LC_ALL", GERMAN, TRUE);
    qs_test_cli_refuses("solve --load 1.5", "Eine Auslastung von 1,5 ist instabil");
    /* A comma separates the items of a list, so arguments keep their points. */
    qs_test_cli_refuses("solve --load 0,5", "nicht „0,5“");
}

static void assert_same_data(JsonNode *german, JsonNode *plain, const char *key);

static void assert_same_members(JsonObject *german, JsonObject *plain)
{
    static const char *const prose[] = {"warnings", "method_name", NULL};
    g_autoptr(GList) keys = json_object_get_members(plain);

    g_assert_cmpuint(json_object_get_size(german), ==, json_object_get_size(plain));
    for (const GList *key = keys; key; key = key->next) {
        g_assert_true(json_object_has_member(german, key->data));
        if (!g_strv_contains(prose, key->data))
            assert_same_data(json_object_get_member(german, key->data),
                             json_object_get_member(plain, key->data), key->data);
    }
}

/* Everything but sentences for people. */
static void assert_same_data(JsonNode *german, JsonNode *plain, const char *key)
{
    g_assert_cmpint(JSON_NODE_TYPE(german), ==, JSON_NODE_TYPE(plain));
    if (JSON_NODE_HOLDS_OBJECT(plain)) {
        assert_same_members(json_node_get_object(german), json_node_get_object(plain));
    } else if (JSON_NODE_HOLDS_ARRAY(plain)) {
        JsonArray *got = json_node_get_array(german), *want = json_node_get_array(plain);

        g_assert_cmpuint(json_array_get_length(got), ==, json_array_get_length(want));
        for (guint i = 0; i < json_array_get_length(want); i++)
            assert_same_data(json_array_get_element(got, i), json_array_get_element(want, i), key);
    } else if (!json_node_equal(german, plain)) {
        g_error("\"%s\" is %s in German, not %s", key, json_to_string(german, FALSE),
                json_to_string(plain, FALSE));
    }
}

static JsonNode *json_in(const char *locale, const char *words)
{
    g_autofree char *out = output_in(locale, words, "--json");
    g_autoptr(GError) error = NULL;
    JsonNode *root = json_from_string(out, &error);

    g_assert_no_error(error);
    assert_matches("\\d\\.\\d", out);
    return root;
}

static void test_json_ignores_the_locale(void)
{
    if (skip_without_german())
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autoptr(JsonNode) german = json_in(GERMAN, commands[i]);
        g_autoptr(JsonNode) plain = json_in(PLAIN, commands[i]);

        assert_same_data(german, plain, commands[i]);
    }
}

/* The cells, less the column that names the method in words. */
static char *csv_in(const char *locale, const char *words)
{
    g_autofree char *out = output_in(locale, words, "--csv");
    g_auto(GStrv) lines = g_strsplit(g_strchomp(out), "\n", -1);
    g_auto(GStrv) keys = g_strsplit(lines[0], ",", -1);
    GString *kept = g_string_new(NULL);

    for (char **line = lines; *line; line++) {
        g_auto(GStrv) cells = g_strsplit(*line, ",", (int)g_strv_length(keys));

        for (guint i = 0; cells[i]; i++)
            if (!g_str_equal(keys[i], "method_name"))
                g_string_append_printf(kept, "%s|", cells[i]);
    }
    return g_string_free(kept, FALSE);
}

static void test_csv_ignores_the_locale(void)
{
    if (skip_without_german())
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *german = csv_in(GERMAN, commands[i]);
        g_autofree char *plain = csv_in(PLAIN, commands[i]);

        assert_matches("\\d\\.\\d", german);
        g_assert_cmpstr(german, ==, plain);
    }
}

static char *export_in(const char *locale, const char *name)
{
    g_autofree char *path = qs_test_scratch_file(name, NULL);
    g_autofree char *quoted = g_shell_quote(path);
    char *contents = NULL;

    g_free(output_in(locale,
                     "figure --panel distributions --load 0.75 "
                     "--set distributions.policies=ll,sq -o",
                     quoted));
    g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
    return contents;
}

static void test_exports_have_points(void)
{
    if (skip_without_german())
        return;
    g_autofree char *german = export_in(GERMAN, "german.csv");
    g_autofree char *plain = export_in(PLAIN, "plain.csv");
    g_autofree char *svg = export_in(GERMAN, "german.svg");

    /* The headings are the axes' titles, and the curves here have the same names in both. */
    assert_matches("\\AKurve,Antwortzeit", german);
    assert_matches("\\d\\.\\d", german);
    g_assert_cmpstr(strchr(german, '\n'), ==, strchr(plain, '\n'));
    assert_matches("<title>.*Auslastung 0,75", svg);
    assert_matches(" d=\"M \\d+\\.\\d+ ", svg);
    g_assert_false(g_regex_match_simple(" (d|x|y|width|height)=\"[^\"]*,", svg, 0, 0));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/german/readable-output-is-german", test_readable_output_is_german);
    g_test_add_func("/german/readable-output-has-commas", test_readable_output_has_commas);
    g_test_add_func("/german/errors-are-german", test_errors_are_german);
    g_test_add_func("/german/json-ignores-the-locale", test_json_ignores_the_locale);
    g_test_add_func("/german/csv-ignores-the-locale", test_csv_ignores_the_locale);
    g_test_add_func("/german/exports-have-points", test_exports_have_points);
    return g_test_run();
}
