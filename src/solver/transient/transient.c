// SPDX-License-Identifier: GPL-3.0-or-later
#include "solver/transient/transient.h"

#include "model/error.h"
#include "solver/transient/methods.h"

#include <glib/gi18n.h>
#include <math.h>

#define ROUGH_SHARE 0.3 /* of the most work, that may go into refining a rough answer */

static gboolean check_times(const QsTransientPlan *plan, GError **error)
{
    if (plan->n_times < 1 || plan->n_times > QS_MAX_TRANSIENT_TIMES)
        return qs_refuse(error, _("Give from 1 to %d times."), QS_MAX_TRANSIENT_TIMES);
    const double limit = QS_MAX_TRANSIENT_SPAN * qs_size_mean(plan->scenario.size);
    for (gsize i = 0; i < plan->n_times; i++) {
        if (!(plan->times[i] >= 0 && plan->times[i] <= limit))
            return qs_refuse(error, _("A time must be from 0 to %g mean job sizes, and %g is not."),
                             QS_MAX_TRANSIENT_SPAN, plan->times[i]);
        if (i > 0 && plan->times[i] < plan->times[i - 1])
            return qs_refuse(error, _("The times must be in rising order."));
    }
    return TRUE;
}

static gboolean check_start(const QsTransientPlan *plan, GError **error)
{
    if (plan->backlog > QS_MAX_BACKLOG)
        return qs_refuse(error, _("The backlog must be from 1 to %d jobs a server, not %u."),
                         QS_MAX_BACKLOG, plan->backlog);
    return plan->load_before == 0 || qs_load_check(plan->load_before, error);
}

QsTransient *qs_transient_solve(const QsTransientPlan *plan, const QsWork *work, GError **error)
{
    if (!qs_scenario_check(&plan->scenario, plan->method->answers, error) ||
        !check_times(plan, error) || !check_start(plan, error))
        return NULL;
    return plan->method->solve(plan, work, error);
}

QsAllowance qs_allowance(const QsTransientPlan *plan, double most, double a_second)
{
    const double given = plan->budget ? CLAMP(*plan->budget * a_second, 0, most) : most;
    const double refining = plan->tolerance < QS_ROUGH_TRANSIENT ? most : ROUGH_SHARE * most;
    return (QsAllowance){given, fmax(given - refining, 0), given, a_second, plan->budget};
}

void qs_allowance_clear(QsAllowance *allowance)
{
    if (allowance->budget != NULL)
        *allowance->budget -= (allowance->given - allowance->left) / allowance->a_second;
}

QsTransient *qs_transient_new(const QsTransientPlan *plan, const QsMethod *method, gsize n_points)
{
    if (!plan->with_ccdf)
        n_points = 0;
    QsTransient *transient = g_new(QsTransient, 1);
    *transient = (QsTransient){
        .n_times = plan->n_times,
        .busy = g_new0(double, plan->n_times),
        .mean = g_new0(double, plan->n_times),
        .n_points = n_points,
        .points = g_new0(double, n_points),
        .ccdf = g_new0(double, plan->n_times *n_points),
        .method = method,
        .error_estimate = INFINITY,
        .warnings = g_ptr_array_new_with_free_func(g_free),
    };
    for (gsize k = 0; k < n_points; k++)
        transient->points[k] = (double)k + 1;
    return transient;
}

void qs_transient_free(QsTransient *transient)
{
    g_free(transient->busy);
    g_free(transient->mean);
    g_free(transient->points);
    g_free(transient->ccdf);
    g_ptr_array_unref(transient->warnings);
    g_free(transient);
}

double qs_relative_distance(double a, double b)
{
    return a == b ? 0 : fabs(a - b) / fmax(fabs(a), fabs(b));
}

double qs_transient_distance(const QsTransient *a, const QsTransient *b)
{
    double distance = 0;
    for (gsize i = 0; i < a->n_times; i++) {
        distance = fmax(distance, qs_relative_distance(a->busy[i], b->busy[i]));
        distance = fmax(distance, qs_relative_distance(a->mean[i], b->mean[i]));
    }
    return distance;
}

void qs_transient_set_queue(QsTransient *transient, const QsTransientPlan *plan, gsize time,
                            double busy, double mean)
{
    transient->busy[time] = CLAMP(busy, 0, 1);
    transient->mean[time] = plan->as_work ? qs_size_mean(plan->scenario.size) * MAX(mean, 0)
                                          : MAX(mean, transient->busy[time]);
}

void qs_transient_tidy_ccdf(QsTransient *transient, gsize time)
{
    double least = 1;
    for (gsize i = 0; i < transient->n_points; i++) {
        double *value = &transient->ccdf[time * transient->n_points + i];
        least = *value = CLAMP(*value, 0, least);
    }
}

double qs_transient_mean_of(const QsTransientPlan *plan, const QsSolution *equilibrium)
{
    return qs_transient_mean_is_work(plan) ? equilibrium->mean_workload : equilibrium->mean_queue;
}

static double distance_from(const QsTransientPlan *plan, const QsTransient *transient,
                            const QsSolution *equilibrium, gsize index)
{
    const double busy = qs_scenario_load_with_overhead(&plan->scenario);
    const double mean = qs_transient_mean_of(plan, equilibrium);
    return fmax(fabs(transient->busy[index] / busy - 1),
                isfinite(mean) ? fabs(transient->mean[index] / mean - 1) : 0);
}

double qs_transient_settling_time(const QsTransientPlan *plan, const QsTransient *transient,
                                  const QsSolution *equilibrium, double margin)
{
    gsize inside = plan->n_times;
    while (inside > 0 && distance_from(plan, transient, equilibrium, inside - 1) <= margin)
        inside--;
    if (inside == plan->n_times)
        return NAN;
    if (inside == 0)
        return plan->times[0];

    const double before = distance_from(plan, transient, equilibrium, inside - 1);
    const double after = distance_from(plan, transient, equilibrium, inside);
    return plan->times[inside] -
           (plan->times[inside] - plan->times[inside - 1]) * (margin - after) / (before - after);
}
