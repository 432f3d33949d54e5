// SPDX-License-Identifier: GPL-3.0-or-later
/* A log's recovery in a project, and in every panel. */
#include "recover/made-up-log.h"
#include "study/project/corrections.h"
#include "study/project/file.h"
#include "study/study.h"
#include "support/support.h"

#include <math.h>

static QsProject *project_of(QsMadeUpCluster cluster)
{
    g_auto(QsMadeUpLog) log = qs_made_up_log(cluster);
    g_autoptr(QsTrace) trace = qs_made_up_trace(&log);
    g_autoptr(QsRecovery) recovery = qs_recover(trace, NULL, NULL, NULL);
    QsProject *project = qs_project_new();
    qs_project_open_log(&project, trace, recovery);
    g_assert_true(qs_project_recovery_if_ready(project) == recovery);
    return project;
}

static void test_what_if_keeps_sizes(void)
{
    g_autoptr(QsProject) project = project_of((QsMadeUpCluster){.workers = 2});
    const QsSize *size = qs_project_size(project);
    g_assert_true(qs_project_set_text(&project, "workers", "7", NULL));
    g_assert_true(qs_project_set_text(&project, "simulation.servers", "20", NULL));
    g_assert_true(qs_project_size(project) == size);
    g_assert_true(qs_project_set_text(&project, "logged-cores", "1", NULL));
    g_assert_null(qs_project_recovery_if_ready(project));
    g_assert_cmpuint(qs_project_recovery(project, NULL, NULL)->cores, ==, 1);
}

static void test_next_log_starts_afresh(void)
{
    g_autoptr(QsProject) project = project_of((QsMadeUpCluster){.workers = 2, .jobs = 3000});
    g_assert_true(qs_project_set_text(&project, "logged-cores", "1", NULL));
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){.servers = 3, .jobs = 1000});
    log.log.whole_seconds = TRUE;
    g_autoptr(QsTrace) trace = qs_made_up_trace(&log);
    g_autoptr(QsRecovery) recovery = qs_recover(trace, NULL, NULL, NULL);
    qs_project_open_log(&project, trace, recovery);
    g_assert_cmpfloat(qs_project_number(project, "workers"), ==, 1);
    g_assert_cmpfloat(qs_project_number(project, "logged-cores"), ==, 0);
    g_assert_cmpfloat(qs_project_number(project, "balancers.servers"), ==, 3);
}

static void open_sizes(QsProject **project, double size)
{
    g_autoptr(QsTrace) trace = qs_trace_new("sizes", 1, g_memdup2(&size, sizeof size), NULL);
    qs_project_open_log(project, trace, NULL);
}

static void test_cluster_goes_with_its_log(void)
{
    g_autoptr(QsProject) project =
        project_of((QsMadeUpCluster){.servers = 3,
                                     .workers = 2,
                                     .speeds = (const double[]){1, 0.5, 1},
                                     .load = 0.4,
                                     .jobs = 3000});
    g_assert_cmpuint(g_variant_n_children(qs_project_value(project, "speeds")), >, 0);
    open_sizes(&project, 1);
    g_assert_cmpfloat(qs_project_number(project, "workers"), ==, 1);
    g_assert_cmpuint(g_variant_n_children(qs_project_value(project, "speeds")), ==, 0);

    /* What the user has set, with no log to tell it, stays. */
    g_assert_true(qs_project_set_text(&project, "workers", "4", NULL));
    open_sizes(&project, 1);
    g_assert_cmpfloat(qs_project_number(project, "workers"), ==, 4);
}

static void test_target_takes_the_scale(void)
{
    /* Their p99 is 322 ms. */
    g_autoptr(QsProject) project =
        project_of((QsMadeUpCluster){.size = "exp:mean=0.07", .jobs = 3000});
    qs_assert_close(qs_project_number(project, "advisor.target"), 0.48, 0.15);
    g_assert_false(qs_project_has_own_target(project));
    g_assert_true(qs_project_set_text(&project, "advisor.target", "0.25", NULL));
    open_sizes(&project, 0.1);
    g_assert_cmpfloat(qs_project_number(project, "advisor.target"), ==, 0.25);
    open_sizes(&project, 200);
    g_assert_cmpfloat(qs_project_number(project, "advisor.target"), ==, 300);
    open_sizes(&project, 0.002);
    g_assert_cmpfloat(qs_project_number(project, "advisor.target"), ==, 0.003);
}

