// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/describe.h"
#include "plot/readout.h"
#include "plot/samples.h"
#include "plot/viewpoint.h"
#include "support/support.h"

#include <math.h>

static const QsSeries *series_at(const QsFigure *figure, guint index)
{
    return figure->series->pdata[index];
}

static void test_zoom_lasts_as_long_as_the_axes(void)
{
    g_autoptr(QsViewpoint) viewpoint = qs_viewpoint_new();
    g_autoptr(QsFigure) first = qs_sample_tails(2), second = qs_sample_tails(4);
    g_autoptr(QsFigure) other = qs_sample_tails(2);
    other->y.scale = QS_SCALE_LINEAR;

    qs_viewpoint_set_figure(viewpoint, first);
    qs_viewpoint_set_zoom(viewpoint, (QsZoom){{0.1, 0.2}, {-3, -1}});
    qs_viewpoint_set_figure(viewpoint, NULL);
    qs_viewpoint_set_figure(viewpoint, second);
    g_autoptr(QsFigure) shown = qs_viewpoint_show(viewpoint, FALSE);
    qs_assert_close(shown->x.range.max, 0.2, 1e-15);
    qs_assert_close(shown->y.range.min, 1e-3, 1e-15);
    g_assert_true(isnan(second->x.range.max));

    qs_viewpoint_set_figure(viewpoint, other);
    g_assert_true(isnan(qs_viewpoint_get_x_range(viewpoint).min));
}

static void test_hiding_and_pinning(void)
{
    g_autoptr(QsViewpoint) viewpoint = qs_viewpoint_new();
    g_autoptr(QsFigure) first = qs_sample_tails(2), second = qs_sample_tails(2);
    g_autoptr(QsFigure) other = qs_sample_ratio();
    qs_figure_add_series(second, NULL, QS_SERIES_AREA, series_at(second, 1)->pen);

    qs_viewpoint_set_figure(viewpoint, first);
    qs_viewpoint_toggle(viewpoint, "SQ(2)");
    qs_viewpoint_pin(viewpoint, "load 0.9");
    qs_viewpoint_set_figure(viewpoint, second);
    g_autoptr(QsFigure) shown = qs_viewpoint_show(viewpoint, FALSE);
    g_assert_cmpuint(shown->series->len, ==, 2);
    g_assert_cmpstr(series_at(shown, 0)->label, ==, "LL(2)");
    g_assert_cmpstr(series_at(shown, 1)->label, ==, "LL(2), load 0.9");
    g_assert_true(series_at(shown, 1)->faded);
    g_assert_true(series_at(shown, 1)->points == series_at(first, 0)->points);

    qs_viewpoint_set_figure(viewpoint, other);
    g_autoptr(QsFigure) elsewhere = qs_viewpoint_show(viewpoint, FALSE);
    g_assert_cmpuint(elsewhere->series->len, ==, other->series->len);
}

static void test_transform(void)
{
    const QsRange zoomed = qs_span_transform(QS_SCALE_LINEAR, (QsRange){0, 8}, 2, 0.25, 0);
    qs_assert_close(zoomed.min, 1, 0);
    qs_assert_close(zoomed.max, 5, 0);
    const QsRange stopped = qs_span_transform(QS_SCALE_LINEAR, zoomed, 1, 0.5, -1);
    qs_assert_close(stopped.min, 0, 0);
    qs_assert_close(stopped.max, 4, 0);

    for (QsScale scale = 0; scale <= QS_SCALE_NEAR_ONE; scale++) {
        QsRange span = {1, 2};
        for (int i = 0; i < 3000; i++) {
            span = qs_span_transform(scale, span, i < 1000 ? 3 : 0.3, 0.7, 0);
            g_assert_cmpfloat(qs_scale_inverse(scale, span.min), <,
                              qs_scale_inverse(scale, span.max));
            g_assert_true(isfinite(span.max - span.min));
        }
    }
}

static void assert_reads(const QsFigure *figure, double x, double y, const char *want)
{
    g_autoptr(QsLayout) layout = qs_sample_layout(figure, 800, 500);
    const QsSpot spot = {qs_ruler_place(&layout->x, x), qs_ruler_place(&layout->y, y)};
    g_autoptr(QsReadout) readout = qs_readout_new(layout, spot);
    g_autofree char *text = readout ? qs_readout_to_text(readout) : NULL;
    g_assert_cmpstr(text, ==, want);
}

