// SPDX-License-Identifier: GPL-3.0-or-later
/* The exponential and phase-type solvers against reference values and slower, plainer methods. */
#include "model/error.h"
#include "solver/methods.h"
#include "solver/phase-type-laws.h"
#include "solver/queue-list.h"
#include "solver/shortest-queue/levels.h"
#include "solver/solve.h"
#include "support/support.h"

#include <gsl/gsl_odeiv2.h>
#include <gsl/gsl_randist.h>
#include <math.h>

#define DENSE "ph:alpha=0.5 0.5,matrix=-4 3;2 -7"

typedef struct {
    QsSolver *solver;
    const char *size;
    guint d;
    double load, overhead;
    double mean_response, p99; /* 0 where there is no reference */
} Reference;

static const Reference references[] = {
    {qs_ll_exponential, "exp", 1, 0.8, 0, 5, 23.0258509299},
    {qs_sq_exponential, "exp", 1, 0.8, 0, 5, 23.0258509299},
    {qs_ll_exponential, "exp", 2, 0.9999, 0, 8.51894689688, 13.1123650629},
    {qs_sq_exponential, "exp", 2, 0.9999, 0, 11.957486711, 22.4313464381},
    {qs_ll_exponential, "exp:mean=0.02", 5, 0.7, 0, 0.0207434437698, 0.0930234385929},
    {qs_sq_exponential, "exp:mean=0.02", 5, 0.7, 0, 0.0233618507868, 0.104733486589},
    {qs_ll_phase_type, "erlang:k=16", 2, 0.99, 0, 2.95524369631, 4.69160275642},
    {qs_sq_phase_type, "erlang:k=16", 2, 0.99, 0, 3.16129499786, 5.44465786164},
    {qs_ll_phase_type, "hyperexp:scv=40", 2, 0.999, 0, 31.636572646, 108.858000833},
    {qs_sq_phase_type, "hyperexp:scv=40", 2, 0.999, 0, 60.2626422958, 274.867626804},
    {qs_ll_phase_type, DENSE, 2, 0.8, 0, 0.585561761426, 2.103504581},
    {qs_sq_phase_type, DENSE, 2, 0.8, 0, 0.719004094759, 2.77263921859},
    {qs_ll_phase_type, "exp", 2, 0.8, 0.05, 1.78473279572, 0},
    {qs_ll_phase_type, "hyperexp:scv=20", 2, 0.9, 0.05, 7.19127569447, 0},
    {qs_sq_llw, "erlang:k=4", 3, 0.9, 0, 1.02848087203, 0},
    {qs_sq_llw, "hyperexp:scv=20", 2, 0.9, 0, 5.32071866809, 0},
    {qs_redundancy, "exp", 2, 0.8, 0, 1.26474673818, 0},
    {qs_redundancy, "exp", 1, 0.8, 0, 5, 23.0258509299},
};

static void test_references(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(references); i++) {
        const Reference *row = &references[i];
        g_autoptr(QsSize) size = qs_test_size(row->size);
        const QsScenario scenario = qs_test_scenario(size, row->load, row->d, row->overhead);
        g_autoptr(QsSolution) means = qs_test_solve(row->solver, &scenario, QS_DETAIL_MEANS);
        g_autoptr(QsSolution) full = qs_test_solve(row->solver, &scenario, QS_DETAIL_FULL);

        qs_assert_close(means->mean_response, row->mean_response, 1e-10);
        qs_assert_close(full->mean_response, row->mean_response, 1e-10);
        if (row->p99 > 0)
            qs_assert_close(qs_distribution_inverse_ccdf(full->response, 0.01), row->p99, 1e-8);
    }
}

/* y′ = Ay + F^d·1, with F = λαy. */
static int workload_equation(double time, const double *y, double *slope, void *data)
{
    const QsScenario *scenario = data;
    const QsPhaseType *form = qs_size_phase_type(scenario->size);
    double ccdf = 0;
    for (gsize i = 0; i < form->n; i++)
        ccdf += scenario->load * form->alpha[i] * y[i];
    for (gsize i = 0; i < form->n; i++) {
        slope[i] = pow(ccdf, scenario->d);
        for (gsize j = 0; j < form->n; j++)
            slope[i] += form->matrix[i * form->n + j] * y[j];
    }
    return GSL_SUCCESS;
}

