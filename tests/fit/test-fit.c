// SPDX-License-Identifier: GPL-3.0-or-later
#include "fit/fit.h"
#include "fit/ladder.h"
#include "fit/moments.h"
#include "fit/stand-in.h"
#include "model/error.h"
#include "solver/solve.h"
#include "support/support.h"
#include "trace/synthetic-jobs.h"

#include <math.h>

static QsFit *fit_jobs(const QsTrace *trace, QsFitMethod method, guint phases)
{
    g_autoptr(GError) error = NULL;
    QsFit *fit = qs_fit(trace, method, phases, NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(fit->phases, <=, phases);
    qs_assert_close(qs_size_mean(fit->size), qs_trace_summary(trace)->mean, 1e-12);
    g_assert_true(isfinite(fit->log_likelihood));
    g_assert_true(fit->ks > 0 && fit->ks <= 1);
    return fit;
}

static double log_likelihood(const QsSize *law, const QsTrace *trace)
{
    double sum = 0;
    for (gsize i = 0; i < qs_trace_n_jobs(trace); i++)
        sum += log(qs_size_density(law, qs_trace_durations(trace)[i]));
    return sum;
}

static void test_moments(void)
{
    const struct {
        double scv, third;
        guint max_phases;
        double want_scv, want_third;
        guint phases, warnings;
    } cases[] = {
        {4, 100, 2, 4, 100, 2, 0},
        {1e4, 1e12, 2, 1e4, 1e12, 2, 0},
        {1.0001, 7, 2, 1.0001, 7, 2, 0},
        {0.75, 4.4, 2, 0.75, 4.4, 2, 0},
        {0.5, 3, 2, 0.5, 3, 2, 0},
        {1, 6, 2, 1, 6, 1, 0},
        {1, 9, 2, 1, 6, 1, 1},
        {3, 20, 2, 3, 24.024, 2, 1},
        {3, 24, 2, 3, 24.024, 2, 1},
        {0.75, 9, 2, 0.75, 4.5, 2, 1},
        {0.75, 3, 2, 0.75, 3.75 + 3 * G_SQRT2 / 8, 2, 1},
        {0.25, 2, 20, 0.25, 1.875, 4, 1},
        {0.3, 2, 20, 0.3, NAN, 4, 1},
        {0, 1, 5, 0.2, 1.68, 5, 1},
        {4, 100, 1, 1, 6, 1, 1},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(QsSize) fit =
            qs_fit_moments(cases[i].scv, cases[i].third, cases[i].max_phases, warnings, NULL);
        qs_assert_close(qs_size_mean(fit), 1, 1e-12);
        qs_assert_close(qs_size_scv(fit), cases[i].want_scv, 1e-9);
        if (!isnan(cases[i].want_third))
            qs_assert_close(qs_size_moment(fit, 3), cases[i].want_third, 1e-7);
        g_assert_cmpuint(qs_size_phase_type(fit)->n, ==, cases[i].phases);
        g_assert_cmpuint(warnings->len, ==, cases[i].warnings);
    }
}

/* Maximum likelihood does about as well as the truth, and spends no phases on noise. */
static void test_em_finds_the_law(void)
{
    const struct {
        const char *spec;
        guint phases;
    } cases[] = {
        {"exp:mean=1e-6", 1},
        {"erlang:k=7,mean=1e6", 7},
        {"hyperexp:scv=20", 2},
        {"ph:alpha=0.7 0 0 0.3 0,matrix=-30 30 0 0 0;0 -30 30 0 0;0 0 -30 0 0;0 0 0 -1 1;0 0 0 0 "
         "-1",
         5},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QsSize) truth = qs_size_parse(cases[i].spec, NULL);
        g_autoptr(QsTrace) trace = qs_test_sized_jobs(cases[i].spec, 5000, 1);
        g_autoptr(QsFit) fit = fit_jobs(trace, QS_FIT_EM, 10);
        g_assert_cmpuint(fit->phases, ==, cases[i].phases);
        g_assert_cmpfloat(fit->log_likelihood, >, log_likelihood(truth, trace) - 0.1);
        g_assert_cmpfloat(fit->ks, <, 1.36 / sqrt(5000));
    }
}

