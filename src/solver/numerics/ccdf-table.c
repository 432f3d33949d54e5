// SPDX-License-Identifier: GPL-3.0-or-later
/* log f is tabulated against z = log(1 + s/scale), in which power tails are straight and
 * exponential ones are gentle. A panel holds five even samples, and is read as two parabolas. The
 * panel whose samples fit a single parabola worst is halved, until all fit. GSL's interpolants
 * do not choose their own points. */
#include "solver/numerics/ccdf-table.h"

#include <gsl/gsl_interp.h>
#include <math.h>

#define SAMPLES 5
#define FIRST_WIDTH 1.0 /* of a panel in z; they widen in a long tail */
#define MAX_SLOPE 10.0  /* steeper falls are still drawn to ten times the tolerance */
#define MIN_VALUE 1e-300

typedef struct {
    double start, width; /* in z */
    double value[SAMPLES];
    double error;
} Panel;

struct QsCcdfTable {
    GArray *panels;
    double *edges; /* where each panel starts, and where the last ends */
    double scale;
    double power;
    double error;
};

static double sample(const QsCcdfPlan *plan, double z)
{
    return log(fmax(plan->function(plan->scale * expm1(z), plan->data), MIN_VALUE));
}

static double panel_error(const QsCcdfPlan *plan, const Panel *panel)
{
    const double *y = panel->value;
    if (y[0] < log(plan->floor))
        return 0;
    const double miss = fmax(fabs((3 * y[0] + 6 * y[2] - y[4]) / 8 - y[1]),
                             fabs((3 * y[4] + 6 * y[2] - y[0]) / 8 - y[3]));
    const double slope = (y[0] - y[4]) / panel->width;
    /* Two parabolas miss by an eighth as much as one where f is smooth, but not at a kink. */
    const double error = miss / CLAMP(slope, plan->least_slope, MAX_SLOPE);
    /* Few quantiles lie deep in the tail, so it may not take panels from the rest. */
    return fmin(error, panel->width) / (1 + y[0] * y[0] / 100);
}

static Panel new_panel(const QsCcdfPlan *plan, double start, double width, double first,
                       double middle, double last)
{
    Panel panel = {
        .start = start,
        .width = width,
        .value = {first, sample(plan, start + width / 4), middle,
                  sample(plan, start + 0.75 * width), last},
    };
    panel.error = panel_error(plan, &panel);
    return panel;
}

static double next_edge(const QsCcdfPlan *plan, double z)
{
    double edge = fmin(z + fmax(FIRST_WIDTH, z / 12), log1p(plan->horizon / plan->scale));
    for (gsize i = 0; i < plan->n_kinks; i++) {
        const double kink = log1p(plan->kinks[i] / plan->scale);
        if (kink > z + 1e-9)
            edge = fmin(edge, kink);
    }
    return edge;
}

static gboolean lay_out(const QsCcdfPlan *plan, GArray *panels, const QsWork *work, GError **error)
{
    const double end = log1p(plan->horizon / plan->scale);
    double z = 0, value = 0;
    while (z < end && value >= log(plan->floor)) {
        if (qs_work_cancelled(work, error))
            return FALSE;
        const double edge = next_edge(plan, z);
        const Panel panel =
            new_panel(plan, z, edge - z, value, sample(plan, (z + edge) / 2), sample(plan, edge));
        g_array_append_val(panels, panel);
        z = edge;
        value = panel.value[SAMPLES - 1];
    }
    return TRUE;
}

static guint worst_panel(const GArray *panels)
{
    guint worst = 0;
    for (guint i = 1; i < panels->len; i++)
        if (g_array_index(panels, Panel, i).error > g_array_index(panels, Panel, worst).error)
            worst = i;
    return worst;
}

