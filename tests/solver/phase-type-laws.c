// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/phase-type-laws.h"

#include <gsl/gsl_integration.h>
#include <math.h>

#define MAX_PHASES 6
#define N_KINKS 3
#define QUADRATURE_INTERVALS 200

typedef enum {
    SHAPE_MIXTURE,
    SHAPE_CHAIN,
    SHAPE_DENSE,
} Shape;

QsSize *qs_test_size(const char *spec)
{
    g_autoptr(GError) error = NULL;
    QsSize *size = qs_size_parse(spec, &error);
    g_assert_no_error(error);
    return size;
}

static double spread(GRand *random, double decades)
{
    return pow(10, decades * g_rand_double(random));
}

static QsSize *random_law(GRand *random, Shape shape, double decades, gboolean same_exits)
{
    const gsize n = g_rand_int_range(random, 2, MAX_PHASES + 1);
    double alpha[MAX_PHASES];
    double matrix[MAX_PHASES * MAX_PHASES] = {0};
    double total = 0;

    for (gsize i = 0; i < n; i++) {
        const double speed = spread(random, decades);
        double rate = same_exits ? 1 : speed / spread(random, 2);
        for (gsize j = 0; j < n; j++) {
            /* A chain runs backwards, so that a solver cannot count on the phases' order. */
            if (shape == SHAPE_DENSE ? j != i : shape == SHAPE_CHAIN && j + 1 == i)
                rate += matrix[i * n + j] = speed * g_rand_double(random);
        }
        matrix[i * n + i] = -rate;
        total += alpha[i] = rate * spread(random, 1);
    }
    for (gsize i = 0; i < n; i++)
        alpha[i] /= total;

    g_autoptr(GError) error = NULL;
    g_autoptr(QsSize) size = qs_size_new_phase_type(n, alpha, matrix, &error);
    g_assert_no_error(error);
    return qs_size_with_mean(size, 1);
}

QsSize *qs_test_random_phase_type(GRand *random, double decades)
{
    return random_law(random, g_rand_int_range(random, SHAPE_MIXTURE, SHAPE_DENSE + 1), decades,
                      FALSE);
}

QsSize *qs_test_disguised_exponential(GRand *random, double decades)
{
    return random_law(random, SHAPE_DENSE, decades, TRUE);
}

double qs_test_random_load(GRand *random)
{
    switch (g_rand_int_range(random, 0, 3)) {
    case 0:
        return 0.1 / spread(random, 5);
    case 1:
        return 1 - 0.1 / spread(random, 4);
    default:
        return g_rand_double_range(random, 0.1, 0.9);
    }
}

guint qs_test_random_d(GRand *random)
{
    return g_rand_boolean(random) ? (guint)g_rand_int_range(random, 1, 4)
                                  : (guint)lround(spread(random, 3));
}

QsSolution *qs_test_solve(QsSolver *solver, const QsScenario *scenario, QsDetail detail)
{
    g_autoptr(GError) error = NULL;
    QsSolution *solution = solver(scenario, detail, NULL, &error);
    g_assert_no_error(error);
    return solution;
}

static double ccdf_at(double time, void *distribution)
{
    return qs_distribution_ccdf(distribution, time);
}

static double area_between(const QsDistribution *distribution, double from, double to, double scale)
{
    gsl_integration_workspace *space = gsl_integration_workspace_alloc(QUADRATURE_INTERVALS);
    const gsl_function function = {ccdf_at, (void *)distribution};
    double area;
    double error;

    /* Whatever the status, the caller compares the area with a known value. */
    (void)gsl_integration_qag(&function, from, to, 1e-11 * scale, 1e-10, QUADRATURE_INTERVALS,
                              GSL_INTEG_GAUSS21, space, &area, &error);
    gsl_integration_workspace_free(space);
    return area;
}

double qs_test_ccdf_area(const QsDistribution *distribution, double kink)
{
    const double first = qs_distribution_ccdf(distribution, 0);
    const double end = qs_distribution_inverse_ccdf(distribution, 1e-22 * first);
    double width = 1e-4 * qs_distribution_inverse_ccdf(distribution, first / 2);
    double area = 0;

    int kinks = 1;
    double from = 0;
    while (from < end) {
        const double next_kink = kink > 0 && kinks <= N_KINKS ? kinks * kink : INFINITY;
        const double to = MIN(from + width, next_kink);
        area += area_between(distribution, from, to, area);
        if (to == next_kink) {
            width = 1e-4 * MIN(kink, 1);
            kinks++;
        }
        from = to;
        width *= 3;
    }
    return area;
}
