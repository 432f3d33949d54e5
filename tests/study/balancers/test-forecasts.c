// SPDX-License-Identifier: GPL-3.0-or-later
/* The computation behind `whatif`, on synthetic logs whose truth is known. */
#include "study/balancers/whatif.h"
#include "study/reports.h"
#include "support/support.h"

#include <math.h>

#define SERVERS 6
#define RATE 90.0 /* a load of 0.75 */

typedef struct {
    const char *policy;
    gsize requests;
    double network; /* each request's time on its way back */
    const char *first_name;
} Source;

static QsWhatIfQuestion law_question(const QsSize *size, const char *policies)
{
    QsWhatIfQuestion question = {.scenario = qs_scenario_new(size, 0.5)};
    question.scenario.servers = SERVERS;
    question.scenario.rate = RATE;
    g_auto(GStrv) keys = g_strsplit(policies, ",", -1);
    for (char **key = keys; *key; key++)
        question.policies[question.n_policies++] = qs_policy_find(*key);
    return question;
}

static QsRecovery *recover_log(Source source)
{
    g_autoptr(QsSize) size = qs_size_parse("exp:mean=0.05", NULL);
    const QsScenario scenario = law_question(size, "").scenario;
    g_autoptr(QsStream) stream = qs_stream_new(&scenario, NULL, source.requests, NULL);
    g_autoptr(QsSimResult) result =
        qs_replay_once(qs_policy_find(source.policy), &stream->scenario, 99, NULL, NULL);

    QsJobs jobs = {0};
    g_assert_true(qs_jobs_reserve(&jobs, source.requests, TRUE, TRUE));
    jobs.count = source.requests;
    for (gsize i = 0; i < jobs.count; i++) {
        const QsVisit visit = result->visits[i];
        const double delay = visit.reached - visit.arrived;
        jobs.arrivals[i] = visit.arrived;
        jobs.durations[i] = visit.left - visit.reached;
        jobs.visits[i] = (QsLoggedVisit){(float)delay, (float)(delay + source.network),
                                         (guint16)visit.server, QS_UNNAMED};
    }
    QsTraceLog log = {.format = g_strdup("haproxy"),
                      .servers = g_strsplit("a b c d e f", " ", -1),
                      .has_totals = TRUE,
                      .has_delays = TRUE};
    if (source.first_name) {
        g_free(log.servers[0]);
        log.servers[0] = g_strdup(source.first_name);
    }
    g_autoptr(QsTrace) trace = qs_trace_new_logged("synthetic", &jobs, &log);
    return qs_recover(trace, &(QsClusterHints){.workers = 1}, NULL, NULL);
}

static QsWhatIfQuestion log_question(const QsRecovery *recovery, const char *running,
                                     const char *policy)
{
    QsWhatIfQuestion question = qs_whatif_of_log(recovery);
    question.running = qs_policy_find(running);
    question.policies[question.n_policies++] = qs_policy_find(policy);
    return question;
}

static QsWhatIf *ask(const QsWhatIfQuestion *question, gsize effort)
{
    g_autoptr(GError) error = NULL;
    QsWhatIf *answer = qs_whatif(question, effort, &(QsWork){.threads = 2}, &error);
    g_assert_no_error(error);
    return answer;
}

static QsReport *report_of(const QsWhatIf *answer)
{
    QsReport *report = qs_report_new();
    qs_whatif_report(answer, QS_METRIC_P99, NULL, NULL, report);
    return report;
}

static double mean_of(const QsForecast *forecast)
{
    return qs_forecast_estimate(forecast, QS_METRIC_MEAN).value;
}

static void test_figures_of_known_times(void)
{
    g_autofree double *arrivals = g_new(double, 3000);
    for (gsize job = 0; job < 3000; job++)
        arrivals[job] = (double)job;
    g_autoptr(QsTimesTally) tally =
        qs_times_tally_new((QsTimedJobs){3000, arrivals, .typical_time = 1});
    for (gsize job = 0; job < 3000; job++)
        qs_times_tally_add(tally, job, (double)job + 1);
    const QsTimes times = qs_times_tally_read(tally);

    qs_assert_close(times.statistics[QS_METRIC_P50].value, 1500, 1e-3);
    qs_assert_close(times.statistics[QS_METRIC_P99].value, 2970, 1e-3);
    qs_assert_close(times.tail[0], 1, 1e-3);
    qs_assert_close(times.slices[0], 20.5, 1e-12);
    /* The batches' means are 300 apart, so their deviation is 300·√(55/6), and t is 2.262. */
    const QsEstimate mean = qs_statistic_estimate(&times.statistics[QS_METRIC_MEAN]);
    qs_assert_close(mean.value, 1500.5, 1e-12);
    const double jackknife = 2.262157 * 300 * sqrt(55.0 / 6 / 10);
    qs_assert_close(mean.margin, jackknife * (1 + jackknife / 1500.5), 1e-6);
    g_assert_true(isnan(qs_statistic_estimate(&times.statistics[QS_METRIC_P999]).margin));
}