static void test_least_work_tail(gconstpointer spec)
{
    g_autoptr(QsSize) size = qs_test_size(spec);
    QsScenario scenario = qs_test_scenario(size, 0.95, 2, 0);
    g_autoptr(QsSolution) solution = qs_test_solve(qs_ll_phase_type, &scenario, QS_DETAIL_FULL);
    g_autoptr(QsPhLaw) law = qs_ph_law_new(size);
    g_autofree double *y = g_memdup2(law->residual, law->n * sizeof(double));
    const gsl_odeiv2_system system = {workload_equation, NULL, law->n, &scenario};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1e-3, 1e-40, 1e-12);

    double time = 0;
    for (int decades = 1; decades <= 12; decades++) {
        const double next = qs_distribution_inverse_ccdf(solution->workload, pow(10, -decades));
        g_assert_cmpint(gsl_odeiv2_driver_apply(driver, &time, next, y), ==, GSL_SUCCESS);

        double ccdf = 0;
        for (gsize i = 0; i < law->n; i++)
            ccdf += scenario.load * law->alpha[i] * y[i];
        qs_assert_close(ccdf, pow(10, -decades), 1e-7);
    }
    gsl_odeiv2_driver_free(driver);
}

/* With Erlang sizes, the phases that are left to do end as a Poisson process. */
static double erlang_response_ccdf(const QsScenario *scenario, double time)
{
    g_autoptr(QsPhLaw) law = qs_ph_law_new(scenario->size);
    const guint n = (guint)law->n;
    QsSqLevels levels;
    double fewer = 0; /* the chance that fewer than `phases` end in time */
    double ccdf = 0;
    guint phases = 0;

    while (phases < n)
        fewer += gsl_ran_poisson_pdf(phases++, n * time);
    ccdf = fewer * (1 - pow(scenario->load, scenario->d));
    qs_sq_levels_init(&levels, law, scenario->load, scenario->d);
    while (levels.above > 1e-40) {
        g_assert_true(qs_sq_levels_next(&levels));
        for (guint phase = n; phase-- > 0;) {
            fewer += gsl_ran_poisson_pdf(phases++, n * time);
            ccdf += fewer * levels.arrival_rate * levels.exactly[phase] / scenario->load;
        }
    }
    return ccdf;
}

static void test_shortest_queue_tail(gconstpointer spec)
{
    g_autoptr(QsSize) size = qs_test_size(spec);
    const QsScenario scenario = qs_test_scenario(size, 0.99, 2, 0);
    g_autoptr(QsSolution) solution = qs_test_solve(qs_sq_phase_type, &scenario, QS_DETAIL_FULL);

    for (int i = 1; i <= 48; i++) {
        const double probability = pow(10, -i / 4.0);
        const double time = qs_distribution_inverse_ccdf(solution->response, probability);
        qs_assert_close(erlang_response_ccdf(&scenario, time), probability, 1e-7);
    }
}

static void test_merged_levels_stay_within_their_estimate(void)
{
    g_autoptr(QsSize) size = qs_test_size("hyperexp:scv=5000");
    const QsScenario scenario = qs_test_scenario(size, 0.9, 2, 0);
    g_autoptr(QsSolution) draft = qs_test_solve(qs_sq_phase_type, &scenario, QS_DETAIL_DRAFT);
    g_autoptr(QsSolution) full = qs_test_solve(qs_sq_phase_type, &scenario, QS_DETAIL_FULL);

    g_assert_cmpfloat(full->distribution_error, <=, 1e-6);
    g_assert_cmpfloat(draft->distribution_error, >, 1e-6);
    g_assert_cmpfloat(draft->distribution_error, <, 0.02);
    qs_assert_close(qs_test_ccdf_area(full->response, 0), full->mean_response, 1e-8);
    qs_assert_close(qs_test_ccdf_area(draft->response, 0), full->mean_response, 1e-8);
    for (int i = 1; i <= 90; i++) {
        const double probability = pow(10, -i / 10.0);
        qs_assert_close(qs_distribution_inverse_ccdf(draft->response, probability),
                        qs_distribution_inverse_ccdf(full->response, probability),
                        draft->distribution_error);
    }
}

static void test_long_queue_is_marked_as_cut(void)
{
    g_autoptr(QsSize) size = qs_test_size("erlang:k=2");
    const QsScenario scenario = qs_test_scenario(size, 0.99999, 1, 0);
    g_autoptr(QsSolution) solution = qs_test_solve(qs_sq_phase_type, &scenario, QS_DETAIL_FULL);
    const double *list = &g_array_index(solution->queue_ccdf, double, 0);

    g_assert_cmpuint(solution->queue_ccdf->len, ==, QS_MAX_QUEUE_LIST);
    g_assert_true(solution->queue_cut);
    /* In heavy traffic the queue is exponential. */
    qs_assert_close(list[QS_MAX_QUEUE_LIST - 1], exp(-QS_MAX_QUEUE_LIST / solution->mean_queue),
                    1e-4);
}