static void halve(const QsCcdfPlan *plan, GArray *panels, guint index)
{
    const Panel whole = g_array_index(panels, Panel, index);
    const double half = whole.width / 2, *y = whole.value;
    const Panel second = new_panel(plan, whole.start + half, half, y[2], y[3], y[4]);
    g_array_index(panels, Panel, index) = new_panel(plan, whole.start, half, y[0], y[1], y[2]);
    g_array_insert_val(panels, index + 1, second);
}

/* Drops what lies below the floor, and irons out any rise that rounding has left. */
static void trim(const QsCcdfPlan *plan, GArray *panels)
{
    double least = 0;
    guint count = 0;
    while (count < panels->len && least >= log(plan->floor)) {
        double *y = g_array_index(panels, Panel, count++).value;
        for (int i = 0; i < SAMPLES; i++)
            least = y[i] = fmin(y[i], least);
    }
    g_array_set_size(panels, count);
}

QsCcdfTable *qs_ccdf_table_new(const QsCcdfPlan *plan, const QsWork *work, GError **error)
{
    g_autoptr(QsCcdfTable) table = g_new(QsCcdfTable, 1);
    *table = (QsCcdfTable){.panels = g_array_new(FALSE, FALSE, sizeof(Panel)),
                           .scale = plan->scale,
                           .power = plan->power};
    if (!lay_out(plan, table->panels, work, error))
        return NULL;

    for (;;) {
        const guint worst = worst_panel(table->panels);
        table->error = g_array_index(table->panels, Panel, worst).error;
        if (table->error <= plan->tolerance || table->panels->len >= plan->max_panels)
            break;
        if (qs_work_cancelled(work, error))
            return NULL;
        halve(plan, table->panels, worst);
    }
    trim(plan, table->panels);
    table->edges = g_new(double, table->panels->len + 1);
    for (guint i = 0; i < table->panels->len; i++) {
        const Panel *panel = &g_array_index(table->panels, Panel, i);
        table->edges[i] = panel->start;
        table->edges[i + 1] = panel->start + panel->width;
    }
    return g_steal_pointer(&table);
}

void qs_ccdf_table_free(QsCcdfTable *table)
{
    g_array_unref(table->panels);
    g_free(table->edges);
    g_free(table);
}

static double extrapolate(const QsCcdfTable *table, const Panel *last, double z, double *slope)
{
    const double beyond = z - last->start - last->width;
    if (isfinite(table->power)) {
        *slope = table->power;
        return last->value[4] - table->power * beyond;
    }
    const double rate = fmax((last->value[2] - last->value[4]) / (last->width / 2), 1);
    *slope = rate * exp(beyond);
    return last->value[4] - (*slope - rate);
}

static double interpolate(const Panel *panel, double z, double *slope)
{
    const double position = 2 * (z - panel->start) / panel->width;
    const double *y = position < 1 ? panel->value : panel->value + 2;
    const double x = position < 1 ? position : position - 1;
    const double fall = y[0] - y[2];
    const double wanted_bow = 2 * (y[0] + y[2]) - 4 * y[1];
    const double bow = CLAMP(wanted_bow, -fall, fall); /* any more, and it would rise */

    *slope = (fall + bow * (1 - 2 * x)) * 2 / panel->width;
    return fmax(y[0] - x * (fall + bow * (1 - x)), y[2]);
}

double qs_ccdf_table_at(const QsCcdfTable *table, double s, double *density)
{
    const double z = log1p(s / table->scale);
    const gsize count = table->panels->len;
    const Panel *panel =
        &g_array_index(table->panels, Panel, gsl_interp_bsearch(table->edges, z, 0, count));
    const gboolean past_end = z > table->edges[count];
    double slope;
    const double value =
        exp(past_end ? extrapolate(table, panel, z, &slope) : interpolate(panel, z, &slope));

    *density = value > MIN_VALUE ? value * slope / (s + table->scale) : 0;
    return value > MIN_VALUE ? value : 0;
}

double qs_ccdf_table_error(const QsCcdfTable *table)
{
    return table->error;
}
