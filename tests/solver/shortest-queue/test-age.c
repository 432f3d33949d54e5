// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "solver/methods.h"
#include "solver/phase-type-laws.h"
#include "solver/shortest-queue/age-levels.h"
#include "support/support.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

static QsSolution *solve_size(QsSolver *method, const QsSize *size, guint d, double load,
                              QsDetail detail)
{
    return qs_test_solve(method, QS_TEST_SCENARIO(size, load, d, 0), detail);
}

static QsSolution *solve(const char *spec, guint d, double load, QsDetail detail)
{
    g_autoptr(QsSize) size = qs_test_size(spec);
    return solve_size(qs_sq_age, size, d, load, detail);
}

static double level(const QsSolution *solution, guint jobs)
{
    g_assert_cmpuint(jobs, <=, solution->queue_ccdf->len);
    return g_array_index(solution->queue_ccdf, double, jobs - 1);
}

static void test_reference_means(void)
{
    static const struct {
        const char *spec;
        guint d;
        double load, response;
    } cases[] = {
        {"det", 2, 0.9, 1.76390774943},
        {"uniform", 3, 0.8, 1.40530889292},
        {"lognormal:scv=4", 2, 0.8, 2.67252462619},
        {"weibull:shape=0.5", 2, 0.7, 2.60091028429},
        {"pareto:shape=3,mean=1.5", 2, 0.8, 2.33941772189},
        {"exp", 2, 0.9999, 11.957486711},
        {"hyperexp:scv=40", 2, 0.999, 60.2626422958},
        {"erlang:k=16", 2, 0.99, 3.16129499786},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QsSolution) solution =
            solve(cases[i].spec, cases[i].d, cases[i].load, QS_DETAIL_MEANS);
        g_assert_cmpfloat(solution->error_estimate, <, 1e-5);
        qs_assert_close(solution->mean_response, cases[i].response, solution->error_estimate);
    }
}

static void test_reference_distribution(void)
{
    g_autoptr(QsSolution) solution = solve("hyperexp:scv=20", 2, 0.9, QS_DETAIL_FULL);
    qs_assert_close(level(solution, 2), 0.807665763703, 1e-6);
    qs_assert_close(qs_distribution_ccdf(solution->response, 5), 0.349257103618, 1e-5);
    qs_assert_close(qs_distribution_inverse_ccdf(solution->response, 0.01), 92.2425691453, 1e-5);
}

/* With exponential sizes, whoever meets k jobs faces an Erlang-k time. */
static void test_exponential_tails(void)
{
    const double load = 0.9;
    g_autoptr(QsSolution) solution = solve("exp", 2, load, QS_DETAIL_FULL);
    for (int s = 1; s <= 36; s += 5) {
        double wait = 0, workload = 0, density = 0;
        for (int k = 1; k < 12; k++) {
            const double above = pow(load, exp2(k) - 1), below = pow(load, exp2(k + 1) - 1);
            const double joining = above * above - below * below;
            wait += joining * gsl_sf_gamma_inc_Q(k, s);
            workload += (above - below) * gsl_sf_gamma_inc_Q(k, s);
            density += joining * pow(s, k - 1) * exp(-s) / tgamma(k);
        }
        const double tolerance = wait > 1e-6 ? 1e-3 : 2e-2;
        qs_assert_close(qs_distribution_ccdf(solution->waiting, s), wait, tolerance);
        qs_assert_close(qs_distribution_ccdf(solution->workload, s), workload, tolerance);
        qs_assert_close(qs_distribution_density(solution->waiting, s), density, 5 * tolerance);
    }
    qs_assert_close(level(solution, 8), pow(load, 255), 1e-4);
}

static void test_atom_stays_sharp(void)
{
    g_autoptr(QsSolution) solution = solve("det:mean=0.3", 2, 0.6, QS_DETAIL_FULL);
    qs_assert_close(qs_distribution_inverse_ccdf(solution->response, 0.5), 0.3, 1e-12);
    qs_assert_close(qs_distribution_ccdf(solution->response, 0.2999999), 1, 1e-12);
    qs_assert_close(qs_distribution_ccdf(solution->response, 0.3), 0.36, 1e-12);
    /* A wait above j whole jobs means joining more than j. */
    qs_assert_close(qs_distribution_ccdf(solution->waiting, 0.3), pow(level(solution, 2), 2), 1e-5);
    qs_assert_close(qs_distribution_ccdf(solution->workload, 0.6), level(solution, 3), 1e-5);
}

