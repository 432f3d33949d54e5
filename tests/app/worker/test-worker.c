// SPDX-License-Identifier: GPL-3.0-or-later
/* The worker's rules, with a study that ends only when the test lets it. This needs no widgets, so
 * it is the one to run under ThreadSanitizer. */
#include "app/worker/worker.h"
#include "model/error.h"
#include "support/support.h"

#include <math.h>
#include <stdatomic.h>

#define WHOLE ((QsRange){NAN, NAN})
#define FAILING_LOAD 0.13

static atomic_int started, ended, cancelled;
static atomic_int permits; /* each lets one run finish */

static QsReport *report_on(const QsProject *project, gboolean draft)
{
    QsReport *report = qs_report_new();

    report->finding = g_strdup_printf("%g", qs_project_number(project, "load"));
    report->draft = draft;
    return report;
}

static gboolean take_permit(void)
{
    int left = atomic_load(&permits);

    return left > 0 && atomic_compare_exchange_strong(&permits, &left, left - 1);
}

static QsReport *gated_study(const QsProject *project, QsRange zoom, const QsReport *previous,
                             const QsWork *work, QsDraftFunc on_draft, gpointer data,
                             GError **error)
{
    QsReport *report = NULL;

    started++;
    while (!qs_work_cancelled(work, error) && !take_permit())
        g_usleep(100);
    if (*error)
        cancelled++;
    else if (qs_project_number(project, "load") == FAILING_LOAD)
        qs_refuse(error, "Unlucky.");
    else
        report = report_on(project, FALSE);
    ended++;
    return report;
}

static QsReport *drafting_study(const QsProject *project, QsRange zoom, const QsReport *previous,
                                const QsWork *work, QsDraftFunc on_draft, gpointer data,
                                GError **error)
{
    g_autoptr(QsReport) draft = report_on(project, TRUE);

    qs_work_progress(work, 0.25);
    on_draft(draft, data);
    return gated_study(project, zoom, previous, work, on_draft, data, error);
}

#define wait_until(condition)                                                                      \
    while (!(condition))                                                                           \
        if (!g_main_context_iteration(NULL, FALSE))                                                \
    g_usleep(100)

static void request(QsWorker *worker, double load, gboolean dragging)
{
    g_autoptr(QsProject) project = qs_project_new();

    g_assert_true(qs_project_set(&project, "load", g_variant_new_double(load), NULL));
    qs_worker_request(worker, project, WHOLE, dragging);
}

static const char *finding(QsWorker *worker)
{
    return qs_worker_get_report(worker) ? qs_worker_get_report(worker)->finding : "";
}

static QsWorker *new_worker(QsStudyFunc study, gboolean waits_for_run)
{
    started = ended = cancelled = permits = 0;
    return qs_worker_new(study, waits_for_run);
}

static void release(QsWorker *worker)
{
    gpointer alive = worker;

    g_object_add_weak_pointer(G_OBJECT(worker), &alive);
    qs_worker_stop(worker);
    g_object_unref(worker);
    wait_until(!alive);
    g_assert_cmpint(started, ==, ended);
}

static void test_newest_request_wins(void)
{
    QsWorker *worker = new_worker(gated_study, FALSE);

    request(worker, 0.1, FALSE);
    request(worker, 0.2, FALSE);
    request(worker, 0.3, FALSE);
    wait_until(cancelled == 2);
    g_assert_null(qs_worker_get_report(worker));
    permits = 1;
    wait_until(qs_worker_get_state(worker) == QS_WORKER_DONE);
    g_assert_cmpstr(finding(worker), ==, "0.3");
    g_assert_true(qs_worker_is_current(worker));
    release(worker);
}

static void test_a_drag_does_not_starve_the_plot(void)
{
    QsWorker *worker = new_worker(gated_study, FALSE);

    request(worker, 0.1, FALSE);
    for (int i = 20; i <= 60; i++)
        request(worker, i / 100.0, TRUE);
    permits = 1;
    wait_until(ended == 1);
    g_assert_cmpint(cancelled, ==, 0);
    wait_until(g_str_equal(finding(worker), "0.1"));
    g_assert_false(qs_worker_is_current(worker));

    permits = 1;
    wait_until(qs_worker_get_state(worker) == QS_WORKER_DONE);
    g_assert_cmpstr(finding(worker), ==, "0.6");
    g_assert_cmpint(started, ==, 2);
    release(worker);
}

