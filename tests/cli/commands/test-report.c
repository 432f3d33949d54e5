// SPDX-License-Identifier: GPL-3.0-or-later
/* The report, as pdftotext reads it back. */
#include "support/support.h"

#include <locale.h>
#include <math.h>
#include <string.h>

#define MEAN_SIZE 3.0 /* seconds */

/* pdftotext gives a plain blank for one that does not break. */
static const char *find_words(const char *text, const char *words)
{
    g_autoptr(GString) plain = g_string_new(words);
    g_string_replace(plain, "\u00a0", " ", 0);
    return strstr(text, plain->str);
}

#define assert_says(text, words)                                                                   \
    g_assert_cmpstr(find_words(text, words) ? (words) : (text), ==, words)

static gboolean skip_without_reader(void)
{
    g_autofree char *program = g_find_program_in_path("pdftotext");
    if (!program)
        g_test_skip("pdftotext is not installed");
    return !program;
}

/* Synthetic: round robin over servers with one worker, at load 0.6, with exponential sizes of
 * MEAN_SIZE. With no name, the log has no servers. Returns its quoted path. */
static char *made_up_log(guint servers, guint requests, const char *name)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree double *free_at = g_new0(double, servers);
    double now = 0;
    for (guint i = 0; i < requests; i++) {
        double *end = &free_at[i % servers];
        now -= MEAN_SIZE / (0.6 * servers) * log(1 - g_rand_double(random));
        *end = fmax(*end, now) - MEAN_SIZE * log(1 - g_rand_double(random));
        g_string_append_printf(text, "{\"msec\":\"%.3f\",", 1.7e9 + *end);
        if (name)
            g_string_append_printf(text, "\"upstream_addr\":\"n%u-%s:80\",", i % servers, name);
        g_string_append_printf(text, "\"upstream_response_time\":\"%.3f\"}\n", *end - now);
    }
    g_autofree char *path = qs_test_scratch_file("<i>a&b.json", text->str);
    return g_shell_quote(path);
}

typedef struct {
    JsonNode *answer;
    char *pages; /* laid out, with a form feed after each */
    char *words; /* in the order of reading, with single blanks between them */
} Report;

static void report_clear(Report *report)
{
    json_node_unref(report->answer);
    g_free(report->pages);
    g_free(report->words);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Report, report_clear)

