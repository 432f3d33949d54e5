// SPDX-License-Identifier: GPL-3.0-or-later
/* The flags that make a figure fit a paper. */
#include "support/support.h"

#include <string.h>

static char *svg_with(const char *flags, guint warnings)
{
    g_autofree char *path = qs_test_scratch_file("figure.svg", NULL), *quoted = g_shell_quote(path);
    g_autoptr(JsonNode) answer = qs_test_cli_json("figure %s -o %s", flags, quoted);
    char *svg = NULL;
    g_assert_cmpuint(json_array_get_length(json_node_get_array(qs_json_at(answer, "warnings"))), ==,
                     warnings);
    g_assert_true(g_file_get_contents(path, &svg, NULL, NULL));
    return svg;
}

static void test_page_sizes(void)
{
    static const char *const cases[][2] = {
        {"", "width=\"600pt\" height=\"375pt\""},
        {"--width 800 --height 600 --dpi 144", "width=\"400pt\" height=\"300pt\""},
        {"--preset column --dpi 300", "width=\"252pt\" height=\"180pt\""},
        {"--preset two-columns --height 2in", "width=\"504pt\" height=\"144pt\""},
        {"--width 85mm --height 5.08cm", "width=\"240.944882pt\" height=\"144pt\""},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *flags = g_strconcat("--example figure-1 ", cases[i][0], NULL);
        g_autofree char *svg = svg_with(flags, 0);
        g_assert_nonnull(strstr(svg, cases[i][1]));
        g_assert_null(strstr(svg, "<text"));
    }
}

static void assert_well_formed(const char *svg)
{
    g_autoptr(GMarkupParseContext) parser =
        g_markup_parse_context_new(&(GMarkupParser){0}, 0, NULL, NULL);
    g_assert_true(g_markup_parse_context_parse(parser, svg, -1, NULL));
    g_assert_true(g_markup_parse_context_end_parse(parser, NULL));
}

static void test_text_stays_text(void)
{
    g_autofree char *svg =
        svg_with("--example figure-1 --preset column --font-size 7 --svg-text --no-guides "
                 "--title '' --x-label 'λ < 1 & \"ρ\"' --label 'd = 2=</text><b>=two'",
                 0);
    assert_well_formed(svg);
    g_assert_nonnull(strstr(svg, ">λ &lt; 1 &amp; &quot;ρ&quot;</text>"));
    g_assert_nonnull(strstr(svg, ">&lt;/text&gt;&lt;b&gt;=two</text>"));
    g_assert_nonnull(strstr(svg, ">d = 3</text>"));
    g_assert_false(g_regex_match_simple("Your load|Job sizes|d = 2|glyph", svg, 0, 0));
    g_assert_false(g_regex_match_simple("font-size=\"(?!7\")", svg, 0, 0));
}

static void test_exponents_are_raised(void)
{
    g_autofree char *svg = svg_with("--example figure-2 --preset column --svg-text", 0);
    g_assert_true(g_regex_match_simple(">10<tspan dy=\"-[^>]*>−3</tspan></text>", svg, 0, 0));
}

static void test_cut_text_is_reported(void)
{
    g_autofree char *words = g_strnfill(300, 'x');
    g_autofree char *flags =
        g_strconcat("--example figure-1 --preset column --svg-text --x-label ", words, NULL);
    g_autofree char *svg = svg_with(flags, 1);
    assert_well_formed(svg);
    g_assert_nonnull(strstr(svg, "x…</text>"));
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"--width 85pt", "85mm"},
        {"--width 3.5", "3.5in"},
        {"--width -3mm", "from 3 to 677"},
        {"--width 1e400mm", "--width"},
        {"--preset a4", "two-columns"},
        {"--preset column --font-size 20", "at least 135 × 85 mm"},
        {"--font-size 0", "--font-size"},
        {"--svg-text", ".svg"},
        {"--colour-label x", "heat map"},
        {"--label 'd = 9=x'", "“d = 5”"},
    };
    g_autofree char *path = qs_test_scratch_file("refused.pdf", NULL),
                    *quoted = g_shell_quote(path);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *words =
            g_strdup_printf("figure --example figure-1 -o %s %s", quoted, cases[i][0]);
        qs_test_cli_refuses(words, cases[i][1]);
    }
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/figure/page-sizes", test_page_sizes);
    g_test_add_func("/figure/text-stays-text", test_text_stays_text);
    g_test_add_func("/figure/exponents", test_exponents_are_raised);
    g_test_add_func("/figure/cut-text", test_cut_text_is_reported);
    g_test_add_func("/figure/refusals", test_refusals);
    return g_test_run();
}