static void test_saved(void)
{
    g_autoptr(QsProject) project = project_of((QsMadeUpCluster){.workers = 2, .jobs = 3000});
    g_assert_true(qs_project_set_text(&project, "logged-workers", "3", NULL));
    g_autoptr(GBytes) bytes = qs_project_encode(project);
    g_autoptr(QsProject) loaded = qs_project_decode(bytes, NULL);
    g_assert_cmpfloat(qs_size_mean(qs_project_size(loaded)), ==,
                      qs_size_mean(qs_project_size(project)));

    /* One that was saved before sizes could be recovered keeps the logged times. */
    g_autoptr(GString) old =
        g_string_new_len(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
    g_assert_cmpuint(g_string_replace(old, "\"recovered-sizes\": true,", "", 0), ==, 1);
    g_autoptr(GBytes) old_bytes = g_bytes_new(old->str, old->len);
    g_autoptr(QsProject) before = qs_project_decode(old_bytes, NULL);
    g_assert_true(qs_project_size(before) == qs_trace_size(qs_project_trace(before)));
}

static void test_limiting_workers(void)
{
    g_autoptr(QsProject) project =
        project_of((QsMadeUpCluster){.workers = QS_UNLIMITED_WORKERS, .cores = 2});
    const QsOption *option = qs_project_find_option("logged-unlimited-workers");
    const QsRecovery *found = qs_project_recovery(project, NULL, NULL);
    g_auto(QsCorrection) shown = qs_correction_shown(project, found, option);
    g_assert_true(g_variant_get_boolean(shown.value) && !shown.is_given);
    g_assert_true(qs_project_apply(
        &project, qs_correction_changes(found, option, g_variant_new_boolean(FALSE)), NULL));
    g_assert_cmpuint(qs_project_recovery(project, NULL, NULL)->workers, <, 100);
}

static gpointer ask(gpointer project)
{
    return (gpointer)qs_project_recovery(project, NULL, NULL);
}

static void test_shared_by_threads(void)
{
    g_autoptr(QsProject) project = project_of((QsMadeUpCluster){.jobs = 3000});
    g_assert_true(qs_project_set_text(&project, "logged-balancers", "2", NULL));
    g_autoptr(GCancellable) cancelled = g_cancellable_new();
    g_cancellable_cancel(cancelled);
    g_assert_null(qs_project_recovery(project, &(QsWork){.cancellable = cancelled}, NULL));
    GThread *other = g_thread_new(NULL, ask, project);
    gpointer own = ask(project);
    g_assert_nonnull(own);
    g_assert_true(g_thread_join(other) == own);
}

static void test_every_panel(void)
{
    const double speeds[] = {1, 1, 2, 1};
    g_autoptr(QsProject) project = project_of((QsMadeUpCluster){.size = "exp:mean=0.05",
                                                                .servers = 4,
                                                                .workers = 4,
                                                                .cores = 2,
                                                                .balancers = 2,
                                                                .speeds = speeds,
                                                                .weights = speeds,
                                                                .jobs = 4000});
    g_assert_true(
        qs_project_apply(&project,
                         g_variant_new_parsed("{'simulation.length': <'jobs'>, 'simulation.jobs': "
                                              "<4000.0>, 'traces.fit': <'moments'>}"),
                         NULL));
    g_assert_cmpuint(g_variant_n_children(qs_project_value(project, "weights")), ==, 3);
    for (gsize i = 0; qs_study_at(i); i++) {
        const QsStudy *study = qs_study_at(i);
        if (g_str_equal(study->key, "advisor")) /* its own tests give it logs, and it is slow */
            continue;
        g_assert_true(qs_project_set_text(&project, "panel", study->key, NULL));
        g_autoptr(GError) error = NULL;
        g_autoptr(QsReport) report =
            qs_study_run(project, (QsRange){NAN, NAN}, NULL, NULL, NULL, NULL, &error);
        g_test_message("%s: %s", study->key, report ? report->finding : "");
        g_assert_no_error(error);
        g_assert_true(report && report->figure);
        gboolean says_so = FALSE;
        for (guint k = 0; report && k < report->warnings->len; k++)
            says_so |= strstr(report->warnings->pdata[k], "panel leaves out") != NULL;
        g_assert_cmpint(says_so, ==, !(study->flags & (QS_STUDY_USES_CLUSTER | QS_STUDY_OF_TRACE)));
    }
}

static void test_released_commands_warn(void)
{
    g_autofree char *path =
        qs_test_scratch_file("synthetic.json", "{\"msec\":\"1700000000.100\",\"upstream_addr\":\"a:"
                                               "80\",\"upstream_response_time\":\"0.031\"}\n"
                                               "{\"msec\":\"1700000000.250\",\"upstream_addr\":\"b:"
                                               "80\",\"upstream_response_time\":\"0.072\"}\n");
    g_autoptr(QsCliRun) run = qs_test_cli("solve --load 0.5 --size 'trace:%s' --json", path);
    g_assert_cmpint(run->status, ==, 0);
    g_assert_nonnull(strstr(run->out, "whatif"));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/project/what-if-keeps-sizes", test_what_if_keeps_sizes);
    g_test_add_func("/project/next-log-starts-afresh", test_next_log_starts_afresh);
    g_test_add_func("/project/cluster-goes-with-its-log", test_cluster_goes_with_its_log);
    g_test_add_func("/project/target-takes-the-scale", test_target_takes_the_scale);
    g_test_add_func("/project/saved", test_saved);
    g_test_add_func("/project/limiting-workers", test_limiting_workers);
    g_test_add_func("/project/shared-by-threads", test_shared_by_threads);
    g_test_add_func("/project/every-panel", test_every_panel);
    g_test_add_func("/project/released-commands-warn", test_released_commands_warn);
    return g_test_run();
}
