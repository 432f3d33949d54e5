// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "solver/routing.h"
#include "support/support.h"

#include <math.h>

static void test_reference(void)
{
    static const struct {
        const char *spec;
        double load, speeds[3];
        QsObjective objective;
        double first, wait, response;
    } cases[] = {
        {"exp", 0.8, {1, 3}, QS_OBJECTIVE_WAIT, 0.222632312558, 1.80945386309, 2.29120873813},
        {"exp", 0.8, {0.5, 0.75}, QS_OBJECTIVE_WAIT, 0.388147661821, 6.30705433351, 7.89915277472},
        {"exp", 0.8, {1, 3}, QS_OBJECTIVE_RESPONSE, 0.220993649054, 1.81000226071, 2.29066469341},
        {"hyperexp:scv=5",
         0.3,
         {1, 2, 10},
         QS_OBJECTIVE_RESPONSE,
         0,
         0.185043939194,
         0.291002548224},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QsSize) size = qs_size_parse(cases[i].spec, NULL);
        const QsRouting routing = {
            qs_test_unequal(size, cases[i].load, cases[i].speeds, cases[i].speeds[2] > 0 ? 3 : 2),
            cases[i].objective};
        double split[3];
        qs_routing_optimal_split(&routing, split);
        qs_assert_close(split[0], cases[i].first, 1e-10);
        qs_assert_close(qs_routing_cost(&routing, split).wait, cases[i].wait, 1e-10);
        qs_assert_close(qs_routing_cost(&routing, split).response, cases[i].response, 1e-10);
    }
}

/* As the load vanishes, the least wait takes shares in proportion to speed². */
static void test_vanishing_load(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    QsRouting routing = {qs_test_unequal(size, 1e-300, (const double[]){1, 3}, 2),
                         QS_OBJECTIVE_WAIT};
    double split[2];
    qs_routing_optimal_split(&routing, split);
    qs_assert_close(split[0], 0.1, 1e-12);
    routing.objective = QS_OBJECTIVE_RESPONSE;
    qs_routing_optimal_split(&routing, split);
    g_assert_cmpfloat(split[1], ==, 1);
}

static void test_infinite_variance(void)
{
    g_autoptr(QsSize) size = qs_size_parse("pareto:shape=1.5", NULL);
    const QsRouting routing = {qs_test_unequal(size, 0.8, (const double[]){1, 3}, 2),
                               QS_OBJECTIVE_RESPONSE};
    double split[2], weights[2];
    qs_routing_optimal_split(&routing, split);
    qs_assert_close(split[0], 0.222632312558, 1e-10);
    g_assert_true(isinf(qs_routing_cost(&routing, split).wait));
    g_assert_cmpfloat(qs_routing_weights(&routing, split, weights), <=, 1e-3);
}

static void test_stable_interval(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    const QsRouting routing = {qs_test_unequal(size, 0.8, (const double[]){1, 3}, 2),
                               QS_OBJECTIVE_WAIT};
    double low, high;
    qs_routing_stable_interval(&routing, &low, &high);
    qs_assert_close(low, 0.0625, 1e-14);
    qs_assert_close(high, 0.3125, 1e-14);
    g_assert_true(isinf(qs_routing_cost(&routing, (const double[]){0.06, 0.94}).wait));
}

static void assert_refused(const QsRouting *routing)
{
    g_autoptr(GError) error = NULL;
    g_assert_false(qs_routing_check(routing, 0, &error));
    g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
}

static void test_refusals(void)
{
    g_autoptr(QsSize) size = qs_size_parse("exp", NULL);
    assert_refused(
        &(QsRouting){qs_test_unequal(size, 0.8, (const double[]){1}, 1), QS_OBJECTIVE_WAIT});
    assert_refused(&(QsRouting){qs_test_unequal(size, 0.8, NULL, QS_MAX_ROUTING_SERVERS + 1),
                                QS_OBJECTIVE_WAIT});
    assert_refused(
        &(QsRouting){qs_test_unequal(size, 0.8, (const double[]){1, 0}, 2), QS_OBJECTIVE_WAIT});
    assert_refused(
        &(QsRouting){qs_test_unequal(size, 0.8, (const double[]){NAN, 1}, 2), QS_OBJECTIVE_WAIT});
    assert_refused(
        &(QsRouting){qs_test_unequal(size, 1, (const double[]){1, 1}, 2), QS_OBJECTIVE_WAIT});
}

static double objective_of(const QsRouting *routing, const double *split)
{
    return qs_routing_cost_of(qs_routing_cost(routing, split), routing->objective);
}

static void check_no_move_helps(const QsRouting *routing, double *split, GRand *random)
{
    const double least = objective_of(routing, split);
    g_assert_true(isfinite(least));
    for (int move = 0; move < 10; move++) {
        const int from = g_rand_int_range(random, 0, (int)routing->scenario.servers);
        const int to = g_rand_int_range(random, 0, (int)routing->scenario.servers);
        const double before[] = {split[from], split[to]};
        const double moved = split[from] * 0.01 * (1 - routing->scenario.load);
        split[from] -= moved;
        split[to] += moved;
        g_assert_cmpfloat(objective_of(routing, split), >=, least * (1 - 1e-9));
        split[from] = before[0];
        split[to] = before[1];
    }
}

static void test_random_problems(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    g_autoptr(QsSize) shape = qs_size_parse("hyperexp:scv=5", NULL);
    double speeds[QS_MAX_ROUTING_SERVERS], split[QS_MAX_ROUTING_SERVERS];
    double weights[QS_MAX_ROUTING_SERVERS];
    for (int i = 0; i < 200; i++) {
        g_autoptr(QsSize) size =
            qs_size_with_mean(shape, pow(10, g_rand_double_range(random, -9, 9)));
        const double gap = pow(10, g_rand_double_range(random, -5, -0.3));
        const gsize n = (gsize)(2 * pow(500, g_rand_double(random)));
        const double spread = g_rand_double_range(random, 0, 8);
        for (gsize j = 0; j < n; j++)
            speeds[j] = pow(10, g_rand_double_range(random, -spread, spread));
        const QsRouting routing = {qs_test_unequal(size, i % 4 < 2 ? gap : 1 - gap, speeds, n),
                                   i % 2};
        g_assert_true(qs_routing_check(&routing, 0, NULL));

        qs_routing_optimal_split(&routing, split);
        check_no_move_helps(&routing, split, random);
        const double least = objective_of(&routing, split);

        qs_routing_weights(&routing, split, weights);
        double total = 0;
        for (gsize j = 0; j < n; j++)
            total += weights[j];
        for (gsize j = 0; j < n; j++) {
            g_assert_cmpfloat(weights[j], ==, round(weights[j]));
            split[j] = weights[j] / total;
        }
        qs_assert_close(objective_of(&routing, split), least, 1e-3);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/routing/reference", test_reference);
    g_test_add_func("/routing/vanishing-load", test_vanishing_load);
    g_test_add_func("/routing/infinite-variance", test_infinite_variance);
    g_test_add_func("/routing/stable-interval", test_stable_interval);
    g_test_add_func("/routing/refusals", test_refusals);
    g_test_add_func("/routing/random-problems", test_random_problems);
    return g_test_run();
}
