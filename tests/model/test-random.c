// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/random.h"
#include "support/support.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#define DRAWS 2000000

typedef void Draw(QsRandom *random, double *out, gsize count);

static void assert_equally_likely(const guint *counts, gsize cells, gsize draws)
{
    const double expected = (double)draws / (double)cells;
    double statistic = 0;
    for (gsize i = 0; i < cells; i++)
        statistic += pow(counts[i] - expected, 2) / expected;
    const double p = gsl_cdf_chisq_Q(statistic, (double)cells - 1);
    g_assert_cmpfloat(p, >, 1e-4);
    g_assert_cmpfloat(p, <, 1 - 1e-4);
}

/* Batches of 7 use only the scalar state, and those of 1000 only the lanes. */
static void assert_law(Draw *draw, double (*survival)(double x))
{
    const gsize batches[] = {7, 1000};
    g_autofree double *x = g_new(double, DRAWS);
    for (gsize b = 0; b < G_N_ELEMENTS(batches); b++) {
        QsRandom random;
        qs_random_init(&random, 1, b);
        for (gsize i = 0; i < DRAWS; i += batches[b])
            draw(&random, x + i, MIN(batches[b], DRAWS - i));

        guint cells[4096] = {0}, pairs[1024] = {0}, far_out = 0;
        for (gsize i = 0; i < DRAWS; i++) {
            x[i] = survival(x[i]);
            g_assert_true(x[i] > 0 && x[i] < 1);
            cells[(gsize)(x[i] * 4096)]++;
            far_out += x[i] < 2e-5; /* past the ziggurats' last edge */
            if (i % 2)
                pairs[(gsize)(x[i] * 32) * 32 + (gsize)(x[i - 1] * 32)]++;
        }
        assert_equally_likely(cells, G_N_ELEMENTS(cells), DRAWS);
        assert_equally_likely(pairs, G_N_ELEMENTS(pairs), DRAWS / 2);
        g_assert_cmpfloat_with_epsilon(far_out, 2e-5 * DRAWS, 4 * sqrt(2e-5 * DRAWS));
    }
}

static double uniform_survival(double x)
{
    return 1 - x;
}

static double exponential_survival(double x)
{
    return exp(-x);
}

static double normal_survival(double x)
{
    return erfc(x / G_SQRT2) / 2;
}

static void test_laws(void)
{
    assert_law(qs_random_uniform, uniform_survival);
    assert_law(qs_random_exponential, exponential_survival);
    assert_law(qs_random_normal, normal_survival);
}

/* Without rejection, a bound of 3·2³⁰ would give multiples of 3 half of the time. */
static void test_below(void)
{
    const guint32 bounds[] = {3, 999, 3u << 30};
    const gsize count = 100001;
    g_autofree guint32 *x = g_new(guint32, count);
    QsRandom random;
    qs_random_init(&random, 2, 0);
    for (gsize b = 0; b < G_N_ELEMENTS(bounds); b++) {
        guint residues[3] = {0};
        qs_random_below(&random, bounds[b], x, count);
        for (gsize i = 0; i < count; i++) {
            g_assert_true(x[i] < bounds[b]);
            residues[x[i] % 3]++;
        }
        assert_equally_likely(residues, 3, count);
    }
}

static void test_same_without_vectors(void)
{
    QsRandom wide, narrow;
    qs_random_init(&wide, 3, 4);
    qs_random_init(&narrow, 3, 4);
    narrow.wide = FALSE;
    for (gsize count = 1; count < 700; count += 37) {
        double a[700], b[700];
        qs_random_exponential(&wide, a, count);
        qs_random_exponential(&narrow, b, count);
        for (gsize i = 0; i < count; i++)
            g_assert_cmpfloat(a[i], ==, b[i]);
    }
}

static void test_streams_differ(void)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_double_hash, g_double_equal);
    double first[30 * 30];
    for (guint i = 0; i < G_N_ELEMENTS(first); i++) {
        QsRandom random;
        qs_random_init(&random, i / 30, i % 30);
        qs_random_uniform(&random, &first[i], 1);
        g_assert_true(g_hash_table_add(seen, &first[i]));
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/random/laws", test_laws);
    g_test_add_func("/random/below", test_below);
    g_test_add_func("/random/same-without-vectors", test_same_without_vectors);
    g_test_add_func("/random/streams-differ", test_streams_differ);
    return g_test_run();
}
