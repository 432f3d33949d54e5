// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "study/common/sizing.h"
#include "study/reports.h"
#include "support/support.h"

#include <math.h>

static QsSizingQuestion ask(const char *policy, const QsSize *size, double rate, const char *target)
{
    QsSizingQuestion question = {.policy = qs_policy_find(policy),
                                 .scenario = qs_scenario_new(size, 0)};
    question.scenario.rate = rate;
    g_assert_true(qs_target_parse(target, &question.target, NULL));
    return question;
}

static QsSizing *fewest(const QsSizingQuestion *question)
{
    g_autoptr(GError) error = NULL;
    QsSizing *sizing = qs_fewest_servers(question, NULL, &error);
    g_assert_no_error(error);
    return sizing;
}

/* Erlang C at a demand of 8 gives a mean of 1.65 on 9 servers, 1.205 on 10 and 1.082 on 11. */
static void test_any_guess(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSizingQuestion question = ask("central-queue", size, 8, "mean=1400ms");
    const double guesses[] = {0, 1, 10, 5000, NAN};
    for (gsize i = 0; i < G_N_ELEMENTS(guesses); i++) {
        question.guess = guesses[i];
        g_autoptr(QsSizing) sizing = fewest(&question);
        g_assert_cmpfloat(sizing->found.at, ==, 10);
        g_assert_cmpfloat_with_epsilon(sizing->found.metric.value, 1.2046,
                                       2 * sizing->found.metric.margin);
        g_assert_null(sizing->doubt);
        g_assert_cmpuint(sizing->points->len, <=, 14);
    }
}

/* Random routing is M/M/1 at each server, with a p99 of ln(100)/(1 − load). */
static void test_range_holds(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    for (guint time = 6; time <= 20; time += 2) {
        g_autofree char *target = g_strdup_printf("p99=%u", time);
        const QsSizingQuestion question = ask("random", size, 100, target);
        g_autoptr(QsSizing) sizing = fewest(&question);
        const double exact = ceil(100 / (1 - log(100) / time));
        g_assert_cmpfloat(sizing->hopeful, <=, exact);
        g_assert_cmpfloat(sizing->safe, >=, exact);
        g_assert_cmpfloat(sizing->safe - sizing->hopeful, <, 0.25 * exact);
        g_assert_true((sizing->doubt != NULL) == (sizing->hopeful < sizing->safe));
    }
}

static void test_patience(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSizingQuestion question = ask("random", size, 100, "p99=6");
    g_autoptr(QsSizing) hasty = fewest(&question);
    question.patience = 5e6;
    g_autoptr(QsSizing) patient = fewest(&question);
    qs_assert_contains(hasty->doubt, "too close to call");
    g_assert_cmpfloat(patient->safe - patient->hopeful, <, (hasty->safe - hasty->hopeful) / 2);
}

/* M/M/1 again. So near a load of 1, a small budget cannot fill the queues. */
static void test_budget(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSizingQuestion question = ask("random", size, 100, "p99=6");
    question.patience = 5e6;
    question.budget = 8e5; /* a blind rule's job counts for 0.4, and a point gets a fifth */
    guint outside = 0;
    for (guint time = 6; time <= 16; time += 2) {
        question.target.time = time;
        g_autoptr(QsSizing) easy = fewest(&question);
        const double exact = ceil(100 / (1 - log(100) / time));
        g_assert_cmpfloat(easy->jobs, <=, question.budget / 2);
        outside += exact < easy->hopeful || exact > easy->safe;
    }
    g_assert_cmpuint(outside, <=, 1); /* the ranges come from 95% intervals */

    question.target.time = 100;
    g_autoptr(QsSizing) hard = fewest(&question);
    g_assert_true(hard->cut_short);
    g_assert_cmpfloat(hard->jobs, <=, question.budget / 2);
}

