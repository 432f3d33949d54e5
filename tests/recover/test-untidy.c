// SPDX-License-Identifier: GPL-3.0-or-later
/* What real logs do that the model does not, each made up from a tidy log. */
#include "recover/made-up-log.h"
#include "support/support.h"
#include "trace/import.h"

#include <math.h>

static double mean_of(const QsRecovery *recovery)
{
    return qs_trace_summary(recovery->jobs)->mean;
}

static void assert_cautious(const QsRecovery *found, const char *reason, const char *remedy)
{
    g_assert_false(found->recovered);
    g_assert_true(found->may_include_queueing);
    g_assert_true(found->jobs == found->logged);
    g_assert_true(qs_recovery_doubts(found, reason));
    g_assert_true(qs_recovery_doubts(found, "too cautious"));
    g_assert_true(qs_recovery_doubts(found, remedy));
    g_assert_cmpint(found->certainty[QS_FOUND_WORKERS].sureness, ==, QS_SURENESS_UNKNOWN);
}

static void test_no_names(void)
{
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){"nginx-random", .jobs = 1000});
    g_clear_pointer(&log.log.servers, g_strfreev);
    g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
    assert_cautious(found, "which server", "$upstream_addr");
    g_assert_cmpuint(found->servers, ==, 0);

    g_free(log.log.format);
    log.log.format = g_strdup("swf");
    g_autoptr(QsRecovery) batch = qs_made_up_recovery(&log, NULL);
    g_assert_false(batch->may_include_queueing);
    g_assert_cmpuint(batch->doubts->len, ==, 0);
}

static void test_whole_seconds(void)
{
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){.policy = "nginx-random"});
    log.log.whole_seconds = TRUE;
    g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
    assert_cautious(found, "whole seconds", "$msec");
    g_assert_cmpuint(found->servers, ==, 8);
    g_assert_null(qs_trace_arrival_warning(found->jobs));
    const double *arrivals = qs_trace_arrivals(found->jobs);
    for (gsize i = 1; i < qs_trace_n_jobs(found->jobs); i++)
        g_assert_cmpfloat(arrivals[i], >, arrivals[i - 1]);
}

static void test_whole_seconds_of_long_jobs(void)
{
    g_auto(QsMadeUpLog) log =
        qs_made_up_log((QsMadeUpCluster){.size = "exp:mean=60", .workers = 2});
    log.step = 1;
    log.log.whole_seconds = TRUE;
    g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
    g_assert_cmpuint(found->workers, ==, 2);
    qs_assert_close(mean_of(found), log.mean_size, 0.01);
}

static void test_instant_requests(void)
{
    g_auto(QsMadeUpLog) log =
        qs_made_up_log((QsMadeUpCluster){.size = "weibull:shape=0.5,mean=0.03", .load = 0.4});
    g_autoptr(QsTrace) trace = qs_made_up_trace(&log);
    const gsize instant = qs_trace_instant_requests(trace)->count;
    g_assert_cmpuint(instant, >, 500);
    g_autoptr(QsRecovery) found = qs_recover(trace, NULL, NULL, NULL);
    g_assert_cmpuint(qs_trace_n_jobs(found->jobs), ==, qs_trace_n_jobs(trace) + instant);
    qs_assert_close(qs_trace_summary(found->jobs)->min, 0.0005, 1e-9);
    qs_assert_close(qs_trace_summary(found->logged)->min, 0.0005, 1e-9);
    g_assert_cmpstr(found->policy, ==, "haproxy-roundrobin");
    qs_assert_close(mean_of(found), log.mean_size, 0.01);
}

/* Sizes that are too great come with a warning, save in one case that the manual names: a part of
 * the picks of least connections can pass for all those of two choices. */
static void test_sampled(void)
{
    const char *const policies[] = {"haproxy-roundrobin", "haproxy-random", "haproxy-leastconn"};
    const double shares[] = {0.5, 0.25, 0.1, 0.01};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < 24; i++) {
        const double share = shares[i % 4];
        g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){
            policies[i / 4 % 3], .load = 0.8, .workers = i < 12 ? 1 : 4, .jobs = 40000, .seed = i});
        for (gsize k = 0; k < log.requests.count; k++)
            if (g_rand_double(random) > share)
                log.requests.durations[k] = -1;
        g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
        g_test_message("Share %g: sizes %.2f of the truth", share, mean_of(found) / log.mean_size);
        if (i < 3)
            assert_cautious(found, "a sample", "every request");
        const gboolean disguised =
            i / 4 % 3 == 2 && g_strcmp0(found->policy, "haproxy-random") == 0;
        if (mean_of(found) > 1.1 * log.mean_size && !disguised)
            g_assert_true(qs_recovery_doubts(found, "too cautious"));
    }
}

