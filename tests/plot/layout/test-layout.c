// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/describe.h"
#include "plot/readout.h"
#include "plot/render.h"
#include "plot/samples.h"
#include "support/support.h"

#include <math.h>
#include <string.h>

static const QsText *find_text(const QsLayout *layout, const char *start)
{
    for (guint i = 0; i < layout->texts->len; i++)
        if (g_str_has_prefix(g_array_index(layout->texts, QsText, i).markup, start))
            return &g_array_index(layout->texts, QsText, i);
    return NULL;
}

static void assert_tidy(const QsLayout *layout)
{
    const QsBox page = {0, 0, layout->page.width, layout->page.height};
    const QsText *texts = (const QsText *)layout->texts->data;
    g_assert_true(qs_box_holds(page, layout->frame));
    for (guint i = 0; i < layout->texts->len; i++) {
        g_assert_true(qs_box_holds(page, texts[i].box));
        for (guint j = 0; j < i; j++)
            g_assert_false(qs_box_overlaps(texts[i].box, texts[j].box));
    }
}

/* Walks along the data themselves, not the layout's own paths. */
static void assert_clear_of_lines(const QsLayout *layout, QsBox box)
{
    for (guint i = 0; i < layout->figure->series->len; i++) {
        const QsSeries *series = layout->figure->series->pdata[i];
        const QsPoint *points = (const QsPoint *)series->points->data;
        for (guint j = 0; series->kind == QS_SERIES_LINE && j < series->points->len; j++) {
            const QsSpot spot = {qs_ruler_place(&layout->x, points[j].x),
                                 qs_ruler_place(&layout->y, points[j].y)};
            g_assert_false(qs_box_has(layout->frame, spot) && qs_box_has(box, spot));
        }
    }
}

static guint count_tick_labels(const QsLayout *layout, gboolean across)
{
    guint count = 0;
    for (guint i = 0; i < layout->texts->len; i++) {
        const QsText *text = &g_array_index(layout->texts, QsText, i);
        const gboolean beside = across ? text->box.y >= qs_box_bottom(layout->frame)
                                       : qs_box_right(text->box) <= layout->frame.x;
        count += beside && g_ascii_isdigit(text->markup[0]);
    }
    return count;
}

/* Dropping text would also avoid overlaps, so check that what matters is still there. */
static void assert_complete(const QsLayout *layout)
{
    const QsFigure *figure = layout->figure;
    g_assert_false(layout->abridged);
    g_assert_nonnull(find_text(layout, figure->x.title));
    g_assert_nonnull(find_text(layout, figure->y.title));
    g_assert_cmpuint(count_tick_labels(layout, TRUE), >=, 2);
    g_assert_cmpuint(count_tick_labels(layout, FALSE), >=, 2);
    for (guint i = 0; i < figure->series->len; i++)
        g_assert_nonnull(find_text(layout, ((const QsSeries *)figure->series->pdata[i])->label));
    for (guint i = 0; i < figure->marks->len; i++)
        g_assert_nonnull(find_text(layout, g_array_index(figure->marks, QsMark, i).label));
}

static void test_every_size(void)
{
    QsFigure *figures[] = {qs_sample_tails(4),     qs_sample_tails(20),   qs_sample_ratio(),
                           qs_sample_simulation(), qs_sample_histogram(), qs_sample_heat_map(1)};
    g_autoptr(GRand) random = g_rand_new_with_seed(2);

    for (gsize i = 0; i < G_N_ELEMENTS(figures); i++) {
        for (int j = 0; j < 40; j++) {
            const double width = 64 * pow(2, g_rand_double_range(random, j % 2 ? 2.8 : 0, 5));
            const double height = 64 * pow(2, g_rand_double_range(random, j % 2 ? 2.3 : 0, 4.2));
            g_autoptr(QsLayout) layout = qs_sample_layout(figures[i], width, height);
            assert_tidy(layout);
            assert_clear_of_lines(layout, layout->legend);
            for (guint k = 0; k < layout->texts->len; k++)
                assert_clear_of_lines(layout, g_array_index(layout->texts, QsText, k).box);
            if (j % 2)
                assert_complete(layout);
        }
        qs_figure_unref(figures[i]);
    }
}

