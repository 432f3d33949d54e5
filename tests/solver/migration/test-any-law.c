// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/migration/chain.h"
#include "solver/migration/integral.h"
#include "solver/migration/migration.h"
#include "solver/numerics/vector.h"
#include "solver/phase-type-laws.h"
#include "support/support.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_randist.h>
#include <math.h>

#define STEAL QS_MIGRATION_STEAL
#define SHARE QS_MIGRATION_SHARE
#define LEVELS 250
#define MAX_EVENTS 150

static QsSolution *solve(const QsSize *size, double load, QsMigration migration, QsDetail detail)
{
    const QsScenario scenario = qs_test_migrating(size, load, migration);
    return qs_test_solve(qs_migration_solve, &scenario, detail);
}

static QsSize *two_sizes(gsize short_jobs, double long_size)
{
    g_autofree double *values = g_new(double, short_jobs + 1);
    for (gsize i = 0; i <= short_jobs; i++)
        values[i] = i < short_jobs ? 1 : long_size;
    return qs_size_new_empirical(values, short_jobs + 1);
}

static void test_references(void)
{
    g_autoptr(QsSize) size = two_sizes(99, 1000);
    g_autoptr(QsSolution) misses = solve(size, 0.5, (QsMigration){SHARE, 0, 0.45}, QS_DETAIL_MEANS);
    qs_assert_close(misses->mean_response, 18.4820298194, 1e-9);
    g_assert_cmpfloat(misses->error_estimate, <, 1e-7);
    g_assert_cmpuint(misses->warnings->len, ==, 0);

    g_autofree char *trace = qs_test_shared_file("traces/kit-fh2.txt");
    if (trace == NULL)
        return;
    g_autoptr(JsonNode) kit = qs_test_cli_json(
        "solve --policy share --size trace:%s --load 0.5 --probe-rate 0.45", trace);
    qs_assert_close(qs_json_number(kit, "mean_response"), 19937, 1e-4);
}

static void test_integral_agrees_with_the_chain(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < (g_test_thorough() ? 20000 : 300); i++) {
        g_autoptr(QsSize) size = qs_test_random_phase_type(random, i % 6);
        g_autoptr(QsPhLaw) law = qs_ph_law_new(size);
        const double load = qs_test_random_load(random);
        const double g = i % 5 == 0 ? load : load * pow(10, g_rand_double_range(random, -5, 5));
        g_autoptr(QsMigrationChain) chain = qs_migration_chain_new(law, load, g, NULL, NULL);
        const QsMigrationMeans got = qs_migration_integral(size, load, g);
        double rounding;
        const double wait = qs_migration_chain_mean_wait(chain, &rounding);

        g_assert_cmpfloat(fabs(got.mean_wait - wait), <=, got.wait_error + rounding);
        g_assert_cmpfloat(got.wait_error, <, 1e-8 * (1 + wait));
        qs_assert_close(got.waiting, qs_total(law->n, chain->waiting),
                        got.waiting_error / got.waiting + 1e-13);
        qs_assert_close(got.started, qs_dot(law->n, chain->waiting, law->exit),
                        got.started_error / got.started + 1e-13);
    }
}

typedef struct {
    const QsSize *size;
    double rate;
    guint events;
} Stretch;

static double time_density(double x, void *data)
{
    const Stretch *stretch = data;
    return qs_size_survival(stretch->size, x) *
           gsl_ran_poisson_pdf(stretch->events, stretch->rate * x);
}

/* The mean time that a service spends after exactly so many events of a Poisson stream. */
static double time_after(Stretch stretch)
{
    const QsSize *size = stretch.size;
    const double min = qs_size_min(size);
    double time = 0, probability, error;
    for (gsize i = 0; i < qs_size_n_atoms(size); i++) {
        const double x = qs_size_atom(size, i, &probability);
        time += probability * gsl_cdf_poisson_Q(stretch.events, stretch.rate * x) / stretch.rate;
    }
    if (qs_size_n_atoms(size) > 0)
        return time;

    gsl_integration_workspace *space = gsl_integration_workspace_alloc(200);
    gsl_integration_qag(&(gsl_function){time_density, &stretch}, min,
                        qs_size_inverse_survival(size, 1e-18), 1e-16, 1e-13, 200, GSL_INTEG_GAUSS41,
                        space, &time, &error);
    gsl_integration_workspace_free(space);
    return time +
           (min > 0 ? gsl_cdf_poisson_Q(stretch.events, stretch.rate * min) : 0) / stretch.rate;
}

static void take_event(double up, const double *before, double *after)
{
    for (int k = 0; k < LEVELS; k++)
        after[k] = up * (k > 0 ? before[k - 1] : 0) + (k == LEVELS - 1 ? up * before[k] : 0) +
                   (1 - up) * ((k + 1 < LEVELS ? before[k + 1] : 0) + (k == 0 ? before[0] : 0));
}

/* The waiting jobs at a busy server, by following one service after another until nothing changes.
 * The sizes have mean 1. */
