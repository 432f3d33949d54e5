// SPDX-License-Identifier: GPL-3.0-or-later
/* Every example, laid out at the sizes of a paper, in English and in German. */
#include "plot/export/export.h"
#include "plot/markers.h"
#include "study/project/examples.h"
#include "study/reports.h"
#include "support/support.h"

#include <locale.h>
#include <math.h>

static const QsText *find_text(const QsLayout *layout, const char *plain)
{
    g_autofree char *markup = qs_text_escape(plain);
    for (guint i = 0; i < layout->texts->len; i++)
        if (g_str_equal(g_array_index(layout->texts, QsText, i).markup, markup))
            return &g_array_index(layout->texts, QsText, i);
    return NULL;
}

static const QsLegendEntry *find_entry(const QsLayout *layout, const char *label)
{
    for (guint i = 0; i < layout->entries->len; i++)
        if (g_str_equal(g_array_index(layout->entries, QsLegendEntry, i).label, label))
            return &g_array_index(layout->entries, QsLegendEntry, i);
    return NULL;
}

static void assert_reads_well(const QsText *text, QsTypesetter *typesetter)
{
    PangoLayout *set = qs_text_set(text, typesetter);
    g_auto(GStrv) lines = g_strsplit(pango_layout_get_text(set), "\u2028", -1);
    /* Any other break would be inside a word. */
    g_assert_cmpint(pango_layout_get_line_count(set), ==, g_strv_length(lines));
    for (guint i = 0; lines[1] && lines[i]; i++)
        if (g_regex_match_simple("^[/=]| [/=]$|^.{1,4}$", lines[i], 0, 0))
            g_error("“%s” breaks badly", text->markup);
}

static double distance(QsBox box, QsBox other)
{
    return hypot(fmax(fmax(box.x - qs_box_right(other), other.x - qs_box_right(box)), 0),
                 fmax(fmax(box.y - qs_box_bottom(other), other.y - qs_box_bottom(box)), 0));
}

/* From the data themselves, and not from the layout's paths. */
static double distance_to_series(const QsLayout *layout, QsBox box, const QsSeries *series)
{
    const QsPoint *points = (const QsPoint *)series->points->data;
    double least = INFINITY;
    for (guint i = 0; i < series->points->len && series->kind != QS_SERIES_AREA; i++) {
        const QsPoint next = points[MIN(i + qs_series_has_line(series), series->points->len - 1)];
        for (int step = 0; step < 8; step++) {
            const QsSpot spot = {
                qs_ruler_place(&layout->x, points[i].x + (next.x - points[i].x) * step / 8),
                qs_ruler_place(&layout->y, points[i].y + (next.y - points[i].y) * step / 8)};
            if (qs_box_has(layout->frame, spot))
                least = fmin(least, distance(box, (QsBox){spot.x, spot.y, 0, 0}));
        }
    }
    return least;
}

static void assert_names_its_own_mark(const QsLayout *layout, const QsMark *mark)
{
    const QsFigure *figure = layout->figure;
    QsBox own, other;
    if (!mark->label || !qs_layout_mark_box(layout, mark, &own) || find_entry(layout, mark->label))
        return;
    const QsText *text = find_text(layout, mark->label);
    g_assert_nonnull(text);
    const double gap = distance(text->box, own);
    g_assert_cmpfloat(gap, <, 1.5 * layout->em);

    for (guint i = 0; i < figure->series->len; i++) {
        const QsSeries *series = figure->series->pdata[i];
        if (mark->kind != QS_MARK_POINT || distance_to_series(layout, own, series) > layout->em / 2)
            g_assert_cmpfloat(distance_to_series(layout, text->box, series), >, gap);
    }
    for (guint i = 0; i < figure->marks->len; i++) {
        const QsMark *rival = &g_array_index(figure->marks, QsMark, i);
        if (rival != mark && rival->kind != QS_MARK_SPAN &&
            qs_layout_mark_box(layout, rival, &other))
            g_assert_cmpfloat(distance(text->box, other), >, gap);
    }
}

static void assert_fit_to_print(const QsFigure *figure, const char *preset_key)
{
    const QsExportPreset *preset = qs_export_find_preset(preset_key);
    QsExportSettings settings = {QS_EXPORT_PDF, .dpi = preset->dpi, .font_size = preset->font_size};
    qs_export_use_page(&settings, preset);
    g_autoptr(QsTypesetter) typesetter = qs_export_typesetter_new();
    g_autoptr(QsLayout) layout = qs_export_lay_out(figure, &settings, typesetter);
    const double points = preset->width * QS_POINTS_PER_INCH / layout->page.width;

    g_assert_false(layout->abridged);
    g_assert_cmpfloat(layout->frame.height, >, 0.3 * layout->page.height);
    for (guint i = 0; i < layout->texts->len; i++) {
        const QsText *text = &g_array_index(layout->texts, QsText, i);
        qs_assert_close(text->size * points, 8, 1e-12);
        assert_reads_well(text, typesetter);
    }
    for (guint i = 0; i < figure->series->len; i++) {
        const QsSeries *series = figure->series->pdata[i];
        g_assert_true(!series->label || find_entry(layout, series->label));
        g_assert_true(!series->key || find_entry(layout, series->key));
    }
    for (guint i = 0; i < figure->marks->len; i++)
        assert_names_its_own_mark(layout, &g_array_index(figure->marks, QsMark, i));
}

static guint count_kind(const QsFigure *figure, QsSeriesKind kind)
{
    guint count = 0;
    for (guint i = 0; i < figure->series->len; i++)
        count += ((const QsSeries *)figure->series->pdata[i])->kind == kind;
    return count;
}

/* Unless several clusters share one line, each set of markers is under its line's entry. */
static void assert_cases_are_joined(const QsFigure *figure)
{
    QsSeries *const *series = (QsSeries *const *)figure->series->pdata;
    if (count_kind(figure, QS_SERIES_POINTS) > count_kind(figure, QS_SERIES_LINE))
        return;
    for (guint i = 0; i < figure->series->len; i++) {
        for (guint j = 0; series[i]->kind == QS_SERIES_POINTS && j < figure->series->len; j++) {
            if (series[j]->kind != QS_SERIES_LINE || !qs_pen_equal(series[i]->pen, series[j]->pen))
                continue;
            g_assert_cmpstr(series[i]->label, ==, series[j]->label);
            g_assert_cmpstr(qs_figure_series_name(figure, series[i]), !=,
                            qs_figure_series_name(figure, series[j]));
            g_assert_nonnull(series[i]->key);
        }
    }
}

static void check_in_print(const QsProject *project)
{
    g_autoptr(QsReport) report = qs_test_report(project);
    assert_cases_are_joined(report->figure);
    assert_fit_to_print(report->figure, "column");
    assert_fit_to_print(report->figure, "two-columns");
}

static void test_example(gconstpointer key)
{
    g_autoptr(QsProject) project = qs_example_load(key, NULL);
    if (!g_test_thorough()) {
        qs_test_change(&project, "simulation.length=jobs");
        qs_test_change(&project, "simulation.jobs=20000");
        qs_test_change(&project, "simulation.runs=2");
        qs_test_change(&project, "routing.jobs=100000");
    }
    check_in_print(project);
    if (setlocale(LC_ALL, "de_DE.UTF-8"))
        check_in_print(project);
    setlocale(LC_ALL, "");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    const QsExample *example = NULL;
    for (gsize i = 0; (example = qs_example_at(i)); i++) {
        g_autofree char *path = g_strconcat("/examples-in-print/", example->key, NULL);
        g_test_add_data_func(path, example->key, test_example);
    }
    return g_test_run();
}