static void test_readout(void)
{
    g_autoptr(QsFigure) figure = qs_figure_new();
    qs_axis_set(&figure->x, "t", QS_SCALE_LINEAR);
    qs_axis_set(&figure->y, "p", QS_SCALE_LOG);
    QsSeries *fine = qs_figure_add_series(figure, "fine", QS_SERIES_LINE, (QsPen){0});
    QsSeries *coarse = qs_figure_add_series(figure, "coarse", QS_SERIES_LINE, (QsPen){.colour = 1});
    QsSeries *steps = qs_figure_add_series(figure, "steps", QS_SERIES_STEPS, (QsPen){.colour = 2});
    for (int i = 0; i <= 4; i++)
        qs_series_add_interval(fine, i, 1 + i, 1, 9);
    for (int i = 0; i <= 4; i += 4) {
        qs_series_add(coarse, i, pow(10, -i));
        qs_series_add(steps, i, 100 + i);
    }

    assert_reads(figure, 2.2, 3, "t: 2\nfine: 3 (1 to 9)\ncoarse: ≈\u00a00.01\nsteps: 100");
    assert_reads(figure, 5, 3, NULL);

    g_autoptr(QsFigure) map = qs_sample_heat_map(NAN);
    assert_reads(map, 0.94, 60, "Load: 0.95\nVariability (SCV): 64\nSQ(2) ÷ LL(2): no value");
}

static void test_curves_outside_the_legend(void)
{
    g_autoptr(QsFigure) figure = qs_figure_new();
    for (int i = 0; i < 4; i++) {
        QsSeries *series = qs_figure_add_series(figure, i == 0 ? "LL" : NULL, QS_SERIES_LINE,
                                                (QsPen){.colour = i / 2});
        qs_series_add(series, 0, i);
        qs_series_add(series, 1, i);
        qs_series_set_name(series, i == 2 ? "named" : NULL);
    }
    assert_reads(figure, 0.9, 1, "1\nLL: 0\nLL: 1\nnamed: 2");
}

static void test_description(void)
{
    g_autoptr(QsFigure) figure = qs_sample_heat_map(NAN);
    g_autofree char *text = qs_figure_describe(figure);
    g_assert_cmpstr(text, ==,
                    "A heat map of “SQ(2) ÷ LL(2)” over “Load” and “Variability (SCV)”. "
                    "“Your scenario” is marked at 0.8.");
}

static void test_zoom_stays_within_the_bounds(void)
{
    static const struct {
        QsRange asked, given; /* in nines */
    } cases[] = {{{1, 2}, {1, 2}}, {{10, 12}, {3, 5}}, {{-1, 1}, {0, 2}}, {{0, 12}, {0, 5}}};
    g_autoptr(QsFigure) figure = qs_figure_new();
    QsViewpoint *viewpoint = qs_viewpoint_new();

    qs_axis_set(&figure->x, "Load", QS_SCALE_NEAR_ONE);
    figure->x.bounds = (QsRange){0, 0.99999};
    qs_viewpoint_set_figure(viewpoint, figure);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        qs_viewpoint_set_zoom(viewpoint, (QsZoom){cases[i].asked, cases[i].asked});
        const QsZoom zoom = qs_viewpoint_get_zoom(viewpoint);
        g_assert_cmpfloat_with_epsilon(zoom.x.min, cases[i].given.min, 1e-9);
        g_assert_cmpfloat_with_epsilon(zoom.x.max, cases[i].given.max, 1e-9);
        g_assert_true(qs_range_equal(zoom.y, cases[i].asked));
    }
    qs_viewpoint_free(viewpoint);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/viewpoint/zoom", test_zoom_lasts_as_long_as_the_axes);
    g_test_add_func("/viewpoint/bounds", test_zoom_stays_within_the_bounds);
    g_test_add_func("/viewpoint/hiding-and-pinning", test_hiding_and_pinning);
    g_test_add_func("/viewpoint/transform", test_transform);
    g_test_add_func("/viewpoint/readout", test_readout);
    g_test_add_func("/viewpoint/curves-outside-the-legend", test_curves_outside_the_legend);
    g_test_add_func("/viewpoint/description", test_description);
    return g_test_run();
}
