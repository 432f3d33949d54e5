// SPDX-License-Identifier: GPL-3.0-or-later
/* log ρ is analytic in log s, so short Chebyshev series hold it to rounding. Each piece of the
 * table is filled in when it is first needed. */
#include "solver/migration/transform.h"

#include "solver/migration/quadrature.h"
#include "solver/numerics/vector.h"
#include "solver/phase-type/law.h"

#include <gsl/gsl_chebyshev.h>
#include <math.h>
#include <string.h>

/* The table runs from where QS_MAX_QUADRATURE_SIZE is felt to past any rate of moving jobs. */
#define FIRST_LOG (-130)
#define PIECES 180
#define ORDER 17
#define SMALL 0.03   /* below this exponent a series is faster, and cancels nothing */
#define SATURATED 40 /* and above this one the exponential is 0 */

struct QsTransform {
    const QsSize *size; /* which owns this */
    GArray *nodes;      /* NULL for a phase-type law */
    gsl_cheb_series *pieces[PIECES];
};

static gpointer make(const QsSize *size)
{
    QsTransform *transform = g_new0(QsTransform, 1);
    transform->size = size;
    transform->nodes = qs_size_phase_type(size) ? NULL : qs_size_quadrature(size);
    return transform;
}

static void free_transform(gpointer data)
{
    QsTransform *transform = data;
    for (int i = 0; i < PIECES; i++)
        g_clear_pointer(&transform->pieces[i], gsl_cheb_free);
    g_clear_pointer(&transform->nodes, g_array_unref);
    g_free(transform);
}

const QsTransform *qs_transform_of(const QsSize *size)
{
    return qs_size_kept_transform(size, make, free_transform);
}

/* (e^−y − 1 + y)/y², for a real or complex y of less than SMALL. */
#define REMAINDER(y)                                                                               \
    (1.0 / 2 -                                                                                     \
     (y) * (1.0 / 6 -                                                                              \
            (y) * (1.0 / 24 - (y) * (1.0 / 120 - (y) * (1.0 / 720 - (y) * (1.0 / 5040))))))

static double log_residual_of_nodes(double log_s, void *data)
{
    const GArray *nodes = data;
    const double s = exp(log_s);
    double survival = 0, tail = 0; /* times s, and times s² */

    for (guint i = 0; i < nodes->len; i++) {
        const QsSizeNode *node = &g_array_index(nodes, QsSizeNode, i);
        const double y = s * node->size;
        const double ended = y > SATURATED ? 1 : y < SMALL ? y - y * y * REMAINDER(y) : -expm1(-y);
        survival += node->weight * ended;
        tail += node->weight * (y < SMALL ? y * y * REMAINDER(y) : y - ended);
    }
    return log(tail / (s * survival));
}

static double log_residual_of_phases(double log_s, void *data)
{
    QsPhLaw *law = data;
    double x[QS_MAX_PHASES];

    memcpy(x, law->alpha, law->n * sizeof *x);
    qs_ph_law_resolve(law, exp(log_s), x);
    return log(qs_dot(law->n, x, law->residual) / qs_total(law->n, x));
}

static gsl_cheb_series *piece_new(const QsTransform *transform, int index)
{
    g_autoptr(QsPhLaw) law = transform->nodes ? NULL : qs_ph_law_new(transform->size);
    const gsl_function function = law ? (gsl_function){log_residual_of_phases, law}
                                      : (gsl_function){log_residual_of_nodes, transform->nodes};
    gsl_cheb_series *piece = gsl_cheb_alloc(ORDER);
    gsl_cheb_init(piece, &function, FIRST_LOG + index, FIRST_LOG + index + 1);
    return piece;
}

double qs_transform_residual(const QsTransform *transform, double s)
{
    const double log_s = fmin(fmax(log(s), FIRST_LOG), FIRST_LOG + PIECES);
    const int index = MIN((int)(log_s - FIRST_LOG), PIECES - 1);
    gsl_cheb_series **piece = &((QsTransform *)transform)->pieces[index];

    if (g_once_init_enter(piece))
        g_once_init_leave(piece, piece_new(transform, index));
    return exp(gsl_cheb_eval(*piece, log_s));
}

double complex qs_transform_survival(const QsTransform *transform, double complex s)
{
    const double small = SMALL / cabs(s), saturated = SATURATED / creal(s);
    double complex sum = 0;

    for (guint i = 0; i < transform->nodes->len; i++) {
        const QsSizeNode *node = &g_array_index(transform->nodes, QsSizeNode, i);
        const double complex y = s * node->size;
        if (node->size > saturated)
            return (sum + node->onward) / s;
        sum += node->weight * (node->size < small ? y - y * y * REMAINDER(y) : 1 - cexp(-y));
    }
    return sum / s;
}