static void test_more_phases_fit_better(void)
{
    g_autoptr(QsTrace) trace = qs_test_sized_jobs("lognormal:scv=4", 20000, 1);
    double previous = -INFINITY;
    for (guint phases = 1; phases <= 16; phases *= 2) {
        g_autoptr(QsFit) fit = fit_jobs(trace, QS_FIT_EM, phases);
        g_assert_cmpfloat(fit->log_likelihood, >, previous);
        previous = fit->log_likelihood;
    }
}

static void test_quality_by_definition(void)
{
    const char *const specs[] = {"lognormal:scv=3,mean=20", "uniform", "weibull:shape=1.2", "det"};
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(specs); i++) {
        g_autoptr(QsTrace) trace = qs_test_sized_jobs(specs[i / 2], 3000, i);
        g_autoptr(QsFit) fit = fit_jobs(trace, i % 2 ? QS_FIT_EM : QS_FIT_MOMENTS, 6);
        qs_assert_close(fit->log_likelihood, log_likelihood(fit->size, trace), 1e-9);

        double widest = 0;
        for (gsize job = 0; job < 3000; job++) {
            const double x = qs_trace_durations(trace)[job], law = qs_size_survival(fit->size, x);
            widest = fmax(widest, fabs(qs_size_survival(qs_trace_size(trace), x) - law));
            widest =
                fmax(widest, fabs(qs_size_survival(qs_trace_size(trace), nextafter(x, 0)) - law));
        }
        qs_assert_close(fit->ks, widest, 1e-9);
    }
}