static void test_legend_moves_out(void)
{
    g_autoptr(QsFigure) figure = qs_sample_tails(2);
    g_autoptr(QsLayout) roomy = qs_sample_layout(figure, 700, 450);
    g_assert_cmpint(roomy->legend_place.side, ==, QS_LEGEND_INSIDE);

    QsSeries *zigzag = qs_figure_add_series(figure, "zigzag", QS_SERIES_LINE, (QsPen){.colour = 2});
    for (int i = 0; i <= 60; i++)
        qs_series_add(zigzag, i * 0.005, i % 2 ? 1 : 1e-6);
    g_autoptr(QsLayout) full = qs_sample_layout(figure, 700, 450);
    g_assert_cmpuint(full->entries->len, ==, 3);
    g_assert_false(qs_box_overlaps(full->legend, full->frame));
}

static void test_long_legend_says_what_is_missing(void)
{
    g_autoptr(QsFigure) figure = qs_sample_tails(100);
    g_autoptr(QsLayout) layout = qs_sample_layout(figure, 400, 300);
    g_autofree char *more = g_strdup_printf("and %u more", 100 - layout->entries->len);
    assert_tidy(layout);
    g_assert_nonnull(find_text(layout, more));
}

static void test_contours_follow_the_values(void)
{
    g_autoptr(QsFigure) figure = qs_figure_new();
    QsHeatMap *map = qs_figure_add_heat_map(figure, 5, 4);
    for (gsize i = 0; i < 20; i++) {
        map->x[i % 5] = pow((double)(i % 5), 2);
        map->y[i / 5] = floor((double)i / 5);
        map->values[i] = map->x[i % 5] + 3 * map->y[i / 5];
    }
    g_autoptr(QsLayout) layout = qs_sample_layout(figure, 600, 400);

    g_assert_cmpuint(layout->bands->len, >, 4);
    for (guint i = 1; i < layout->bands->len; i++) {
        const QsHeatBand *band = &g_array_index(layout->bands, QsHeatBand, i);
        g_assert_cmpuint(band->contour->len, >, 0);
        for (guint j = 0; j < band->contour->len; j += 3) {
            const QsSpot spot = g_array_index(band->contour, QsSpot, j);
            qs_assert_close(qs_ruler_value(&layout->x, spot.x) +
                                3 * qs_ruler_value(&layout->y, spot.y),
                            band->level, 1e-9);
        }
    }
}

static void test_many_points_keep_their_spike(void)
{
    g_autoptr(QsFigure) figure = qs_figure_new();
    QsSeries *series = qs_figure_add_series(figure, NULL, QS_SERIES_LINE, (QsPen){0});
    for (int i = 0; i < 100000; i++)
        qs_series_add(series, i, i == 54321 ? 9 : sin(i));
    g_autoptr(QsLayout) layout = qs_sample_layout(figure, 600, 400);

    const GArray *line = g_array_index(layout->outlines, QsOutline, 0).line;
    double top = INFINITY;
    for (guint i = 0; i < line->len; i++)
        top = fmin(top, g_array_index(line, QsSpot, i).y);
    g_assert_cmpuint(line->len, <, 5000);
    qs_assert_close(qs_ruler_value(&layout->y, top), 9, 1e-12);
}

static void test_far_points_keep_their_slope(void)
{
    g_autoptr(QsFigure) figure = qs_figure_new();
    figure->x.range = figure->y.range = (QsRange){0, 1};
    QsSeries *series = qs_figure_add_series(figure, NULL, QS_SERIES_LINE, (QsPen){0});
    qs_series_add(series, 4e200, 1e200);
    qs_series_add(series, 0, 0);
    qs_series_add(series, 2e200, 1e200);
    g_autoptr(QsLayout) layout = qs_sample_layout(figure, 600, 400);

    const GArray *line = g_array_index(layout->outlines, QsOutline, 0).line;
    guint origin = 0;
    while (g_array_index(line, QsSpot, origin).x != layout->frame.x)
        origin++;
    for (int side = -1; side <= 1; side += 2) {
        const QsSpot spot = g_array_index(line, QsSpot, origin + side);
        qs_assert_close(qs_ruler_value(&layout->y, spot.y) / qs_ruler_value(&layout->x, spot.x),
                        side < 0 ? 0.25 : 0.5, 1e-9);
    }
}

