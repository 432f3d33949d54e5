// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/labels.h"
#include "plot/line-breaks.h"
#include "plot/samples.h"
#include "plot/viewpoint.h"
#include "support/support.h"

/* Every character is one wide, and | stands for a break. */
static void test_line_breaks(void)
{
    static const struct {
        const char *text;
        double limit;
        const char *broken;
    } cases[] = {
        {"Ratio of mean response times, SQ / LL", 35, "Ratio of mean response times,|SQ / LL"},
        {"Ratio of mean response times, SQ / LL", 25, "Ratio of mean response|times, SQ / LL"},
        {"Time since the first job (s)", 25, "Time since the|first job (s)"},
        {"Tolerable overhead (% of the mean job)", 33, "Tolerable overhead|(% of the mean job)"},
        {"Overhead of 50 ms in total", 17, "Overhead of 50 ms|in total"},
        {"Best split p = 22.3%", 14, "Best split|p = 22.3%"},
        {"Unbreakable word", 10, NULL},
        {"far too many words for two", 10, NULL},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(GStrv) words = g_strsplit(cases[i].text, " ", -1);
        double widths[10];
        for (guint j = 0; words[j]; j++)
            widths[j] = (double)g_utf8_strlen(words[j], -1);
        g_autofree char *broken = qs_break_lines(words, widths, 1, cases[i].limit, 2);
        g_auto(GStrv) lines = broken ? g_strsplit(broken, "\u2028", -1) : NULL;
        g_autofree char *shown = lines ? g_strjoinv("|", lines) : NULL;
        g_assert_cmpstr(shown, ==, cases[i].broken);
    }
}

static QsSeries *add_level(QsFigure *figure, const char *label, QsSeriesKind kind, double y)
{
    QsSeries *series = qs_figure_add_series(figure, label, kind, (QsPen){0});
    qs_series_add(series, 0, y);
    qs_series_add(series, 1, y);
    return series;
}

static QsFigure *two_cases(void)
{
    QsFigure *figure = qs_figure_new();
    qs_axis_set(&figure->x, "Time", QS_SCALE_LINEAR);
    qs_axis_set_unit(&figure->x, "ms", 1e-3);
    figure->y.range = (QsRange){0, 1};
    qs_series_join(add_level(figure, "A, exact", QS_SERIES_LINE, 0.1), "A", "Exact");
    qs_series_join(add_level(figure, "A, simulated", QS_SERIES_POINTS, 0.1), "A", "Simulated");
    qs_series_join(add_level(figure, "B, exact", QS_SERIES_LINE, 0.2), "B", "Exact");
    const QsPen grey = {.colour = QS_COLOUR_NEUTRAL};
    qs_figure_add_mark(figure, &(QsMark){QS_MARK_VERTICAL, 0.3, .pen = grey, .label = "Load"});
    qs_figure_add_mark(figure, &(QsMark){QS_MARK_POINT, 0.5, 0.2, .label = "Best"});
    qs_figure_add_mark(figure, &(QsMark){QS_MARK_SPAN, 0.8, 0, 1, grey, "Unstable"});
    return figure;
}

static void reword(GPtrArray *labels, const char *original, const char *text)
{
    for (guint i = 0; i < labels->len; i++)
        if (g_str_equal(((const QsLabel *)labels->pdata[i])->original, original))
            qs_label_reword(labels->pdata[i], text);
}

static void assert_legend(const QsFigure *figure, const char *expected)
{
    g_autoptr(QsLayout) layout = qs_sample_layout(figure, 900, 600);
    g_autoptr(GString) legend = g_string_new(NULL);
    for (guint i = 0; i < layout->entries->len; i++)
        g_string_append_printf(legend, "%s;",
                               g_array_index(layout->entries, QsLegendEntry, i).label);
    g_assert_cmpstr(legend->str, ==, expected);
}

