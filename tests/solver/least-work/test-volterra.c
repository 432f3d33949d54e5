// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/methods.h"
#include "solver/phase-type-laws.h"
#include "solver/solve.h"
#include "support/support.h"

#include <math.h>

static QsSolution *solve_size(const QsSize *size, guint d, double load, double overhead,
                              QsDetail detail)
{
    return qs_test_solve(qs_ll_volterra, QS_TEST_SCENARIO(size, load, d, overhead), detail);
}

static QsSolution *solve(const char *spec, guint d, double load, QsDetail detail)
{
    g_autoptr(QsSize) size = qs_size_parse(spec, NULL);
    return solve_size(size, d, load, 0, detail);
}

static void test_reference_means(void)
{
    static const struct {
        const char *spec;
        guint d;
        double load, mean;
    } cases[] = {
        {"det", 2, 0.9, 1.67013011718},
        {"uniform", 3, 0.8, 1.21807572745},
        {"lognormal:scv=4", 2, 0.8, 1.90035136963},
        {"weibull:shape=0.5", 2, 0.7, 1.83248423208},
        {"pareto:shape=3,mean=1.5", 2, 0.8, 2.11231500944},
        {"pareto:shape=2,mean=2", 2, 0.8, 2.96807637359},
        {"hyperexp:scv=40", 2, 0.999, 31.636572646},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        for (QsDetail detail = QS_DETAIL_MEANS; detail <= QS_DETAIL_FULL; detail++) {
            g_autoptr(QsSolution) solution =
                solve(cases[i].spec, cases[i].d, cases[i].load, detail);
            qs_assert_close(solution->mean_response, cases[i].mean,
                            detail == QS_DETAIL_DRAFT ? 1e-4 : 1e-6);
        }
    }
}

static void check_trace(const char *path, double mean_response)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(double));
    char *rest = g_strchomp(text);
    for (int column = 0; *rest != '\0'; column++) {
        const double value = g_ascii_strtod(rest, &rest);
        if (column % 3 == 1)
            g_array_append_val(sizes, value);
    }
    g_autoptr(QsSize) size = qs_size_new_empirical((const double *)sizes->data, sizes->len);
    g_autoptr(QsSolution) solution = solve_size(size, 2, 0.8, 0, QS_DETAIL_MEANS);
    qs_assert_close(solution->mean_response, mean_response, 1e-6);
}

static void test_real_trace(void)
{
    g_autofree char *path = qs_test_shared_file("traces/kit-fh2.txt");
    if (path != NULL)
        check_trace(path, 52196.1906431);
}

static void test_synthetic_trace(void)
{
    g_autofree char *path = qs_test_synthetic_batch_trace();
    check_trace(path, QS_SYNTHETIC_BATCH_LL);
}

static void test_infinite_means(void)
{
    g_autoptr(QsSolution) workload = solve("pareto:shape=2", 3, 0.8, QS_DETAIL_MEANS);
    g_assert_true(isinf(workload->mean_workload) && isfinite(workload->mean_response));
    g_autoptr(QsSolution) response = solve("pareto:shape=1.4", 2, 0.5, QS_DETAIL_FULL);
    g_assert_true(isinf(response->mean_response));
    g_assert_true(isfinite(qs_distribution_inverse_ccdf(response->response, 1e-3)));
    g_autoptr(QsSolution) boundary = solve("pareto:shape=1.1", 10, 0.5, QS_DETAIL_MEANS);
    g_assert_true(isinf(boundary->mean_response));
}

/* With shape 1.5 + ε and d = 2, nearly all of the mean wait is ∫(ρT)² = (4ρ²/27) ÷ 2ε. */
static void test_power_tail_near_the_boundary(void)
{
    g_autoptr(QsSolution) solution = solve("pareto:shape=1.50000001", 2, 0.9, QS_DETAIL_MEANS);
    qs_assert_close(solution->mean_wait, 4 * 0.81 / 27 / 2e-8, 1e-5);
}

/* Far out, a heavy-tailed M/G/1 wait has the ccdf ρT/(1−ρ). */
static void test_power_tail_of_one_probe(void)
{
    g_autoptr(QsSize) size = qs_size_parse("pareto:shape=1.5", NULL);
    g_autoptr(QsSolution) solution = solve_size(size, 1, 0.99, 0, QS_DETAIL_FULL);
    for (int power = 16; power < 300; power *= 2) {
        const double s = pow(10, power);
        qs_assert_close(qs_distribution_ccdf(solution->waiting, s), 99 * qs_size_tail(size, s),
                        1e-3);
    }
}

/* Erlang's formula for the M/D/1 wait. */
static void test_one_probe_with_equal_jobs(void)
{
    const double load = 0.7;
    g_autoptr(QsSolution) solution = solve("det", 1, load, QS_DETAIL_FULL);
    for (int tenths = 0; tenths < 60; tenths++) {
        const double s = tenths / 10.0;
        double sum = 0;
        for (int k = 0; k <= s; k++)
            sum += exp(load * (s - k)) * pow(load * (k - s), k) / tgamma(k + 1);
        qs_assert_close(qs_distribution_ccdf(solution->waiting, s), 1 - (1 - load) * sum, 3e-5);
        qs_assert_close(qs_distribution_ccdf(solution->response, s + 1), 1 - (1 - load) * sum,
                        3e-5);
    }
}

