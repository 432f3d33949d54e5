// SPDX-License-Identifier: GPL-3.0-or-later
/* Would another setting be better? Gives every balancer the same jobs, and checks the model against
 * the log. The `whatif` command and the Balancers panel both ask here. */
#pragma once

#include "recover/recover.h"
#include "study/balancers/stream.h"
#include "study/balancers/times.h"
#include "study/common/sizing.h"
#include "study/report.h"

/* Its pointers are borrowed, and must outlive the answer. */
typedef struct {
    QsScenario scenario;           /* with a recording and a traffic, or else with a rate */
    const QsRecovery *recovery;    /* whose jobs the recording holds; or NULL */
    const QsPolicy *running;       /* the one in use; may be NULL */
    gboolean may_include_queueing; /* the sizes are logged times */
    gboolean servers_guessed;
    const QsPolicy *policies[QS_MAX_POLICIES]; /* none stands for all that can be configured */
    gsize n_policies;
    QsTarget target; /* with a time above 0, the fewest servers that meet it are found too */
} QsWhatIfQuestion;

/* How one balancer fares. */
typedef struct {
    const QsPolicy *policy; /* NULL if there is no forecast */
    QsTimes times;          /* of the replay, even if it is overloaded */
    double *shares;         /* of the jobs, for each server */
    char *overload;         /* why its queues grow without end; or NULL */
    QsSizing *sizing;       /* may be NULL */
    /* Of the one in use: how far from its figures chance could take one more replay, as logarithms.
     * 0 with a single replay. */
    double scatter[QS_METRIC_P999 + 1];
} QsForecast;

/* Immutable, in a g_atomic_rc_box. */
typedef struct {
    QsWhatIfQuestion question;
    QsStream *stream;
    gboolean complete;  /* or else more effort would give a better answer */
    gboolean rebuilt;   /* more than their number differs from the logged servers and balancers */
    gboolean as_logged; /* the servers and the traffic are the log's */

    QsForecast rows[QS_MAX_POLICIES]; /* in the question's order, less any that were refused */
    gsize n_rows;
    QsForecast current; /* the one in use, which may be among the rows as well */
    QsForecast bound;   /* late binding to all the servers */
    QsForecast model;   /* the one in use, on the logged servers and traffic */
    QsForecast logged;  /* has no policy; its times hold if there is a recovery */
    GPtrArray *warnings;
} QsWhatIf;

/* The most jobs to replay: for a first answer, for a usual one, and for any. */
#define QS_MIN_WHATIF_EFFORT 30000
#define QS_USUAL_WHATIF_EFFORT 400000
#define QS_MAX_WHATIF_EFFORT QS_MAX_VISITS

QsWhatIf *qs_whatif(const QsWhatIfQuestion *question, gsize effort, const QsWork *work,
                    GError **error);
QS_DECLARE_SHARED(QsWhatIf, qs_whatif)
void qs_whatif_clear(gpointer box);

/* The question about a log's own cluster, traffic and balancer. */
QsWhatIfQuestion qs_whatif_of_log(const QsRecovery *recovery);
/* Multiplies the recording's pace or the rate. If the servers are still 0, it first guesses as many
 * as would be 70% busy. */
void qs_whatif_set_traffic(QsWhatIfQuestion *question, double traffic);
/* What the policy runs on: the scenario, unless that means nothing for late binding. */
QsScenario qs_whatif_scenario_for(const QsPolicy *policy, const QsScenario *scenario);

/* verdict.c */

/* ∞ if it is overloaded. */
QsEstimate qs_forecast_estimate(const QsForecast *forecast, QsMetric metric);
/* Whether `a` is better by more than chance and the model's own error can explain. */
gboolean qs_forecast_beats(const QsForecast *a, const QsForecast *b, QsMetric metric);
/* Fills `ranked` with the product's rows, best first, and returns their number. NULL, or a
 * product with no rows, is any. */
gsize qs_whatif_rank(const QsWhatIf *answer, const char *product, QsMetric metric,
                     const QsForecast **ranked);
/* Whether a balancer is in use, and is not among these. */
gboolean qs_whatif_lacks_current(const QsWhatIf *answer, const QsForecast *const *rows,
                                 gsize count);
/* That of the log or of the balancer in use, if any row is that product's; else NULL. */
const char *qs_whatif_product(const QsWhatIf *answer);
/* A scheduler's run times are not: they leave out the wait. */
gboolean qs_whatif_has_logged_responses(const QsWhatIf *answer);
/* Whether the model plainly misses the log, and in which metric it does so most. */
gboolean qs_whatif_disagrees(const QsWhatIf *answer, QsMetric *worst);

/* text.c */

char *qs_forecast_name(const QsWhatIf *answer, const QsForecast *forecast);
/* The lines to paste, with comments on what else the forecast assumes; NULL if there are none. */
char *qs_forecast_setting(const QsWhatIf *answer, const QsForecast *forecast);
/* Writes all but the figure. The finding is about one product, and the table lists one; NULL is
 * any. Returns the row that the finding recommends, or NULL. */
const QsForecast *qs_whatif_report(const QsWhatIf *answer, QsMetric metric, const char *advised,
                                   const char *listed, QsReport *report);