static void follow_services(const QsSize *size, double load, double g, double *waiting)
{
    double times[MAX_EVENTS], start[LEVELS] = {1}, now[LEVELS], next[LEVELS];
    guint events = 0;
    while ((times[events] = time_after((Stretch){size, load + g, events})) > 1e-17)
        g_assert_cmpuint(++events, <, MAX_EVENTS);

    for (double change = 1; change > 1e-14;) {
        memset(waiting, 0, sizeof now);
        memcpy(now, start, sizeof now);
        for (guint n = 0; n < events; n++) {
            qs_add_scaled(LEVELS, times[n], now, waiting);
            take_event(load / (load + g), now, next);
            memcpy(now, next, sizeof now);
        }
        take_event(load / (load + g), waiting, next);
        memset(now, 0, sizeof now);
        for (int k = 0; k < LEVELS; k++)
            now[MAX(k - 1, 0)] += start[k] + (load + g) * (next[k] - waiting[k]);
        change = 0;
        for (int k = 0; k < LEVELS; k++)
            change += fabs(now[k] - start[k]);
        memcpy(start, now, sizeof now);
    }
}

static void check_by_following(const QsSize *size, double load, QsMigration migration)
{
    g_autoptr(QsSize) unit = qs_size_with_mean(size, 1);
    g_autoptr(QsSolution) got = solve(unit, load, migration, QS_DETAIL_FULL);
    double waiting[LEVELS] = {0}, wait = 0, at_least = 0;
    follow_services(unit, load, got->attempt_rate * (1 - load), waiting);

    for (guint k = LEVELS - 1; k > 0; k--) {
        wait += at_least += waiting[k];
        if (k < got->queue_ccdf->len)
            qs_assert_close(g_array_index(got->queue_ccdf, double, k), load * at_least, 1e-4);
        else
            g_assert_cmpfloat(at_least, <, 1e-6);
    }
    qs_assert_close(got->mean_response, 1 + wait, got->error_estimate + 1e-11);
    g_assert_cmpfloat(got->error_estimate, <, 1e-8);
    g_assert_false(got->queue_cut);
    if (migration.kind == SHARE)
        qs_assert_close(got->attempt_rate * load * at_least, migration.probe_rate, 1e-10);
}

static void test_against_following_each_service(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    double many[400];
    for (gsize i = 0; i < G_N_ELEMENTS(many); i++)
        many[i] = exp(g_rand_double_range(random, 0, 2));
    QsSize *sizes[] = {
        qs_test_size("det"),
        qs_test_size("uniform"),
        qs_test_size("weibull:shape=2"),
        qs_test_size("lognormal:scv=0.05"),
        qs_test_size("bounded-pareto:shape=0.5,range=30"),
        two_sizes(9, 20),
        qs_size_new_empirical((const double[]){1, 2, 2, 3, 7}, 5),
        qs_size_new_empirical(many, G_N_ELEMENTS(many)),
    };
    for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
        for (guint round = 0; round < (g_test_thorough() ? 400 : 4); round++) {
            const double load = g_rand_double_range(random, 0.05, 0.6);
            const double share = g_rand_double_range(random, 0, 0.7);
            const QsMigration cases[] = {{STEAL, 0, load},
                                         {STEAL, 0, share * load},
                                         {STEAL, 0, load * (1 + share)},
                                         {SHARE, 0, share * load * load / (1 - load)}};
            check_by_following(sizes[i], load, cases[round % 4]);
        }
        qs_size_unref(sizes[i]);
    }
}

static const char *const extremes[] = {
    "det",
    "uniform",
    "lognormal:scv=1e-6",
    "lognormal:scv=1e6",
    "weibull:shape=0.1",
    "weibull:shape=100",
    "pareto:shape=1.001",
    "pareto:shape=1.6",
    "pareto:shape=2.001",
    "pareto:shape=1000",
    "bounded-pareto:shape=0.01,range=1e12",
    "bounded-pareto:shape=1,range=1e12",
    "erlang:k=200",
};

/* Long tails are out of reach of the other checks. Weibull's shape 1 is a phase-type law too. */
static void test_transform_is_exact_for_long_tails(void)
{
    g_autoptr(QsSize) weibull = qs_test_size("weibull:shape=1");
    for (int power = -6; power <= 6; power++) {
        const double g = pow(10, power);
        qs_assert_close(qs_migration_integral(weibull, 0.9, g).mean_wait, 0.9 / (0.1 + g), 1e-11);
    }

    /* With few jobs about, a wait is a race between one service and a move: λ·∫T(x)e^(−gx) dx. */
    for (gsize i = 0; i < G_N_ELEMENTS(extremes); i++) {
        g_autoptr(QsSize) size = qs_test_size(extremes[i]);
        double race = 0;
        for (int step = 0; step < 25400; step++) {
            const double x = 1e-9 * exp(1e-3 * step);
            race += 1e-3 * x * qs_size_tail(size, x) * exp(-0.5 * x);
        }
        qs_assert_close(qs_migration_integral(size, 1e-9, 0.5).mean_wait, 1e-9 * race, 1e-7);
    }
}

