// SPDX-License-Identifier: GPL-3.0-or-later
/* On each piece [a, a + h], Ḡ(a + ht) ≈ Σ cᵢLᵢ(t) with cᵢ = (2i + 1) ∫₀¹ Ḡ(a + ht) Lᵢ(t) dt, where
 * Ḡ is the survival function and Lᵢ are the shifted Legendre polynomials. A projection keeps the
 * law's moments on every piece, so integrals against smooth functions are far more accurate than
 * the values. Pieces are split until the values are accurate too. */
#include "solver/shortest-queue/age-law.h"

#include "solver/numerics/gauss.h"

#include <gsl/gsl_sf_legendre.h>
#include <math.h>

#define FIRST_EDGE 0.125
#define LAST_EDGE 1e280
#define FAR_AGE 1e17 /* past any time at which a distribution is computed */
#define NEGLIGIBLE_WORK 1e-24
#define COARSEST_TOLERANCE 2e-4
#define MIN_SPLITS 64
#define MIN_WIDTH 1e-12
/* Ḡ is only ever averaged, over at least this share of a mean size; at young ages, of the age or
 * the gap between arrivals. Narrower detail fades. */
#define SMOOTHING 0.25
/* Steps over the rounding of an atom that lies on a piece's edge. */
#define INSIDE 1e-12
#define FIT_POINTS 6

const double qs_age_gauss_nodes[3] = {0.1127016653792583115, 0.5, 0.8872983346207416885};
const double qs_age_gauss_weights[3] = {5.0 / 18, 8.0 / 18, 5.0 / 18};

typedef struct {
    QsAgeLaw *law;
    double shortest_gap; /* between arrivals at one server, on average */
    double tolerance;
    int splits_left;
    double nodes[FIT_POINTS];
    double projection[FIT_POINTS][FIT_POINTS]; /* [node][coefficient] */
} Builder;

typedef struct {
    QsAgePiece piece;
    double error; /* of Ḡ */
    double split; /* where to divide the piece if that is too much */
} Fit;

static void prepare_projection(Builder *builder)
{
    double weights[FIT_POINTS];
    qs_gauss_rule(FIT_POINTS, builder->nodes, weights);
    for (int j = 0; j < FIT_POINTS; j++)
        for (int i = 0; i < FIT_POINTS; i++)
            builder->projection[j][i] =
                (2 * i + 1) * weights[j] * gsl_sf_legendre_Pl(i, 2 * builder->nodes[j] - 1);
}

static Fit fit_smooth(const Builder *builder, double from, double to)
{
    const QsSize *size = builder->law->size;
    const double width = to - from;
    double c[FIT_POINTS] = {0};
    for (int j = 0; j < FIT_POINTS; j++) {
        const double survival = qs_size_survival(size, from + width * builder->nodes[j]);
        for (int i = 0; i < FIT_POINTS; i++)
            c[i] += builder->projection[j][i] * survival;
    }
    /* T exposes a steep drop that falls between the nodes. */
    const double tail = qs_size_tail(size, from);
    const double missed = fabs(tail - qs_size_tail(size, to) - c[0] * width) - 1e-12 * tail;
    return (Fit){
        .piece = {from, width, {c[0], c[1], c[2], c[3]}},
        .error = fabs(c[4]) + fabs(c[5]) + 8 * fmax(missed, 0) / width,
        .split = from + width / 2,
    };
}

/* A straight line from the tail integrals. It is split at its median atom, so heavy atoms end up on
 * edges, and a law with few atoms is held exactly. */
static Fit fit_atoms(const QsSize *size, double from, double to)
{
    const double width = to - from;
    const double high = qs_size_survival(size, from * (1 + INSIDE));
    const double low = qs_size_survival(size, to * (1 - INSIDE));
    if (high <= low)
        return (Fit){.piece = {from, width, {high}}};

    const double tail = qs_size_tail(size, from);
    const double tail_after = qs_size_tail(size, to);
    const double mean_tail = (qs_size_tail2(size, from) - qs_size_tail2(size, to)) / width;
    const double level = fmin(fmax((tail - tail_after) / width, low), high);
    const double slope =
        fmin(fmax(3 * (2 * mean_tail - tail - tail_after) / width, 0.75 * (low - high)), 0);
    Fit fit = {
        .piece = {from, width, {level, slope}},
        .split = qs_size_inverse_survival(size, (high + low) / 2),
    };

    const double probes[] = {0.25, 0.75, (fit.split - from) / width};
    for (gsize i = 0; i < G_N_ELEMENTS(probes); i++) {
        const double t = probes[i];
        const double exact = (tail - qs_size_tail(size, from + t * width)) / width;
        fit.error = fmax(fit.error, 8 * fabs(exact - t * (level + slope * (t - 1))));
    }
    fit.error = fmin(fit.error, high - low);
    return fit;
}

