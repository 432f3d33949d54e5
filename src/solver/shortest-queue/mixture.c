// SPDX-License-Identifier: GPL-3.0-or-later
/* Stage k holds the probability that k services are left, by phase, and feeds the stage below:
 *
 *     xₖ′ = xₖA + (xₖ₊₁·a)α,   ccdf = Σ xₖ·1,   density = x₁·a.
 *
 * Sizes with an SCV of a million give millions of levels. Then each stage past the first few stands
 * for a geometric number of services, and a level is shared between its two nearest stages. That
 * keeps the mean exact, and blurs the distribution by about one stage. */
#include "solver/shortest-queue/mixture.h"

#include "solver/numerics/vector.h"
#include "solver/phase-type/step.h"

#include <math.h>
#include <string.h>

/* What a step's roughness may be. Stages that are not observed gain from superconvergence. */
#define CURVE_TOLERANCE 1e-8
#define STAGE_TOLERANCE 1e-4
#define MINOR_STAGES 1e-9 /* the share of the ccdf below which stages are followed less closely */
#define EMPTY 1e-50       /* dropping a stage that held more would start a front to be followed */
#define UNDERFLOW 1e-290
#define POLL_INTERVAL 256

struct QsSqMixture {
    const QsPhLaw *law;
    GArray *stages; /* of n doubles each */
    gsize capacity;
    gsize n_single; /* the stages that stand for one service, whatever the batch */
    gsize batch;    /* the services that each later stage stands for */
    gsize levels;
};

/* What leaves a stage over one step, and what that stage and those above it hold. */
typedef struct {
    double outflow[QS_NODES];
    double before, after;
} Flow;

typedef struct {
    const QsNodes *nodes;
    const QsPhStep *single, *batched;
    gsize n_stages;
    double *state, *next;
    double own[QS_MAX_PHASES], own_next[QS_MAX_PHASES]; /* the one more service */
    double first, ccdf; /* what the stages held at 0, and hold now */
    Flow cleared, extended;
} March;

QsSqMixture *qs_sq_mixture_new(const QsPhLaw *law, gsize capacity)
{
    QsSqMixture *mixture = g_new(QsSqMixture, 1);
    *mixture = (QsSqMixture){
        .law = law,
        .stages = g_array_new(FALSE, TRUE, (guint)(law->n * sizeof(double))),
        .capacity = capacity,
        .n_single = capacity / 8,
        .batch = 1,
    };
    return mixture;
}

void qs_sq_mixture_free(QsSqMixture *mixture)
{
    g_array_unref(mixture->stages);
    g_free(mixture);
}

static double *stage_at(QsSqMixture *mixture, gsize index)
{
    if (index >= mixture->stages->len)
        g_array_set_size(mixture->stages, (guint)index + 1);
    return &g_array_index(mixture->stages, double, index * mixture->law->n);
}

/* Shares weights between the two stages round a position, counted from the last single stage. */
static void deposit(QsSqMixture *mixture, gsize position, gsize spacing, double factor,
                    const double *weights)
{
    const gsize n = mixture->law->n;
    const gsize index = mixture->n_single - 1 + position / spacing;
    const double share = (double)(position % spacing) / (double)spacing;

    qs_add_scaled(n, factor * (1 - share), weights, stage_at(mixture, index));
    if (share > 0)
        qs_add_scaled(n, factor * share, weights, stage_at(mixture, index + 1));
}

static void merge_pairs(QsSqMixture *mixture)
{
    const gsize bytes = mixture->law->n * sizeof(double);
    const gsize count = mixture->stages->len - mixture->n_single;

    for (gsize position = 1; position <= count; position++) {
        double weights[QS_MAX_PHASES];
        double *stage = stage_at(mixture, mixture->n_single - 1 + position);
        memcpy(weights, stage, bytes);
        memset(stage, 0, bytes);
        deposit(mixture, position, 2, 1, weights);
    }
    g_array_set_size(mixture->stages, (guint)(mixture->n_single + (count + 1) / 2));
    mixture->batch *= 2;
}

void qs_sq_mixture_add(QsSqMixture *mixture, double factor, const double *weights)
{
    if (mixture->stages->len > mixture->capacity)
        merge_pairs(mixture);
    if (++mixture->levels <= mixture->n_single)
        qs_add_scaled(mixture->law->n, factor, weights, stage_at(mixture, mixture->levels - 1));
    else
        deposit(mixture, mixture->levels - mixture->n_single, mixture->batch, factor, weights);
}

gboolean qs_sq_mixture_is_merged(const QsSqMixture *mixture)
{
    return mixture->batch > 1;
}

double qs_sq_mixture_error(const QsSqMixture *mixture)
{
    return 10 * CURVE_TOLERANCE + 20 * (double)(mixture->batch - 1) / (double)mixture->levels;
}

static void pass_through(const QsPhStep *step, const double *state, double *next, Flow *flow)
{
    qs_ph_step_state(step, state, flow->outflow, next);
    qs_ph_step_output(step, QS_PH_OUTFLOW, state, flow->outflow, flow->outflow);
    flow->before += qs_total(step->n, state);
    flow->after += qs_total(step->n, next);
}

