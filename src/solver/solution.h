// SPDX-License-Identifier: GPL-3.0-or-later
/* What a solver returns: a policy's equilibrium in the large-cluster limit. */
#pragma once

#include "model/error.h"
#include "model/scenario.h"
#include "model/work.h"
#include "solver/distribution.h"

typedef enum {
    QS_DETAIL_MEANS, /* the means, at full accuracy; distributions may be left out */
    QS_DETAIL_DRAFT, /* everything, fast, at whatever accuracy its error estimate says */
    QS_DETAIL_FULL,
} QsDetail;

typedef struct {
    const char *key;   /* never changes, for scripts */
    const char *label; /* untranslated, for people */
} QsMethod;

extern const QsMethod qs_closed_form;

/* Times are in the job sizes' unit. A mean is ∞ when it is infinite, and NaN when the policy or the
 * method does not give it; a distribution is then NULL. Immutable once a solver has returned it. */
typedef struct {
    double mean_response; /* overhead included */
    double mean_wait;
    double mean_workload; /* of a server picked at random */
    double mean_queue;    /* jobs at a server, the one in service included */
    QsDistribution *response;
    QsDistribution *waiting;
    QsDistribution *workload;
    GArray *queue_ccdf; /* of double: P(queue ≥ 1), P(queue ≥ 2), … */
    gboolean queue_cut; /* that list ends before its values are negligible */

    /* Of stealing and sharing: the probes really sent per server, as sharing leaves some of a large
     * budget unused; and the rate of qs_migration_attempt_rate(). */
    double probes_spent, attempt_rate;

    gboolean unstable; /* then every mean is ∞, and there are no distributions */
    const QsMethod *method;
    double error_estimate;     /* relative, of the mean response */
    double distribution_error; /* relative, of the quantiles; NaN without distributions */
    double effort;       /* about the operations that it took, where these can be many; else 0 */
    GPtrArray *warnings; /* translated sentences */
} QsSolution;

/* The shape of every stationary solver. */
typedef QsSolution *QsSolver(const QsScenario *scenario, QsDetail detail, const QsWork *work,
                             GError **error);

/* Every number starts as NaN. */
QsSolution *qs_solution_new(const QsMethod *method);
QS_DECLARE_SHARED(QsSolution, qs_solution)

#define qs_solution_warn(solution, ...) qs_sentences_printf((solution)->warnings, __VA_ARGS__)
/* Sets the mean wait, and what follows from it: the mean response and, by Little's law, queue. */
void qs_solution_set_mean_wait(QsSolution *solution, const QsScenario *scenario, double mean_wait);
