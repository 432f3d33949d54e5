// SPDX-License-Identifier: GPL-3.0-or-later
/* A share q = ρ^d of the jobs wait, for a time with ccdf p and density w = −p′. With the mean size
 * as the unit of time, Ḡ the sizes' survival function and T its tail integral,
 *
 *     P(response > s)     = (1−q) Ḡ(s) + q (p(s) + ∫₀ˢ w(u) Ḡ(s−u) du),
 *     P(workload > s) ÷ ρ = (1−q) T(s) + q (p(s) + ∫₀ˢ w(u) T(s−u) du),
 *
 * and P(wait > s) = P(workload > s)^d. The first terms hold every jump and are read from the size
 * law itself. The second are continuous, and are tabulated. Nothing is subtracted. */
#include "solver/least-work/times.h"

#include "solver/numerics/ccdf-table.h"
#include "solver/numerics/tail-cell.h"

#include <gsl/gsl_interp.h>
#include <gsl/gsl_pow_int.h>
#include <math.h>

#define NARROW 1e-7       /* a span this small beside its distance acts as a point */
#define NEGLIGIBLE 1e-10  /* of a sum */
#define DEPTH_MARGIN 1e-4 /* p reaches this far below the tables' floor */
#define MIN_SLOPE 0.05    /* see QsCcdfPlan */
#define KINK_QUANTILES 16 /* an atom that holds one part in so many is found beforehand */
#define PLATEAU_SLOPE 0.5 /* of log ccdf against log time */
#define MAX_HORIZON 1e150
#define MANY_ATOMS 64
#define SAFETY 2 /* five samples can miss the worst of a narrow feature */
#define MAX_SPLITS 16

typedef struct {
    double tolerance, floor;
    gsize max_panels;
} Accuracy;

static const Accuracy draft_accuracy = {1e-3, 1e-12, 120};
static const Accuracy full_accuracy = {2e-6, 1e-16, 900};
/* A trace has a kink at every atom, and too many to follow each. */
static const Accuracy trace_accuracy = {1e-5, 1e-16, 700};

/* A stretch on which w is linear. */
typedef struct {
    double start, end;
    double first, last; /* p at those two */
    double tilt;        /* (w(start) − w(end)) × width ÷ 2; never more than first − last */
} Piece;

typedef struct {
    const QsSize *size;
    GArray *pieces;
    GArray *edges; /* of double: 0, and where each piece ends */
    double tolerance;
} Wait;

typedef struct {
    QsSize *size;
    double load, waits;
    guint d;
    QsCcdfTable *response, *workload; /* of the jobs that wait */
} Times;

static const Accuracy *accuracy_for(const QsSize *size, QsDetail detail)
{
    if (detail != QS_DETAIL_FULL)
        return &draft_accuracy;
    return qs_size_n_atoms(size) > MANY_ATOMS ? &trace_accuracy : &full_accuracy;
}

double qs_ll_times_depth(const QsLlModel *model, QsDetail detail)
{
    return detail == QS_DETAIL_MEANS ? 1 : accuracy_for(model->size, detail)->floor * DEPTH_MARGIN;
}

static double piece_ccdf(const Piece *piece, double s)
{
    const double rest = (piece->end - s) / (piece->end - piece->start);
    return piece->last + rest * (piece->first - piece->last - piece->tilt * (1 - rest));
}

/* The parabola that has p's end values and p's mean over cells [from, to). */
static Piece fit_piece(const QsLlCell *cells, const double *edge, const double *p, gsize from,
                       gsize to)
{
    double area = 0;
    for (gsize i = from; i < to; i++)
        area += cells[i].waiting.mean * (edge[i + 1] - edge[i]);
    const double fall = p[from] - p[to];
    const double tilt = 6 * ((p[from] + p[to]) / 2 - area / (edge[to] - edge[from]));
    return (Piece){edge[from], edge[to], p[from], p[to], CLAMP(tilt, -fall, fall)};
}

