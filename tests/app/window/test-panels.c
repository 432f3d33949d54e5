// SPDX-License-Identifier: GPL-3.0-or-later
/* Every panel in the real window: a control is changed, and the command line must agree. */
#include "driver.h"

#include "app/plot/plot-view.h"
#include "study/project/examples.h"
#include "study/study.h"

#include <string.h>

typedef struct {
    const char *panel;
    const char *key, *text;      /* the control to type into */
    const char *command, *field; /* gives a time that the table must show; may be NULL */
} Case;

static const Case cases[] = {
    {"distributions", "load", "0.7", "solve --policy sq --size hyperexp:scv=20 --load 0.7",
     "response_quantiles.p99"},
    {"compare", "scv", "5", "compare --size hyperexp:scv=5 --loads 0.9", "rows.0.ll"},
    {"overhead", "load", "0.5", "tolerance --size hyperexp:scv=20 --loads 0.5", "rows.0.overhead"},
    {.panel = "routing", .key = "routing.speeds", .text = "2"},
    {"migration", "migration.probe-rate", "3",
     "solve --policy steal --probe-rate 3 --size hyperexp:scv=20 --load 0.9", "mean_response"},
    {.panel = "transient", .key = "load", .text = "0.5"},
    {.panel = "simulation", .key = "simulation.runs", .text = "3"},
    {.panel = "traces", .key = "traces.phases", .text = "3"},
    {.panel = "balancers", .key = "balancers.servers", .text = "18"},
    {.panel = "advisor", .key = "advisor.rate", .text = "120"},
};

/* The copied command must give the finding and every cell that is on show. */
static void assert_command_agrees(QsWindow *window)
{
    g_autoptr(GFile) figure = qs_scratch_file("figure.csv", NULL);

    qs_driver_act(window, "win.copy-command");
    g_autofree char *command = qs_driver_clipboard(window);
    g_assert_true(g_str_has_prefix(command, "queuescope-cli "));
    *strstr(command, " -o ") = '\0';
    g_autoptr(JsonNode) answer =
        qs_test_cli_json("%s -o %s", strchr(command, ' '), g_file_peek_path(figure));

    GtkLabel *finding = qs_find(window, GTK_TYPE_LABEL, "finding");
    g_assert_cmpstr(gtk_label_get_text(finding), ==,
                    json_node_get_string(qs_json_at(answer, "finding")));

    GtkGrid *grid = qs_find(window, GTK_TYPE_GRID, "results");
    JsonArray *rows = json_node_get_array(qs_json_at(answer, "rows"));
    for (guint row = 0; row < json_array_get_length(rows); row++) {
        g_autoptr(GList) cells = json_object_get_values(json_array_get_object_element(rows, row));
        int column = 0;

        for (GList *cell = cells; cell; cell = cell->next)
            g_assert_cmpstr(
                gtk_label_get_text(GTK_LABEL(gtk_grid_get_child_at(grid, column++, (int)row + 1))),
                ==, json_node_get_string(cell->data));
    }
}

static void test_panel(gconstpointer data)
{
    const QsStudy *study = data;
    const Case *this = cases;
    QsWindow *window = qs_driver_start(NULL);

    while (!g_str_equal(this->panel, study->key))
        g_assert_true(++this < cases + G_N_ELEMENTS(cases));
    qs_driver_set(window, "advisor.policies", "envoy"); /* all of them take some seconds */
    gtk_widget_activate_action(GTK_WIDGET(window), "win.panel", "s", study->key);
    if (g_str_equal(study->key, "traces")) {
        g_autoptr(GFile) project = qs_scratch_file("a b.queuescope", NULL);

        qs_driver_act(window, "win.open-sample");
        qs_wait_until(qs_project_trace(qs_driver_project(window)));
        qs_window_save_as(window, project);
    }

    g_autoptr(QsProject) before = qs_project_ref(qs_driver_project(window));
    qs_driver_type(window, this->key, this->text);
    g_assert_false(qs_project_equal(before, qs_driver_project(window)));
    qs_driver_settle(window);

    assert_command_agrees(window);
    if (this->command) {
        g_autoptr(JsonNode) answer = qs_test_cli_json("%s", this->command);
        qs_driver_assert_shows_time(window, qs_json_number(answer, this->field));
    }
    qs_driver_close(window, g_str_equal(study->key, "traces") ? "Discard" : NULL);
}

static QsPlotView *plot_of(QsWindow *window)
{
    return qs_find(window, QS_TYPE_PLOT_VIEW, NULL);
}

static guint points_within(QsWindow *window, QsRange range)
{
    const QsSeries *series = g_ptr_array_index(qs_window_get_report(window)->figure->series, 0);
    guint count = 0;

    for (guint i = 0; i < series->points->len; i++) {
        const double x = g_array_index(series->points, QsPoint, i).x;
        count += x >= range.min && x <= range.max;
    }
    return count;
}

static void test_zooming_computes_the_curve_again(void)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_wait_until(qs_plot_view_is_drawn(plot_of(window)));
    qs_plot_view_zoom(plot_of(window), 50);
    const QsRange zoom = qs_plot_view_get_x_range(plot_of(window));
    const guint before = points_within(window, zoom);
    qs_driver_settle(window);
    g_assert_cmpuint(points_within(window, zoom), >, 10 * before);

    qs_driver_act(window, "win.zoom-fit");
    qs_driver_settle(window);
    g_assert_cmpuint(points_within(window, zoom), ==, before);
    qs_driver_close(window, NULL);
}

