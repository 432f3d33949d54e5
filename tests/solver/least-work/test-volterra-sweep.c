// SPDX-License-Identifier: GPL-3.0-or-later
/* Seeded random scenarios for LL(d)'s general method. "-m thorough" tries twenty times as many. */
#include "solver/least-work/grid.h"
#include "solver/methods.h"
#include "solver/phase-type-laws.h"
#include "support/support.h"

#include <math.h>

#define SEED 20260
#define MAX_SCV 1e4

static const double levels[] = {0.5, 0.1, 1e-2, 1e-3};

static int count_cases(int usual)
{
    return g_test_thorough() ? 20 * usual : usual;
}

static double log_uniform(GRand *random, double low, double high)
{
    return exp(g_rand_double_range(random, log(low), log(high)));
}

static QsSize *parse(const char *format, double a, double b)
{
    char first[G_ASCII_DTOSTR_BUF_SIZE], second[G_ASCII_DTOSTR_BUF_SIZE];
    g_autoptr(GString) spec = g_string_new(format);
    g_string_replace(spec, "A", g_ascii_dtostr(first, sizeof first, a), 1);
    g_string_replace(spec, "B", g_ascii_dtostr(second, sizeof second, b), 1);
    return qs_test_size(spec->str);
}

static QsSize *random_trace(GRand *random)
{
    const gsize count = (gsize)log_uniform(random, 1, 3000);
    const double spread = log_uniform(random, 1.01, 1e6);
    g_autofree double *values = g_new(double, count);
    for (gsize i = 0; i < count; i++)
        values[i] = log_uniform(random, 1, spread);
    return qs_size_new_empirical(values, count);
}

static QsSize *random_general_law(GRand *random)
{
    const double x = g_rand_double(random);
    switch (g_rand_int_range(random, 0, 8)) {
    case 0:
        return parse("det", 0, 0);
    case 1:
        return parse("uniform", 0, 0);
    case 2:
        return parse("pareto:shape=A", 1 + log_uniform(random, 0.05, 30), 0);
    case 3:
        return parse("bounded-pareto:shape=A,range=B", 0.3 + 3 * x, log_uniform(random, 1.1, 1e6));
    case 4:
        return parse("lognormal:scv=A", log_uniform(random, 1e-3, MAX_SCV), 0);
    case 5:
        return parse("weibull:shape=A", log_uniform(random, 0.13, 20), 0);
    default:
        return random_trace(random);
    }
}

static QsSize *random_phase_type_law(GRand *random)
{
    const double share = g_rand_double_range(random, 0.05, 0.95);
    if (g_rand_int_range(random, 0, 3) == 0)
        return parse("erlang:k=A", g_rand_int_range(random, 1, 20), 0);
    return parse("hyperexp:scv=A,f=B", log_uniform(random, 1.1, MAX_SCV), share);
}

static QsScenario random_scenario(GRand *random, const QsSize *size)
{
    const int kind = g_rand_int_range(random, 0, 4);
    const double busy = kind == 0   ? log_uniform(random, 1e-6, 0.5)
                        : kind == 1 ? g_rand_double_range(random, 0.3, 0.95)
                                    : 1 - log_uniform(random, 1e-5, 0.3);
    const double overhead = g_rand_int_range(random, 0, 3) == 0 ? log_uniform(random, 1e-4, 10) : 0;
    const guint d = (guint)log_uniform(random, 1, g_rand_boolean(random) ? 6 : 1001);
    g_autofree char *name = qs_size_describe(size);
    g_test_message("%s; d %u; busy %.9g; overhead %.9g", name, d, busy, overhead);
    return qs_test_scenario(size, busy / (1 + overhead), d, overhead * qs_size_mean(size));
}

/* Checks the ccdf from 0 to past any scale, and returns its integral. */
static double check_and_integrate(const QsDistribution *times, double unit)
{
    const int steps = 6000;
    double area = 0, s = 0, before = qs_distribution_ccdf(times, 0);
    for (int i = 0; i <= steps; i++) {
        const double next = unit * pow(10, -7 + 30.0 * i / steps);
        const double ccdf = qs_distribution_ccdf(times, next);
        g_assert_cmpfloat(ccdf, >=, 0);
        g_assert_cmpfloat(ccdf, <=, before * (1 + 1e-12));
        g_assert_true(isfinite(qs_distribution_density(times, next)));
        area += (next - s) * (before + ccdf) / 2;
        s = next;
        before = ccdf;
    }
    return area;
}

/* A quantile is right if the other ccdf crosses its level within the error, in time or in level. */
static void check_quantiles(const QsDistribution *got, const QsDistribution *want, double error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(levels); i++) {
        const double s = qs_distribution_inverse_ccdf(got, levels[i]);
        if (s == 0 || isinf(s))
            continue;
        g_assert_cmpfloat(qs_distribution_ccdf(want, s * (1 + error)), <=, levels[i] * (1 + error));
        g_assert_cmpfloat(qs_distribution_ccdf(want, s * (1 - error)), >=, levels[i] * (1 - error));
    }
}