static void test_tail_ends(void)
{
    g_autoptr(QsSolution) solution = solve("det", 3, 0.99998730144266301, QS_DETAIL_FULL);
    g_assert_cmpfloat(qs_distribution_ccdf(solution->workload, 1000), <, 1e-30);
}

static void test_one_atom_is_deterministic(void)
{
    g_autoptr(QsSize) size = qs_size_new_empirical((const double[]){7}, 1);
    g_autoptr(QsSolution) solution = solve_size(qs_sq_age, size, 2, 0.9, QS_DETAIL_DRAFT);
    qs_assert_close(solution->mean_response, 7 * 1.76390774943, 1e-5);
}

/* Evenly spaced values are the uniform law, to within their spacing squared. */
static void test_many_atoms(void)
{
    const gsize count = 200000;
    g_autofree double *values = g_new(double, count);
    for (gsize i = 0; i < count; i++)
        values[i] = 2 * ((double)i + 0.5) / (double)count;
    g_autoptr(QsSize) size = qs_size_new_empirical(values, count);
    g_autoptr(QsSolution) atoms = solve_size(qs_sq_age, size, 3, 0.8, QS_DETAIL_FULL);
    g_autoptr(QsSolution) smooth = solve("uniform", 3, 0.8, QS_DETAIL_FULL);
    qs_assert_close(atoms->mean_response, 1.40530889292, 1e-6);
    qs_assert_close(qs_distribution_inverse_ccdf(atoms->response, 1e-3),
                    qs_distribution_inverse_ccdf(smooth->response, 1e-3), 1e-5);
}

/* M/D/1 has P(queue = 1) = (1 − ρ)(e^ρ − 1), and its levels add up to Pollaczek–Khinchine. */
static void test_one_probe(void)
{
    g_autoptr(QsSolution) solution = solve("det", 1, 0.8, QS_DETAIL_FULL);
    qs_assert_close(level(solution, 2), 0.8 - 0.2 * expm1(0.8), 1e-7);
    double sum = 0;
    for (guint k = 1; k <= solution->queue_ccdf->len; k++)
        sum += level(solution, k);
    qs_assert_close(sum, 2.4, 1e-6);
    qs_assert_close(solution->mean_queue, 2.4, 1e-12);
    g_assert_false(solution->queue_cut);

    g_autoptr(QsSolution) endless = solve("det", 1, 0.99999, QS_DETAIL_FULL);
    g_assert_cmpuint(endless->queue_ccdf->len, ==, 10000);
    g_assert_true(endless->queue_cut);
}

static void test_infinite_means(void)
{
    g_autoptr(QsSolution) boundary = solve("pareto:shape=1.1", 10, 0.5, QS_DETAIL_MEANS);
    g_assert_true(isinf(boundary->mean_response));

    g_autoptr(QsSolution) heavy = solve("pareto:shape=1.5", 2, 0.8, QS_DETAIL_DRAFT);
    g_assert_true(isinf(heavy->mean_wait));
    /* The wait's tail is T(s)^d, which is 1/s here. */
    qs_assert_close(qs_distribution_ccdf(heavy->waiting, 1e8) /
                        qs_distribution_ccdf(heavy->waiting, 1e10),
                    100, 0.05);

    g_autoptr(QsSolution) lighter = solve("pareto:shape=2", 2, 0.8, QS_DETAIL_MEANS);
    g_assert_true(isfinite(lighter->mean_response));
    g_assert_true(isinf(lighter->mean_workload));
}

/* The levels fall like k^−1.5. The value is from 131,072 of them, 64 times as many as are used. */
static void test_slow_tail_is_summed(void)
{
    g_autoptr(QsSolution) solution = solve("pareto:shape=1.6", 2, 0.8, QS_DETAIL_MEANS);
    g_assert_cmpfloat(solution->error_estimate, <, 1e-5);
    qs_assert_close(solution->mean_response, 2.819075, 3e-6);
}