/* Over so short a range the wait is linear in the overhead, whichever way the steps are placed. */
static void test_tiny_overheads_are_continuous(void)
{
    g_autoptr(QsSize) size = qs_test_size("hyperexp:scv=20");
    static const double overheads[] = {0, 1e-300, 1e-12, 1e-7, 4e-6, 6e-6, 1e-5};
    double waits[G_N_ELEMENTS(overheads)];
    const gsize last = G_N_ELEMENTS(overheads) - 1;

    for (gsize i = 0; i <= last; i++) {
        g_autoptr(QsSolution) solution = qs_test_solve(
            qs_ll_phase_type, QS_TEST_SCENARIO(size, 0.9, 2, overheads[i]), QS_DETAIL_MEANS);
        waits[i] = solution->mean_wait;
    }
    g_assert_cmpfloat(waits[last], >, waits[0] + 1e-4);
    for (gsize i = 1; i < last; i++)
        qs_assert_close(waits[i],
                        waits[0] + (waits[last] - waits[0]) * overheads[i] / overheads[last], 1e-9);
}

/* With constant sizes m, LL(d) obeys F′ = λ(F^d − F(s − m)^d), and an overhead far longer than the
 * jobs is such a size. The reference is for d = 2 at load 0.9. */
static void test_huge_overhead_acts_as_a_constant_size(void)
{
    g_autoptr(QsSize) size = qs_test_size("exp:mean=1e-7");
    const QsScenario scenario = qs_test_scenario(size, 0.9e-7, 2, 1 - 1e-7);
    g_autoptr(QsSolution) solution = qs_test_solve(qs_ll_phase_type, &scenario, QS_DETAIL_FULL);
    qs_assert_close(solution->mean_response, 1.67013011718, 1e-8);
}

static void test_extreme_loads(void)
{
    static const double loads[] = {5e-324, 1e-300, 1e-100, 1e-20, 1 - 1e-12, 1 - 0x1p-53};
    static const char *const specs[] = {"exp", "erlang:k=5", "hyperexp:scv=20"};
    static const guint probes[] = {1, 2, 1000};

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(loads) * 9; i++) {
        g_autoptr(QsSize) size = qs_test_size(specs[i % 3]);
        const QsScenario scenario = qs_test_scenario(size, loads[i / 18], probes[i / 3 % 3], 0);
        g_autoptr(GError) error = NULL;
        g_autoptr(QsSolution) solution =
            (i / 9 % 2 ? qs_solve_shortest_queue : qs_solve_least_work)(&scenario, QS_DETAIL_FULL,
                                                                        NULL, &error);
        g_assert_no_error(error);
        qs_assert_close(qs_test_ccdf_area(solution->response, 0), solution->mean_response,
                        MAX(solution->distribution_error, 1e-8));
    }
}

static void test_cancelling(void)
{
    QsSolver *const solvers[] = {qs_ll_exponential, qs_ll_phase_type, qs_sq_exponential,
                                 qs_sq_phase_type,  qs_sq_llw,        qs_redundancy};
    g_autoptr(QsSize) size = qs_test_size("exp");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    g_cancellable_cancel(cancellable);
    for (gsize i = 0; i < G_N_ELEMENTS(solvers); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(solvers[i](QS_TEST_SCENARIO(size, 0.9, 2, 0), QS_DETAIL_FULL,
                                 &(QsWork){.cancellable = cancellable}, &error));
        g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    }
}

typedef struct {
    const char *size;
    guint d;
    double levels[5]; /* the sums of the paper's πₖ, at an arrival rate of 1 */
} PaperColumn;

#define TABLE_10 ",matrix=-10 2 4;3 -7 4;0 2 -5"

/* Tables 5 and 10 of Li, Lui and Wang. The 1.030e-04 is misprinted there as 1.030e-05. */
static const PaperColumn paper_columns[] = {
    {"ph:alpha=0.5 0.5,matrix=-3 0;0 -3",
     2,
     {2 * 0.1667, 2 * 0.0093, 2 * 2.858e-05, 2 * 2.722e-10, 2 * 2.470e-20}},
    {"ph:alpha=0.5 0.5,matrix=-3 0;0 -10",
     2,
     {0.1667 + 0.05, 0.005 + 0.0015, 4.626e-06 + 1.388e-06, 3.888e-12 + 1.166e-12,
      2.746e-24 + 8.238e-25}},
    {"ph:alpha=0.5 0.5,matrix=-3 0;0 -20",
     2,
     {0.1667 + 0.025, 0.0047 + 0.0007, 3.819e-06 + 5.728e-07, 2.485e-12 + 3.728e-13,
      1.053e-24 + 1.579e-25}},
    {"ph:alpha=0.3333333333333333 0.3333333333333333 0.3333333333333333" TABLE_10,
     5,
     {0.0741 + 0.1358 + 0.2346, 5.619e-05 + 1.030e-04 + 1.779e-04,
      1.411e-20 + 2.587e-20 + 4.469e-20, 1.410e-98 + 2.586e-98 + 4.466e-98}},
    {"ph:alpha=0.08333333333333333 0.5833333333333334 0.3333333333333333" TABLE_10,
     5,
     {0.0602 + 0.1728 + 0.2531, 7.182e-05 + 2.063e-04 + 3.020e-04,
      1.739e-19 + 4.993e-19 + 7.311e-19, 1.444e-92 + 4.148e-92 + 6.074e-92}},
};

