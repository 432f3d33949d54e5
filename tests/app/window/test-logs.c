// SPDX-License-Identifier: GPL-3.0-or-later
/* What opening a balancer's log does to the scenario, and how the user corrects it. */
#include "driver.h"

#include "app/controls/control.h"

#include <math.h>

#define SERVERS 4
#define WORKERS 2
#define REQUESTS 3000

/* Synthetic: round robin at load 0.8, with exponential sizes of 100 ms. */
static GFile *made_up_log(gboolean whole_seconds)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GString) text = g_string_new(NULL);
    double free_at[SERVERS][WORKERS] = {0}, now = 0;
    for (guint i = 0; i < REQUESTS; i++) {
        now -= 0.1 / (0.8 * SERVERS * WORKERS) * log(1 - g_rand_double(random));
        double *workers = free_at[i % SERVERS], *first = &workers[workers[1] < workers[0]];
        *first = fmax(*first, now) - 0.1 * log(1 - g_rand_double(random));
        g_string_append_printf(text,
                               "{\"msec\":\"%.*f\",\"upstream_addr\":\"10.0.0.%u:80\","
                               "\"upstream_response_time\":\"%.3f\"}\n",
                               whole_seconds ? 0 : 3, 1.7e9 + *first, i % SERVERS, *first - now);
    }
    return qs_scratch_file("synthetic.json", text->str);
}

static double number(QsWindow *window, const char *key)
{
    return qs_project_number(qs_driver_project(window), key);
}

static double mean_size(QsWindow *window)
{
    return qs_size_mean(qs_project_size(qs_driver_project(window)));
}

static QsWindow *open_log(gboolean whole_seconds)
{
    QsWindow *window = qs_driver_start(NULL);
    g_autoptr(GFile) file = made_up_log(whole_seconds);
    g_autofree char *uri = g_file_get_uri(file);
    g_autofree char *action = g_strconcat("win.open-uri::", uri, NULL);
    qs_driver_act(window, action);
    qs_wait_until(qs_project_trace(qs_driver_project(window)));
    qs_driver_settle(window);
    return window;
}

static void test_opening(void)
{
    QsWindow *window = open_log(FALSE);
    g_assert_true(qs_shows_text(window, "4 servers, 2 workers each"));
    g_assert_cmpstr(qs_project_text(qs_driver_project(window), "panel"), ==, "balancers");
    g_assert_cmpfloat(number(window, "workers"), ==, WORKERS);
    g_assert_cmpfloat(number(window, "advisor.target"), <, 2);
    qs_assert_close(number(window, "load"), 0.8, 0.05);
    qs_assert_close(mean_size(window), 0.1, 0.05);

    gtk_switch_set_active(
        qs_find(qs_find(window, QS_TYPE_CONTROL, "recovered-sizes"), GTK_TYPE_SWITCH, NULL), FALSE);
    g_assert_cmpfloat(mean_size(window), >, 0.13);
    qs_driver_act(window, "win.undo");
    qs_driver_act(window, "win.undo");
    g_assert_null(qs_project_trace(qs_driver_project(window)));
    g_assert_cmpfloat(number(window, "workers"), ==, 1);
    g_assert_false(qs_document_can_undo(qs_window_get_document(window)));
    g_assert_false(qs_shows_text(window, "Found in the log"));
    qs_driver_close(window, NULL);
}

static void test_correcting(void)
{
    QsWindow *window = open_log(FALSE);
    const double found = mean_size(window);
    qs_driver_set(window, "balancers", "5");
    g_assert_cmpfloat(mean_size(window), ==, found);

    gtk_expander_set_expanded(qs_find(window, GTK_TYPE_EXPANDER, "corrections"), TRUE);
    g_assert_true(qs_shows_text(qs_find(window, QS_TYPE_CONTROL, "logged-workers"), "Sure"));
    qs_driver_set(window, "logged-speeds", "1,1,1,1");
    g_assert_true(qs_shows_text(qs_find(window, QS_TYPE_CONTROL, "logged-speeds"), "10.0.0.3:80"));
    qs_driver_act(window, "win.undo");
    qs_driver_type(window, "logged-workers", "1");
    qs_wait_until(number(window, "workers") == 1);
    g_assert_cmpfloat(mean_size(window), <, 0.8 * found);
    g_assert_cmpfloat(number(window, "balancers"), ==, 5);
    g_assert_true(qs_shows_text(window, "As you gave it"));

    qs_driver_act(window, "win.undo");
    g_assert_cmpfloat(number(window, "workers"), ==, WORKERS);
    g_assert_cmpfloat(mean_size(window), ==, found);
    qs_driver_act(window, "win.redo");
    g_assert_cmpfloat(number(window, "workers"), ==, 1);
    qs_driver_click(window, "Drop Corrections");
    qs_wait_until(number(window, "workers") == WORKERS);
    g_assert_cmpfloat(mean_size(window), ==, found);
    qs_driver_close(window, NULL);
}

static void test_whole_seconds(void)
{
    QsWindow *window = open_log(TRUE);
    g_assert_null(qs_find(window, QS_TYPE_CONTROL, "recovered-sizes"));
    g_assert_true(qs_shows_text(window, "too cautious"));
    qs_driver_act(window, "win.panel::traces");
    qs_driver_settle(window);
    g_assert_true(qs_shows_text(window, "whole seconds"));
    qs_driver_close(window, NULL);
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);
    g_test_add_func("/logs/opening", test_opening);
    g_test_add_func("/logs/correcting", test_correcting);
    g_test_add_func("/logs/whole-seconds", test_whole_seconds);
    return qs_driver_run();
}