/* For many counts of jobs, a tenth of them comes out just below a whole number, or just above. */
static void test_percentile_on_a_flat(void)
{
    static const double arrivals[2000];
    for (gsize jobs = 1000; jobs < G_N_ELEMENTS(arrivals); jobs += 100) {
        g_autoptr(QsTimesTally) tally =
            qs_times_tally_new((QsTimedJobs){jobs, arrivals, .typical_time = 1});
        for (gsize job = 0; job < jobs; job++)
            qs_times_tally_add(tally, job, job % 100 == 0 ? 1000 : job % 10 == 0 ? 30 : 1);
        const QsTimes times = qs_times_tally_read(tally);
        qs_assert_close(times.statistics[QS_METRIC_P90].value, 1, 1e-3);
        qs_assert_close(times.statistics[QS_METRIC_P99].value, 30, 1e-3);
    }
}

/* Jobs take 1, but the first tenth take `slow`. */
static QsStatistic mean_with_peak(gsize jobs, double slow)
{
    g_autofree double *arrivals = g_new0(double, jobs);
    g_autoptr(QsTimesTally) tally =
        qs_times_tally_new((QsTimedJobs){jobs, arrivals, .typical_time = 1});
    for (gsize job = 0; job < jobs; job++)
        qs_times_tally_add(tally, job, job < jobs / 10 ? slow : 1);
    return qs_times_tally_read(tally).statistics[QS_METRIC_MEAN];
}

/* In a short log, one bad stretch may be luck. In a long one, a peak hour is not. */
static void test_a_peak_is_no_noise(void)
{
    const QsStatistic short_calm = mean_with_peak(10000, 1);
    const QsStatistic burst = mean_with_peak(10000, 5);
    const QsStatistic long_calm = mean_with_peak(1000000, 1);
    const QsStatistic peak = mean_with_peak(1000000, 5);
    g_assert_false(qs_statistic_exceeds(&burst, &short_calm));
    g_assert_true(qs_statistic_exceeds(&peak, &long_calm));
}

/* Round robin over exponential servers is E₆/M/1, whose response is exponential too. Its replays
 * are all alike, so only the batches can give an interval. */
static void test_intervals_hold_across_logs(void)
{
    const gsize logs = 200, length = 10000;
    g_autoptr(QsSize) size = qs_size_parse("exp:mean=0.05", NULL);
    g_autofree double *arrivals = g_new(double, length), *sizes = g_new(double, length);
    double sigma = 0;
    for (int i = 0; i < 1000; i++)
        sigma = pow(RATE / (RATE + (1 - sigma) / 0.05), SERVERS);
    const double mean = 0.05 / (1 - sigma);

    gsize means_held = 0, tails_held = 0, false_wins = 0;
    for (gsize seed = 0; seed < logs; seed++) {
        QsRandom random;
        qs_random_init(&random, seed, 7);
        qs_random_exponential(&random, arrivals, length);
        qs_size_sample(size, &random, sizes, length);
        for (gsize job = 0; job < length; job++)
            arrivals[job] = (job > 0 ? arrivals[job - 1] : 0) + arrivals[job] / RATE;

        QsWhatIfQuestion question = law_question(size, "haproxy-roundrobin,jsq,nginx-least-conn");
        question.scenario.rate = 0;
        question.scenario.arrivals = QS_ARRIVALS_RECORDED;
        question.scenario.recording = (QsRecording){length, arrivals, sizes};
        qs_whatif_set_traffic(&question, 1);
        g_autoptr(QsWhatIf) answer = ask(&question, length);
        const QsEstimate average = qs_forecast_estimate(&answer->rows[0], QS_METRIC_MEAN);
        const QsEstimate p99 = qs_forecast_estimate(&answer->rows[0], QS_METRIC_P99);
        means_held += fabs(average.value - mean) < average.margin;
        tails_held += fabs(p99.value - mean * log(100)) < p99.margin;
        g_assert_cmpfloat(average.margin, <, 0.5 * mean);

        /* With exponential sizes, it makes no difference how the shortest queues' ties go. */
        false_wins += qs_forecast_beats(&answer->rows[1], &answer->rows[2], QS_METRIC_P99) ||
                      qs_forecast_beats(&answer->rows[2], &answer->rows[1], QS_METRIC_P99);
        g_assert_true(qs_forecast_beats(&answer->rows[1], &answer->rows[0], QS_METRIC_MEAN));
    }
    g_test_message("Of %zu logs: %zu means and %zu p99 held, %zu false wins", logs, means_held,
                   tails_held, false_wins);
    g_assert_cmpuint(means_held, >=, 186);
    g_assert_cmpuint(tails_held, >=, 186);
    g_assert_cmpuint(false_wins, <=, 14);
}