static void test_extremes(void)
{
    static const double loads[] = {1e-6, 0.5, 0.99999};
    static const double shares[] = {1e-9, 0.3, 0.9, 1 - 1e-9};
    for (gsize i = 0; i < G_N_ELEMENTS(extremes) * G_N_ELEMENTS(loads); i++) {
        g_autoptr(QsSize) size = qs_test_size(extremes[i / G_N_ELEMENTS(loads)]);
        const double load = loads[i % G_N_ELEMENTS(loads)];
        g_autoptr(QsSolution) unmoved =
            solve(size, load, (QsMigration){SHARE, 0, 0}, QS_DETAIL_MEANS);
        double wait = load * (1 + qs_size_scv(size)) / (2 * (1 - load));
        qs_assert_close(unmoved->mean_response, 1 + wait, unmoved->error_estimate);

        for (gsize j = 0; j < G_N_ELEMENTS(shares); j++) {
            const QsMigration migration = {SHARE, 0, shares[j] * load * load / (1 - load)};
            g_autoptr(QsSolution) got = solve(size, load, migration, QS_DETAIL_MEANS);
            g_assert_cmpfloat(got->error_estimate, <, 1e-4);
            g_assert_true(isinf(wait) || got->mean_wait <= wait + got->error_estimate * (1 + wait));
            wait = got->mean_wait;
        }
    }
}

static void test_infinite_means(void)
{
    static const struct {
        const char *size;
        double budget;
        gboolean infinite;
    } rows[] = {{"pareto:shape=2", 0.49, TRUE},
                {"pareto:shape=2.001", 0.49, FALSE},
                {"pareto:shape=1.5", 0.5, TRUE},
                {"pareto:shape=1.51", 0.5, FALSE},
                {"pareto:shape=1.01", 0.51, FALSE}};
    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(QsSize) size = qs_test_size(rows[i].size);
        g_autoptr(QsSolution) got =
            solve(size, 0.5, (QsMigration){STEAL, 0, rows[i].budget}, QS_DETAIL_FULL);
        g_assert_cmpint(!isfinite(got->mean_response), ==, rows[i].infinite);
        g_assert_cmpuint(got->warnings->len, ==, rows[i].infinite);
        g_assert_cmpuint(got->queue_ccdf->len, >, 100);
    }

    /* Just above g = λ the wait falls like (g − λ)^(2β − 3), so two points give its value there. */
    g_autoptr(QsSize) size = qs_test_size("pareto:shape=1.55");
    const double near = qs_migration_integral(size, 0.5, 0.5 + 0x1p-36).mean_wait;
    const double far = qs_migration_integral(size, 0.5, 0.5 + 0x1p-35).mean_wait;
    qs_assert_close(qs_migration_integral(size, 0.5, 0.5).mean_wait,
                    near + (near - far) / (pow(2, 0.1) - 1), 1e-7);
}

/* The list and the mean come from different integrals. */
static void test_long_queues_add_up(void)
{
    g_autoptr(QsSize) size = two_sizes(99, 1000);
    static const double budgets[] = {0.1, 0.49, 0.5, 0.55};
    for (gsize i = 0; i < G_N_ELEMENTS(budgets); i++) {
        g_autoptr(QsSolution) got =
            solve(size, 0.5, (QsMigration){STEAL, 0, budgets[i]}, QS_DETAIL_FULL);
        g_assert_false(got->queue_cut);
        qs_assert_close(qs_total(got->queue_ccdf->len, (const double *)got->queue_ccdf->data),
                        got->mean_queue, 1e-6);
    }
}

static void test_crossover_divides_the_loads(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(extremes); i++) {
        g_autoptr(QsSize) size = qs_test_size(extremes[i]);
        const QsScenario scenario = qs_test_migrating(size, 0.5, (QsMigration){.probe_rate = 2});
        QsCrossover crossover;
        g_assert_true(qs_migration_crossover(&scenario, &crossover, NULL, NULL));
        g_autoptr(QsSolution) steal =
            solve(size, crossover.load, (QsMigration){STEAL, 0, 2}, QS_DETAIL_MEANS);
        g_autoptr(QsSolution) share =
            solve(size, crossover.load, (QsMigration){SHARE, 0, 2}, QS_DETAIL_MEANS);
        qs_assert_close(share->mean_response, steal->mean_response, share->error_estimate + 1e-10);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/any-law/chain", test_integral_agrees_with_the_chain);
    g_test_add_func("/any-law/following", test_against_following_each_service);
    g_test_add_func("/any-law/long-tails", test_transform_is_exact_for_long_tails);
    g_test_add_func("/any-law/extremes", test_extremes);
    g_test_add_func("/any-law/infinite-means", test_infinite_means);
    g_test_add_func("/any-law/long-queues", test_long_queues_add_up);
    g_test_add_func("/any-law/crossover", test_crossover_divides_the_loads);
    g_test_add_func("/any-law/references", test_references);
    return g_test_run();
}
