// SPDX-License-Identifier: GPL-3.0-or-later
/* The decimal mark and the order of day and month. One value anywhere in the file can settle
 * either, so the first rows give only a provisional answer. */
#include "trace/import/plan/plan.h"

#include "trace/import/report.h"

#include <glib/gi18n.h>

typedef enum {
    CERTAIN,
    LIKELY,
    UNKNOWN
} Certainty;

typedef struct {
    char mark;
    Certainty certainty;
} Mark;

void qs_evidence_add(QsEvidence *sum, const QsEvidence *more)
{
    for (QsRole role = 0; role < QS_N_TIME_ROLES; role++)
        qs_mark_evidence_add(&sum->marks[role], &more->marks[role]);
    qs_date_evidence_add(&sum->dates, &more->dates);
}

QsEvidence qs_plan_sample_evidence(QsPlan *plan)
{
    const QsTable *table = plan->table;
    QsEvidence evidence = {0};
    for (guint column = 0; column < table->width; column++) {
        QsMarkEvidence *marks = &plan->other_marks;
        gboolean is_time = FALSE;
        for (QsRole role = 0; role < QS_N_TIME_ROLES; role++) {
            marks = plan->columns[role] == (int)column ? &evidence.marks[role] : marks;
            is_time |=
                plan->columns[role] == (int)column || plan->date_columns[role] == (int)column;
        }
        const QsKind kind = table->profiles[column].kind;
        for (guint i = 0; i < table->rows->len; i++) {
            const QsSampleRow *row = qs_row_at(table->rows, i);
            const QsCell cell = qs_cell_trim(qs_sample_cell(row, column));
            QsInstant ignored;
            if (row->count > table->width)
                continue;
            if (kind == QS_KIND_DATE && is_time)
                qs_parse_date(cell, TRUE, &evidence.dates, &ignored);
            else if ((kind == QS_KIND_NUMBER || is_time) && !qs_cell_find(cell, ", "))
                qs_mark_evidence_note(marks, cell);
        }
    }
    return evidence;
}

/* The mark that alone is in evidence, or 0. */
static char sole_mark(const QsMarkEvidence *evidence)
{
    if ((evidence->point > 0) == (evidence->comma > 0))
        return 0;
    return evidence->point > 0 ? '.' : ',';
}

/* For a column whose only marks are like those of 1.234 and 1,234. */
static Mark infer_mark(const QsPlan *plan, const QsMarkEvidence *own, const QsMarkEvidence *pooled)
{
    const char separator = plan->table->dialect.separator;
    const char seen = own->either_comma > 0 ? ',' : '.', unseen = seen == ',' ? '.' : ',';
    const char elsewhere = sole_mark(&plan->other_marks);
    if (own->either_comma > 0 && own->either_point > 0)
        return (Mark){'.', UNKNOWN};
    if (plan->format.whole_numbers)
        return (Mark){unseen, LIKELY};
    if (sole_mark(pooled))
        return (Mark){sole_mark(pooled), LIKELY};
    if (own->long_whole > 0)
        return (Mark){seen, LIKELY};
    if (seen == '.' && separator != ';')
        return (Mark){'.', separator != ',' && elsewhere == ',' ? UNKNOWN : LIKELY};
    if (separator == ',' && own->short_whole > 0)
        return (Mark){'.', LIKELY};
    return elsewhere ? (Mark){elsewhere, LIKELY} : (Mark){'.', UNKNOWN};
}

static gboolean reads_both_ways(const QsMarkEvidence *evidence)
{
    return evidence->either_point + evidence->either_comma > 0;
}

static Mark choose_mark(const QsPlan *plan, const QsEvidence *evidence, QsRole role)
{
    const char *given = plan->options->values[QS_IMPORT_DECIMAL];
    const QsMarkEvidence *own = &evidence->marks[role];
    if (given)
        return (Mark){g_str_equal(given, "comma") ? ',' : '.', CERTAIN};
    if (plan->table->dialect.reader && plan->format.known) /* no program writes its log otherwise */
        return (Mark){'.', CERTAIN};
    if (own->point + own->comma > 0)
        return (Mark){own->comma > own->point ? ',' : '.', CERTAIN};
    QsMarkEvidence pooled = {0};
    for (QsRole other = 0; other < QS_N_TIME_ROLES; other++)
        qs_mark_evidence_add(&pooled, &evidence->marks[other]);
    if (reads_both_ways(own))
        return infer_mark(plan, own, &pooled);
    const char separator = plan->table->dialect.separator;
    return (Mark){sole_mark(&pooled) ? sole_mark(&pooled) : separator == ';' ? ',' : '.', LIKELY};
}

static gboolean is_day_first(const QsPlan *plan, const QsDateEvidence *dates)
{
    const char *given = plan->options->values[QS_IMPORT_DATE_ORDER];
    return given ? g_str_equal(given, "dmy") : dates->day_first || !dates->month_first;
}