static gboolean is_close_enough(const Builder *builder, const Fit *fit)
{
    const QsAgePiece *piece = &fit->piece;
    const double smoothing = SMOOTHING * CLAMP(piece->start, builder->shortest_gap, 1);
    const double felt = fit->error * fmin(1, piece->width / smoothing);
    /* Accuracy is relative, but relaxes as the share of the jobs and of the work runs out. */
    const double survival = piece->legendre[0];
    const double share = survival * (piece->start < FAR_AGE ? fmax(piece->start, 1) : 1);
    return felt * pow(share, 0.25) <= builder->tolerance * survival ||
           fit->error * piece->width < NEGLIGIBLE_WORK ||
           piece->width < MIN_WIDTH * (1 + piece->start);
}

static void cover(Builder *builder, double from, double to)
{
    const QsSize *size = builder->law->size;
    const Fit fit =
        qs_size_n_atoms(size) > 0 ? fit_atoms(size, from, to) : fit_smooth(builder, from, to);
    const gboolean divisible = fit.split > from && fit.split < to;
    if (!divisible || is_close_enough(builder, &fit) || --builder->splits_left < 0) {
        g_array_append_val(builder->law->pieces, fit.piece);
        return;
    }
    cover(builder, from, fit.split);
    cover(builder, fit.split, to);
}

/* FALSE if the tolerance needs more splits than are allowed. */
static gboolean cover_all(Builder *builder)
{
    const double min = qs_size_min(builder->law->size);
    const double end = builder->law->end;
    g_array_set_size(builder->law->pieces, 0);
    double from = 0;
    while (from < end && builder->splits_left >= 0) {
        const double to =
            from < min ? min : fmin(fmax(2 * from, FIRST_EDGE * builder->shortest_gap), end);
        cover(builder, from, to);
        from = to;
    }
    return builder->splits_left >= 0;
}

/* The age past which the work is negligible, even beside the little that a slow stream meets. */
static double find_end(const QsSize *size, double slowest_rate)
{
    const double max = qs_size_max(size);
    const double rate = fmax(slowest_rate, 1 / LAST_EDGE);
    double end = 1;
    double most_met = fmin(rate, 1);
    while (end < max && end < LAST_EDGE) {
        const double met = fmin(rate * end, 1) * qs_size_tail(size, end);
        if (met <= NEGLIGIBLE_WORK * most_met)
            break;
        most_met = fmax(most_met, met);
        end *= 2;
    }
    return fmin(end, max);
}

QsAgeLaw *qs_age_law_new(const QsSize *unit_size, double load, guint d, guint resolution)
{
    QsAgeLaw *law = g_new(QsAgeLaw, 1);
    law->size = unit_size;
    law->pieces = g_array_new(FALSE, FALSE, sizeof(QsAgePiece));
    law->end = find_end(unit_size, pow(load, d));
    law->beyond = law->end < qs_size_max(unit_size) ? qs_size_tail(unit_size, law->end) : 0;

    Builder builder = {.law = law,
                       .shortest_gap = 1 / fmax(d * pow(load, d), 1),
                       .tolerance = ldexp(COARSEST_TOLERANCE, -4 * (int)resolution)};
    prepare_projection(&builder);
    /* A trace is rough at every scale, so a finer resolution buys it more pieces instead. */
    if (qs_size_n_atoms(unit_size) > 0)
        builder.tolerance = ldexp(COARSEST_TOLERANCE, 2 - 2 * (int)resolution);
    do {
        builder.splits_left = builder.tolerance < 1 ? MIN_SPLITS << (resolution + 1) : G_MAXINT;
        if (cover_all(&builder))
            break;
        builder.tolerance *= 4;
    } while (TRUE);
    return law;
}

void qs_age_law_free(QsAgeLaw *law)
{
    g_array_unref(law->pieces);
    g_free(law);
}

/* Adds the part of the averages that comes from the shares [from, to] of the interval. */
static void add_overlap(const QsAgePiece *piece, double start, double width, double from, double to,
                        double averages[3])
{
    const double *c = piece->legendre;
    const double scale = 2 / piece->width;
    const double offset = start - piece->start;
    for (int j = 0; j < 3; j++) {
        const double t = from + (to - from) * qs_age_gauss_nodes[j];
        const double y = (offset + t * width) * scale - 1;
        const double survival =
            c[0] + c[1] * y + c[2] * (1.5 * y * y - 0.5) + c[3] * y * (2.5 * y * y - 1.5);
        const double part = survival * qs_age_gauss_weights[j] * (to - from);
        averages[0] += part;
        averages[1] += part * qs_legendre1(t);
        averages[2] += part * qs_legendre2(t);
    }
}

void qs_age_law_averages(const QsAgeLaw *law, double start, double width, gsize *cursor,
                         double averages[3])
{
    averages[0] = averages[1] = averages[2] = 0;
    if (start >= law->end)
        return;

    const QsAgePiece *pieces = &g_array_index(law->pieces, QsAgePiece, 0);
    const gsize count = law->pieces->len;
    gsize i = *cursor;
    while (i > 0 && pieces[i].start > start)
        i--;
    while (i + 1 < count && pieces[i + 1].start <= start)
        i++;
    *cursor = i;

    for (double from = 0; from < 1 && i < count; i++) {
        const double reach = (i + 1 < count ? pieces[i + 1].start : law->end) - start;
        const double to = reach < width ? reach / width : 1;
        add_overlap(&pieces[i], start, width, from, to, averages);
        from = to;
    }
}