/* Relative, of p: the further it has dropped, the faster it usually falls. */
static double piece_tolerance(double tolerance, double p)
{
    const double drop = -log(p);
    return tolerance * (MIN_SLOPE + MIN(drop, 1) + drop * drop / 10);
}

static void add_pieces(Wait *wait, const QsLlCell *cells, const double *edge, const double *p,
                       gsize from, gsize to)
{
    const Piece piece = fit_piece(cells, edge, p, from, to);
    const double tolerance = piece_tolerance(wait->tolerance, p[from]);

    for (gsize i = from + 1; i < to; i++) {
        if (fabs(piece_ccdf(&piece, edge[i]) - p[i]) > tolerance * p[i]) {
            add_pieces(wait, cells, edge, p, from, (from + to) / 2);
            add_pieces(wait, cells, edge, p, (from + to) / 2, to);
            return;
        }
    }
    g_array_append_val(wait->pieces, piece);
    g_array_append_val(wait->edges, piece.end);
}

/* Far fewer pieces than cells describe p, and every tabulated value sums over them. */
static void describe_wait(Wait *wait, const QsLlProfile *profile, guint d, double depth)
{
    const QsLlCell *cells = &g_array_index(profile->cells, QsLlCell, 0);
    g_autofree double *edge = g_new0(double, profile->cells->len + 1);
    g_autofree double *p = g_new(double, profile->cells->len + 1);
    gsize count = 0;

    for (p[0] = 1; count < profile->cells->len && p[count] > depth; count++) {
        edge[count + 1] = cells[count].end;
        p[count + 1] = fmin(gsl_pow_uint(cells[count].workload, d), p[count]);
    }
    add_pieces(wait, cells, edge, p, 0, count);
}

/* ∫w(u)T(s−u)du over a span of u with this mass and tilt, where s−u runs from `far` to `near`. */
static double weigh_tail(const Wait *wait, const QsTailPoint *near, const QsTailPoint *far,
                         double mass, double tilt, double scale, int splits)
{
    const double sag = qs_tail_sag(wait->size, near, far);
    const double even = mass * ((near->tail + far->tail) / 2 - sag);
    scale = fmax(scale, even);
    /* The rule is exact for a quadratic T, or a constant w. */
    if (splits == MAX_SPLITS || fabs(tilt) * sag <= wait->tolerance * scale)
        return even - tilt * (near->tail - far->tail) / 6;

    const QsTailPoint middle = qs_tail_point(wait->size, (near->s + far->s) / 2);
    return weigh_tail(wait, &middle, far, mass / 2 + tilt / 4, tilt / 4, scale, splits + 1) +
           weigh_tail(wait, near, &middle, mass / 2 - tilt / 4, tilt / 4, scale, splits + 1);
}

/* The first piece that ends after s, or their number. */
static gsize piece_after(const Wait *wait, double s)
{
    const double *edges = &g_array_index(wait->edges, double, 0);
    const gsize count = wait->pieces->len;
    return s < edges[count] ? gsl_interp_bsearch(edges, s, 0, count) : count;
}

static Piece cut_piece(Piece piece, double s)
{
    if (piece.end <= s)
        return piece;
    const double share = (s - piece.start) / (piece.end - piece.start);
    return (Piece){piece.start, s, piece.first, piece_ccdf(&piece, s), piece.tilt * share * share};
}