static void test_llw_tables(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(paper_columns); i++) {
        const PaperColumn *column = &paper_columns[i];
        g_autoptr(QsSize) size = qs_test_size(column->size);
        const QsScenario scenario = qs_test_scenario(size, qs_size_mean(size), column->d, 0);
        g_autoptr(QsSolution) solution = qs_test_solve(qs_sq_llw, &scenario, QS_DETAIL_FULL);

        for (guint k = 0; k < 5 && column->levels[k] > 0; k++) {
            /* The tables round to four decimals, or else to four digits. */
            const double want = column->levels[k];
            g_assert_cmpuint(k, <, solution->queue_ccdf->len);
            qs_assert_close(g_array_index(solution->queue_ccdf, double, k), want,
                            want > 1e-3 ? 1.5e-4 / want : 5e-4);
        }
    }
}

static void test_llw_is_named_an_approximation(void)
{
    g_autoptr(QsSize) variable = qs_test_size("hyperexp:scv=20");
    g_autoptr(QsSize) exponential = qs_test_size("exp");
    g_autoptr(QsSolution) off =
        qs_test_solve(qs_sq_llw, QS_TEST_SCENARIO(variable, 0.9, 2, 0), QS_DETAIL_MEANS);
    g_autoptr(QsSolution) exact =
        qs_test_solve(qs_sq_llw, QS_TEST_SCENARIO(exponential, 0.9, 2, 0), QS_DETAIL_MEANS);

    g_assert_nonnull(strstr(off->method->label, "approximation"));
    g_assert_nonnull(strstr(off->warnings->pdata[0], "approximation"));
    qs_assert_close(off->error_estimate, 1 - 5.32071866809 / 10.8094499698, 1e-8);
    qs_assert_close(exact->mean_response, 2.61405737732, 1e-10);
}

static void test_redundancy_ccdf_integrates_to_its_mean(void)
{
    g_autoptr(QsSize) size = qs_test_size("exp:mean=3");
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 40; i++) {
        const double load = qs_test_random_load(random);
        const QsScenario scenario = qs_test_scenario(size, load, qs_test_random_d(random), 0);
        g_autoptr(QsSolution) solution = qs_test_solve(qs_redundancy, &scenario, QS_DETAIL_FULL);
        qs_assert_close(qs_test_ccdf_area(solution->response, 0), solution->mean_response, 1e-9);
    }
}

static void test_other_sizes_are_refused(void)
{
    g_autoptr(QsSize) size = qs_test_size("lognormal:scv=2");
    g_autoptr(GError) error = NULL;

    g_assert_null(qs_sq_llw(QS_TEST_SCENARIO(size, 0.5, 2, 0), QS_DETAIL_MEANS, NULL, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
    g_clear_error(&error);
    g_assert_null(qs_redundancy(QS_TEST_SCENARIO(size, 0.5, 2, 0), QS_DETAIL_MEANS, NULL, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/phase-type/references", test_references);
    g_test_add_data_func("/phase-type/ll-tail/erlang", "erlang:k=30", test_least_work_tail);
    g_test_add_data_func("/phase-type/ll-tail/stiff", "hyperexp:scv=1000", test_least_work_tail);
    g_test_add_data_func("/phase-type/sq-tail/erlang-3", "erlang:k=3", test_shortest_queue_tail);
    g_test_add_data_func("/phase-type/sq-tail/erlang-200", "erlang:k=200",
                         test_shortest_queue_tail);
    g_test_add_func("/phase-type/merged-levels", test_merged_levels_stay_within_their_estimate);
    g_test_add_func("/phase-type/long-queue", test_long_queue_is_marked_as_cut);
    g_test_add_func("/phase-type/tiny-overheads", test_tiny_overheads_are_continuous);
    g_test_add_func("/phase-type/huge-overhead", test_huge_overhead_acts_as_a_constant_size);
    g_test_add_func("/phase-type/extreme-loads", test_extreme_loads);
    g_test_add_func("/phase-type/cancelling", test_cancelling);
    g_test_add_func("/phase-type/llw/tables", test_llw_tables);
    g_test_add_func("/phase-type/llw/named", test_llw_is_named_an_approximation);
    g_test_add_func("/phase-type/redundancy", test_redundancy_ccdf_integrates_to_its_mean);
    g_test_add_func("/phase-type/refusals", test_other_sizes_are_refused);
    return g_test_run();
}