static void test_awkward_durations(void)
{
    const double cases[][4] = {
        {3, 3, 3, 3}, {1, 1, 1, 1e12}, {1e-300, 1e-20, 1, 1e50}, {1, 1, 1, 1 + 1e-15}, {1, 2, 1, 2},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        for (gsize count = 1; count <= 4; count += 3) {
            g_autoptr(QsTrace) trace = qs_test_listed_jobs(count, cases[i] + 4 - count, NULL);
            g_autoptr(QsFit) em = fit_jobs(trace, QS_FIT_EM, QS_MAX_FIT_PHASES);
            g_autoptr(QsFit) moments = fit_jobs(trace, QS_FIT_MOMENTS, QS_MAX_FIT_PHASES);
            g_assert_cmpuint(em->warnings->len, >, 0);
        }

    g_autoptr(QsTrace) huge = qs_test_listed_jobs(1, (double[]){1e300}, NULL);
    g_autoptr(GError) error = NULL;
    g_assert_null(qs_fit(huge, QS_FIT_EM, 2, NULL, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
}

static void test_threads_change_nothing(void)
{
    g_autoptr(QsTrace) first = qs_test_sized_jobs("pareto:shape=1.5", 40000, 1);
    g_autoptr(QsTrace) second = qs_test_sized_jobs("pareto:shape=1.5", 40000, 1);
    g_autoptr(QsFit) alone = fit_jobs(first, QS_FIT_EM, 8);
    g_autoptr(QsFit) shared = qs_fit(second, QS_FIT_EM, 8, &(QsWork){.threads = 3}, NULL);
    g_autofree char *alone_spec = qs_size_to_spec(alone->size);
    g_autofree char *shared_spec = qs_size_to_spec(shared->size);
    g_assert_cmpstr(alone_spec, ==, shared_spec);
    g_assert_cmpfloat(alone->log_likelihood, ==, shared->log_likelihood);
}

static void cancel(double fraction, gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
}

static void test_cancel_and_keep(void)
{
    g_autoptr(QsTrace) trace = qs_test_sized_jobs("lognormal:scv=4", 1000, 1);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_assert_null(
        qs_fit(trace, QS_FIT_EM, 4, &(QsWork){cancellable, 1, cancel, cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_null(qs_fit_if_ready(trace, QS_FIT_EM, 4));

    g_autoptr(QsFit) fit = fit_jobs(trace, QS_FIT_EM, 4);
    g_autoptr(QsFit) again = fit_jobs(trace, QS_FIT_EM, 4);
    g_assert_true(again == fit);
    g_assert_null(qs_fit_if_ready(trace, QS_FIT_EM, 5));
    g_assert_null(qs_fit_if_ready(trace, QS_FIT_MOMENTS, 4));
}

static void test_stand_in(void)
{
    const struct {
        const char *spec, *phrase;
    } cases[] = {
        {"det:mean=1e-9", "SCV is 0.1 in place of 0"},
        {"uniform", "same mean and variance"},
        {"lognormal:scv=1000,mean=1e90", "same mean and variance"},
        {"weibull:shape=0.2", "same mean and variance"},
        {"bounded-pareto:shape=1.1,range=1e4", "same mean and variance"},
        {"pareto:shape=2.01", "same mean and variance"},
        {"pareto:shape=2.9", "same mean and variance"},
        {"pareto:shape=2", "infinite variance"},
        {"pareto:shape=1.05", "infinite variance"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QsSize) size = qs_size_parse(cases[i].spec, NULL);
        g_autofree char *note = NULL;
        g_autoptr(QsSize) fit = qs_stand_in_within(size, QS_STAND_IN_PHASES, &note, NULL);
        g_assert_cmpuint(qs_size_phase_type(fit)->n, <=, 10);
        qs_assert_close(qs_size_mean(fit), qs_size_mean(size), 1e-12);
        g_assert_nonnull(strstr(note, cases[i].phrase));
    }
}

static double shortest_queue_response(const QsSize *size)
{
    g_autoptr(QsSolution) solution =
        qs_solve_shortest_queue(QS_TEST_SCENARIO(size, 0.8, 2, 0), QS_DETAIL_MEANS, NULL, NULL);
    return solution->mean_response;
}

/* Two phases with the right three moments are up to a hundred times too low here. */
static void test_stand_in_follows_long_tails(void)
{
    const char *const specs[] = {"lognormal:scv=4", "lognormal:scv=100,mean=1e-9",
                                 "lognormal:scv=1e4", "weibull:shape=0.3",
                                 "bounded-pareto:shape=1.1,range=1e4"};
    for (gsize i = 0; i < G_N_ELEMENTS(specs); i++) {
        g_autoptr(QsSize) size = qs_size_parse(specs[i], NULL);
        g_autofree char *note = NULL;
        g_autoptr(QsSize) fit = qs_stand_in_within(size, QS_STAND_IN_PHASES, &note, NULL);
        const double gap = qs_fit_gap(size, fit);
        g_assert_cmpfloat(gap, <, 0.04);
        qs_assert_close(qs_size_scv(fit), qs_size_scv(size), 1e-8);
        qs_assert_close(shortest_queue_response(fit), shortest_queue_response(size), 1.5 * gap);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/fit/moments", test_moments);
    g_test_add_func("/fit/em-finds-the-law", test_em_finds_the_law);
    g_test_add_func("/fit/more-phases-fit-better", test_more_phases_fit_better);
    g_test_add_func("/fit/quality-by-definition", test_quality_by_definition);
    g_test_add_func("/fit/awkward-durations", test_awkward_durations);
    g_test_add_func("/fit/threads-change-nothing", test_threads_change_nothing);
    g_test_add_func("/fit/cancel-and-keep", test_cancel_and_keep);
    g_test_add_func("/fit/stand-in", test_stand_in);
    g_test_add_func("/fit/stand-in-long-tails", test_stand_in_follows_long_tails);
    return g_test_run();
}