gboolean qs_plan_notation(QsPlan *plan, const QsEvidence *evidence)
{
    gboolean changed = FALSE;
    for (QsRole role = 0; role < QS_N_TIME_ROLES; role++) {
        QsNotation *notation = &plan->notations[role];
        const QsMarkEvidence *own = &evidence->marks[role];
        const Mark mark = choose_mark(plan, evidence, role);
        const gboolean day_first = is_day_first(plan, &evidence->dates);
        changed |= (mark.mark != notation->mark &&
                    (reads_both_ways(own) || own->point + own->comma > 0)) ||
                   day_first != notation->day_first;
        notation->mark = mark.mark;
        notation->mark_open = mark.certainty != CERTAIN;
        notation->day_first = day_first;
    }
    return changed;
}

static gboolean ask_order(QsPlan *plan, const char *text, GError **error)
{
    return qs_import_ask(
        plan->report, QS_IMPORT_DATE_ORDER, text,
        (const char *const[]){"dmy", _("Day First"), "mdy", _("Month First"), NULL}, error);
}

static gboolean ask_mark(QsPlan *plan, const char *text, GError **error)
{
    return qs_import_ask(
        plan->report, QS_IMPORT_DECIMAL, text,
        (const char *const[]){"point", _("Decimal Point"), "comma", _("Decimal Comma"), NULL},
        error);
}

gboolean qs_plan_ask_notation(QsPlan *plan, const QsEvidence *evidence, GError **error)
{
    const char *text = _("Later rows are not written as the first ones suggested, and a pipe "
                         "cannot be read twice.");
    if (evidence->dates.month_first && !plan->options->values[QS_IMPORT_DATE_ORDER])
        return ask_order(plan, text, error);
    return ask_mark(plan, text, error);
}

static gboolean confirm_order(QsPlan *plan, const QsDateEvidence *dates, GError **error)
{
    const gboolean day_first = is_day_first(plan, dates);
    if (dates->with_offset && dates->without_offset)
        qs_import_warn(plan->report,
                       _("Only some times have an offset; the others are taken as UTC."));
    if (!dates->either && !dates->day_first && !dates->month_first)
        return TRUE;
    if (!plan->options->values[QS_IMPORT_DATE_ORDER]) {
        if (dates->day_first && dates->month_first)
            return ask_order(plan, _("Some dates have the day first, and others the month."),
                             error);
        if (!dates->day_first && !dates->month_first && !dates->dotted &&
            dates->least_shift != dates->most_shift)
            return ask_order(plan,
                             _("The dates are ambiguous: as with 01/02/2024, either the day or the "
                               "month could come first."),
                             error);
        qs_import_guess(plan->report, "%s",
                        day_first ? _("Dates are read with the day first.")
                                  : _("Dates are read with the month first."));
    }
    qs_import_use(plan->report, QS_IMPORT_DATE_ORDER, day_first ? "dmy" : "mdy");
    return TRUE;
}

static gboolean confirm_mark(QsPlan *plan, const QsEvidence *evidence, QsRole role, GError **error)
{
    const QsMarkEvidence *own = &evidence->marks[role];
    const Mark mark = choose_mark(plan, evidence, role);
    if (!qs_plan_has(plan, role) || (!reads_both_ways(own) && own->point + own->comma == 0))
        return TRUE;
    const char *name = plan->report->names[plan->columns[role]];
    if (mark.certainty == UNKNOWN) {
        g_autofree char *text = g_strdup_printf(
            _("The numbers in “%s” are ambiguous: as with %s, the mark could be a decimal one or "
              "group thousands."),
            name, own->either_comma > 0 ? "1,234" : "1.234");
        return ask_mark(plan, text, error);
    }
    qs_import_use(plan->report, QS_IMPORT_DECIMAL, mark.mark == ',' ? "comma" : "point");
    if (plan->options->values[QS_IMPORT_DECIMAL])
        return TRUE;
    if (mark.mark == ',' && own->either_point > 0)
        qs_import_guess(plan->report, _("In “%s”, points are taken to group thousands."), name);
    else if (mark.mark == ',')
        qs_import_guess(plan->report, _("In “%s”, commas are taken as decimal marks."), name);
    else if (own->either_comma > 0)
        qs_import_guess(plan->report, _("In “%s”, commas are taken to group thousands."), name);
    return TRUE;
}

gboolean qs_plan_confirm_notation(QsPlan *plan, const QsEvidence *evidence, GError **error)
{
    for (QsRole role = 0; role < QS_N_TIME_ROLES; role++)
        if (!confirm_mark(plan, evidence, role, error))
            return FALSE;
    return confirm_order(plan, &evidence->dates, error);
}
