// SPDX-License-Identifier: GPL-3.0-or-later
/* Drives the plot with real pointer and key events. */
#include "app/plot/plot-view-private.h"
#include "driver.h"

#include <math.h>
#include <string.h>

typedef struct {
    GtkWindow *window;
    QsPlotView *view;
    QsRange x_range, point, selected; /* as last signalled */
} Fixture;

static QsFigure *two_lines(QsScale y_scale)
{
    QsFigure *figure = qs_figure_new();
    qs_axis_set(&figure->x, "Time", QS_SCALE_LINEAR);
    qs_axis_set(&figure->y, "Work", y_scale);
    figure->y.range = (QsRange){y_scale == QS_SCALE_LOG ? 1 : 0, 100};
    for (int i = 0; i < 2; i++) {
        QsSeries *series =
            qs_figure_add_series(figure, i ? "B" : "A", QS_SERIES_LINE, (QsPen){.colour = i});
        for (int x = 0; x <= 100; x += 10)
            qs_series_add(series, x, x / (i + 1.0));
    }
    return figure;
}

static void record(QsRange *range, double first, double second)
{
    *range = (QsRange){first, second};
}

static const QsLayout *drawn(const Fixture *fixture)
{
    qs_wait_until(qs_plot_view_is_drawn(fixture->view));
    return qs_plot_view_layout(fixture->view);
}

static void show(const Fixture *fixture, QsFigure *figure)
{
    qs_plot_view_set_figure(fixture->view, figure);
    qs_figure_unref(figure);
    drawn(fixture);
}

static void point_at_pixel(const Fixture *fixture, double x, double y)
{
    const QsSpot spot = {round(x), round(y)};
    qs_driver_xdotool("mousemove %d %d", (int)spot.x, (int)spot.y);
    qs_wait_until(fixture->view->cursor.x == spot.x && fixture->view->cursor.y == spot.y);
}

static void point_at(const Fixture *fixture, double x, double y)
{
    const QsLayout *layout = drawn(fixture);
    point_at_pixel(fixture, qs_ruler_place(&layout->x, x), qs_ruler_place(&layout->y, y));
}

static void drag(const Fixture *fixture, int button, QsSpot from, QsSpot to)
{
    point_at(fixture, from.x, from.y);
    qs_driver_xdotool("mousedown %d", button);
    point_at(fixture, to.x, to.y);
    qs_driver_xdotool("mouseup %d", button);
    qs_wait_until(fixture->view->drag == QS_DRAG_NONE);
}

static void set_up(Fixture *fixture, gconstpointer data)
{
    fixture->view = g_object_new(QS_TYPE_PLOT_VIEW, NULL);
    fixture->window = g_object_new(GTK_TYPE_WINDOW, "decorated", FALSE, "default-width", 800,
                                   "default-height", 500, "child", fixture->view, NULL);
    g_signal_connect_swapped(fixture->view, "x-range-changed", G_CALLBACK(record),
                             &fixture->x_range);
    g_signal_connect_swapped(fixture->view, "point-activated", G_CALLBACK(record), &fixture->point);
    g_signal_connect_swapped(fixture->view, "range-selected", G_CALLBACK(record),
                             &fixture->selected);
    gtk_window_present(fixture->window);
    gtk_widget_grab_focus(GTK_WIDGET(fixture->view));
    show(fixture, two_lines(QS_SCALE_LINEAR));
    point_at_pixel(fixture, 400, 2);
}

static void tear_down(Fixture *fixture, gconstpointer data)
{
    gpointer canvas = fixture->view->canvas;
    g_object_add_weak_pointer(canvas, &canvas);
    /* The window closes while a picture is being drawn. */
    qs_plot_view_zoom(fixture->view, 2);
    gtk_window_destroy(fixture->window);
    qs_wait_until(!canvas);
}

/* To within what a pixel is worth. */
static void assert_range(QsRange range, double min, double max)
{
    g_assert_cmpfloat_with_epsilon(range.min, min, 0.3);
    g_assert_cmpfloat_with_epsilon(range.max, max, 0.3);
}

static void test_hover(Fixture *fixture, gconstpointer data)
{
    const QsLayout *before = drawn(fixture);
    point_at(fixture, 62, 55);

    g_autofree char *text = qs_readout_to_text(fixture->view->readout);
    g_assert_cmpstr(text, ==, "Time: 60\nA: 60\nB: 30");
    g_assert_true(qs_plot_view_is_drawn(fixture->view) && drawn(fixture) == before);
}

static void test_box_pan_and_fit(Fixture *fixture, gconstpointer data)
{
    drag(fixture, 1, (QsSpot){40, 10}, (QsSpot){80, 50});
    assert_range(fixture->x_range, 40, 80);
    assert_range(drawn(fixture)->y.span, 10, 50);

    drag(fixture, 2, (QsSpot){60, 20}, (QsSpot){70, 20});
    assert_range(fixture->x_range, 30, 70);
    drag(fixture, 1, (QsSpot){50, 20}, (QsSpot){60, 20});
    assert_range(fixture->x_range, 50, 60);
    assert_range(drawn(fixture)->y.span, 10, 50);

    qs_driver_xdotool("key 0");
    qs_wait_until(isnan(fixture->x_range.min));
    assert_range(drawn(fixture)->x.span, 0, 100);
}

