// SPDX-License-Identifier: GPL-3.0-or-later
/* By the equation in integral.c, log E(z) has the same positive powers of z as
 *
 *     J(z) = log K(g/λz) − log K(z),
 *
 * so Cauchy's formula gives its coefficients, and those give E's. Let Vₖ be the chance that k jobs
 * or more wait when a service ends, and Uₖ the same at a random moment of a service. As many jobs
 * cross a level upwards as downwards, so λUₖ = gUₖ₊₁ + Vₖ₊₁. That is solved from whichever end
 * loses fewer digits. */
#include "solver/migration/queue-lengths.h"

#include "solver/migration/transform.h"
#include "solver/numerics/gauss.h"
#include "solver/queue-list.h"

#include <math.h>

#define FIRST_LEVELS 64
#define MAX_LEVELS 1024
#define POINTS 16
#define GROWTH 2.0 /* the circle is so far inside 1 that the last level's error grows by e² */
#define WAVE 16.0  /* the radians of the last level's wave that one rule can take */
#define ROUNDING 1e-13
#define ACCURACY 1e-4
#define NEGLIGIBLE 1e-6 /* of the busy servers */

typedef struct {
    const QsTransform *transform;
    double load, g;
    gsize levels;
    double radius;
    double angle; /* of J, which must not jump */
    double logs[MAX_LEVELS + 1];
} Circle;

static void add_point(Circle *circle, double theta, double weight)
{
    const double complex z = circle->radius * cexp(I * theta), net = circle->load - circle->g / z;
    const double complex survival = qs_transform_survival(circle->transform, (1 - z) * net);
    const double complex j = clog((1 - survival * circle->load * (1 - z)) / (1 - survival * net));
    circle->angle += remainder(cimag(j) - circle->angle, 2 * G_PI);

    const double complex turn = cexp(-I * theta);
    double complex term = weight / G_PI * (creal(j) + I * circle->angle);
    for (gsize k = 1; k <= circle->levels; k++) {
        term *= turn;
        circle->logs[k] += creal(term);
    }
}

/* J is rough only next to z = 1, so the rules narrow towards θ = 0. */
static gboolean find_logs(Circle *circle, const QsWork *work, GError **error)
{
    const double levels = (double)circle->levels, balance = sqrt(circle->g / circle->load);
    double points[POINTS], weights[POINTS];
    qs_gauss_rule(POINTS, points, weights);
    circle->radius = fmax(balance, exp(-GROWTH / levels));

    for (double theta = 0; theta < G_PI;) {
        const double nearest = fmax(fabs(log(circle->radius)), 1e-14);
        const double widest = balance < circle->radius ? nearest + theta / 8 : nearest + theta;
        const double width = fmin(fmin(widest, WAVE / levels), G_PI - theta);
        for (int i = 0; i < POINTS; i++)
            add_point(circle, theta + width * points[i], width * weights[i]);
        theta += width;
        if (qs_work_cancelled(work, error))
            return FALSE;
    }
    for (gsize k = 1; k <= circle->levels; k++)
        circle->logs[k] *= pow(circle->radius, -(double)k);
    return TRUE;
}

/* Vₖ, from the coefficients of E = exp(log E). */
static void find_ends(const Circle *circle, double first, double *ends)
{
    double exactly[MAX_LEVELS + 1] = {1 - first};
    ends[1] = first;
    for (gsize k = 1; k < circle->levels; k++) {
        for (gsize i = 1; i <= k; i++)
            exactly[k] += (double)i / (double)k * circle->logs[i] * exactly[k - i];
        ends[k + 1] = ends[k] - exactly[k];
    }
}

/* Sets Uₖ from k = 2 on, and returns the last k at which it is accurate. */
static gsize find_shares(const Circle *circle, const double *ends, double first_error,
                         double *shares)
{
    const double load = circle->load, g = circle->g, noise = ROUNDING * ends[1] + first_error;
    double errors[MAX_LEVELS + 1] = {0, first_error};

    for (gsize k = 1; k < circle->levels; k++) {
        shares[k + 1] = (load * shares[k] - ends[k + 1]) / g;
        errors[k + 1] = (load * errors[k] + noise) / g;
    }
    double share = 0, doubt = shares[1];
    for (gsize k = circle->levels - 1; k > 1 && g < load; k--) {
        share = (g * share + ends[k + 1]) / load;
        doubt = (g * doubt + noise) / load;
        if (!(errors[k] < doubt)) {
            shares[k] = share;
            errors[k] = doubt;
        }
    }
    gsize last = 1;
    while (last + 1 < circle->levels && errors[last + 1] < ACCURACY * shares[last + 1])
        last++;
    return last;
}

gboolean qs_migration_list_lengths(const QsScenario *scenario, double removal_rate,
                                   const QsMigrationMeans *means, QsSolution *solution,
                                   const QsWork *work, GError **error)
{
    const double load = scenario->load;
    double ends[MAX_LEVELS + 1] = {0}, shares[MAX_LEVELS + 1] = {1, means->waiting / load};
    gsize last = 1;

    for (gsize levels = FIRST_LEVELS; levels <= MAX_LEVELS && shares[last] > NEGLIGIBLE;
         levels *= 4) {
        Circle circle = {.transform = qs_transform_of(scenario->size),
                         .load = load,
                         .g = removal_rate,
                         .levels = levels};
        if (!find_logs(&circle, work, error))
            return FALSE;
        find_ends(&circle, means->started / load, ends);
        last = find_shares(&circle, ends, ROUNDING * shares[1], shares);
    }
    for (gsize k = 0; k <= last; k++) {
        shares[k] = k > 0 ? fmin(shares[k], shares[k - 1]) : 1;
        qs_queue_list_add(solution, load * shares[k]);
    }
    /* A steep tail is complete, although its next value is lost in rounding. */
    solution->queue_cut = shares[last] * shares[last] > NEGLIGIBLE * shares[last - 1];
    return TRUE;
}
