// SPDX-License-Identifier: GPL-3.0-or-later
/* The Balancers panel on the bundled log: round robin over eight servers, of which the sixth is
 * slow. */
#include "study/project/log.h"
#include "study/reports.h"
#include "support/support.h"
#include "trace/import.h"

#include <math.h>

#define SERVERS 8
#define SLOW 5

static QsProject *open_sample(void)
{
    g_autoptr(GFile) file = g_file_new_for_path(
        g_test_get_filename(G_TEST_DIST, "../data/sample/synthetic-haproxy.log.gz", NULL));
    g_autoptr(QsImportReport) imported = NULL;
    g_autoptr(QsTrace) trace = qs_import_file(file, &(QsImportOptions){0}, NULL, &imported, NULL);
    g_autoptr(QsRecovery) recovery = qs_recover(trace, NULL, NULL, NULL);
    QsProject *project = qs_test_project("panel=balancers", NULL);
    qs_project_open_log(&project, trace, recovery);
    return project;
}

/* From the numbers of an earlier report, which must still hold. */
static QsReport *show(QsProject **project, const char *change, const QsReport *earlier,
                      QsRange zoom)
{
    qs_test_change(project, change);
    g_assert_true(qs_report_holds_for(earlier, *project));
    return qs_study_run(*project, zoom, earlier, NULL, NULL, NULL, NULL);
}

static const QsAction *find_action(const QsReport *report, const char *label)
{
    for (guint i = 0; i < report->actions->len; i++) {
        const QsAction *action = report->actions->pdata[i];
        if (action->row < 0 && g_str_equal(action->label, label))
            return action;
    }
    return NULL;
}

static double y_of(const QsReport *report, const char *label, guint index)
{
    return g_array_index(qs_test_series(report, label)->points, QsPoint, index).y;
}

static double mean_of_row(const QsHeatMap *map, gsize row)
{
    double sum = 0;
    for (gsize column = 0; column < map->columns; column++)
        sum += map->values[row * map->columns + column];
    return sum / (double)map->columns;
}

static void assert_heat(const QsFigure *figure)
{
    const QsHeatMap *map = figure->heat_map;
    const gsize top = map->rows / 2 + SERVERS - 1;
    g_assert_cmpstr(figure->y.names[top - SLOW], ==, "shop/web6");
    for (gsize server = 0; server < SERVERS; server++) {
        g_assert_cmpfloat(mean_of_row(map, top - server), <=, mean_of_row(map, top - SLOW));
        /* Below is maxconn, which lets no server hold more than its two workers' jobs. */
        g_assert_cmpfloat(mean_of_row(map, server), <=, 2);
        g_assert_cmpfloat(mean_of_row(map, server), >, 1);
    }
}

static void test_plots_and_filter(void)
{
    const QsRange whole = {NAN, NAN};
    g_autoptr(QsProject) project = open_sample();
    qs_test_change(&project, "balancers.second=haproxy-maxconn");
    g_autoptr(QsReport) first = qs_test_report(project);
    qs_assert_contains(first->finding, "would cut p99 from 1.52\u00a0s to");
    g_assert_cmpuint(first->n_cautions, ==, 0);
    g_assert_cmpuint(first->table->len, ==, 1 + 5 + 2);
    g_assert_cmpstr(qs_test_cell(first, 5, 0), ==, "HAProxy roundrobin (in use)");
    g_assert_true(g_str_has_prefix(find_action(first, "Copy Setting")->copy, "balance leastconn"));

    g_autoptr(QsReport) shares = show(&project, "balancers.plot=shares", first, whole);
    qs_assert_close(y_of(shares, "As logged", SLOW), 1.0 / SERVERS, 0.002);
    g_assert_cmpfloat(y_of(shares, "HAProxy leastconn with maxconn", SLOW), <, 0.92 / SERVERS);

    g_autoptr(QsReport) in_time = show(&project, "balancers.plot=over-time", first, whole);
    g_assert_cmpfloat(y_of(in_time, "As logged", 40), >, 2 * y_of(in_time, "As logged", 1));
    g_autoptr(QsReport) check = show(&project, "balancers.plot=check", first, whole);
    g_assert_cmpuint(check->figure->series->len, ==, 2);

    g_autoptr(QsReport) heat = show(&project, "balancers.plot=heat", first, whole);
    assert_heat(heat->figure);
    g_autoptr(QsReport) zoomed = show(&project, "balancers.plot=heat", first, (QsRange){40, 55});
    assert_heat(zoomed->figure);
    qs_assert_close(zoomed->figure->heat_map->x[0], 40, 1e-3);

    g_autoptr(QsReport) envoy = show(&project, "balancers.product=envoy", first, whole);
    g_assert_true(g_str_has_prefix(envoy->finding, "Envoy least request would cut"));
    g_assert_cmpstr(qs_test_cell(envoy, 2, 0), ==, "HAProxy roundrobin (in use)");
}

static void keep_first_draft(const QsReport *draft, gpointer data)
{
    QsReport **kept = data;
    *kept = *kept ? *kept : qs_report_ref(draft);
}

static void test_a_draft_comes_first(void)
{
    g_autoptr(QsProject) project = open_sample();
    g_autoptr(QsReport) draft = NULL;
    qs_test_change(&project, "traffic=2");
    qs_test_change(&project, "balancers=3");
    g_autoptr(QsReport) report = qs_study_run(project, (QsRange){NAN, NAN}, NULL, &(QsWork){0},
                                              keep_first_draft, &draft, NULL);
    g_assert_true(draft->draft && !report->draft);
    g_assert_cmpuint(draft->table->len, ==, report->table->len);
    qs_assert_contains(report->finding,
                       "No balancer could keep up on 8 servers as you changed them at 2 times");
    g_assert_null(find_action(report, "Copy Setting"));

    g_assert_true(
        qs_project_apply(&project, find_action(report, "Reset to the Log")->changes, NULL));
    g_assert_cmpfloat(qs_project_number(project, "traffic"), ==, 1);
}

static void test_logged_times_prove_nothing(void)
{
    g_autoptr(QsProject) project = open_sample();
    qs_test_change(&project, "recovered-sizes=false");
    g_autoptr(QsReport) report = qs_test_report(project);
    qs_assert_contains(report->finding, "This log cannot rank the balancers");
    g_assert_cmpuint(report->n_cautions, ==, 1);
    g_assert_cmpstr(qs_test_cell(report, 1, 3), ==, "not known");
    g_assert_true(
        qs_project_apply(&project, find_action(report, "Take the Queue Out")->changes, NULL));
    g_assert_true(qs_project_toggle(project, "recovered-sizes"));
}

/* The sample's load is 0.667, so these are just below and just above an overload. */
static void test_the_edge_of_an_overload(void)
{
    g_autoptr(QsProject) project = open_sample();
    qs_test_change(&project, "traffic=1.49");
    g_autoptr(QsReport) below = qs_test_report(project);
    g_assert_true(qs_test_warned(below, "longer to settle"));

    qs_test_change(&project, "traffic=1.5");
    g_autoptr(QsReport) above = qs_test_report(project);
    qs_assert_contains(above->finding, "No balancer could keep up");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/balancers/plots-and-filter", test_plots_and_filter);
    g_test_add_func("/balancers/a-draft-comes-first", test_a_draft_comes_first);
    g_test_add_func("/balancers/logged-times-prove-nothing", test_logged_times_prove_nothing);
    g_test_add_func("/balancers-panel/the-edge-of-an-overload", test_the_edge_of_an_overload);
    return g_test_run();
}
