// SPDX-License-Identifier: GPL-3.0-or-later
/* What a newcomer meets: the invitation, the help, the wheel, menus, and a small window. */
#include "driver.h"

#include "app/controls/control.h"
#include "app/plot/plot-view.h"
#include "app/window/report-view.h"
#include "app/window/scenario-pane.h"
#include "study/study.h"

static graphene_rect_t bounds_of(QsWindow *window, GtkWidget *widget)
{
    graphene_rect_t bounds;

    g_assert_true(gtk_widget_compute_bounds(widget, GTK_WIDGET(window), &bounds));
    return bounds;
}

static void resize(QsWindow *window, int width, int height)
{
    gtk_window_set_default_size(GTK_WINDOW(window), width, height);
    qs_wait_until(gtk_widget_get_allocated_width(GTK_WIDGET(window)) == width);
    qs_driver_draw(window);
}

static GtkAdjustment *page_of(QsWindow *window)
{
    return gtk_scrolled_window_get_vadjustment(
        qs_find(qs_find(window, QS_TYPE_REPORT_VIEW, NULL), GTK_TYPE_SCROLLED_WINDOW, NULL));
}

static double hidden_height(GtkAdjustment *page)
{
    return gtk_adjustment_get_upper(page) - gtk_adjustment_get_page_size(page);
}

static void click_with_pointer(GtkWidget *widget)
{
    qs_driver_point(widget, 0.5, 0.5);
    qs_driver_xdotool("click 1");
}

static void test_invitation(void)
{
    QsWindow *window = qs_driver_start(NULL);

    g_assert_nonnull(qs_window_get_report(window)->figure);
    qs_driver_click(qs_find(window, GTK_TYPE_GRID, "invitation"), "Try the Sample");
    qs_driver_settle(window);
    g_assert_cmpstr(qs_project_study(qs_driver_project(window))->key, ==, "balancers");
    g_assert_null(qs_find(window, GTK_TYPE_GRID, "invitation"));
    qs_driver_close(window, NULL);

    window = qs_driver_start(NULL);
    g_assert_null(qs_find(window, GTK_TYPE_GRID, "invitation"));
    qs_driver_close(window, NULL);
}

static void test_few_controls_show_and_the_rest_unfold(void)
{
    QsWindow *window = qs_driver_start(NULL);

    for (gsize i = 0; qs_study_at(i); i++)
        for (const char *const *key = qs_study_at(i)->main_keys; *key; key++)
            g_assert_true(qs_study_reads_option(qs_study_at(i), qs_project_find_option(*key)));

    g_assert_null(qs_find(window, QS_TYPE_CONTROL, "overhead"));
    qs_driver_set(window, "overhead", "0.01");
    g_assert_true(qs_shows_text(window, "More (1 changed)"));
    qs_driver_set(window, "panel", "overhead");
    g_assert_nonnull(qs_find(window, QS_TYPE_CONTROL, "overhead"));

    qs_driver_set(window, "panel", "distributions");
    qs_driver_unfold(window);
    for (gsize i = 0; qs_project_option_at(i); i++) {
        const QsOption *option = qs_project_option_at(i);
        g_assert_cmpint(qs_find(window, QS_TYPE_CONTROL, option->key) != NULL, ==,
                        qs_study_shows_option(qs_driver_project(window), option));
    }
    qs_driver_close(window, NULL);
}

static void test_the_error_stays_in_sight_and_help_is_near(void)
{
    QsWindow *window = qs_driver_start(NULL);
    const QsReport *report = qs_window_get_report(window);

    g_assert_true(qs_shows_text(window, report->accuracy));
    g_assert_false(qs_shows_text(window, report->method));
    gtk_menu_button_popup(qs_find(window, GTK_TYPE_MENU_BUTTON, "info"));
    g_assert_true(qs_shows_text(window, report->method));
    g_assert_true(qs_shows_text(window, qs_project_study(qs_driver_project(window))->explanation));

    qs_driver_click(window, "Glossary");
    qs_wait_until(qs_find_window(ADW_TYPE_PREFERENCES_WINDOW));
    GtkWindow *help = qs_find_window(ADW_TYPE_PREFERENCES_WINDOW);
    adw_preferences_window_set_visible_page_name(ADW_PREFERENCES_WINDOW(help), "glossary");
    for (const char *const *term = QS_KEYS("Late binding", "SCV", "p99", "Load", "Workers"); *term;
         term++)
        g_assert_true(qs_shows_text(help, *term));
    gtk_window_destroy(help);
    qs_driver_close(window, NULL);
}