static void test_hostile_figures(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    g_autoptr(QsTypesetter) typesetter = qs_typesetter_new(NULL, "Sans");
    for (int i = 0; i < (g_test_thorough() ? 2500 : 250); i++) {
        g_autoptr(QsFigure) figure = qs_sample_hostile(random);
        const int width = g_rand_int_range(random, 64, 700),
                  height = g_rand_int_range(random, 64, 500);
        g_autoptr(QsLayout) layout = qs_sample_layout(figure, width, height);
        assert_tidy(layout);

        cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
        cairo_t *cr = cairo_create(surface);
        qs_render(layout, typesetter, cr);
        g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
        cairo_destroy(cr);
        cairo_surface_destroy(surface);

        g_autoptr(QsReadout) readout = qs_readout_new(layout, (QsSpot){0.6 * width, 0.5 * height});
        g_autofree char *reading = readout ? qs_readout_to_text(readout) : g_strdup("");
        g_autofree char *description = qs_figure_describe(figure);
        g_assert_null(strstr(reading, "nan"));
        g_assert_null(strstr(description, "nan"));
    }
}

static void test_pens_stand_out(void)
{
    for (int style = 0; style < 4; style++) {
        const QsTheme theme = {style & 1, style & 2};
        const double paper = qs_colour_luminance(qs_theme_ink(theme, QS_INK_PAPER)) + 0.05;
        for (int i = 0; i < 20 * 5; i++) {
            const QsPen shade = {QS_COLOUR_MODELLED + i / 5, QS_DASH_SOLID, i % 5 % 3,
                                 i % 5 < 3 ? 3 : 2};
            const double pen = qs_colour_luminance(qs_theme_pen(theme, shade)) + 0.05;
            g_assert_cmpfloat(fmax(pen / paper, paper / pen), >=, theme.high_contrast ? 4.5 : 3);
        }
    }
}

/* Two rows of three cells, of which the last is a hole. */
static void test_cells_and_names(void)
{
    g_autoptr(QsFigure) figure = qs_figure_new();
    QsHeatMap *map = qs_figure_add_heat_map(figure, 3, 2);
    map->cells = TRUE;
    memcpy(map->x, (double[]){1, 2, 3}, 3 * sizeof(double));
    memcpy(map->y, (double[]){1, 2}, 2 * sizeof(double));
    memcpy(map->values, (double[]){0, 0, 9, 9, 0, NAN}, 6 * sizeof(double));
    figure->x.range = (QsRange){0.5, 3.5};
    figure->y.range = (QsRange){0.5, 2.5};
    figure->y.names = g_strsplit("<b>web&1,web2", ",", -1);
    g_autoptr(QsLayout) layout = qs_sample_layout(figure, 640, 400);
    assert_tidy(layout);
    g_assert_nonnull(find_text(layout, "&lt;b&gt;web&amp;1"));

    const QsHeatBand *lowest = &g_array_index(layout->bands, QsHeatBand, 0);
    const QsSpot *corners = (const QsSpot *)lowest->region->data;
    g_assert_cmpuint(lowest->region->len, ==, 2 * 5);
    g_assert_cmpfloat_with_epsilon(corners[2].x - corners[0].x, 2 * layout->frame.width / 3, 1);
    g_assert_cmpfloat_with_epsilon(corners[0].y - corners[2].y, layout->frame.height / 2, 1);
    g_assert_cmpuint(lowest->contour->len, ==, 0);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/layout/every-size", test_every_size);
    g_test_add_func("/layout/legend-moves-out", test_legend_moves_out);
    g_test_add_func("/layout/long-legend", test_long_legend_says_what_is_missing);
    g_test_add_func("/layout/contours", test_contours_follow_the_values);
    g_test_add_func("/layout/many-points", test_many_points_keep_their_spike);
    g_test_add_func("/layout/far-points", test_far_points_keep_their_slope);
    g_test_add_func("/layout/hostile-figures", test_hostile_figures);
    g_test_add_func("/layout/pens-stand-out", test_pens_stand_out);
    g_test_add_func("/layout/cells-and-names", test_cells_and_names);
    return g_test_run();
}