static void check_agreement(const QsSolution *got, const QsSolution *want)
{
    qs_assert_close(got->mean_response, want->mean_response,
                    got->error_estimate + want->error_estimate);
    if (got->response == NULL)
        return;
    const double error = got->distribution_error + want->distribution_error;
    check_quantiles(got->response, want->response, error);
    check_quantiles(got->waiting, want->waiting, error);
    check_quantiles(got->workload, want->workload, error);
}

static void test_general_laws(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (int i = 0; i < count_cases(16); i++) {
        g_autoptr(QsSize) shape = random_general_law(random);
        g_autoptr(QsSize) size = qs_size_with_mean(shape, log_uniform(random, 1e-9, 1e9));
        QsScenario scenario = random_scenario(random, size);
        g_autoptr(QsSolution) full = qs_test_solve(qs_ll_volterra, &scenario, QS_DETAIL_FULL);
        g_autoptr(QsSolution) draft = qs_test_solve(qs_ll_volterra, &scenario, QS_DETAIL_DRAFT);
        g_autoptr(QsSolution) means = qs_test_solve(qs_ll_volterra, &scenario, QS_DETAIL_MEANS);

        g_assert_cmpfloat(means->error_estimate, <, 1e-5);
        check_agreement(means, full);
        check_agreement(draft, full);

        const double unit = qs_size_mean(size) + scenario.overhead;
        const double response = check_and_integrate(full->response, unit);
        const double wait = check_and_integrate(full->waiting, unit);
        const double workload = check_and_integrate(full->workload, unit);
        if (qs_size_tail_index(size) > 2.3) {
            qs_assert_close(response, full->mean_response,
                            6e-3); /* a jump may fall between steps */
            g_assert_cmpfloat_with_epsilon(wait, full->mean_wait, 2e-4 * full->mean_wait + 1e-100);
            qs_assert_close(workload, full->mean_workload, 2e-4);
        }

        scenario.d++;
        g_autoptr(QsSolution) more_probes =
            qs_test_solve(qs_ll_volterra, &scenario, QS_DETAIL_MEANS);
        g_assert_cmpfloat(more_probes->mean_wait, <=, means->mean_wait);
    }
}

static void test_against_phase_type(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (int i = 0; i < count_cases(24); i++) {
        g_autoptr(QsSize) shape = random_phase_type_law(random);
        g_autoptr(QsSize) size = qs_size_with_mean(shape, log_uniform(random, 1e-9, 1e9));
        const QsScenario scenario = random_scenario(random, size);
        g_autoptr(QsSolution) want = qs_ll_phase_type(&scenario, QS_DETAIL_FULL, NULL, NULL);
        for (QsDetail detail = QS_DETAIL_MEANS; detail <= QS_DETAIL_FULL; detail++) {
            g_autoptr(QsSolution) got = qs_test_solve(qs_ll_volterra, &scenario, detail);
            check_agreement(got, want);
        }
    }
}

/* The estimate of a quick mean must cover its distance from a far finer one. */
static void test_error_estimate(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED + 2);
    for (int i = 0; i < count_cases(60); i++) {
        g_autoptr(QsSize) size = random_general_law(random);
        const QsScenario scenario = random_scenario(random, size);
        g_autoptr(QsSolution) got = qs_test_solve(qs_ll_volterra, &scenario, QS_DETAIL_MEANS);
        if (scenario.d == 1 || isinf(got->mean_wait))
            continue;
        g_auto(QsLlModel) model;
        qs_ll_model_init(&model, &scenario);
        g_autoptr(QsLlGrid) grid = qs_ll_grid_new(&model, 768, 1);
        g_autoptr(QsLlProfile) fine = qs_ll_grid_sweep(grid, NULL, NULL, NULL);
        qs_assert_close(got->mean_response, model.unit * (1 + model.waits * fine->wait),
                        got->error_estimate + 1e-9);
    }
}

static void test_time_unit(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED + 1);
    for (int i = 0; i < count_cases(12); i++) {
        g_autoptr(QsSize) size = random_general_law(random);
        const double factor = log_uniform(random, 1e-9, 1e9);
        g_autoptr(QsSize) scaled = qs_size_with_mean(size, factor * qs_size_mean(size));
        const QsScenario scenario = random_scenario(random, size);
        g_autoptr(QsSolution) want = qs_test_solve(qs_ll_volterra, &scenario, QS_DETAIL_MEANS);
        g_autoptr(QsSolution) got = qs_test_solve(
            qs_ll_volterra,
            QS_TEST_SCENARIO(scaled, scenario.load, scenario.d, factor * scenario.overhead),
            QS_DETAIL_MEANS);
        qs_assert_close(got->mean_response, factor * want->mean_response, 1e-8);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/volterra/sweep/general-laws", test_general_laws);
    g_test_add_func("/volterra/sweep/against-phase-type", test_against_phase_type);
    g_test_add_func("/volterra/sweep/error-estimate", test_error_estimate);
    g_test_add_func("/volterra/sweep/time-unit", test_time_unit);
    return g_test_run();
}