/* p(s) + ∫₀ˢ w(u) K(s−u) du, where the kernel K is T for the workload and Ḡ for the response. */
static double convolve(const Wait *wait, double s, gboolean workload)
{
    double (*const kernel)(const QsSize *, double) = workload ? qs_size_tail : qs_size_survival;
    const GArray *pieces = wait->pieces;
    const gsize last = piece_after(wait, s);
    const double ccdf = last < pieces->len ? piece_ccdf(&g_array_index(pieces, Piece, last), s) : 0;
    const double at_s = kernel(wait->size, s);
    double sum = ccdf;

    gsize i = piece_after(wait, NARROW * s);
    sum += at_s * (i < pieces->len ? 1 - g_array_index(pieces, Piece, i).first : 1);
    QsTailPoint far = {.s = NAN};
    for (; i < pieces->len; i++) {
        const Piece *whole = &g_array_index(pieces, Piece, i);
        if (whole->start >= s || whole->first < NEGLIGIBLE * sum)
            break;
        const Piece piece = cut_piece(*whole, s);
        const double mass = piece.first - piece.last;
        if (piece.end - piece.start < NARROW * s) {
            sum += mass * kernel(wait->size, s - (piece.start + piece.end) / 2);
            continue;
        }
        if (far.s != s - piece.start)
            far = qs_tail_point(wait->size, s - piece.start);
        const QsTailPoint near = qs_tail_point(wait->size, s - piece.end);
        if (workload)
            sum += weigh_tail(wait, &near, &far, mass, piece.tilt, sum, 0);
        else
            sum += (mass * (near.tail - far.tail) -
                    2 * piece.tilt * qs_tail_sag(wait->size, &near, &far)) /
                   (far.s - near.s);
        far = near;
    }
    return sum;
}

static double waiting_jobs_response(double s, gconstpointer wait)
{
    return convolve(wait, s, FALSE);
}

static double waiting_jobs_workload(double s, gconstpointer wait)
{
    return convolve(wait, s, TRUE);
}

static gsize find_kinks(const QsSize *size, double kinks[KINK_QUANTILES + 1])
{
    gsize count = 0;
    kinks[count++] = qs_size_min(size);
    kinks[count++] = qs_size_max(size);
    for (int i = 1; i < KINK_QUANTILES && qs_size_n_atoms(size) > 2; i++)
        kinks[count++] = qs_size_inverse_survival(size, (double)i / KINK_QUANTILES);
    return count;
}

static gboolean tabulate(Times *times, const Wait *wait, const Accuracy *accuracy,
                         const QsWork *work, GError **error)
{
    const Piece *last = &g_array_index(wait->pieces, Piece, wait->pieces->len - 1);
    /* A power tail may be so slow that the grid gave out above the floor. */
    const gboolean cut_short = last->last > accuracy->floor;
    const double power = qs_size_tail_index(times->size) - 1;
    double kinks[KINK_QUANTILES + 1];
    QsCcdfPlan plan = {
        .function = waiting_jobs_response,
        .data = wait,
        .scale = 0.05 / times->d,
        .horizon = cut_short ? last->end * (1 - NARROW) : MAX_HORIZON,
        .floor = accuracy->floor,
        .power = fmin(times->d * power, power + 1),
        .kinks = kinks,
        .n_kinks = find_kinks(times->size, kinks),
        .tolerance = accuracy->tolerance,
        .least_slope = MIN_SLOPE,
        .max_panels = accuracy->max_panels,
    };
    times->response = qs_ccdf_table_new(&plan, work, error);
    if (times->response == NULL)
        return FALSE;

    plan.function = waiting_jobs_workload;
    plan.power = power;
    plan.least_slope /= times->d; /* the waiting ccdf is its d-th power */
    times->workload = qs_ccdf_table_new(&plan, work, error);
    return times->workload != NULL;
}

/* Near underflow a size law keeps too few digits to go on falling. */
static double flush(double ccdf)
{
    return ccdf < 1e-290 ? 0 : ccdf;
}

static double response_ccdf(gconstpointer data, double s)
{
    const Times *times = data;
    double density;
    if (s < qs_size_min(times->size))
        return 1;
    const double ccdf = qs_ccdf_table_at(times->response, s, &density);
    return flush(times->waits * ccdf + (1 - times->waits) * qs_size_survival(times->size, s));
}

static double response_density(gconstpointer data, double s)
{
    const Times *times = data;
    double density;
    if (s < qs_size_min(times->size))
        return 0;
    qs_ccdf_table_at(times->response, s, &density);
    return times->waits * density + (1 - times->waits) * qs_size_density(times->size, s);
}

