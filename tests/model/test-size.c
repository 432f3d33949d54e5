// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/error.h"
#include "model/number.h"
#include "model/size-family.h"
#include "model/sort.h"
#include "support/support.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdlib.h>

#define DRAWS 100000

typedef struct {
    const char *spec;
    double mean, scv;
} Law;

static const Law laws[] = {
    {"exp:mean=0.02", 0.02, 1},
    {"uniform:mean=3", 3, 1.0 / 3},
    {"erlang:k=4", 1, 0.25},
    {"erlang:k=200,mean=1e9", 1e9, 0.005},
    {"hyperexp:scv=20", 1, 20},
    {"hyperexp:scv=5,f=0.1,mean=1e-9", 1e-9, 5},
    {"pareto:shape=3,mean=1.5", 1.5, 1.0 / 3},
    {"bounded-pareto:shape=1,range=100", 1, 99 * 99 / (100 * 21.207592441913593) - 1},
    {"bounded-pareto:shape=2,range=3", 1, 1.0986122886681098 - 1},
    {"lognormal:scv=4", 1, 4},
    {"weibull:shape=0.5", 1, 5},
    {"weibull:shape=2", 1, 4 / G_PI - 1},
    {"ph:alpha=0.5 0.5,matrix=-4 3;2 -7", 4.0 / 11, 1.0625},
    {"ph:alpha=1 0,matrix=-50 50;24 -25", 1.5, 2.21 / 2.25}, /* a job visits 50 phases */
};

typedef struct {
    const QsSize *size;
    double (*function)(const QsSize *size, double s);
} Integrand;

static QsSize *parse(const char *spec)
{
    g_autoptr(GError) error = NULL;
    QsSize *size = qs_size_parse(spec, &error);
    g_assert_no_error(error);
    return size;
}

static double evaluate(double s, void *data)
{
    const Integrand *integrand = data;
    return integrand->function(integrand->size, s);
}

static double integrate(const QsSize *size, double (*function)(const QsSize *size, double s),
                        double from, double to)
{
    gsl_function integrand = {evaluate, &(Integrand){size, function}};
    gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(500);
    double value = 0;
    double error = 0;
    g_assert_cmpint(gsl_integration_qag(&integrand, from, to, 0, 1e-10, 500, GSL_INTEG_GAUSS31,
                                        workspace, &value, &error),
                    ==, GSL_SUCCESS);
    gsl_integration_workspace_free(workspace);
    return value;
}

static void test_moments(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(laws); i++) {
        g_autoptr(QsSize) size = parse(laws[i].spec);
        qs_assert_close(qs_size_mean(size), laws[i].mean, 1e-14);
        qs_assert_close(qs_size_scv(size), laws[i].scv, 1e-12);
        const double start =
            nextafter(qs_size_min(size) * (1 + 1e-15) + 1e-15 * laws[i].mean, 1e99);
        qs_assert_close(qs_size_tail(size, start) + start, laws[i].mean, 1e-12);
        qs_assert_close(qs_size_tail2(size, start), qs_size_tail2(size, qs_size_min(size)), 1e-11);
    }
    g_autoptr(QsSize) heavy = parse("pareto:shape=2");
    g_assert_true(isinf(qs_size_scv(heavy)) && isinf(qs_size_tail2(heavy, 5)));
}

static void assert_functions_agree(const QsSize *size)
{
    static const double levels[] = {0.99, 0.5, 0.1, 1e-3, 1e-5};
    for (gsize i = 1; i < G_N_ELEMENTS(levels); i++) {
        const double a = qs_size_inverse_survival(size, levels[i - 1]);
        const double b = qs_size_inverse_survival(size, levels[i]);
        qs_assert_close(qs_size_survival(size, b), levels[i], 1e-9);
        qs_assert_close(integrate(size, qs_size_density, a, b), levels[i - 1] - levels[i], 1e-9);
        qs_assert_close(integrate(size, qs_size_survival, a, b),
                        qs_size_tail(size, a) - qs_size_tail(size, b), 1e-9);
        qs_assert_close(integrate(size, qs_size_tail, a, b),
                        qs_size_tail2(size, a) - qs_size_tail2(size, b), 1e-9);
    }
    g_assert_cmpfloat(qs_size_survival(size, 1e300), ==, 0);
    g_assert_cmpfloat(qs_size_density(size, 1e300), ==, 0);
    g_assert_cmpfloat(qs_size_tail(size, 1e300), ==, 0);
    g_assert_cmpfloat(qs_size_tail2(size, 1e300), <, 1e-200);
}

