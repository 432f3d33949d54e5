// SPDX-License-Identifier: GPL-3.0-or-later
/* The scenario's controls, in the real window. */
#include "driver.h"

#include "app/controls/control.h"
#include "app/controls/number-text.h"
#include "app/controls/slider-scale.h"

#include <string.h>

static double number(QsWindow *window, const char *key)
{
    return qs_project_number(qs_driver_project(window), key);
}

static const char *field_text(gpointer root, const char *key)
{
    return gtk_editable_get_text(
        qs_find(qs_find(root, QS_TYPE_CONTROL, key), GTK_TYPE_ENTRY, NULL));
}

static void assert_value(QsWindow *window, const char *key, const char *text)
{
    g_autofree char *printed =
        g_variant_print(qs_project_value(qs_driver_project(window), key), FALSE);

    g_assert_cmpstr(printed, ==, text);
}

static void test_every_slider_position_is_accepted(gconstpointer mean_size)
{
    for (gsize i = 0; qs_project_option_at(i); i++) {
        const QsOption *option = qs_project_option_at(i);
        if (option->kind != QS_OPTION_NUMBER || !qs_option_has_slider(option))
            continue;

        const QsSliderScale scale = qs_slider_scale(option, *(const double *)mean_size);
        double last = -G_MAXDOUBLE;
        for (int step = 0; step <= 200; step++) {
            const double value = qs_slider_value(&scale, step / 200.0);
            g_autoptr(GError) error = NULL;
            g_autoptr(GVariant) accepted =
                qs_option_accept(option, g_variant_new_double(value), &error);

            g_assert_no_error(error);
            g_assert_cmpfloat(value, >=, last);
            g_assert_cmpfloat(qs_slider_value(&scale, qs_slider_position(&scale, value)), ==,
                              value);
            last = value;
        }
    }
}

static void test_load_slider_is_finer_near_one(void)
{
    const QsSliderScale scale = qs_slider_scale(qs_project_find_option("load"), 1);

    g_assert_cmpfloat(qs_slider_position(&scale, 0.9), <, 0.6);
    g_assert_cmpfloat(qs_slider_position(&scale, 0.999) - qs_slider_position(&scale, 0.99), >, 0.1);
}

static void test_lists_as_people_paste_them(void)
{
    static const char *const texts[] = {"1 2.5 3", "1,2.5,3", "[1, 2.5, 3]", "1\r\n2.5\r\n3\r\n",
                                        "1;\t2.5;3"};

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(GArray) numbers = qs_number_text_read_list(0, texts[i], NULL);
        g_assert_cmpmem(numbers->data, (int)(numbers->len * sizeof(double)),
                        ((double[]){1, 2.5, 3}), 3 * sizeof(double));
    }
    g_assert_null(qs_number_text_read_list(0, "1 two 3", NULL));
}

static void test_fields(void)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_driver_type(window, "load", "0.99999");
    g_assert_cmpfloat(number(window, "load"), ==, 0.99999);
    qs_driver_type(window, "load", "0.5");
    qs_driver_type(window, "overhead", "0.02");
    g_assert_cmpstr(field_text(window, "overhead"), ==, "20 ms");
    qs_driver_type(window, "size.mean", "396000");
    g_assert_cmpstr(field_text(window, "size.mean"), ==, "110 h");
    qs_driver_type(window, "size.mean", "100");
    g_assert_cmpstr(field_text(window, "size.mean"), ==, "100 h");
    qs_driver_type(window, "size.mean", "10000 s");
    g_assert_cmpstr(field_text(window, "size.mean"), ==, "10000 s");
    qs_driver_type(window, "size.mean", "300ms");
    qs_driver_type(window, "size.mean", "250");
    qs_driver_type(window, "scv", "4");
    g_assert_cmpfloat(qs_size_mean(qs_project_size(qs_driver_project(window))), ==, 0.25);
    qs_assert_close(qs_size_scv(qs_project_size(qs_driver_project(window))), 4, 1e-12);

    qs_driver_pick(window, "size", "Erlang");
    g_assert_true(g_str_has_prefix(qs_project_text(qs_driver_project(window), "size"), "erlang"));
    g_assert_cmpstr(field_text(window, "size.mean"), ==, "250 ms");
    qs_driver_act(window, "win.undo");
    g_assert_cmpstr(field_text(window, "scv"), ==, "4");
    qs_driver_close(window, NULL);
}