static double workload_ccdf(gconstpointer data, double s)
{
    const Times *times = data;
    double density;
    const double ccdf = qs_ccdf_table_at(times->workload, s, &density);
    return flush(times->load *
                 (times->waits * ccdf + (1 - times->waits) * qs_size_tail(times->size, s)));
}

static double workload_density(gconstpointer data, double s)
{
    const Times *times = data;
    double density;
    qs_ccdf_table_at(times->workload, s, &density);
    return times->load *
           (times->waits * density + (1 - times->waits) * qs_size_survival(times->size, s));
}

static double waiting_ccdf(gconstpointer data, double s)
{
    const Times *times = data;
    return pow(workload_ccdf(times, s), times->d);
}

static double waiting_density(gconstpointer data, double s)
{
    const Times *times = data;
    return times->d * pow(workload_ccdf(times, s), times->d - 1) * workload_density(times, s);
}

static void clear_times(gpointer box)
{
    Times *times = box;
    qs_size_unref(times->size);
    g_clear_pointer(&times->response, qs_ccdf_table_free);
    g_clear_pointer(&times->workload, qs_ccdf_table_free);
}

static void release_times(gpointer box)
{
    g_atomic_rc_box_release_full(box, clear_times);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Times, release_times)

/* Where one of the usual percentiles lies on a plateau, a small error in p moves it far. */
static double plateau_error(const QsDistribution *times, double waits, double tolerance)
{
    double worst = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(qs_judged_probabilities); i++) {
        const double share = qs_judged_probabilities[i];
        const double time = qs_distribution_inverse_ccdf(times, share);
        const double slope = time * qs_distribution_density(times, time) / share;
        const gboolean on_atom = qs_distribution_ccdf(times, time) < share * (1 - NARROW);
        if (!on_atom && slope > 0 && slope < PLATEAU_SLOPE && share < waits / 2)
            worst = fmax(worst, piece_tolerance(tolerance, share / waits) / slope);
    }
    return worst;
}

gboolean qs_ll_times_attach(QsSolution *solution, const QsLlModel *model,
                            const QsLlProfile *profile, QsDetail detail, const QsWork *work,
                            GError **error)
{
    static const QsDistributionKind response = {response_ccdf, response_density, release_times};
    static const QsDistributionKind workload = {workload_ccdf, workload_density, release_times};
    static const QsDistributionKind waiting = {waiting_ccdf, waiting_density, release_times};
    const Accuracy *accuracy = accuracy_for(model->size, detail);

    g_autoptr(GArray) pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
    g_autoptr(GArray) edges = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(double)), 1);
    Wait wait = {model->size, pieces, edges, accuracy->tolerance};
    describe_wait(&wait, profile, model->d, qs_ll_times_depth(model, detail));

    g_autoptr(Times) times = g_atomic_rc_box_new(Times);
    *times = (Times){.size = qs_size_ref(model->size),
                     .load = model->load,
                     .waits = model->waits,
                     .d = model->d};
    if (!tabulate(times, &wait, accuracy, work, error))
        return FALSE;

    const double unit = model->unit;
    solution->response = qs_distribution_new(&response, g_atomic_rc_box_acquire(times), unit);
    qs_distribution_set_sizes(solution->response, model->size, TRUE);
    solution->workload = qs_distribution_new(&workload, g_atomic_rc_box_acquire(times), unit);
    solution->waiting = qs_distribution_new(&waiting, g_atomic_rc_box_acquire(times), unit);
    solution->distribution_error +=
        accuracy->tolerance +
        SAFETY * fmax(qs_ccdf_table_error(times->response), qs_ccdf_table_error(times->workload));
    solution->distribution_error +=
        fmax(plateau_error(solution->response, model->waits, accuracy->tolerance),
             plateau_error(solution->waiting, model->waits, accuracy->tolerance));
    return TRUE;
}