static void test_clocks(void)
{
    const double offsets[][3] = {{0, 0.008, 0}, {-0.04, 0, 0.15}, {0, 2.5, -7}, {3600, 0, 0}};
    for (guint i = 0; i < 2 * G_N_ELEMENTS(offsets); i++) {
        const guint workers = i % 2 ? QS_UNLIMITED_WORKERS : 2;
        g_auto(QsMadeUpLog) log =
            qs_made_up_log((QsMadeUpCluster){"haproxy-random", .workers = workers, .cores = 2,
                                             .balancers = 3, .jobs = 20000, .seed = i});
        for (gsize k = 0; k < log.requests.count; k++)
            log.requests.arrivals[k] += offsets[i / 2][log.requests.visits[k].balancer];
        g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
        g_assert_cmpuint(found->workers, ==, workers);
        g_assert_cmpuint(found->cores, ==, 2);
        qs_assert_close(mean_of(found), log.mean_size, 0.01);
        qs_assert_close(qs_trace_summary(found->jobs)->span,
                        log.requests.arrivals[19999] -
                            offsets[i / 2][log.requests.visits[19999].balancer],
                        0.01);
        if (i != 1) /* where cores are shared, a few milliseconds neither show nor matter */
            g_assert_true(qs_recovery_doubts(found, "clock of balancer lb"));
    }
}

static void test_replaced_servers(void)
{
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){.servers = 4, .workers = 2});
    g_strfreev(log.log.servers);
    log.log.servers = g_strsplit("a b c d e f g h", " ", -1);
    for (gsize i = 0; i < log.requests.count; i++)
        if (i > 2000 + 500 * (gsize)log.requests.visits[i].server)
            log.requests.visits[i].server += 4;
    g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
    g_assert_cmpstrv(found->names, ((const char *[]){"e", "f", "g", "h", NULL}));
    g_assert_cmpuint(found->servers, ==, 4);
    g_assert_cmpuint(found->places[0], ==, 4);
    g_assert_cmpuint(found->workers, ==, 2);
    g_assert_cmpstr(found->policy, ==, "haproxy-roundrobin");
    qs_assert_close(mean_of(found), log.mean_size, 0.01);
}

static void test_absent_server(void)
{
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){0});
    for (gsize i = 3000; i < 6000; i++)
        if (log.requests.visits[i].server < 2)
            log.requests.durations[i] = -1;
    g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
    g_assert_cmpuint(found->servers, ==, 8);
    g_assert_true(qs_recovery_doubts(found, "from 6 to 8"));
    g_assert_cmpstr(found->policy, ==, "haproxy-roundrobin");
}

/* They are answered at once, whatever waits at the server; a few reach none. */
static void test_failed_requests(void)
{
    for (guint workers = 1; workers <= 4; workers *= 4) {
        g_auto(QsMadeUpLog) log =
            qs_made_up_log((QsMadeUpCluster){.load = 0.8, .workers = workers});
        const gsize good = log.requests.count, failed = good / 10;
        qs_jobs_reserve(&log.requests, log.requests.count += failed, TRUE, TRUE);
        for (gsize i = 0; i < failed; i++) {
            log.requests.arrivals[good + i] = log.requests.arrivals[10 * i] + 0.003;
            log.requests.durations[good + i] = 0.0012;
            log.requests.visits[good + i] = (QsLoggedVisit){.server = i % 3 ? i % 8 : QS_UNNAMED};
        }
        g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
        g_assert_cmpuint(found->workers, ==, workers);
        g_assert_cmpuint(found->cores, ==, workers);
        qs_assert_close(mean_of(found) * 1.1, log.mean_size, 0.015);
        g_assert_true(qs_recovery_doubts(found, "as failed ones do"));
        g_assert_true(qs_recovery_doubts(found, "3% of the requests name no server"));
    }
}