static void test_wheel(Fixture *fixture, gconstpointer data)
{
    point_at(fixture, 75, 25);
    qs_driver_xdotool("keydown ctrl click 4 keyup ctrl");
    qs_wait_until(qs_plot_view_get_zoomed(fixture->view));
    assert_range(fixture->x_range, 15, 95);
    assert_range(drawn(fixture)->y.span, 5, 85);

    point_at_pixel(fixture, 400, 490);
    qs_driver_xdotool("keydown ctrl click 4 keyup ctrl");
    qs_wait_until(fixture->x_range.min > 16);
    assert_range(drawn(fixture)->y.span, 5, 85);
}

static void test_zoom_and_new_figures(Fixture *fixture, gconstpointer data)
{
    qs_plot_view_zoom(fixture->view, 2);
    show(fixture, two_lines(QS_SCALE_LINEAR));
    assert_range(drawn(fixture)->x.span, 25, 75);

    show(fixture, two_lines(QS_SCALE_LOG));
    g_assert_false(qs_plot_view_get_zoomed(fixture->view));
    g_assert_true(isnan(fixture->x_range.min));
}

static guint curves_shown(const Fixture *fixture)
{
    g_autoptr(QsFigure) shown = qs_plot_view_dup_shown_figure(fixture->view);
    return shown->series->len;
}

static void test_hide_and_pin(Fixture *fixture, gconstpointer data)
{
    const QsBox entry = g_array_index(drawn(fixture)->entries, QsLegendEntry, 1).box;
    point_at_pixel(fixture, entry.x + 5, entry.y + 5);
    qs_driver_xdotool("click 1");
    qs_wait_until(curves_shown(fixture) == 1);
    g_assert_cmpfloat(g_array_index(drawn(fixture)->entries, QsLegendEntry, 1).box.y, ==, entry.y);
    g_assert_nonnull(strstr(fixture->view->description, "B is hidden."));

    qs_plot_view_pin(fixture->view, "before");
    qs_driver_xdotool("key 2");
    qs_wait_until(curves_shown(fixture) == 3);
    g_assert_cmpstr(g_array_index(drawn(fixture)->entries, QsLegendEntry, 2).label, ==,
                    "A, before");
}

static void test_select(Fixture *fixture, gconstpointer data)
{
    qs_plot_view_set_selecting(fixture->view, TRUE);
    drag(fixture, 1, (QsSpot){70, 10}, (QsSpot){30, 40});
    assert_range(fixture->selected, 30, 70);

    qs_driver_xdotool("key Home Return End Return");
    qs_wait_until(fixture->selected.max > 90);
    assert_range(fixture->selected, 0, 100);
    g_assert_false(qs_plot_view_get_zoomed(fixture->view));
}

static void test_keys(Fixture *fixture, gconstpointer data)
{
    QsPlotView *view = fixture->view;
    qs_driver_xdotool("key Home Right Right");
    qs_wait_until(view->readout && view->readout->x == 20);
    gtk_test_accessible_assert_property(view, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                        "Time: 20\nA: 20\nB: 10");

    qs_driver_xdotool("key Escape x");
    qs_wait_until(qs_plot_view_get_zoomed(view));
    assert_range(fixture->x_range, 50 / 3.0, 250 / 3.0);
    qs_driver_xdotool("key shift+Right");
    qs_wait_until(fixture->x_range.max > 85);
    assert_range(fixture->x_range, 70 / 3.0, 90);
    assert_range(drawn(fixture)->y.span, 0, 100);
}

static void test_heat_map(Fixture *fixture, gconstpointer data)
{
    QsFigure *figure = qs_figure_new();
    QsHeatMap *map = qs_figure_add_heat_map(figure, 4, 4);
    for (int i = 0; i < 16; i++) {
        map->x[i % 4] = map->y[i % 4] = 10 * (i % 4);
        map->values[i] = i;
    }
    show(fixture, figure);

    point_at(fixture, 11, 19);
    qs_driver_xdotool("click 1");
    qs_wait_until(fixture->point.min == 10 && fixture->point.max == 20);
    qs_driver_xdotool("key Right Down Return");
    qs_wait_until(fixture->point.min == 20 && fixture->point.max == 10);
}

static void test_style_and_staleness(Fixture *fixture, gconstpointer data)
{
    GtkWidget *canvas = GTK_WIDGET(fixture->view->canvas);
    const double em = drawn(fixture)->em;

    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       ADW_COLOR_SCHEME_FORCE_DARK);
    g_assert_true(drawn(fixture)->page.theme.dark);
    g_object_set(gtk_settings_get_default(), "gtk-xft-dpi", 144 * 1024, NULL);
    qs_wait_until(drawn(fixture)->em > 1.4 * em);

    qs_plot_view_set_stale(fixture->view, TRUE);
    qs_wait_until(gtk_widget_get_opacity(canvas) < 0.5);
    qs_plot_view_set_stale(fixture->view, FALSE);
    g_assert_cmpfloat(gtk_widget_get_opacity(canvas), ==, 1);
}

int main(int argc, char **argv)
{
    const struct {
        const char *path;
        void (*run)(Fixture *fixture, gconstpointer data);
    } tests[] = {
        {"/plot-view/hover", test_hover},
        {"/plot-view/box-pan-and-fit", test_box_pan_and_fit},
        {"/plot-view/wheel", test_wheel},
        {"/plot-view/zoom-and-new-figures", test_zoom_and_new_figures},
        {"/plot-view/hide-and-pin", test_hide_and_pin},
        {"/plot-view/select", test_select},
        {"/plot-view/keys", test_keys},
        {"/plot-view/heat-map", test_heat_map},
        {"/plot-view/style-and-staleness", test_style_and_staleness},
    };
    qs_driver_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(tests); i++)
        g_test_add(tests[i].path, Fixture, NULL, set_up, tests[i].run, tear_down);
    return qs_driver_run();
}