static void test_functions_agree(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(laws); i++) {
        g_autoptr(QsSize) size = parse(laws[i].spec);
        g_autoptr(QsSize) delayed = qs_size_delayed(size, 0.3 * laws[i].mean);
        assert_functions_agree(size);
        assert_functions_agree(delayed);
        g_assert_null(qs_size_phase_type(delayed));
        qs_assert_close(qs_size_moment(delayed, 2), 2 * qs_size_tail2(delayed, 0), 1e-13);
    }
}

static void test_samples_follow_the_law(void)
{
    static const double levels[] = {0.9, 0.5, 0.1, 0.01};
    g_autofree double *draws = g_new(double, DRAWS);
    for (gsize i = 0; i < G_N_ELEMENTS(laws); i++) {
        g_autoptr(QsSize) size = parse(laws[i].spec);
        QsRandom random;
        qs_random_init(&random, 1, i);
        qs_size_sample(size, &random, draws, DRAWS);
        for (gsize j = 0; j < G_N_ELEMENTS(levels); j++) {
            const double threshold = qs_size_inverse_survival(size, levels[j]);
            double above = 0;
            for (gsize k = 0; k < DRAWS; k++)
                above += draws[k] > threshold;
            g_assert_cmpfloat_with_epsilon(above / DRAWS, levels[j],
                                           4.5 * sqrt(levels[j] * (1 - levels[j]) / DRAWS));
        }
    }
}

static void test_matrix_form_matches_closed_form(void)
{
    static const char *const specs[] = {"erlang:k=30", "hyperexp:scv=1e6,f=1e-5"};
    for (gsize i = 0; i < G_N_ELEMENTS(specs); i++) {
        g_autoptr(QsSize) named = parse(specs[i]);
        const QsPhaseType *law = qs_size_phase_type(named);
        g_autoptr(QsSize) general = qs_size_new_phase_type(law->n, law->alpha, law->matrix, NULL);
        qs_assert_close(qs_size_moment(general, 3), qs_size_moment(named, 3), 1e-12);
        for (int digits = 1; digits < 40; digits += 3) {
            const double s = qs_size_inverse_survival(named, pow(10, -digits));
            qs_assert_close(qs_size_survival(general, s), pow(10, -digits), 1e-11);
        }
    }
}

static void test_atoms(void)
{
    g_autoptr(QsSize) size = qs_size_new_empirical((const double[]){7, 1, 3, 1}, 4);
    qs_assert_close(qs_size_mean(size), 3, 0);
    qs_assert_close(qs_size_scv(size), 6.0 / 9, 1e-15);
    qs_assert_close(qs_size_tail(size, 2), 1.5, 1e-15);
    qs_assert_close(qs_size_tail2(size, 2), 26.0 / 8, 1e-15);
    qs_assert_close(qs_size_inverse_survival(size, 0.5), 1, 0);
    qs_assert_close(qs_size_inverse_survival(size, 0.49), 3, 0);
    qs_assert_close(qs_size_inverse_survival(size, 0.01), 7, 0);

    /* An atom is never counted as above itself, however the scaling rounds. */
    for (int i = 1; i < 100; i++) {
        g_autoptr(QsSize) scaled = qs_size_with_mean(size, i / 7.0);
        g_autoptr(QsSize) delayed = qs_size_delayed(scaled, i / 13.0);
        double left = 1;
        g_assert_cmpuint(qs_size_n_atoms(delayed), ==, 3);
        for (gsize j = 0; j < 3; j++) {
            double probability = 0;
            const double value = qs_size_atom(delayed, j, &probability);
            qs_assert_close(qs_size_survival(delayed, nextafter(value, 0)), left, 0);
            left -= probability;
            qs_assert_close(qs_size_survival(delayed, value), left, 0);
        }
    }
}