static void test_unconverged(void)
{
    g_autoptr(QsSize) size = qs_test_size("bounded-pareto:shape=1.1,range=1e12");
    g_autoptr(GError) error = NULL;
    g_assert_null(qs_sq_age(QS_TEST_SCENARIO(size, 0.9, 2, 0), QS_DETAIL_MEANS, NULL, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_UNCONVERGED);
}

static void test_cancel(void)
{
    g_autoptr(QsSize) size = qs_test_size("lognormal:scv=4");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_cancellable_cancel(cancellable);
    g_assert_null(qs_sq_age(QS_TEST_SCENARIO(size, 0.9, 2, 0), QS_DETAIL_FULL,
                            &(QsWork){.cancellable = cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static double log_uniform(GRand *random, double low, double high)
{
    return low * pow(high / low, g_rand_double(random));
}

static QsSize *random_atoms(GRand *random)
{
    const gsize count = (gsize)log_uniform(random, 1, 3000);
    const double range = log_uniform(random, 1.01, 1e6);
    g_autofree double *values = g_new(double, count);
    for (gsize i = 0; i < count; i++)
        values[i] = ceil(log_uniform(random, 1, range));
    return qs_size_new_empirical(values, count);
}

static QsSize *parse_with(const char *name, double value)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *spec = g_strconcat(name, g_ascii_dtostr(number, sizeof number, value), NULL);
    return qs_test_size(spec);
}

static QsSize *random_law(GRand *random)
{
    switch (g_rand_int_range(random, 0, 8)) {
    case 0:
        return qs_test_size(g_rand_boolean(random) ? "det" : "uniform");
    case 1:
        return parse_with("lognormal:scv=", log_uniform(random, 1e-4, 1e4));
    case 2:
        return parse_with("weibull:shape=", log_uniform(random, 0.13, 50));
    case 3:
        return parse_with("pareto:shape=", 1 + log_uniform(random, 0.1, 20));
    case 4:
        return parse_with("bounded-pareto:shape=1.1,range=", log_uniform(random, 2, 1e6));
    default:
        return random_atoms(random);
    }
}

static QsScenario random_scenario(GRand *random, const QsSize *size)
{
    const double load = g_rand_int_range(random, 0, 3) == 0 ? log_uniform(random, 1e-6, 0.5)
                                                            : 1 - log_uniform(random, 1e-5, 0.5);
    const guint d = (guint)log_uniform(random, 2, g_rand_boolean(random) ? 6 : 1001);
    g_autofree char *name = qs_size_describe(size);
    g_test_message("%s, d = %u, load %.17g", name, d, load);
    return qs_test_scenario(size, load, d, 0);
}

/* Checks the ccdf's shape, and returns its integral. */
static double check_ccdf(const QsDistribution *distribution, double unit)
{
    double integral = 0, before = 0, last = qs_distribution_ccdf(distribution, 0);
    for (int i = -3000; i < 8000; i++) {
        const double time = unit * exp(i / 250.0);
        const double ccdf = qs_distribution_ccdf(distribution, time);
        g_assert_true(ccdf >= 0 && ccdf <= last * (1 + 1e-14));
        g_assert_true(isfinite(qs_distribution_density(distribution, time)));
        integral += (time - before) * (ccdf + last) / 2;
        before = time;
        last = ccdf;
    }
    return integral;
}

static void check_solution(const QsSolution *solution, const QsScenario *scenario)
{
    const double unit = qs_size_mean(scenario->size);
    const double tolerance = 3e-3 + solution->distribution_error;
    g_assert_cmpfloat(solution->mean_response, >=, unit);
    const double response = check_ccdf(solution->response, unit);
    const double wait = check_ccdf(solution->waiting, unit);
    const double workload = check_ccdf(solution->workload, unit);
    if (qs_size_tail_index(scenario->size) > 2.5) {
        qs_assert_close(response, solution->mean_response, tolerance);
        qs_assert_close(workload, solution->mean_workload, tolerance);
        if (solution->mean_wait > 1e-200 * unit)
            qs_assert_close(wait, solution->mean_wait, tolerance);
    }
    g_assert_cmpfloat(level(solution, 1), ==, scenario->load);
    for (guint k = 2; k <= solution->queue_ccdf->len; k++)
        g_assert_true(level(solution, k) > 0 && level(solution, k) < level(solution, k - 1));
}

static void check_against_finest(const QsSolution *solution, const QsScenario *scenario)
{
    if (!solution->queue_ccdf || solution->queue_ccdf->len > 200)
        return;
    g_autoptr(QsSize) size = qs_size_with_mean(scenario->size, 1);
    const QsAgeProblem problem = {size, scenario->load, scenario->d, .max_levels = 4096};
    g_autoptr(QsAgeLevels) finest = qs_age_levels_solve(&problem, 5, NULL, NULL);
    qs_assert_close(solution->mean_queue, scenario->load + finest->queued,
                    solution->error_estimate);
}

static void test_random_laws(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    for (int i = 0; i < (g_test_thorough() ? 1500 : 60); i++) {
        g_autoptr(QsSize) shape = random_law(random);
        g_autoptr(QsSize) size = qs_size_with_mean(shape, log_uniform(random, 1e-9, 1e9));
        const QsScenario scenario = random_scenario(random, size);
        g_autoptr(QsSolution) shown = solve_size(qs_sq_age, size, scenario.d, scenario.load,
                                                 i % 6 == 0 ? QS_DETAIL_FULL : QS_DETAIL_DRAFT);
        check_solution(shown, &scenario);

        g_autoptr(QsSolution) means =
            solve_size(qs_sq_age, shape, scenario.d, scenario.load, QS_DETAIL_MEANS);
        g_assert_cmpfloat(means->error_estimate, <, 1e-5);
        qs_assert_close(shown->mean_response / qs_size_mean(size),
                        means->mean_response / qs_size_mean(shape),
                        shown->error_estimate + means->error_estimate);

        check_against_finest(means, &scenario);

        g_autoptr(QsSolution) fewer =
            solve_size(qs_sq_age, shape, scenario.d - 1, scenario.load, QS_DETAIL_MEANS);
        g_assert_cmpfloat(means->mean_wait, <=, fewer->mean_wait);
    }
}

static void check_dominates(const QsSolution *slower, const QsSolution *faster)
{
    const double margin = 1 + 1e-2 + 3 * faster->distribution_error;
    for (int decade = 0; decade < 3; decade++) {
        const double probability = 0.3 * pow(0.1, decade);
        g_assert_cmpfloat(qs_distribution_inverse_ccdf(slower->response, probability) * margin, >=,
                          qs_distribution_inverse_ccdf(faster->response, probability));
        g_assert_cmpfloat(qs_distribution_inverse_ccdf(slower->workload, probability) * margin, >=,
                          qs_distribution_inverse_ccdf(faster->workload, probability));
    }
}

/* No way of choosing among d servers gives shorter times than taking the least work. */
static void test_never_beats_least_work(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(11);
    for (int i = 0; i < (g_test_thorough() ? 500 : 20); i++) {
        g_autoptr(QsSize) size = random_law(random);
        const QsScenario scenario = random_scenario(random, size);
        g_autoptr(QsSolution) sq =
            solve_size(qs_sq_age, size, scenario.d, scenario.load, QS_DETAIL_DRAFT);
        g_autoptr(QsSolution) ll =
            solve_size(qs_ll_volterra, size, scenario.d, scenario.load, QS_DETAIL_DRAFT);
        check_dominates(sq, ll);
    }
}

/* Most waiting jobs are then in queues longer than those that are followed. */
static void test_shape_near_one_is_bounded_and_says_so(void)
{
    g_autoptr(QsSize) size = qs_test_size("pareto:shape=1.05,mean=3");
    g_autoptr(QsSolution) sq = solve_size(qs_sq_age, size, 2, 0.9, QS_DETAIL_FULL);
    g_autoptr(QsSolution) ll = solve_size(qs_ll_volterra, size, 2, 0.9, QS_DETAIL_DRAFT);
    check_dominates(sq, ll);
    g_assert_cmpfloat(sq->distribution_error, >, 1);
    g_assert_nonnull(strstr(sq->warnings->pdata[0], "lower bounds"));
    g_assert_true(sq->queue_cut);
}

/* Short queues are then joined hundreds of times in a mean size, so the smallest jobs matter. */
static void test_many_probes_near_load_one(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    const gsize count = 50000;
    g_autofree double *values = g_new(double, count);
    for (gsize i = 0; i < count; i++)
        values[i] = ceil(log_uniform(random, 1, 1e6));
    g_autoptr(QsSize) size = qs_size_new_empirical(values, count);
    g_autoptr(QsSolution) solution = solve_size(qs_sq_age, size, 1000, 0.99999, QS_DETAIL_MEANS);
    g_assert_cmpfloat(solution->error_estimate, <, 1e-5);
    check_against_finest(solution, QS_TEST_SCENARIO(size, 0.99999, 1000, 0));
}

static void check_quantiles(const QsDistribution *got, const QsDistribution *want, double tolerance)
{
    static const double probabilities[] = {0.5, 0.1, 0.01, 0.001};
    for (gsize i = 0; i < G_N_ELEMENTS(probabilities); i++)
        qs_assert_close(qs_distribution_inverse_ccdf(got, probabilities[i]),
                        qs_distribution_inverse_ccdf(want, probabilities[i]), tolerance);
}

static void test_against_phase_type(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(11);
    for (int i = 0; i < (g_test_thorough() ? 300 : 30); i++) {
        g_autoptr(QsSize) size = i % 3 == 2
                                     ? parse_with("erlang:k=", g_rand_int_range(random, 1, 20))
                                     : parse_with("hyperexp:scv=", log_uniform(random, 1.1, 1e4));
        const QsScenario scenario = random_scenario(random, size);
        const QsDetail detail = i % 5 == 0 ? QS_DETAIL_FULL : QS_DETAIL_MEANS;
        g_autoptr(QsSolution) got = solve_size(qs_sq_age, size, scenario.d, scenario.load, detail);
        g_autoptr(QsSolution) want =
            solve_size(qs_sq_phase_type, size, scenario.d, scenario.load, detail);
        g_assert_cmpfloat(got->error_estimate, <, 1e-5);
        qs_assert_close(got->mean_response, want->mean_response,
                        got->error_estimate + want->error_estimate);
        if (detail == QS_DETAIL_FULL) {
            const double tolerance = got->distribution_error + want->distribution_error;
            check_quantiles(got->response, want->response, tolerance);
            check_quantiles(got->waiting, want->waiting, tolerance);
            check_quantiles(got->workload, want->workload, tolerance);
        }
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/sq-age/reference-means", test_reference_means);
    g_test_add_func("/sq-age/reference-distribution", test_reference_distribution);
    g_test_add_func("/sq-age/exponential-tails", test_exponential_tails);
    g_test_add_func("/sq-age/atom-stays-sharp", test_atom_stays_sharp);
    g_test_add_func("/sq-age/tail-ends", test_tail_ends);
    g_test_add_func("/sq-age/one-atom-is-deterministic", test_one_atom_is_deterministic);
    g_test_add_func("/sq-age/many-atoms", test_many_atoms);
    g_test_add_func("/sq-age/one-probe", test_one_probe);
    g_test_add_func("/sq-age/infinite-means", test_infinite_means);
    g_test_add_func("/sq-age/slow-tail-is-summed", test_slow_tail_is_summed);
    g_test_add_func("/sq-age/unconverged", test_unconverged);
    g_test_add_func("/sq-age/cancel", test_cancel);
    g_test_add_func("/sq-age/random-laws", test_random_laws);
    g_test_add_func("/sq-age/never-beats-least-work", test_never_beats_least_work);
    g_test_add_func("/sq-age/shape-near-one", test_shape_near_one_is_bounded_and_says_so);
    g_test_add_func("/sq-age/many-probes-near-load-one", test_many_probes_near_load_one);
    g_test_add_func("/sq-age/against-phase-type", test_against_phase_type);
    return g_test_run();
}