static void test_a_resting_drag_overtakes(void)
{
    QsWorker *worker = new_worker(gated_study, FALSE);

    request(worker, 0.1, FALSE);
    request(worker, 0.2, TRUE);
    wait_until(cancelled == 1 && started == 2);
    release(worker);
}

static void test_a_draft_gives_way_to_a_drag(void)
{
    QsWorker *worker = new_worker(drafting_study, FALSE);

    request(worker, 0.1, FALSE);
    request(worker, 0.2, TRUE);
    wait_until(g_str_equal(finding(worker), "0.2"));
    g_assert_true(qs_worker_get_report(worker)->draft);
    g_assert_cmpfloat(qs_worker_get_progress(worker), ==, 0.25);

    qs_worker_stop(worker);
    g_assert_cmpint(qs_worker_get_state(worker), ==, QS_WORKER_STOPPED);
    wait_until(cancelled == 2);
    g_assert_cmpstr(finding(worker), ==, "0.2");
    release(worker);
}

static void test_a_failure_keeps_the_old_report(void)
{
    QsWorker *worker = new_worker(gated_study, FALSE);

    permits = 3;
    request(worker, 0.1, FALSE);
    wait_until(qs_worker_get_state(worker) == QS_WORKER_DONE);
    request(worker, FAILING_LOAD, FALSE);
    wait_until(qs_worker_get_state(worker) == QS_WORKER_FAILED);
    g_assert_cmpstr(qs_worker_get_failure(worker), ==, "Unlucky.");
    g_assert_cmpstr(finding(worker), ==, "0.1");
    g_assert_false(qs_worker_is_current(worker));

    request(worker, 0.2, FALSE);
    g_assert_null(qs_worker_get_failure(worker));
    release(worker);
}

static void test_some_studies_wait_for_run(void)
{
    QsWorker *worker = new_worker(gated_study, TRUE);

    request(worker, 0.1, FALSE);
    g_assert_cmpint(qs_worker_get_state(worker), ==, QS_WORKER_WAITING);
    qs_worker_run(worker);
    wait_until(started == 1);
    request(worker, 0.2, FALSE);
    g_assert_cmpint(qs_worker_get_state(worker), ==, QS_WORKER_WAITING);
    wait_until(cancelled == 1);

    permits = 1;
    qs_worker_run(worker);
    wait_until(qs_worker_get_state(worker) == QS_WORKER_DONE);
    g_assert_cmpstr(finding(worker), ==, "0.2");
    release(worker);
}

static void test_real_study_under_a_storm(void)
{
    QsWorker *worker = new_worker(qs_study_run, FALSE);

    for (int i = 0; i < 300; i++) {
        request(worker, g_test_rand_double_range(0.1, 0.95), g_test_rand_bit());
        g_usleep(g_test_rand_int_range(0, 1000));
        g_main_context_iteration(NULL, FALSE);
    }
    request(worker, 0.5, TRUE);
    wait_until(qs_worker_get_state(worker) == QS_WORKER_DONE);

    const QsProject *project = qs_worker_get_answered(worker);
    g_autoptr(QsReport) direct = qs_study_run(project, WHOLE, NULL, NULL, NULL, NULL, NULL);
    g_assert_cmpfloat(qs_project_number(project, "load"), ==, 0.5);
    g_assert_cmpstr(finding(worker), ==, direct->finding);
    release(worker);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/worker/newest-request-wins", test_newest_request_wins);
    g_test_add_func("/worker/a-drag-does-not-starve-the-plot",
                    test_a_drag_does_not_starve_the_plot);
    g_test_add_func("/worker/a-resting-drag-overtakes", test_a_resting_drag_overtakes);
    g_test_add_func("/worker/a-draft-gives-way-to-a-drag", test_a_draft_gives_way_to_a_drag);
    g_test_add_func("/worker/a-failure-keeps-the-old-report", test_a_failure_keeps_the_old_report);
    g_test_add_func("/worker/some-studies-wait-for-run", test_some_studies_wait_for_run);
    g_test_add_func("/worker/real-study-under-a-storm", test_real_study_under_a_storm);
    return g_test_run();
}