static void test_specs_round_trip(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(laws); i++) {
        g_autoptr(QsSize) size = parse(laws[i].spec);
        g_autofree char *spec = qs_size_to_spec(size);
        g_autoptr(QsSize) again = parse(spec);
        qs_assert_close(qs_size_moment(again, 2), qs_size_moment(size, 2), 0);
    }
}

static void test_bad_specs(void)
{
    static const char *const cases[][2] = {
        {"", "no job-size law"},
        {"expo", "“expo”"},
        {"exp:mena=1", "“mena”"},
        {"exp:mean", "name=value"},
        {"exp:mean=0", "above 0"},
        {"exp:mean=nan", "“nan”"},
        {"exp:mean=1,mean=2", "twice"},
        {"exp:mean=0,5", "“5”"},
        {"erlang", "need a value for k"},
        {"erlang:k=2.5", "whole"},
        {"erlang:k=1e9", "1 to 200"},
        {"hyperexp:scv=0.5", "scv must be"},
        {"pareto:shape=1", "shape must be"},
        {"ph:alpha=1", "matrix"},
        {"ph:alpha=,matrix=", "from 1 to 200 phases"},
        {"ph:alpha=0.5 0.4,matrix=-1 0;0 -1", "sum to 1"},
        {"ph:alpha=1.5 -0.5,matrix=-1 0;0 -1", "no probability"},
        {"ph:alpha=1 0,matrix=-1 0", "square"},
        {"ph:alpha=1 0,matrix=-1 0;-1", "Row 2"},
        {"ph:alpha=1 0,matrix=-1 2;0 -1", "sums to 1"},
        {"ph:alpha=1 0,matrix=-1 -1;0 -1", "off the diagonal"},
        {"ph:alpha=1 0,matrix=-1 0;0 0", "on the diagonal"},
        {"ph:alpha=1 0,matrix=-1 1;1 -1", "never finishes"},
        {"ph:alpha=1 0,matrix=-1e20 1;0 -1", "time scales"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(qs_size_parse(cases[i][0], &error));
        g_assert_error(error, QS_ERROR, QS_ERROR_INPUT);
        if (!strstr(error->message, cases[i][1]))
            g_error("%s: %s", cases[i][0], error->message);
    }
}

static void test_sort_agrees_with_qsort(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int i = 0; i < 60; i++) {
        const gsize count = (gsize)exp(g_rand_double_range(random, 0, 10));
        const double spread = (const double[]){0, 1e-14, 1e-3, 5, 740}[i % 5];
        g_autofree double *values = g_new(double, count);
        for (gsize j = 0; j < count; j++) {
            const double share = g_rand_double(random);
            values[j] = exp(-spread * (i % 2 ? floor(20 * share) / 20 : share));
        }
        g_autofree double *wanted = g_memdup2(values, count * sizeof *values);
        qsort(wanted, count, sizeof *wanted, qs_compare_doubles);
        qs_sort_positive(values, count);
        for (gsize j = 0; j < count; j++)
            g_assert_cmpfloat(values[j], ==, wanted[j]);
    }
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/size/moments", test_moments);
    g_test_add_func("/size/functions-agree", test_functions_agree);
    g_test_add_func("/size/samples-follow-the-law", test_samples_follow_the_law);
    g_test_add_func("/size/matrix-form-matches-closed-form", test_matrix_form_matches_closed_form);
    g_test_add_func("/size/atoms", test_atoms);
    g_test_add_func("/size/specs-round-trip", test_specs_round_trip);
    g_test_add_func("/size/bad-specs", test_bad_specs);
    g_test_add_func("/size/sort", test_sort_agrees_with_qsort);
    return g_test_run();
}