/* Kingman's limit: the wait is exponential, with Pollaczek and Khinchine's mean. */
static void test_one_probe_in_heavy_traffic(void)
{
    g_autoptr(QsSolution) solution = solve("uniform", 1, 0.99999, QS_DETAIL_FULL);
    qs_assert_close(solution->mean_wait, 0.99999 * (4.0 / 3) / 2e-5, 1e-9);
    qs_assert_close(qs_distribution_inverse_ccdf(solution->waiting, 1e-6),
                    solution->mean_wait * log(1e6), 3e-5);
}

static void test_quantile_on_an_atom(void)
{
    g_autoptr(QsSize) size = qs_size_parse("det:mean=0.02", NULL);
    g_autoptr(QsSolution) solution = solve_size(size, 2, 0.5, 0.005, QS_DETAIL_FULL);
    qs_assert_close(qs_distribution_inverse_ccdf(solution->response, 0.5), 0.025, 1e-12);
    g_assert_cmpfloat(qs_distribution_ccdf(solution->response, 0.0249999), ==, 1);
    qs_assert_close(qs_distribution_ccdf(solution->response, 0.025 + 1e-13), 0.625 * 0.625, 1e-9);
}

static double mix_waits(const QsSolution *solution, double s)
{
    return 0.75 * qs_distribution_ccdf(solution->waiting, s - 0.3) +
           0.25 * qs_distribution_ccdf(solution->waiting, s - 3.1);
}

/* With so few atoms the response is plainly a mixture of shifted waits, however narrow those are.
 */
static void test_few_atoms(void)
{
    static const guint probes[] = {1, 3, 1000};
    g_autoptr(QsSize) size = qs_size_new_empirical((const double[]){0.3, 0.3, 0.3, 3.1}, 4);
    for (gsize i = 0; i < G_N_ELEMENTS(probes); i++) {
        g_autoptr(QsSolution) solution = solve_size(size, probes[i], 0.999, 0, QS_DETAIL_FULL);
        const double error = solution->distribution_error;
        g_assert_cmpfloat(error, <, 3e-5);
        for (int j = 1; j < 40; j++) {
            const double s = (j % 2 ? 0.3 : 3.1) + solution->mean_wait * j / 10;
            const double got = qs_distribution_ccdf(solution->response, s);
            if (got < 1e-6) /* the estimate speaks for percentiles down to here */
                continue;
            g_assert_cmpfloat(got * (1 + error), >=, mix_waits(solution, s * (1 + error)));
            g_assert_cmpfloat(got * (1 - error), <=, mix_waits(solution, s * (1 - error)));
        }
    }

    g_autoptr(QsSize) one = qs_size_new_empirical((const double[]){1}, 1);
    g_autoptr(QsSolution) solution = solve_size(one, 2, 0.9, 0, QS_DETAIL_MEANS);
    qs_assert_close(solution->mean_response, 1.67013011718, 1e-6);
}

static void test_tails_and_densities_against_phase_type(void)
{
    g_autoptr(QsSize) size = qs_size_parse("hyperexp:scv=20,mean=3", NULL);
    g_autoptr(QsSolution) got = solve_size(size, 2, 0.9, 0.1, QS_DETAIL_FULL);
    g_autoptr(QsSolution) want =
        qs_solve_least_work(QS_TEST_SCENARIO(size, 0.9, 2, 0.1), QS_DETAIL_FULL, NULL, NULL);
    const QsDistribution *pairs[][2] = {{got->response, want->response},
                                        {got->waiting, want->waiting},
                                        {got->workload, want->workload}};
    for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++) {
        for (int power = 1; power <= 9; power++) {
            const double s = qs_distribution_inverse_ccdf(pairs[i][1], pow(10, -power));
            qs_assert_close(qs_distribution_ccdf(pairs[i][0], s), pow(10, -power), 2e-4);
            qs_assert_close(qs_distribution_density(pairs[i][0], s),
                            qs_distribution_density(pairs[i][1], s), 3e-3);
        }
    }
}

static void test_cancelled(void)
{
    g_autoptr(QsSize) size = qs_size_parse("det", NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_cancellable_cancel(cancellable);
    g_assert_null(qs_ll_volterra(QS_TEST_SCENARIO(size, 0.9, 2, 0), QS_DETAIL_FULL,
                                 &(QsWork){.cancellable = cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/volterra/reference-means", test_reference_means);
    g_test_add_func("/volterra/real-trace", test_real_trace);
    g_test_add_func("/volterra/synthetic-trace", test_synthetic_trace);
    g_test_add_func("/volterra/infinite-means", test_infinite_means);
    g_test_add_func("/volterra/power-tail/near-the-boundary", test_power_tail_near_the_boundary);
    g_test_add_func("/volterra/power-tail/one-probe", test_power_tail_of_one_probe);
    g_test_add_func("/volterra/one-probe/equal-jobs", test_one_probe_with_equal_jobs);
    g_test_add_func("/volterra/one-probe/heavy-traffic", test_one_probe_in_heavy_traffic);
    g_test_add_func("/volterra/quantile-on-an-atom", test_quantile_on_an_atom);
    g_test_add_func("/volterra/few-atoms", test_few_atoms);
    g_test_add_func("/volterra/against-phase-type", test_tails_and_densities_against_phase_type);
    g_test_add_func("/volterra/cancelled", test_cancelled);
    return g_test_run();
}