static void test_rewording(void)
{
    g_autoptr(QsFigure) figure = two_cases();
    g_autoptr(GPtrArray) labels = qs_figure_list_labels(figure);
    reword(labels, "Time (ms)", "t/ms");
    reword(labels, "A", "B");
    reword(labels, "B", "A");
    reword(labels, "Simulated", "");
    reword(labels, "Best", "");
    g_autoptr(QsFigure) reworded = qs_figure_relabel(figure, labels, TRUE);
    g_autofree char *caption = qs_axis_caption(&reworded->x);

    assert_legend(figure, "A;B;Exact;Simulated;");
    assert_legend(reworded, "B;A;Exact;");
    g_assert_cmpstr(caption, ==, "t/ms");
    g_assert_cmpfloat(reworded->x.unit_size, ==, 1e-3);
    g_assert_cmpuint(reworded->marks->len, ==, 2);
}

static void test_colour_bar_is_reworded_in_the_copy_alone(void)
{
    g_autoptr(QsFigure) figure = qs_sample_heat_map(1);
    g_autoptr(GPtrArray) labels = qs_figure_list_labels(figure);
    reword(labels, "SQ(2) ÷ LL(2)", "Gain");
    g_autoptr(QsFigure) reworded = qs_figure_relabel(figure, labels, TRUE);
    g_assert_cmpstr(reworded->heat_map->axis.title, ==, "Gain");
    g_assert_cmpstr(figure->heat_map->axis.title, ==, "SQ(2) ÷ LL(2)");
    g_assert_cmpfloat(reworded->heat_map->values[1], ==, figure->heat_map->values[1]);
}

static void test_results_outlast_guides(void)
{
    g_autoptr(QsFigure) figure = two_cases();
    g_autoptr(GPtrArray) labels = qs_figure_list_labels(figure);
    g_autoptr(QsFigure) bare = qs_figure_relabel(figure, labels, FALSE);
    g_assert_true(qs_figure_has_guides(figure));
    g_assert_false(qs_figure_has_guides(bare));
    g_assert_cmpstr(g_array_index(bare->marks, QsMark, 0).label, ==, "Best");
    g_assert_cmpstr(g_array_index(bare->marks, QsMark, 1).label, ==, "Unstable");
}

static void test_a_key_hides_its_kind(void)
{
    g_autoptr(QsFigure) figure = two_cases();
    QsViewpoint *viewpoint = qs_viewpoint_new();
    qs_viewpoint_set_figure(viewpoint, figure);
    qs_viewpoint_toggle(viewpoint, "Exact");
    g_autoptr(QsFigure) shown = qs_viewpoint_show(viewpoint, FALSE);
    assert_legend(shown, "A;Simulated;");
    qs_viewpoint_free(viewpoint);
}

static void test_a_guide_along_a_curve_is_named_in_the_legend(void)
{
    for (int along = 0; along < 2; along++) {
        g_autoptr(QsFigure) figure = two_cases();
        qs_figure_add_mark(figure,
                           &(QsMark){QS_MARK_HORIZONTAL, .y = along ? 0.2 : 0.4, .label = "Level"});
        g_autoptr(QsLayout) layout = qs_sample_layout(figure, 900, 600);
        const QsLegendEntry *last =
            &g_array_index(layout->entries, QsLegendEntry, layout->entries->len - 1);
        g_assert_cmpstr(last->label, ==, along ? "Level" : "Simulated");
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/labels/line-breaks", test_line_breaks);
    g_test_add_func("/labels/rewording", test_rewording);
    g_test_add_func("/labels/colour-bar", test_colour_bar_is_reworded_in_the_copy_alone);
    g_test_add_func("/labels/guides", test_results_outlast_guides);
    g_test_add_func("/labels/key-hides-its-kind", test_a_key_hides_its_kind);
    g_test_add_func("/labels/guide-along-a-curve",
                    test_a_guide_along_a_curve_is_named_in_the_legend);
    return g_test_run();
}