/* One in twenty first spends a quarter of a second on a server that does not answer. */
static void test_retried_requests(void)
{
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){.workers = 2, .jobs = 6000});
    g_autoptr(GString) text = g_string_new(NULL);
    for (gsize i = 0; i < log.requests.count; i++) {
        const double duration = log.requests.durations[i];
        const gboolean retried = i % 20 == 7;
        g_string_append_printf(
            text,
            "{\"msec\":\"%.3f\",\"request_time\":%.3f,\"upstream_addr\":\"%s10.0.0.%u:80\","
            "\"upstream_response_time\":\"%s%.3f\"}\n",
            1.7e9 + log.requests.arrivals[i] + duration, duration + 0.25 * retried,
            retried ? "10.0.0.99:80, " : "", log.requests.visits[i].server,
            retried ? "0.250, " : "", duration);
    }
    g_autoptr(GBytes) bytes = g_bytes_new(text->str, text->len);
    g_autoptr(QsTrace) trace = qs_import_bytes("synthetic.json", bytes, NULL, NULL, NULL, NULL);
    g_autoptr(QsRecovery) found = qs_recover(trace, NULL, NULL, NULL);
    g_assert_cmpuint(found->servers, ==, 8);
    g_assert_cmpuint(found->workers, ==, 2);
    g_assert_cmpuint(found->cores, ==, 2);
    qs_assert_close(mean_of(found), log.mean_size, 0.015);
}

/* A log holds the requests that ended while it was open, one of them after ten minutes. */
static void test_in_flight_at_both_ends(void)
{
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){.load = 0.85, .workers = 4});
    double *arrivals = log.requests.arrivals, *durations = log.requests.durations;
    const double opened = arrivals[2000], closed = arrivals[10000];
    double work = 0, kept = 0;
    for (gsize i = 0; i < log.requests.count; i++) {
        const double end = arrivals[i] + durations[i];
        durations[i] = end < opened || end > closed ? -1 : durations[i];
        work += durations[i] < 0 ? 0 : log.sizes[i];
        kept += durations[i] >= 0;
    }
    g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
    g_assert_cmpuint(found->workers, ==, 4);
    g_assert_cmpuint(found->doubts->len, ==, 0);
    qs_assert_close(mean_of(found), work / kept, 0.015);

    arrivals[0] = opened - 600;
    durations[0] = 600.01;
    g_autoptr(QsRecovery) with_long = qs_made_up_recovery(&log, NULL);
    g_assert_cmpuint(with_long->workers, ==, 4);
    qs_assert_close(qs_trace_summary(with_long->jobs)->span, closed - opened, 0.01);
    qs_assert_close(mean_of(with_long), work / kept, 0.015);
}

static void test_tiny_logs(void)
{
    for (gsize jobs = 2; jobs < 300; jobs *= 3) {
        for (guint servers = 1; servers <= 400; servers *= 20) {
            g_auto(QsMadeUpLog) log = qs_made_up_log(
                (QsMadeUpCluster){.load = 0.3, .servers = servers, .balancers = 2, .jobs = 300});
            log.requests.count = jobs;
            g_autoptr(QsRecovery) found = qs_made_up_recovery(&log, NULL);
            g_assert_cmpint(found->recovered, ==, jobs >= 100);
            g_assert_cmpuint(found->servers, >, 0);
            g_assert_cmpfloat(qs_trace_summary(found->jobs)->min, >, 0);
        }
    }
}

static void test_cancelled(void)
{
    g_auto(QsMadeUpLog) log = qs_made_up_log((QsMadeUpCluster){.jobs = 1000});
    g_autoptr(QsTrace) trace = qs_made_up_trace(&log);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_autoptr(GError) error = NULL;
    g_assert_null(qs_recover(trace, NULL, &(QsWork){.cancellable = cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/untidy/no-names", test_no_names);
    g_test_add_func("/untidy/whole-seconds", test_whole_seconds);
    g_test_add_func("/untidy/whole-seconds-of-long-jobs", test_whole_seconds_of_long_jobs);
    g_test_add_func("/untidy/instant-requests", test_instant_requests);
    g_test_add_func("/untidy/sampled", test_sampled);
    g_test_add_func("/untidy/clocks", test_clocks);
    g_test_add_func("/untidy/replaced-servers", test_replaced_servers);
    g_test_add_func("/untidy/absent-server", test_absent_server);
    g_test_add_func("/untidy/failed-requests", test_failed_requests);
    g_test_add_func("/untidy/retried-requests", test_retried_requests);
    g_test_add_func("/untidy/in-flight-at-both-ends", test_in_flight_at_both_ends);
    g_test_add_func("/untidy/tiny-logs", test_tiny_logs);
    g_test_add_func("/untidy/cancelled", test_cancelled);
    return g_test_run();
}