/* In turn, the server of speed 0.1 keeps up with a rate of 2 only as one of more than 20. */
static void test_slow_server(void)
{
    g_autoptr(QsSize) size = qs_size_parse("det", NULL);
    QsSizingQuestion question = ask("haproxy-roundrobin", size, 2, "p50=5");
    question.scenario.speeds = (const double[]){0.1, 1, 1};
    question.scenario.servers = 3;
    g_autoptr(QsSizing) sizing = fewest(&question);
    g_assert_cmpfloat(sizing->found.at, ==, 21);
}

/* Jobs of 1 s come 12 at a time, every 4 s: the last waits for ⌈12/servers⌉ − 1 others. */
static void test_replay(void)
{
    enum {
        JOBS = 6000
    };
    double *durations = g_new(double, JOBS), *arrivals = g_new(double, JOBS);
    for (gsize i = 0; i < JOBS; i++) {
        durations[i] = 1;
        arrivals[i] = 4 * floor((double)i / 12);
    }
    g_autoptr(QsTrace) trace = qs_trace_new("bursts", JOBS, durations, arrivals);
    QsSizingQuestion question = ask("haproxy-leastconn", qs_trace_size(trace), 0, "p99=2.5");
    qs_trace_replay(trace, TRUE, &question.scenario);
    question.scenario.traffic = 1;
    g_autoptr(QsSizing) two_deep = fewest(&question);
    g_assert_cmpfloat(two_deep->found.at, ==, 6);
    question.target.time = 1;
    g_autoptr(QsSizing) no_wait = fewest(&question);
    g_assert_cmpfloat(no_wait->found.at, ==, 12);
}

static void test_most_traffic(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsSizingQuestion question = ask("random", size, 2, "mean=2");
    question.scenario.servers = 10;
    g_autoptr(QsSizing) sizing = qs_most_traffic(&question, NULL, NULL);
    qs_assert_close(sizing->found.at, 2.5, 0.025);

    question.scenario.rate = 1e-3;
    g_autoptr(QsSizing) idle = qs_most_traffic(&question, NULL, NULL);
    g_assert_true(idle->at_limit);
    qs_assert_contains(idle->doubt, "may take more than");
}

static void test_not_reached(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    const QsSizingQuestion too_tight = ask("sq", size, 5, "p99=4");
    g_autoptr(QsSizing) alone = fewest(&too_tight);
    g_assert_cmpfloat(alone->found.at, ==, 0);
    qs_assert_contains(alone->doubt, "the jobs alone come to 4.61");

    /* One fast server could do it, but random routing gives it few of the jobs. */
    QsSizingQuestion question = ask("random", size, 5, "mean=0.9");
    question.scenario.speeds = (const double[]){2};
    question.scenario.n_speeds = 1;
    g_autoptr(QsSizing) never = fewest(&question);
    g_assert_cmpfloat(never->found.at, ==, 0);
    qs_assert_contains(never->doubt, "misses the target even on");
}

static void test_failures(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    g_autoptr(GError) refusal = NULL, cancel = NULL;
    QsSizingQuestion question = ask("central-queue", size, 5, "mean=2");
    const QsWork work = {.cancellable = g_cancellable_new()};
    g_cancellable_cancel(work.cancellable);
    g_assert_null(qs_fewest_servers(&question, &work, &cancel));
    g_assert_error(cancel, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_object_unref(work.cancellable);

    question.scenario.balancers = 4;
    g_assert_null(qs_fewest_servers(&question, NULL, &refusal));
    g_assert_error(refusal, QS_ERROR, QS_ERROR_INPUT);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/sizing/any-guess", test_any_guess);
    g_test_add_func("/sizing/range-holds", test_range_holds);
    g_test_add_func("/sizing/patience", test_patience);
    g_test_add_func("/sizing/budget", test_budget);
    g_test_add_func("/sizing/slow-server", test_slow_server);
    g_test_add_func("/sizing/replay", test_replay);
    g_test_add_func("/sizing/most-traffic", test_most_traffic);
    g_test_add_func("/sizing/not-reached", test_not_reached);
    g_test_add_func("/sizing/failures", test_failures);
    return g_test_run();
}