static void test_the_wheel_scrolls_and_ctrl_zooms(void)
{
    QsWindow *window = qs_driver_start(NULL);
    GtkAdjustment *page = page_of(window);

    resize(window, 1024, 700);
    g_assert_cmpfloat(hidden_height(page), ==, 0);

    qs_driver_set(window, "d", "2,3,4,5,6,7");
    qs_driver_settle(window);
    qs_driver_draw(window);
    GtkWidget *plot = qs_find(window, QS_TYPE_PLOT_VIEW, NULL);
    GtkWidget *table = qs_find(window, GTK_TYPE_GRID, "results");
    g_assert_cmpfloat(hidden_height(page), >, 0);
    qs_driver_point(table, 0.5, 0.1);
    qs_driver_xdotool("click --repeat 12 --delay 1 5");
    qs_wait_until(gtk_adjustment_get_value(page) == hidden_height(page));

    qs_driver_draw(window);
    qs_driver_point(plot, 0.5, 0.8);
    qs_driver_xdotool("click --repeat 12 --delay 1 4");
    qs_wait_until(gtk_adjustment_get_value(page) == 0);
    g_assert_false(qs_plot_view_get_zoomed(QS_PLOT_VIEW(plot)));

    qs_driver_set(window, "d", "2");
    qs_driver_set(window, "panel", "compare");
    qs_driver_set(window, "compare.near-one", "true");
    qs_driver_settle(window);
    qs_driver_draw(window);
    qs_driver_point(plot, 0.3, 0.5);
    qs_driver_xdotool("keydown ctrl click --repeat 8 --delay 1 5 keyup ctrl key ctrl+d");
    qs_wait_until(qs_plot_view_get_pinned(QS_PLOT_VIEW(plot)));
    qs_assert_close(1 - qs_plot_view_get_x_range(QS_PLOT_VIEW(plot)).max, 1e-5, 1e-6);
    qs_driver_close(window, NULL);
}

/* The model buttons of a menu are of a private type. */
static GtkWidget *menu_item(GtkWidget *widget, const char *label)
{
    GtkWidget *found = NULL;

    if (!gtk_widget_get_mapped(widget))
        return NULL;
    if (g_str_equal(G_OBJECT_TYPE_NAME(widget), "GtkModelButton") && qs_shows_text(widget, label))
        return widget;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = menu_item(child, label);
    return found;
}

static void test_shortcuts_work_after_a_menu(void)
{
    static const char *const paths[][4] = {{"examples-menu", "Figures", "3"},
                                           {"export-menu", "Command"},
                                           {"main-menu", "Follow the System"},
                                           {"open-menu", "Sample Trace"}};
    QsWindow *window = qs_driver_start(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(paths); i++) {
        GtkWidget *button = qs_find(window, GTK_TYPE_MENU_BUTTON, paths[i][0]);

        qs_driver_draw(window);
        click_with_pointer(button);
        for (const char *const *label = paths[i] + 1; *label; label++) {
            qs_wait_until(menu_item(button, *label) &&
                          gtk_widget_get_width(menu_item(button, *label)) > 0);
            qs_driver_draw(window);
            click_with_pointer(menu_item(button, *label));
            qs_wait_until(!menu_item(button, *label) || label[1]);
        }
        qs_driver_settle(window);
        qs_driver_draw(window);

        GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
        g_assert_true(focus && gtk_widget_get_mapped(focus));
        qs_driver_set(window, "panel", "distributions");
        qs_driver_xdotool("key alt+7");
        qs_wait_until(qs_project_chose(qs_driver_project(window), "panel", "overhead"));
    }
    qs_driver_close(window, NULL);
}

