// SPDX-License-Identifier: GPL-3.0-or-later
/* What must hold of every report that a panel shows. */
#include "plot/markers.h"
#include "plot/paint.h"
#include "study/policy/policy.h"
#include "study/reports.h"
#include "study/scenes.h"
#include "support/support.h"

#include <math.h>

#define MAX_NAMED_D 6
#define SWATCH_WIDTH 64
#define SWATCH_HEIGHT 24

/* The one with the longest name that the label begins with; or NULL. */
static const QsPolicy *policy_named(const char *label)
{
    const QsPolicy *policy = NULL, *named = NULL;
    gsize longest = 0;
    for (gsize i = 0; label && (policy = qs_policy_at(i)); i++) {
        for (guint d = 1; d <= MAX_NAMED_D; d++) {
            g_autofree char *name = qs_policy_name(policy, d);
            if (g_str_has_prefix(label, name) && strlen(name) > longest &&
                !strstr(label, " wins")) {
                longest = strlen(name);
                named = policy;
            }
        }
    }
    return named;
}

/* A curve that names no policy may stand for one, as a ratio does, but has no other's colour. */
static void check_pen(const QsSeries *series)
{
    const QsPolicy *named = policy_named(series->label), *policy = NULL;
    gboolean fits = !named && (series->pen.colour < 0 || !series->label);
    for (gsize i = 0; (policy = qs_policy_at(i)); i++)
        fits |= (!named || policy == named) && policy->pen.colour == series->pen.colour &&
                policy->pen.dash == series->pen.dash;
    if (!fits)
        g_test_fail_printf("“%s” has the wrong pen", series->label);
}

static void paint_without_colour(cairo_t *cr, QsSeries series, double top)
{
    const QsLayout layout = {.em = 24, .frame = {0, 0, 600, 400}};
    series.marker = qs_series_marker(&series);
    series.pen = (QsPen){QS_COLOUR_NEUTRAL, .dash = series.pen.dash};
    qs_paint_swatch(cr, &layout, &series, (QsBox){0, top, SWATCH_WIDTH, SWATCH_HEIGHT});
}

/* The pixels of its sample in one grey, over those of any points of the same case. */
static GBytes *look_of(const QsFigure *figure, const QsSeries *series)
{
    const int stride = 4 * SWATCH_WIDTH, height = 2 * SWATCH_HEIGHT;
    guchar *pixels = g_malloc0_n(stride, height);
    cairo_surface_t *surface = cairo_image_surface_create_for_data(pixels, CAIRO_FORMAT_ARGB32,
                                                                   SWATCH_WIDTH, height, stride);
    cairo_t *cr = cairo_create(surface);
    paint_without_colour(cr, *series, 0);
    for (guint i = 0; i < figure->series->len; i++) {
        const QsSeries *other = figure->series->pdata[i];
        if (qs_series_has_points(other) && qs_pen_equal(other->pen, series->pen))
            paint_without_colour(cr, *other, SWATCH_HEIGHT);
    }
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    return g_bytes_new_take(pixels, (gsize)stride * height);
}

static void check_figure(const QsFigure *figure)
{
    g_autoptr(GHashTable) looks =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    for (guint i = 0; i < figure->series->len; i++) {
        const QsSeries *series = figure->series->pdata[i];
        check_pen(series);
        if (!series->label || series->kind == QS_SERIES_AREA)
            continue;
        GBytes *look = look_of(figure, series);
        const char *twin = g_hash_table_lookup(looks, look);
        if (twin && !g_str_equal(twin, series->label))
            g_test_fail_printf("“%s” and “%s” look alike in grey", twin, series->label);
        g_hash_table_replace(looks, look, series->label);
    }
}

static void check_scene(const QsProject *project)
{
    static QsReport *report;
    g_autoptr(QsReport) previous = report;
    report = qs_study_run(project, (QsRange){NAN, NAN}, previous, &(QsWork){.threads = 1}, NULL,
                          NULL, NULL);
    g_assert_nonnull(report->finding);
    g_autofree char *text = qs_test_report_text(report);
    if (g_regex_match_simple("± 0%|[0-9]e-[0-9]+%|error[^.]*: 0\\.(?![0-9])", text, 0, 0))
        g_test_fail_printf("It claims too much: %s", text);
    if (qs_project_chose(project, "panel", "traces") && qs_project_trace(project) &&
        !qs_project_chose(project, "traces.view", "qq"))
        g_assert_nonnull(report->figure);
    if (report->figure) {
        g_assert_true(qs_figure_has_data(report->figure));
        check_figure(report->figure);
    }
}

/* Any policies, each in any number of variants, as lines, as points or as both. */
static void test_any_mixture(void)
{
    gsize n_policies = 0;
    while (qs_policy_at(n_policies))
        n_policies++;
    g_assert_cmpuint(n_policies, >, 0);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < (g_test_thorough() ? 5000 : 30); round++) {
        g_autoptr(QsFigure) figure = qs_figure_new();
        const guint variants = g_rand_int_range(random, 1, 7);
        const guint first = g_rand_int(random), stride = 1 + 2 * g_rand_int_range(random, 0, 3);
        for (guint i = 0; i < QS_MAX_MARKED_CASES; i++) {
            const QsPolicy *policy =
                qs_policy_at((first + (gsize)(i / variants) * stride) % n_policies);
            const QsPen pen = qs_pen_variant(policy->pen, i % variants, variants);
            const int kinds = g_rand_int_range(random, 1, 5);
            g_autofree char *line = g_strdup_printf("line %u", i);
            g_autofree char *points = g_strdup_printf("points %u", i);
            if (kinds != 2)
                qs_figure_add_series(figure, line,
                                     kinds == 4 ? QS_SERIES_LINE_POINTS : QS_SERIES_LINE, pen);
            if (kinds & 2)
                qs_figure_add_series(figure, points, QS_SERIES_POINTS, pen);
        }
        qs_figure_choose_markers(figure);
        check_figure(figure);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/looks/any-mixture", test_any_mixture);
    qs_test_add_scenes("/looks", check_scene, "/example/figure-[4-6]|simulation.policies");
    return g_test_run();
}
