/* A node that lies less than τ into its step looks back into earlier steps, which are known. A
 * later one looks back into its own step, which only adds to the equations being solved, so a step
 * may be far longer than τ. */
#include "solver/ll-delay.h"

#include <string.h>

typedef struct {
    double length;
    double inflow[QS_NODES], mass[QS_NODES]; /* Legendre coefficients */
} Past;

struct QsLlDelay {
    double overhead, before;
    GArray *past;

    /* These hold for this step. */
    const QsPhStep *step;
    QsNodeMap shift;  /* V ↦ V(s − τ), at the nodes that look back into the step */
    QsNodeMap result; /* u ↦ its part of the delayed mass */
};

/* Weights for Legendre coefficients. */
typedef struct {
    double value[QS_NODES + 1]; /* at the start of the span */
    double area[QS_NODES];      /* over the span */
} Span;

QsLlDelay *qs_ll_delay_new(double overhead, double before)
{
    QsLlDelay *delay = g_new0(QsLlDelay, 1);
    delay->overhead = overhead;
    delay->before = before;
    delay->past = g_array_new(FALSE, FALSE, sizeof(Past));
    return delay;
}

void qs_ll_delay_free(QsLlDelay *delay)
{
    g_array_unref(delay->past);
    g_free(delay);
}

/* The area comes from a recurrence on Pₖ(end) − Pₖ(start), which stays accurate for a tiny width.
 */
static void span_init(Span *span, double end, double width)
{
    double rise[QS_NODES + 1] = {0, 2 * width};
    qs_legendre(end - width, span->value);
    span->area[0] = width;
#pragma GCC unroll 12
    for (int k = 1; k < QS_NODES; k++) {
        rise[k + 1] =
            (2.0 * k + 1) / (k + 1) * ((2 * end - 1) * rise[k] + rise[1] * span->value[k]) -
            (double)k / (k + 1) * rise[k - 1];
        span->area[k] = (rise[k + 1] - rise[k - 1]) * (1.0 / (4 * k + 2));
    }
}

static void prepare(QsLlDelay *delay, const QsPhStep *step)
{
    const QsNodes *nodes = qs_nodes();
    const double lag = delay->overhead / step->length;

    for (gsize i = 0; i < QS_NODES; i++) {
        const gboolean within = nodes->x[i] > lag;
        Span span;
        span_init(&span, nodes->x[i], within ? lag : nodes->x[i]);
        for (gsize j = 0; j < QS_NODES; j++) {
            const double *basis = nodes->to_legendre.row[j];
            delay->shift.row[j][i] = within ? qs_nodes_dot(basis, span.value) : 0;
            delay->result.row[j][i] = step->length * qs_nodes_dot(basis, span.area);
        }
    }
    for (gsize j = 0; j < QS_NODES; j++)
        qs_nodes_add_map(&delay->shift, step->from_inflow[QS_PH_MASS].row[j], delay->result.row[j]);
    delay->step = step;
}

static void look_back(const QsLlDelay *delay, double length, double *known)
{
    const QsNodes *nodes = qs_nodes();
    gsize left = delay->past->len;
    double passed = 0; /* the length and the area of the steps walked over */
    double area = 0;

    for (gsize i = QS_NODES; i-- > 0;) {
        known[i] = 0;
        if (nodes->x[i] > delay->overhead / length)
            continue;

        const double distance = delay->overhead - nodes->x[i] * length;
        const Past *past = NULL;
        for (; left > 0; left--) {
            past = &g_array_index(delay->past, Past, left - 1);
            if (distance <= passed + past->length)
                break;
            passed += past->length;
            area += past->length * past->inflow[0];
        }
        if (left == 0) {
            known[i] = area + delay->before * (1 + distance - passed);
            continue;
        }
        Span span;
        span_init(&span, 1, (distance - passed) / past->length);
        known[i] = area + past->length * qs_nodes_dot(past->inflow, span.area) +
                   qs_nodes_dot(past->mass, span.value);
    }
}

const QsNodeMap *qs_ll_delay_mass(QsLlDelay *delay, const QsPhStep *step, const double *state,
                                  double *known)
{
    double mass[QS_NODES];
    if (delay->step != step)
        prepare(delay, step);
    look_back(delay, step->length, known);
    qs_ph_step_output(step, QS_PH_MASS, state, NULL, mass);
    qs_nodes_add_map(&delay->shift, mass, known);
    return &delay->result;
}

void qs_ll_delay_record(QsLlDelay *delay, double length, const double *inflow, const double *mass)
{
    Past past = {length};
    qs_nodes_add_map(&qs_nodes()->to_legendre, inflow, past.inflow);
    qs_nodes_add_map(&qs_nodes()->to_legendre, mass, past.mass);
    g_array_append_val(delay->past, past);
}

void qs_ll_delay_complement(QsLlDelay *delay)
{
    delay->before = 1 - delay->before;
    for (guint p = 0; p < delay->past->len; p++) {
        Past *past = &g_array_index(delay->past, Past, p);
        for (gsize k = 0; k < QS_NODES; k++) {
            past->inflow[k] = (k == 0) - past->inflow[k];
            past->mass[k] = (k == 0) - past->mass[k];
        }
    }
}