static void test_pin_and_copy(void)
{
    QsWindow *window = qs_driver_start(NULL);
    const guint n_curves = qs_window_get_report(window)->figure->series->len;

    qs_driver_act(window, "win.copy-table");
    g_autofree char *table = qs_driver_clipboard(window);
    g_assert_nonnull(strstr(table, "\nLL(2)\t6.003"));
    qs_driver_act(window, "win.copy-figure");
    g_assert_true(gdk_content_formats_contain_mime_type(
        gdk_clipboard_get_formats(gtk_widget_get_clipboard(GTK_WIDGET(window))), "image/png"));

    qs_driver_act(window, "win.pin");
    qs_driver_type(window, "load", "0.8");
    qs_driver_settle(window);
    g_autoptr(QsFigure) shown = qs_plot_view_dup_shown_figure(plot_of(window));
    g_assert_cmpuint(shown->series->len, ==, 2 * n_curves);
    qs_driver_act(window, "win.pin");
    g_assert_false(qs_plot_view_get_pinned(plot_of(window)));
    qs_driver_close(window, NULL);
}

static void test_a_click_on_the_heat_map(void)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_driver_set(window, "panel", "compare");
    qs_driver_set(window, "compare.curves", "map");
    qs_wait_until(plot_of(window) && qs_window_get_report(window)->figure->heat_map);
    g_signal_emit_by_name(plot_of(window), "point-activated", 0.6, 4.0);
    qs_assert_close(qs_project_number(qs_driver_project(window), "load"), 0.6, 1e-9);
    qs_assert_close(qs_size_scv(qs_project_size(qs_driver_project(window))), 4, 1e-9);
    qs_driver_close(window, NULL);
}

static void test_run_and_stop(void)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_driver_set(window, "panel", "simulation");
    qs_driver_set(window, "simulation.length", "jobs");
    qs_driver_set(window, "simulation.jobs", "1e10");
    qs_driver_click(window, "Run");
    qs_wait_until(plot_of(window) && qs_find(window, GTK_TYPE_BUTTON, "Stop"));

    /* Another view of the same numbers neither ends the run, nor loses it once it is stopped. */
    qs_driver_set(window, "simulation.axes", "log-log");
    qs_wait_until(qs_window_get_report(window)->figure->x.scale == QS_SCALE_LOG);
    qs_driver_click(window, "Stop");
    g_assert_true(qs_shows_text(window, "Stopped: incomplete"));
    qs_driver_act(window, "win.undo");
    qs_driver_settle(window);
    g_assert_cmpint(qs_window_get_report(window)->figure->x.scale, ==, QS_SCALE_LINEAR);
    g_assert_true(qs_shows_text(window, "Stopped: incomplete"));

    qs_driver_type(window, "load", "0.5");
    g_assert_true(qs_shows_text(window, "The settings have changed"));
    qs_wait_until(qs_find(window, GTK_TYPE_BOX, "stale"));
    qs_driver_close(window, NULL);
}

static void test_a_row_button(void)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_driver_set(window, "size", "exp");
    qs_driver_set(window, "advisor.policies", "envoy");
    qs_driver_set(window, "panel", "advisor");
    qs_driver_settle(window);
    qs_driver_click(qs_find(window, GTK_TYPE_GRID, "results"), "image-button");
    g_autofree char *setting = qs_driver_clipboard(window);
    g_assert_nonnull(strstr(setting, "LEAST_REQUEST"));
    qs_driver_close(window, NULL);
}

static void test_every_example_starts_by_itself(void)
{
    QsWindow *window = qs_driver_start(NULL);

    for (gsize i = 0; qs_example_at(i); i++) {
        gtk_widget_activate_action(GTK_WIDGET(window), "win.example", "s", qs_example_at(i)->key);
        qs_wait_until(g_strcmp0(qs_document_get_name(qs_window_get_document(window)),
                                qs_example_at(i)->label) == 0);
        qs_wait_until(qs_window_get_report(window) || !qs_window_is_busy(window));
        g_assert_nonnull(qs_window_get_report(window));
    }
    qs_driver_close(window, NULL);
}

static void test_an_idle_slider_is_hidden(void)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_driver_act(window, "win.example::figure-3");
    qs_driver_settle(window);
    g_assert_null(qs_find(window, GTK_TYPE_BOX, "scv"));
    g_assert_nonnull(qs_find(window, GTK_TYPE_BOX, "f"));
    qs_driver_set(window, "compare.curves", "d");
    g_assert_nonnull(qs_find(window, GTK_TYPE_BOX, "scv"));
    qs_driver_close(window, NULL);
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);
    for (gsize i = 0; qs_study_at(i); i++) {
        g_autofree char *path =
            g_strconcat("/panels/agrees-with-the-command-line/", qs_study_at(i)->key, NULL);
        g_test_add_data_func(path, qs_study_at(i), test_panel);
    }
    g_test_add_func("/panels/zooming-computes-the-curve-again",
                    test_zooming_computes_the_curve_again);
    g_test_add_func("/panels/pin-and-copy", test_pin_and_copy);
    g_test_add_func("/panels/a-click-on-the-heat-map", test_a_click_on_the_heat_map);
    g_test_add_func("/panels/run-and-stop", test_run_and_stop);
    g_test_add_func("/panels/an-idle-slider-is-hidden", test_an_idle_slider_is_hidden);
    g_test_add_func("/panels/a-row-button", test_a_row_button);
    g_test_add_func("/panels/every-example-starts-by-itself", test_every_example_starts_by_itself);
    return qs_driver_run();
}