static void test_controls_never_cover_the_plot(void)
{
    static const int sizes[][2] = {{850, 600}, {600, 700}, {360, 640}, {1200, 760}};
    QsWindow *window = qs_driver_start(NULL);
    GtkWidget *pane = gtk_widget_get_ancestor(qs_find(window, QS_TYPE_SCENARIO_PANE, NULL),
                                              GTK_TYPE_SCROLLED_WINDOW);

    for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
        resize(window, sizes[i][0], sizes[i][1]);

        const graphene_rect_t whole = bounds_of(window, GTK_WIDGET(window));
        const graphene_rect_t controls = bounds_of(window, pane);
        const graphene_rect_t view = bounds_of(window, qs_find(window, QS_TYPE_REPORT_VIEW, NULL));
        const graphene_rect_t plot = bounds_of(window, qs_find(window, QS_TYPE_PLOT_VIEW, NULL));
        g_assert_true(gtk_widget_get_mapped(pane));
        g_assert_true(graphene_rect_contains_rect(&whole, &controls));
        g_assert_true(graphene_rect_contains_rect(&view, &plot));
        g_assert_false(graphene_rect_intersection(&view, &controls, NULL));
        g_assert_cmpint(qs_find(window, GTK_TYPE_LIST_BOX, NULL) != NULL, ==, sizes[i][0] > 1000);
    }
    qs_driver_close(window, NULL);
}

static void test_every_page_fits_a_phone(void)
{
    static const char *const steps[] = {"win.panel::routing",    "win.panel::transient",
                                        "win.panel::simulation", "win.page::numbers",
                                        "win.open-sample",       "win.show-import"};
    QsWindow *window = qs_driver_start(NULL);

    resize(window, 360, 640);
    qs_driver_set(window, "simulation.length", "jobs");
    qs_driver_set(window, "simulation.jobs", "1e10");
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        qs_driver_act(window, steps[i]);
        qs_driver_settle(window);
        qs_driver_unfold(window);
        qs_driver_draw(window);
        g_assert_cmpint(gtk_widget_get_allocated_width(GTK_WIDGET(window)), ==, 360);
    }
    qs_driver_close(window, NULL);
}

/* The plot is measured, and then hidden before the window is first laid out. */
static void test_a_hidden_plot_follows_the_window(void)
{
    QsWindow *window = qs_driver_start(NULL);
    GtkWidget *plot = qs_find(window, QS_TYPE_PLOT_VIEW, NULL);
    int asked, least;

    gtk_widget_set_size_request(plot, -1, -1);
    gtk_widget_measure(plot, GTK_ORIENTATION_VERTICAL, -1, &least, NULL, NULL, NULL);
    gtk_widget_hide(plot);
    resize(window, 1000, 760);
    gtk_widget_show(plot);
    gtk_widget_get_size_request(plot, NULL, &asked);
    g_assert_cmpint(asked, >, least);
    gtk_widget_measure(plot, GTK_ORIENTATION_VERTICAL, -1, &least, NULL, NULL, NULL);
    g_assert_cmpint(least, ==, asked);
    qs_driver_close(window, NULL);
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);
    g_test_add_func("/way/invitation", test_invitation);
    g_test_add_func("/way/few-controls-show-and-the-rest-unfold",
                    test_few_controls_show_and_the_rest_unfold);
    g_test_add_func("/way/the-error-stays-in-sight-and-help-is-near",
                    test_the_error_stays_in_sight_and_help_is_near);
    g_test_add_func("/way/the-wheel-scrolls-and-ctrl-zooms", test_the_wheel_scrolls_and_ctrl_zooms);
    g_test_add_func("/way/shortcuts-work-after-a-menu", test_shortcuts_work_after_a_menu);
    g_test_add_func("/way/controls-never-cover-the-plot", test_controls_never_cover_the_plot);
    g_test_add_func("/way/a-hidden-plot-follows-the-window", test_a_hidden_plot_follows_the_window);
    g_test_add_func("/way/every-page-fits-a-phone", test_every_page_fits_a_phone);
    return qs_driver_run();
}