static void test_bad_values_are_explained(void)
{
    static const struct {
        const char *key, *text, *cause;
    } cases[] = {
        {"load", "1", "load"},
        {"load", "1.2", "load"},
        {"load", "<b>", "“<b>” is not a number"},
        {"overhead", "soon", "not a time"},
        {"scv", "0.5", "0.5"},
        {"size.mean", "0", "mean"},
    };
    QsWindow *window = qs_driver_start(NULL);
    g_autoptr(QsProject) before = qs_project_ref(qs_driver_project(window));
    const QsReport *report = qs_window_get_report(window);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        qs_driver_type(window, cases[i].key, cases[i].text);

        GtkLabel *error =
            qs_find(qs_find(window, QS_TYPE_CONTROL, cases[i].key), GTK_TYPE_LABEL, "error");
        g_assert_nonnull(error);
        g_test_message("%s", gtk_label_get_text(error));
        g_assert_nonnull(strstr(gtk_label_get_text(error), cases[i].cause));
    }
    g_assert_true(qs_project_equal(before, qs_driver_project(window)));
    g_assert_true(report == qs_window_get_report(window));

    qs_driver_type(window, "load", "0.7");
    g_assert_null(qs_find(window, GTK_TYPE_LABEL, "error"));
    qs_driver_close(window, NULL);
}

static void test_chips(void)
{
    QsWindow *window = qs_driver_start(NULL);
    GtkWidget *chips = qs_find(window, QS_TYPE_CONTROL, "d");

    qs_driver_click(chips, "3");
    assert_value(window, "d", "[2.0, 3.0]");
    qs_driver_click(chips, "image-button");
    qs_driver_type(window, "d", "1001");
    g_assert_nonnull(qs_find(chips, GTK_TYPE_LABEL, "error"));
    qs_driver_type(window, "d", "1000");
    qs_driver_click(chips, "2");
    assert_value(window, "d", "[3.0, 1000.0]");
    qs_driver_click(chips, "3");
    qs_driver_click(chips, "1000");
    assert_value(window, "d", "[1000.0]");
    g_assert_true(gtk_toggle_button_get_active(qs_find(chips, GTK_TYPE_TOGGLE_BUTTON, "1000")));
    qs_driver_close(window, NULL);
}

static void apply_text(gpointer root, const char *text)
{
    gtk_text_buffer_set_text(gtk_text_view_get_buffer(qs_find(root, GTK_TYPE_TEXT_VIEW, NULL)),
                             text, -1);
    qs_driver_click(root, "Apply");
}

static void test_phase_type_editor(void)
{
    QsWindow *window = qs_driver_start(NULL);
    GtkWidget *control = qs_find(window, QS_TYPE_CONTROL, "size");

    qs_driver_pick(window, "size", "Phase");
    qs_assert_close(qs_size_scv(qs_project_size(qs_driver_project(window))), 20, 1e-12);

    qs_driver_type(window, "size", "1 0");
    apply_text(control, "[[-4, 4], [0, -4]]");
    qs_assert_close(qs_size_mean(qs_project_size(qs_driver_project(window))), 0.5, 1e-12);
    qs_assert_close(qs_size_scv(qs_project_size(qs_driver_project(window))), 0.5, 1e-12);

    g_autoptr(QsProject) before = qs_project_ref(qs_driver_project(window));
    apply_text(control, "-4 4\n0");
    g_assert_true(qs_shows_text(control, "Row 2 needs"));
    apply_text(control, "-4 5\n0 -4");
    g_assert_nonnull(qs_find(control, GTK_TYPE_LABEL, "error"));
    g_assert_false(qs_shows_text(control, "Row 2 needs"));
    g_assert_true(qs_project_equal(before, qs_driver_project(window)));
    qs_driver_close(window, NULL);
}

