// SPDX-License-Identifier: GPL-3.0-or-later
/* How soon the Balancers panel and `whatif` answer, on synthetic logs of round robin over 12
 * servers at load 0.7. */
#include "model/init.h"
#include "study/balancers/whatif.h"
#include "study/project/log.h"
#include "study/study.h"
#include "support/bench.h"

#include <math.h>

#define SERVERS 12

static const QsWork work = {.threads = 2};

static QsTrace *make_log(gsize requests)
{
    g_autoptr(QsSize) size = qs_size_parse("lognormal:scv=2,mean=0.06", NULL);
    QsJobs jobs = {0};
    QsRandom random;
    qs_jobs_reserve(&jobs, requests, TRUE, TRUE);
    jobs.count = requests;
    qs_random_init(&random, 1, 0);
    qs_random_exponential(&random, jobs.arrivals, requests);
    qs_size_sample(size, &random, jobs.durations, requests);

    double now = 0, free_at[SERVERS] = {0};
    for (gsize i = 0; i < requests; i++) {
        const guint16 server = (guint16)(i % SERVERS);
        jobs.arrivals[i] = now += jobs.arrivals[i] / 140;
        free_at[server] = fmax(free_at[server], now) + jobs.durations[i];
        jobs.durations[i] = free_at[server] - now;
        jobs.visits[i] = (QsLoggedVisit){0, 0, server, QS_UNNAMED};
    }
    QsTraceLog log = {.servers = g_strsplit("a b c d e f g h i j k l", " ", -1),
                      .has_totals = TRUE};
    return qs_trace_new_logged("synthetic", &jobs, &log);
}

static void stop_at_draft(const QsReport *draft, gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
}

static void first_answer(gpointer project)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    const QsWork stoppable = {.cancellable = cancellable, .threads = work.threads};
    if (qs_study_run(project, (QsRange){NAN, NAN}, NULL, &stoppable, stop_at_draft, cancellable,
                     NULL))
        g_error("No draft came before the answer");
}

static void last_answer(gpointer project)
{
    qs_report_unref(qs_study_run(project, (QsRange){NAN, NAN}, NULL, &work, NULL, NULL, NULL));
}

static QsProject *open_log(const QsTrace *log)
{
    g_autoptr(QsRecovery) recovery = qs_recover(log, NULL, &work, NULL);
    QsProject *project = qs_project_new();
    qs_project_set_text(&project, "panel", "balancers", NULL);
    qs_project_open_log(&project, log, recovery);
    return project;
}

static void recover_and_answer(gpointer log)
{
    g_autoptr(QsProject) project = open_log(log);
    first_answer(project);
}

static void meet_target(gpointer log)
{
    g_autoptr(QsRecovery) recovery = qs_recover(log, NULL, &work, NULL);
    QsWhatIfQuestion question = qs_whatif_of_log(recovery);
    question.target = (QsTarget){QS_METRIC_P99, 0.7};
    qs_whatif_unref(qs_whatif(&question, QS_MAX_WHATIF_EFFORT, &work, NULL));
}

/* The least of three, in processor time, which a second core can only shorten. */
static double time_of(void (*task)(gpointer data), gpointer data)
{
    return qs_bench_cost(task, data, 3);
}

int main(void)
{
    qs_init();
    g_autoptr(QsTrace) usual = make_log(25000);
    g_autoptr(QsProject) project = open_log(usual);
    qs_bench_at_most("First answer on 25,000 requests, recovery included",
                     time_of(recover_and_answer, usual), "s", 0.25);
    qs_bench_at_most("First answer after a slider moves", time_of(first_answer, project), "s",
                     0.25);
    qs_bench_note("Final answer", time_of(last_answer, project), "s");
    qs_bench_at_most("Every balancer's servers for a target", time_of(meet_target, usual), "s", 3);

    g_autoptr(QsTrace) long_log = make_log(5000000);
    g_autoptr(QsProject) large = open_log(long_log);
    qs_bench_at_most("First answer after a slider moves, on 5 million requests",
                     time_of(first_answer, large), "s", 0.25);
    qs_bench_note("Final answer on those", time_of(last_answer, large), "s");
    return qs_bench_status();
}
