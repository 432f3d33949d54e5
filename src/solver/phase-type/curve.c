// SPDX-License-Identifier: GPL-3.0-or-later
/* Each piece holds its fall from its left end in Bernstein form. If those coefficients never
 * decrease, neither does the fall, so rounding and fitting errors cannot make the ccdf rise.
 * GSL's only monotone curves are linear or cubic. */
#include "solver/phase-type/curve.h"

#include <gsl/gsl_interp.h>
#include <math.h>
#include <string.h>

#define DEGREE (QS_NODES - 1)
#define MIN_VALUE 1e-280
#define USUAL_PIECES 64
#define MAX_SPLITS 5
#define HARMLESS_CHANGE 1e-9

typedef struct {
    double length;
    double value; /* at the start */
    double fall[QS_NODES];
} Piece;

struct QsPhCurve {
    GArray *pieces;
    GArray *edges; /* of double: where each piece starts, and where the last ends */
    double first_value;
    double end, last_value;
    double tail_rate;
};

typedef struct {
    QsPhCurve *curve;
    guint copies;
} Least;

QsPhCurve *qs_ph_curve_new(double start, double value)
{
    QsPhCurve *curve = g_atomic_rc_box_new(QsPhCurve);
    *curve = (QsPhCurve){
        .pieces = g_array_sized_new(FALSE, FALSE, sizeof(Piece), USUAL_PIECES),
        .edges = g_array_sized_new(FALSE, FALSE, sizeof(double), USUAL_PIECES),
        .first_value = value,
        .end = start,
        .last_value = value,
        .tail_rate = 1,
    };
    g_array_append_val(curve->edges, start);
    return curve;
}

static void curve_clear(gpointer box)
{
    QsPhCurve *curve = box;
    g_array_unref(curve->pieces);
    g_array_unref(curve->edges);
}

void qs_ph_curve_unref(QsPhCurve *curve)
{
    g_atomic_rc_box_release_full(curve, curve_clear);
}

gboolean qs_ph_curve_is_complete(const QsPhCurve *curve)
{
    return curve->last_value <= QS_PH_CURVE_DEPTH * curve->first_value + MIN_VALUE;
}

/* De Casteljau's algorithm at the middle. */
static void split(const double *whole, double *left, double *right)
{
    memcpy(right, whole, QS_NODES * sizeof(double));
    for (int round = 0; round <= DEGREE; round++) {
        left[round] = right[0];
        for (int i = 0; i < DEGREE - round; i++)
            right[i] = (right[i] + right[i + 1]) / 2;
    }
}

/* The coefficients are those of the ccdf less the offset. They may rise although the ccdf does not;
 * they close in on it as the piece is halved, and are levelled once that changes next to nothing.
 */
static void add_bernstein(QsPhCurve *curve, double length, double offset,
                          const double *coefficients, int splits_left)
{
    Piece piece = {.length = length, .value = curve->last_value};
    double change = 0;

    for (int i = 1; i <= DEGREE; i++) {
        const double fall = (piece.value - offset) - coefficients[i];
        piece.fall[i] = CLAMP(fall, piece.fall[i - 1], piece.value);
        change = MAX(change, fabs(piece.fall[i] - fall));
    }
    if (splits_left > 0 && change > HARMLESS_CHANGE * piece.value) {
        double left[QS_NODES];
        double right[QS_NODES];
        split(coefficients, left, right);
        add_bernstein(curve, length / 2, offset, left, splits_left - 1);
        add_bernstein(curve, length / 2, offset, right, splits_left - 1);
        return;
    }

    g_array_append_val(curve->pieces, piece);
    curve->end += length;
    g_array_append_val(curve->edges, curve->end);
    curve->last_value = piece.value - piece.fall[DEGREE];
    if (curve->last_value > 0 && curve->last_value < piece.value)
        curve->tail_rate = log(piece.value / curve->last_value) / length;
}

void qs_ph_curve_add(QsPhCurve *curve, double length, double offset, double sign,
                     const double *values)
{
    if (qs_ph_curve_is_complete(curve))
        return;

    double coefficients[QS_NODES] = {0};
    qs_nodes_add_map(&qs_nodes()->to_bernstein, values, coefficients);
    for (int i = 0; i < QS_NODES; i++)
        coefficients[i] *= sign;
    add_bernstein(curve, length, offset, coefficients, MAX_SPLITS);
}

/* The ccdf, with the density as a by-product of de Casteljau's algorithm. */
static double evaluate(const QsPhCurve *curve, double s, double *density)
{
    const double *edges = &g_array_index(curve->edges, double, 0);
    if (s < edges[0]) {
        *density = 0;
        return curve->first_value;
    }
    if (s >= curve->end) {
        const double value = curve->last_value * exp(-curve->tail_rate * (s - curve->end));
        *density = curve->tail_rate * value;
        return value;
    }

    const gsize index = gsl_interp_bsearch(edges, s, 0, curve->pieces->len);
    const Piece *piece = &g_array_index(curve->pieces, Piece, index);
    const double x = MIN((s - edges[index]) / piece->length, 1);
    double fall[QS_NODES];
    memcpy(fall, piece->fall, sizeof fall);
    for (int count = DEGREE; count > 1; count--)
        for (int i = 0; i < count; i++)
            fall[i] += x * (fall[i + 1] - fall[i]);
    *density = DEGREE * (fall[1] - fall[0]) / piece->length;
    return piece->value - (fall[0] + x * (fall[1] - fall[0]));
}

static double least_ccdf(gconstpointer data, double s)
{
    const Least *least = data;
    double density;
    const double value = evaluate(least->curve, s, &density);
    return least->copies == 1 ? value : pow(value, least->copies);
}

static double least_density(gconstpointer data, double s)
{
    const Least *least = data;
    double density;
    const double value = evaluate(least->curve, s, &density);
    return least->copies == 1 ? density : least->copies * pow(value, least->copies - 1) * density;
}

static void least_free(gpointer data)
{
    qs_ph_curve_unref(((Least *)data)->curve);
    g_free(data);
}

QsDistribution *qs_ph_curve_distribution(QsPhCurve *curve, guint copies, double unit)
{
    static const QsDistributionKind kind = {least_ccdf, least_density, least_free};
    Least *least = g_new(Least, 1);
    *least = (Least){g_atomic_rc_box_acquire(curve), copies};
    return qs_distribution_new(&kind, least, unit);
}