static void test_a_thousand_servers(void)
{
    QsWindow *window = qs_driver_start(NULL);
    g_autoptr(GString) speeds = g_string_new(NULL);
    gsize count;

    qs_driver_act(window, "win.panel::routing");
    GtkWidget *list = qs_find(window, QS_TYPE_CONTROL, "routing.speeds");
    for (int i = 0; i < 999; i++)
        g_string_append_printf(speeds, "%d\n", 1 + i % 7);
    gtk_menu_button_popup(qs_find(list, GTK_TYPE_MENU_BUTTON, NULL));
    apply_text(list, speeds->str);
    qs_driver_click(list, "Add");
    g_assert_true(qs_shows_text(list, "997–1000 of 1000"));
    g_assert_false(gtk_widget_is_sensitive(qs_find(list, GTK_TYPE_BUTTON, "Add")));

    qs_driver_type(window, "routing.speeds", "42");
    g_assert_cmpfloat(qs_project_numbers(qs_driver_project(window), "routing.speeds", &count)[996],
                      ==, 42);
    g_assert_cmpuint(count, ==, 1000);
    qs_driver_settle(window);
    g_assert_nonnull(qs_window_get_report(window)->figure);
    qs_driver_close(window, NULL);
}

static void test_a_real_drag_is_one_step(void)
{
    QsWindow *window = qs_driver_start(NULL);
    GtkWidget *slider = qs_find(qs_find(window, QS_TYPE_CONTROL, "load"), GTK_TYPE_SCALE, NULL);
    const double start = number(window, "load");

    qs_driver_draw(window);
    qs_driver_point(slider, 0.1, 0.5);
    qs_driver_xdotool("mousedown 1");
    qs_wait_until(number(window, "load") < 0.4);
    for (int i = 2; i <= 4; i++) {
        const double last = number(window, "load");
        qs_driver_point(slider, 0.1 * i, 0.5);
        qs_wait_until(number(window, "load") > last);
    }
    qs_driver_xdotool("mouseup 1");

    const double dropped = number(window, "load");
    qs_driver_xdotool("key Right");
    qs_wait_until(number(window, "load") > dropped);
    qs_driver_xdotool("key ctrl+z");
    qs_wait_until(number(window, "load") == dropped);
    qs_driver_act(window, "win.undo");
    g_assert_cmpfloat(number(window, "load"), ==, start);
    qs_driver_close(window, NULL);
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);
    g_test_add_data_func("/controls/every-slider-position-is-accepted/short-jobs", &(double){0.037},
                         test_every_slider_position_is_accepted);
    g_test_add_data_func("/controls/every-slider-position-is-accepted/long-jobs", &(double){18765},
                         test_every_slider_position_is_accepted);
    g_test_add_func("/controls/load-slider-is-finer-near-one", test_load_slider_is_finer_near_one);
    g_test_add_func("/controls/lists-as-people-paste-them", test_lists_as_people_paste_them);
    g_test_add_func("/controls/fields", test_fields);
    g_test_add_func("/controls/bad-values-are-explained", test_bad_values_are_explained);
    g_test_add_func("/controls/chips", test_chips);
    g_test_add_func("/controls/phase-type-editor", test_phase_type_editor);
    g_test_add_func("/controls/a-real-drag-is-one-step", test_a_real_drag_is_one_step);
    g_test_add_func("/controls/a-thousand-servers", test_a_thousand_servers);
    return qs_driver_run();
}
