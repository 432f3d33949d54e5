// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "solver/mean-field/finite-size.h"
#include "support/support.h"

static QsFiniteSize *correct(const char *spec, double load, guint d, const QsMigration *migration)
{
    g_autoptr(QsSize) size = qs_size_parse(spec, NULL);
    g_autoptr(GError) error = NULL;
    const QsScenario scenario =
        migration ? qs_test_migrating(size, load, *migration) : qs_test_scenario(size, load, d, 0);
    QsFiniteSize *correction = qs_finite_size(&scenario, NULL, &error);
    g_assert_no_error(error);
    return correction;
}

static void test_reference_value(void)
{
    /* The second law is exponential too, in disguise: both of its phases end at one rate. */
    static const char *const specs[] = {"exp:mean=0.5", "ph:alpha=0.3 0.7,matrix=-5 3;1 -3"};
    for (gsize i = 0; i < G_N_ELEMENTS(specs); i++) {
        g_autoptr(QsFiniteSize) correction = correct(specs[i], 0.9, 2, NULL);
        const double want = 10 * (3.05699370923 - 2.61405737732);
        qs_assert_close(correction->mean_response, 0.5 * want, correction->error_estimate);
        g_assert_cmpfloat(correction->error_estimate, <, 1e-6);

        double sum = 0;
        for (guint k = 0; k < correction->queue_ccdf->len; k++)
            sum += g_array_index(correction->queue_ccdf, double, k);
        qs_assert_close(sum, 0.9 * want, 1e-6);
        g_assert_cmpfloat(g_array_index(correction->queue_ccdf, double, 0), ==, 0);
    }
}

/* At a light load a job waits only if both probes hit the same busy server, with chance ρ/N; it
 * then waits for the rest of one job, E[G²]/2. So it is with a job that is shared after one probe.
 */
static void test_light_load(void)
{
    g_autoptr(QsFiniteSize) sq = correct("erlang:k=4", 1e-5, 2, NULL);
    qs_assert_close(sq->mean_response, 1e-5 * 1.25 / 2, 1e-3);
    g_autoptr(QsFiniteSize) share =
        correct("exp", 1e-5, 1, &(QsMigration){QS_MIGRATION_SHARE, 1, 0});
    qs_assert_close(share->mean_response, 1e-5, 1e-3);
}

static void test_migration_in_disguise(void)
{
    static const QsMigration migrations[] = {{QS_MIGRATION_STEAL, 0, 1},
                                             {QS_MIGRATION_SHARE, 0, 1},
                                             {QS_MIGRATION_STEAL, 3, 0},
                                             {QS_MIGRATION_SHARE, 3, 0}};
    for (gsize i = 0; i < G_N_ELEMENTS(migrations); i++) {
        g_autoptr(QsFiniteSize) plain = correct("exp:mean=0.5", 0.8, 1, &migrations[i]);
        g_autoptr(QsFiniteSize) disguised =
            correct("ph:alpha=0.3 0.7,matrix=-5 3;1 -3", 0.8, 1, &migrations[i]);
        g_assert_cmpfloat(plain->mean_response, >, 0);
        qs_assert_close(disguised->mean_response, plain->mean_response, 1e-5);
    }
}

static void test_none_is_needed(void)
{
    g_autoptr(QsFiniteSize) random = correct("hyperexp:scv=20", 0.999, 1, NULL);
    g_assert_cmpfloat(random->mean_response, ==, 0);
    g_autoptr(QsFiniteSize) no_probes =
        correct("exp", 0.999, 1, &(QsMigration){QS_MIGRATION_STEAL, 0, 0});
    g_assert_cmpfloat(no_probes->mean_response, ==, 0);
    g_autoptr(QsFiniteSize) at_once =
        correct("exp", 0.5, 1, &(QsMigration){QS_MIGRATION_SHARE, 0, 1});
    g_assert_cmpfloat(at_once->mean_response, ==, 0);
}

static void test_refusals(void)
{
    static const char *const specs[] = {"det", "erlang:k=51", "hyperexp:scv=10000"};
    for (gsize i = 0; i < G_N_ELEMENTS(specs); i++) {
        g_autoptr(QsSize) size = qs_size_parse(specs[i], NULL);
        g_autoptr(GError) error = NULL;
        g_assert_null(qs_finite_size(QS_TEST_SCENARIO(size, 0.9, 2, 0), NULL, &error));
        g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/finite-size/reference-value", test_reference_value);
    g_test_add_func("/finite-size/light-load", test_light_load);
    g_test_add_func("/finite-size/migration", test_migration_in_disguise);
    g_test_add_func("/finite-size/none-is-needed", test_none_is_needed);
    g_test_add_func("/finite-size/refusals", test_refusals);
    return g_test_run();
}