/* Returns the worst stage's error as a share of what is allowed. It gives up early on a step that
 * is too long or has been cancelled. */
static double try_stages(March *march, const QsSqMixture *mixture, const QsWork *work)
{
    const gsize n = mixture->law->n;
    const double minor =
        MINOR_STAGES * (march->ccdf + QS_PH_CURVE_DEPTH * march->first) + UNDERFLOW;
    const double weight = march->single->length / STAGE_TOLERANCE;
    Flow *flow = &march->cleared;
    double share = 0;

    *flow = (Flow){0};
    for (gsize k = march->n_stages; k-- > 0 && share <= 1;) {
        pass_through(k < mixture->n_single ? march->single : march->batched, &march->state[k * n],
                     &march->next[k * n], flow);
        const double error = weight * qs_nodes_roughness(march->nodes, flow->outflow);
        const double scale = fabs(flow->before) + minor;
        if (error > share * scale)
            share = error / scale;
        if (k % POLL_INTERVAL == 1 && qs_work_cancelled(work, NULL))
            return INFINITY;
    }
    return share;
}

/* Relative to the ccdf or, for the sake of the density, to how far it has fallen. */
static double curve_share(const March *march, const QsPhCurve *curve, const Flow *flow,
                          double first)
{
    if (qs_ph_curve_is_complete(curve))
        return 0;
    const double scale = MIN(flow->after, first - flow->after + 1e-6 * first);
    return march->single->length * qs_nodes_roughness(march->nodes, flow->outflow) /
           (CURVE_TOLERANCE * MAX(scale, UNDERFLOW));
}

static void extend_curve(const March *march, const Flow *flow, QsPhCurve *curve)
{
    const double length = march->single->length;
    double fallen[QS_NODES] = {0};
    qs_nodes_add_map(&march->nodes->integral[0], flow->outflow, fallen);
    qs_ph_curve_add(curve, length, flow->before, -length, fallen);
}

static void take_step(March *march, gsize n)
{
    double *old = march->state;
    march->state = march->next;
    march->next = old;
    march->ccdf = fabs(march->cleared.after);
    memcpy(march->own, march->own_next, n * sizeof(double));
    while (march->n_stages > 0 && fabs(qs_total(n, &march->state[(march->n_stages - 1) * n])) <=
                                      EMPTY * march->first + UNDERFLOW)
        march->n_stages--;
}

static gboolean run(March *march, const QsSqMixture *mixture, QsPhCurve *cleared,
                    QsPhCurve *extended, const QsWork *work, GError **error)
{
    const QsPhLaw *law = mixture->law;
    const double unit = 1.5 / law->max_rate;
    const guint outputs = 1U << QS_PH_OUTFLOW;
    g_autoptr(QsPhLaw) batch_law =
        mixture->batch > 1 ? qs_ph_law_new_batch(law, (double)mixture->batch) : NULL;
    g_autoptr(QsPhSteps) steps = qs_ph_steps_new(law, unit, outputs);
    g_autoptr(QsPhSteps) batch_steps = batch_law ? qs_ph_steps_new(batch_law, unit, outputs) : NULL;
    QsPhPace pace = {0};

    while (!qs_ph_curve_is_complete(cleared) || (extended && !qs_ph_curve_is_complete(extended))) {
        march->single = march->batched = qs_ph_steps_get(steps, pace.power, work, error);
        if (march->single && batch_steps)
            march->batched = qs_ph_steps_get(batch_steps, pace.power, work, error);
        if (!march->batched)
            return FALSE;

        double share = try_stages(march, mixture, work);
        share += curve_share(march, cleared, &march->cleared, march->first);
        if (extended) {
            march->extended = march->cleared;
            pass_through(march->single, march->own, march->own_next, &march->extended);
            share += curve_share(march, extended, &march->extended, 1);
        }
        if (!qs_ph_pace_judge(&pace, share))
            continue;

        extend_curve(march, &march->cleared, cleared);
        if (extended)
            extend_curve(march, &march->extended, extended);
        take_step(march, law->n);
    }
    return TRUE;
}

gboolean qs_sq_mixture_solve(QsSqMixture *mixture, QsPhCurve **cleared, QsPhCurve **extended,
                             const QsWork *work, GError **error)
{
    const QsPhLaw *law = mixture->law;
    March march = {.nodes = qs_nodes(), .state = stage_at(mixture, 0)};
    march.n_stages = mixture->stages->len;
    g_autofree double *spare = g_new(double, march.n_stages * law->n);

    march.next = spare;
    march.first = march.ccdf = MIN(qs_total(march.n_stages * law->n, march.state), 1);
    qs_add_scaled(law->n, 1 - march.first, law->alpha, march.own);
    *cleared = qs_ph_curve_new(0, march.first);
    if (extended)
        *extended = qs_ph_curve_new(0, 1);
    return run(&march, mixture, *cleared, extended ? *extended : NULL, work, error);
}