static void test_a_law_gives_the_exact_answers(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp:mean=0.05", NULL);
    const QsWhatIfQuestion question = law_question(size, "nginx-random,haproxy-maxconn");
    g_autoptr(QsWhatIf) answer = ask(&question, QS_MAX_WHATIF_EFFORT);
    g_autoptr(QsSolution) erlang_c =
        qs_policy_exact(qs_policy_find("central-queue"), &question.scenario, NULL, NULL);
    qs_assert_close(mean_of(&answer->rows[0]), 0.05 / 0.25, 0.03);
    qs_assert_close(mean_of(&answer->rows[1]), erlang_c->mean_response, 0.02);
    qs_assert_close(mean_of(&answer->bound), erlang_c->mean_response, 0.02);

    g_autoptr(QsWhatIf) alone = qs_whatif(&question, QS_MAX_WHATIF_EFFORT, NULL, NULL);
    g_assert_cmpfloat(mean_of(&alone->rows[0]), ==, mean_of(&answer->rows[0]));
}

/* The network's time stays in every prediction, and the balancer's own queue in none. */
static void test_time_outside_the_servers(void)
{
    g_autoptr(QsRecovery) plain =
        recover_log((Source){.policy = "haproxy-roundrobin", .requests = 8000});
    g_autoptr(QsRecovery) held =
        recover_log((Source){.policy = "haproxy-maxconn", .requests = 8000, .network = 0.02});
    QsWhatIfQuestion question = log_question(held, "haproxy-maxconn", "haproxy-roundrobin");
    g_autoptr(QsWhatIf) answer = ask(&question, QS_MIN_WHATIF_EFFORT);
    qs_assert_close(mean_of(&answer->model), mean_of(&answer->logged), 0.002);
    g_autoptr(QsReport) report = report_of(answer);
    qs_assert_contains(report->finding, "HAProxy roundrobin would raise p99 from");

    question = log_question(plain, "haproxy-roundrobin", "haproxy-roundrobin");
    g_autoptr(QsWhatIf) truth = ask(&question, QS_MIN_WHATIF_EFFORT);
    qs_assert_close(mean_of(&answer->rows[0]), mean_of(&truth->logged) + 0.02, 0.002);

    question = log_question(held, "haproxy-maxconn", "haproxy-roundrobin");
    qs_whatif_set_traffic(&question, 0.05);
    g_autoptr(QsWhatIf) quiet = ask(&question, QS_MIN_WHATIF_EFFORT);
    qs_assert_close(mean_of(&quiet->rows[0]), qs_size_mean(quiet->stream->scenario.size) + 0.02,
                    0.002);
    g_assert_false(quiet->as_logged);
    g_assert_cmpfloat(mean_of(&quiet->model), ==, mean_of(&answer->model));
}

static void test_a_disagreement_comes_first(void)
{
    g_autoptr(QsRecovery) log = recover_log((Source){.policy = "nginx-random", .requests = 8000});
    QsWhatIfQuestion question = log_question(log, "nginx-random", "nginx-least-conn");
    g_autoptr(QsWhatIf) right = ask(&question, QS_MIN_WHATIF_EFFORT);
    g_autoptr(QsReport) advice = report_of(right);
    g_assert_false(qs_test_warned(advice, "disagrees"));
    g_assert_true(g_str_has_prefix(advice->finding, "nginx least_conn would cut p99 from"));

    question = log_question(log, "nginx-random-two", "nginx-least-conn");
    g_autoptr(QsWhatIf) wrong = ask(&question, QS_MIN_WHATIF_EFFORT);
    g_autoptr(QsReport) doubt = report_of(wrong);
    g_assert_cmpuint(doubt->n_cautions, >, 0);
    qs_assert_contains(doubt->warnings->pdata[0], "The model disagrees with your log");
    g_assert_true(g_str_has_prefix(doubt->finding, "In a model that misses your log"));
}

/* With servers to spare, the mean is that of the sizes, and copies of them tell no more of it. */
static void test_copies_add_no_certainty(void)
{
    g_autoptr(QsRecovery) log = recover_log((Source){.policy = "nginx-random", .requests = 4000});
    QsWhatIfQuestion question = log_question(log, "nginx-least-conn", "nginx-least-conn");
    question.scenario.servers = 200;
    g_autoptr(QsWhatIf) once = ask(&question, 4000);
    qs_whatif_set_traffic(&question, 10);
    g_autoptr(QsWhatIf) copied = ask(&question, 40000);
    qs_assert_close(qs_forecast_estimate(&copied->rows[0], QS_METRIC_MEAN).margin,
                    qs_forecast_estimate(&once->rows[0], QS_METRIC_MEAN).margin, 0.01);
}

