// SPDX-License-Identifier: GPL-3.0-or-later
/* How to turn a table's rows into jobs: each step fills in a part of the plan, tells the report
 * what it guessed, and fails with QS_ERROR_AMBIGUOUS where only the user can say. */
#pragma once

#include "trace/import/formats/format.h"

/* What the values say about their notation. */
typedef struct {
    QsMarkEvidence marks[QS_N_TIME_ROLES];
    QsDateEvidence dates;
} QsEvidence;

typedef struct {
    const QsImportOptions *options;
    const QsTable *table;
    QsFormat format;
    QsImportReport *report;

    int columns[QS_N_ROLES];           /* −1 where the role is not used */
    int date_columns[QS_N_TIME_ROLES]; /* where a time of day has its date apart from it; or −1 */
    QsNotation notations[QS_N_TIME_ROLES];
    QsMarkEvidence other_marks; /* of the columns that have no role */
    int filter_column;          /* or −1 */
    int group_column;           /* whose values are listed where there is no filter; or −1 */
    int waits[QS_MAX_WAITS];    /* the format's, unless another duration was chosen */
    int unit_column;            /* holds the unit of each row's duration; or −1 */
    gboolean has_gaps;          /* the arrival column holds the time since the row before */
    gboolean may_pass_midnight; /* the start and end are times of day, with no date between them */
    gboolean may_have_totals;
    gboolean has_visits;  /* its jobs are to have them */
    gboolean has_no_jobs; /* it could not be made, and the rows are only to be counted */
    double origin; /* whole seconds near the first arrival, taken off all so as to keep precision */
} QsPlan;

static inline gboolean qs_plan_is_given(const QsPlan *plan, QsRole role)
{
    return plan->options->values[role] != NULL;
}

static inline gboolean qs_plan_has(const QsPlan *plan, QsRole role)
{
    return plan->columns[role] >= 0;
}

static inline const QsProfile *qs_plan_profile(const QsPlan *plan, QsRole role)
{
    return &plan->table->profiles[plan->columns[role]];
}

static inline gboolean qs_role_is_length(QsRole role)
{
    return role == QS_ROLE_DURATION || role == QS_ROLE_TOTAL;
}

static inline gboolean qs_plan_has_delays(const QsPlan *plan)
{
    return plan->waits[0] >= 0 ||
           (qs_plan_has(plan, QS_ROLE_SERVER) && qs_plan_has(plan, QS_ROLE_ARRIVAL) &&
            !plan->has_gaps && qs_plan_has(plan, QS_ROLE_START));
}

static inline gboolean qs_plan_is_gap(const QsPlan *plan, QsRole role)
{
    return role == QS_ROLE_ARRIVAL && plan->has_gaps;
}

/* plan.c: recognises the table's format, and makes a report, which the caller frees. `by_totals`
 * says that no row turned out to have a time but the total. */
QsPlan qs_plan_new(const QsImportOptions *options, QsTable *table, gboolean by_totals);
/* All but the notation and the origin, which other tables have a say in. */
gboolean qs_plan_make(QsPlan *plan, GError **error);
/* The arrival, else the start, else the end; QS_N_ROLES if there is none of them. */
QsRole qs_plan_arrival_source(const QsPlan *plan);
/* Whether that is a clock that shows no part of a second, as far as the sample goes. */
gboolean qs_plan_has_whole_seconds(const QsPlan *plan);

/* roles.c */
gboolean qs_plan_roles(QsPlan *plan, GError **error);

/* positions.c: for a table with no header. */
void qs_plan_roles_by_position(QsPlan *plan);
/* For those two files. A role is open until the user, the format or a guess has settled it. */
gboolean qs_plan_is_open(const QsPlan *plan, QsRole role);
void qs_plan_offer(QsPlan *plan, QsRole role, int column);
int qs_plan_sole_candidate(const QsPlan *plan);

/* roles-used.c: leaves out the columns that others make needless, and says which are used. */
void qs_plan_trim_roles(QsPlan *plan);

/* units.c */
void qs_plan_units(QsPlan *plan);
QsUnit qs_plan_given_unit(const QsPlan *plan, QsRole role); /* by the user */

/* units-used.c */
gboolean qs_plan_confirm_units(QsPlan *plan, GError **error);

/* notation.c */
QsEvidence qs_plan_sample_evidence(QsPlan *plan);
/* Takes the likeliest notation, and returns whether that changed how some value is read. */
gboolean qs_plan_notation(QsPlan *plan, const QsEvidence *evidence);
/* Once the whole file has been seen. */
gboolean qs_plan_confirm_notation(QsPlan *plan, const QsEvidence *evidence, GError **error);
gboolean qs_plan_ask_notation(QsPlan *plan, const QsEvidence *evidence, GError **error);
void qs_evidence_add(QsEvidence *sum, const QsEvidence *more);