static char *read_pdf(const char *quoted, const char *mode)
{
    g_autofree char *command = g_strdup_printf("pdftotext %s %s -", mode, quoted);
    char *text = NULL;
    int status = -1;
    g_assert_true(g_spawn_command_line_sync(command, &text, NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
    return text;
}

static Report report_on(const char *log, const char *flags)
{
    g_autofree char *path = qs_test_scratch_file("report.pdf", NULL), *quoted = g_shell_quote(path);
    JsonNode *answer = qs_test_cli_json("report %s %s -o %s", log, flags, quoted);
    g_autofree char *raw = read_pdf(quoted, "-raw");
    return (Report){answer, read_pdf(quoted, "-layout"), g_strdelimit(g_strdup(raw), "\n\f", ' ')};
}

static const char *text_at(JsonNode *root, const char *path)
{
    return json_node_get_string(qs_json_at(root, path));
}

static void test_whole_report(void)
{
    if (skip_without_reader())
        return;
    g_autofree char *log = made_up_log(4, 2000, "web");
    g_auto(Report) report = report_on(log, "");
    g_autoptr(JsonNode) whatif = qs_test_cli_json("whatif %s", log);

    g_assert_cmpstr(text_at(report.answer, "balancers"), ==, text_at(whatif, "finding"));
    assert_says(report.words, text_at(whatif, "finding"));
    assert_says(report.words, text_at(report.answer, "sizing"));
    assert_says(text_at(report.answer, "sizing"), " needs ");
    assert_says(report.words, "No target was set for this log");
    /* The sizes' own p99 is their mean × ln 100. */
    qs_assert_close(qs_json_number(report.answer, "target_time"), 1.5 * MEAN_SIZE * log1p(99), 0.1);
    assert_says(report.words, "Made from <i>a&b.json");
    assert_says(report.words, "Servers 4 servers sure");
    assert_says(report.words, "n3-web:80 500 25%");
    assert_says(report.words, "random two least_conn;");
    assert_says(report.words, "a database");
    g_assert_false(g_regex_match_simple("Simulating|estimate|\\bnan\\b", report.words, 0, 0));
}

static void test_targets(void)
{
    if (skip_without_reader())
        return;
    g_autofree char *log = made_up_log(2, 400, "web");
    /* The Advisor starts with this one, but here it has been asked for. */
    g_auto(Report) given = report_on(log, "--target p99=20 --set balancers.product=envoy");
    assert_says(given.words, "The target is to keep p99 within 20 s.");

    g_auto(Report) hopeless =
        report_on(log, "--target mean=1ms --set speeds=1,4 --set balancers.product=envoy");
    assert_says(hopeless.words, "the mean within 1 ms, cannot be met");
    /* Added servers have speed 1, so the fast one must not set the new target. */
    qs_assert_close(qs_json_number(hopeless.answer, "target_time"), 1.5 * MEAN_SIZE, 0.2);
}

static void test_many_long_names(void)
{
    if (skip_without_reader())
        return;
    g_autofree char *name = g_strnfill(200, 'w'), *log = made_up_log(40, 2000, name);
    g_auto(Report) report = report_on(log, "--workers 1 --set balancers.product=envoy");
    g_auto(GStrv) pages = g_strsplit(report.pages, "\f", -1);
    guint listing = 0, letters = 0;

    for (char **page = pages; *page; page++) {
        if (!g_regex_match_simple("^ *n\\d+-.* 50 ", *page, G_REGEX_MULTILINE, 0))
            continue;
        listing++;
        g_assert_true(g_regex_match_simple("Server +Requests +Share", *page, 0, 0));
    }
    g_assert_cmpuint(listing, >=, 2);
    for (const char *at = strstr(report.words, "n0-"); at && *at; at++)
        letters += *at == 'w';
    g_assert_cmpuint(letters, >=, 40 * 200);
    assert_says(report.words, "1 worker as you gave it");
}

static void test_no_servers_in_german(void)
{
    if (skip_without_reader())
        return;
    if (!setlocale(LC_MESSAGES, "de_DE.UTF-8")) {
        g_test_skip("The locale de_DE.UTF-8 is not installed");
        return;
    }
    setlocale(LC_MESSAGES, "");
    g_autofree char *log = made_up_log(2, 400, NULL);
    g_setenv("LC_ALL", "de_DE.UTF-8", TRUE);
    g_auto(Report) report = report_on(log, "--set balancers.product=envoy");
    g_setenv("LC_ALL", "C.UTF-8", TRUE);

    assert_says(report.words, "Das Log nennt seine Server nicht");
    assert_says(report.words, "Seite 1 von");
    /* The doubt comes before the advice. */
    const char *doubt = find_words(report.words, text_at(report.answer, "warnings.0"));
    g_assert_nonnull(doubt);
    g_assert_true(doubt < strstr(report.words, "Welche Einstellung?"));
    g_assert_false(g_regex_match_simple("\\b(the|The|with)\\b", report.words, 0, 0));
}

static void test_refusals(void)
{
    g_autofree char *log = made_up_log(2, 100, "web");
    g_autofree char *sizes = qs_test_scratch_file("sizes.csv", "duration_s\n1\n2\n3\n");
    g_autofree char *no_arrivals = g_shell_quote(sizes);
    g_autofree char *example = g_shell_quote(
        g_test_get_filename(G_TEST_DIST, "../data/examples/figure-1.queuescope", NULL));
    const char *const cases[][3] = {
        {log, "", "--output"},
        {log, "-o x.png", ".pdf"},
        {log, "-o x.pdf --target soon", "--target"},
        {log, "-o x.pdf --workers -1", "--workers"},
        {log, "-o x.pdf --rate 5", "--traffic"},
        {no_arrivals, "-o x.pdf", "--rate"},
        {example, "-o x.pdf", "needs a log"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *words = g_strjoin(" ", "report", cases[i][0], cases[i][1], NULL);
        qs_test_cli_refuses(words, cases[i][2]);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/report/whole", test_whole_report);
    g_test_add_func("/report/targets", test_targets);
    g_test_add_func("/report/many-long-names", test_many_long_names);
    g_test_add_func("/report/no-servers-in-german", test_no_servers_in_german);
    g_test_add_func("/report/refusals", test_refusals);
    return g_test_run();
}