static void test_a_part_is_named(void)
{
    g_autoptr(QsRecovery) log =
        recover_log((Source){.policy = "haproxy-roundrobin", .requests = 8000});
    QsWhatIfQuestion question = log_question(log, "haproxy-roundrobin", "haproxy-leastconn");
    question.scenario.servers = 2 * SERVERS;
    qs_whatif_set_traffic(&question, 2);
    g_autoptr(QsWhatIf) answer = ask(&question, 6000);
    g_autoptr(QsReport) report = report_of(answer);
    g_assert_false(answer->complete);
    qs_assert_contains(report->finding, "From the first 3000 requests only");
    qs_assert_contains(report->finding, "on 12 servers at 2 times the traffic");
    qs_assert_close(mean_of(&answer->model), mean_of(&answer->logged), 0.002);
}

static void test_refused_and_overloaded_rows(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp:mean=0.05", NULL);
    QsWhatIfQuestion question = law_question(size, "peak-ewma,nginx-random,ll,nginx-least-conn");
    question.scenario.workers = QS_UNLIMITED_WORKERS;
    question.scenario.weights = (const double[]){2};
    question.scenario.n_weights = 1;
    g_autoptr(QsWhatIf) answer = ask(&question, QS_MIN_WHATIF_EFFORT);
    g_autoptr(QsReport) report = report_of(answer);
    g_assert_cmpuint(answer->n_rows, ==, 3);
    g_assert_true(qs_test_warned(report, "Peak EWMA is left out"));
    g_assert_true(qs_test_warned(report, "one for each core"));
    g_assert_true(qs_test_warned(report, "nginx random: Server 1 is overloaded"));
    g_assert_cmpstr(qs_test_cell(report, 3, 3), ==, "overloaded");
    qs_assert_close(answer->rows[0].shares[0], 2.0 / 7, 0.03);

    g_autoptr(GError) error = NULL;
    question.n_policies = 1;
    g_assert_null(qs_whatif(&question, QS_MIN_WHATIF_EFFORT, NULL, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
}

static void test_settings_carry_weights(void)
{
    g_autoptr(QsRecovery) log = recover_log(
        (Source){.policy = "haproxy-maxconn", .requests = 1000, .first_name = "x\ndaemon"});
    QsWhatIfQuestion question = log_question(log, "haproxy-maxconn", "haproxy-random-100");
    question.scenario.weights = (const double[]){3};
    question.scenario.n_weights = 1;
    g_autoptr(QsWhatIf) answer = ask(&question, 1000);
    g_autofree char *setting = qs_forecast_setting(answer, &answer->rows[0]);
    g_assert_true(g_str_has_prefix(setting, "balance random(2)\ndefault-server weight 100\n#"));
    qs_assert_contains(setting, "\n# remove maxconn");
    qs_assert_contains(setting, "\n# on x?daemon: weight 255\n# on b: weight 85\n");
}

static void test_cancelling(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp:mean=0.05", NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    const QsWhatIfQuestion question = law_question(size, "");
    g_cancellable_cancel(cancellable);
    g_assert_null(qs_whatif(&question, 1000, &(QsWork){.cancellable = cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/whatif/figures-of-known-times", test_figures_of_known_times);
    g_test_add_func("/whatif/percentile-on-a-flat", test_percentile_on_a_flat);
    g_test_add_func("/whatif/a-peak-is-no-noise", test_a_peak_is_no_noise);
    g_test_add_func("/whatif/intervals-hold-across-logs", test_intervals_hold_across_logs);
    g_test_add_func("/whatif/a-law-gives-the-exact-answers", test_a_law_gives_the_exact_answers);
    g_test_add_func("/whatif/time-outside-the-servers", test_time_outside_the_servers);
    g_test_add_func("/whatif/a-disagreement-comes-first", test_a_disagreement_comes_first);
    g_test_add_func("/whatif/copies-add-no-certainty", test_copies_add_no_certainty);
    g_test_add_func("/whatif/a-part-is-named", test_a_part_is_named);
    g_test_add_func("/whatif/refused-and-overloaded-rows", test_refused_and_overloaded_rows);
    g_test_add_func("/whatif/settings-carry-weights", test_settings_carry_weights);
    g_test_add_func("/whatif/cancelling", test_cancelling);
    return g_test_run();
}
