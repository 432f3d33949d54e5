// SPDX-License-Identifier: GPL-3.0-or-later
/* From opening an HAProxy log to copying a setting, in the real window. */
#include "driver.h"

#include "study/common/format.h"

#include <string.h>

static const char *sample_path(void)
{
    return g_test_get_filename(G_TEST_DIST, "../data/sample/synthetic-haproxy.log.gz", NULL);
}

static void wait_for_log(QsWindow *window)
{
    qs_wait_until(qs_project_trace(qs_driver_project(window)));
    qs_driver_settle(window);
    g_assert_cmpstr(qs_project_text(qs_driver_project(window), "panel"), ==, "balancers");
}

/* The finding must give the command's best row, and the button its lines. */
static void assert_advises_as(QsWindow *window, const char *flags)
{
    g_autofree char *path = g_shell_quote(sample_path());
    g_autoptr(JsonNode) answer = qs_test_cli_json("whatif %s %s", path, flags);
    g_autofree char *p99 =
        qs_format_time(qs_json_number(answer, "rows.0.response_quantiles.p99"), 3);
    g_assert_nonnull(strstr(gtk_label_get_text(qs_find(window, GTK_TYPE_LABEL, "finding")), p99));

    qs_driver_click(window, "suggested-action");
    g_autofree char *copied = qs_driver_clipboard(window);
    g_assert_cmpstr(copied, ==, json_node_get_string(qs_json_at(answer, "rows.0.setting")));
}

static void test_from_opening_to_copying(void)
{
    g_autoptr(GFile) file = g_file_new_for_path(sample_path());
    QsWindow *window = qs_driver_start(NULL);

    qs_window_open(window, file);
    wait_for_log(window);
    g_assert_true(qs_shows_text(window, "would cut p99 from 1.52\u00a0s"));
    g_assert_true(qs_shows_text(window, "HAProxy roundrobin (in use)"));
    assert_advises_as(window, "--policies haproxy-leastconn,haproxy-maxconn");

    qs_driver_pick(window, "balancers.product", "nginx");
    qs_driver_type(window, "balancers.servers", "10");
    qs_driver_type(window, "traffic", "1.3");
    qs_driver_settle(window);
    assert_advises_as(window, "--policies nginx-least-conn --servers 10 --traffic 1.3");

    qs_driver_click(window, "Reset to the Log");
    qs_driver_settle(window);
    g_assert_true(qs_shows_text(window, "on your 8 servers."));

    gsize count;
    qs_driver_set(window, "routing.jobs", "100000");
    qs_driver_act(window, "win.panel::routing");
    qs_driver_settle(window);
    qs_project_numbers(qs_driver_project(window), "routing.speeds", &count);
    g_assert_cmpuint(count, ==, 8);
    g_assert_true(qs_shows_text(window, "set for the cluster (Workers: 2)."));
    qs_driver_set(window, "routing.speeds", "1,3");
    qs_driver_settle(window);
    qs_driver_click(window, "Use the Log’s Servers");
    qs_assert_close(qs_project_numbers(qs_driver_project(window), "routing.speeds", &count)[5], 0.8,
                    0.02);
    g_assert_cmpuint(count, ==, 8);
    qs_driver_close(window, NULL);
}

static void test_a_doubt_stands_above_the_advice(void)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_driver_act(window, "win.panel::balancers");
    qs_driver_settle(window);
    qs_driver_click(window, "Try a Sample Log");
    wait_for_log(window);
    qs_driver_pick(window, "balancers.running", "HAProxy leastconn");
    qs_driver_settle(window);

    GtkWidget *above = gtk_widget_get_prev_sibling(
        gtk_widget_get_parent(qs_find(window, GTK_TYPE_LABEL, "finding")));
    g_assert_true(qs_shows_text(above, "The model disagrees with your log"));
    g_assert_null(qs_find(window, GTK_TYPE_BUTTON, "suggested-action"));
    qs_driver_click(window, "Show Model Against Log");
    qs_driver_settle(window);
    g_assert_cmpuint(qs_window_get_report(window)->figure->series->len, ==, 2);
    qs_driver_close(window, NULL);
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);
    g_test_add_func("/advice/from-opening-to-copying", test_from_opening_to_copying);
    g_test_add_func("/advice/a-doubt-stands-above-the-advice",
                    test_a_doubt_stands_above_the_advice);
    return qs_driver_run();
}
