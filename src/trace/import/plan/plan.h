// SPDX-License-Identifier: GPL-3.0-or-later
/* How to turn a table's rows into jobs: each step fills in a part of the plan, tells the report
 * what it guessed, and fails with QS_ERROR_AMBIGUOUS where only the user can say. */
#pragma once

#include "trace/import/plan/formats.h"

/* What the values say about their notation. */
typedef struct {
    QsMarkEvidence marks[QS_N_ROLES];
    QsDateEvidence dates;
} QsEvidence;

typedef struct {
    const QsImportOptions *options;
    const QsTable *table;
    QsFormat format;
    QsImportReport *report;

    int columns[QS_N_ROLES];      /* −1 where the role is not used */
    int date_columns[QS_N_ROLES]; /* where a time of day has its date apart from it; or −1 */
    QsNotation notations[QS_N_ROLES];
    QsMarkEvidence other_marks; /* of the columns that have no role */
    int filter_column;          /* or −1 */
    int unit_column;            /* holds the unit of each row's duration; or −1 */
    gboolean has_gaps;          /* the arrival column holds the time since the row before */
    gboolean may_pass_midnight; /* the start and end are times of day, with no date between them */
    gboolean may_have_totals;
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

static inline gboolean qs_plan_is_gap(const QsPlan *plan, QsRole role)
{
    return role == QS_ROLE_ARRIVAL && plan->has_gaps;
}

/* roles.c */
gboolean qs_plan_roles(QsPlan *plan, GError **error);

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
