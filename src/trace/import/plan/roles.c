// SPDX-License-Identifier: GPL-3.0-or-later
/* Which column is the duration, the arrival, the start and the end. What the user says comes first,
 * then a known format, then the columns' names, and with no header their positions. */
#include "trace/import/plan/plan.h"

#include "model/error.h"
#include "trace/import/options.h"
#include "trace/import/report.h"

#include <glib/gi18n.h>
#include <math.h>

#define SAMPLE_VALUES 3
#define MAX_SAMPLES_SAID 8

gboolean qs_plan_is_open(const QsPlan *plan, QsRole role)
{
    if (role == QS_ROLE_DURATION && qs_plan_is_given(plan, QS_ROLE_START) &&
        qs_plan_has(plan, QS_ROLE_START) && qs_plan_is_given(plan, QS_ROLE_END) &&
        qs_plan_has(plan, QS_ROLE_END))
        return FALSE;
    return !qs_plan_is_given(plan, role) && !qs_plan_has(plan, role);
}

static gboolean is_free(const QsPlan *plan, int column)
{
    for (QsRole role = 0; role < QS_N_ROLES; role++)
        if (plan->columns[role] == column)
            return FALSE;
    return column >= 0 && column < (int)plan->table->width;
}

void qs_plan_offer(QsPlan *plan, QsRole role, int column)
{
    if (qs_plan_is_open(plan, role) && is_free(plan, column))
        plan->columns[role] = column;
}

/* A name's rank, as far as the values bear it out. */
static int rank_of(const QsPlan *plan, QsRole role, guint column)
{
    const QsProfile *profile = &plan->table->profiles[column];
    const QsMeaning *meaning = &plan->table->meanings[column];
    const int rank = meaning->ranks[role];
    if (!is_free(plan, (int)column))
        return QS_RANK_NONE;
    /* A plain name over words or gaps still ranks, so that its rows are reported as unreadable. */
    if (!qs_profile_has_times(profile))
        return rank == QS_RANK_PLAIN ? QS_RANK_VALUES - 1 : QS_RANK_NONE;
    if (role == QS_ROLE_DURATION) {
        const gboolean named = meaning->unit != QS_UNIT_AUTO && rank >= QS_RANK_INDIRECT - 10;
        if (profile->kind == QS_KIND_DATE ||
            (qs_profile_is_absolute(profile) && !named && rank < QS_RANK_LIKELY))
            return QS_RANK_NONE;
        /* Under "time", 08:30:00 is more likely a time of day. */
        if (rank <= QS_RANK_VAGUE && meaning->ranks[QS_ROLE_ARRIVAL] > 0 &&
            plan->table->width > 1 &&
            (profile->kind == QS_KIND_CLOCK || !qs_could_be_duration(plan->table, column)))
            return QS_RANK_NONE;
        if (rank < QS_RANK_PLAIN - 10 && profile->are_statuses && profile->least < profile->most &&
            profile->values >= QS_MIN_COUNTER_ROWS)
            return QS_RANK_NONE;
        return rank == 0 && !meaning->is_other && profile->kind == QS_KIND_SUFFIXED &&
                       profile->has_fraction
                   ? QS_RANK_VALUES
                   : rank;
    }
    if (role == QS_ROLE_ARRIVAL && rank == 0 && qs_profile_is_clock(profile) &&
        meaning->ranks[QS_ROLE_START] == 0 && meaning->ranks[QS_ROLE_END] == 0)
        return QS_RANK_VALUES;
    /* Of "date" and "time", the second has the detail, and finds the first by itself. */
    if (rank > QS_RANK_VAGUE && qs_profile_is_days(profile))
        return rank - 1;
    return rank == QS_RANK_VAGUE && profile->kind == QS_KIND_CLOCK ? rank + 1 : rank;
}

static int best_rank(const QsPlan *plan, QsRole role, int *column)
{
    int best = QS_RANK_NONE;
    *column = -1;
    for (guint i = 0; i < plan->table->width; i++) {
        if (rank_of(plan, role, i) > best) {
            best = rank_of(plan, role, i);
            *column = (int)i;
        }
    }
    return best;
}

static double seconds_at(const QsTable *table, const QsSampleRow *row, guint column)
{
    double value;
    const QsKind kind = qs_cell_kind(qs_sample_cell(row, column), &value);
    return kind == QS_KIND_NUMBER ? value * qs_unit_seconds(table->meanings[column].unit) : value;
}

static gboolean say_the_same(const QsTable *table, guint one, guint other)
{
    for (guint i = 0; i < table->rows->len; i++) {
        const QsSampleRow *row = qs_row_at(table->rows, i);
        const double a = seconds_at(table, row, one), b = seconds_at(table, row, other);
        if (fabs(a - b) > 1e-12 * fabs(a))
            return FALSE;
    }
    return TRUE;
}

/* "0.031, 0.395, 0.597" */
static char *sample_values(const QsTable *table, guint column)
{
    GString *values = g_string_new(NULL);
    for (guint i = 0, count = 0; i < table->rows->len && count < SAMPLE_VALUES; i++) {
        const QsCell cell = qs_table_cell(table, i, (int)column);
        if (qs_cell_is_missing(cell))
            continue;
        g_autofree char *text = qs_dialect_text(&table->dialect, cell), *shown = qs_shorten(text);
        g_string_append(g_string_append(values, count++ > 0 ? ", " : ""), shown);
    }
    return g_string_free(values, FALSE);
}

static gboolean ask_column(QsPlan *plan, QsRole role, const GArray *columns, const char *text,
                           GError **error)
{
    g_autoptr(GPtrArray) answers = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    g_autoptr(GString) whole = g_string_new(text);
    GStrv samples = g_new0(char *, columns->len + 1);
    for (guint i = 0; i < columns->len; i++) {
        const guint column = g_array_index(columns, guint, i);
        g_ptr_array_add(answers, g_strdup_printf("%u", column + 1));
        g_ptr_array_add(answers, g_strdup(plan->report->names[column]));
        samples[i] = sample_values(plan->table, column);
        if (i < MAX_SAMPLES_SAID)
            g_string_append_printf(g_string_append_c(whole, ' '), _("Column %u starts with %s."),
                                   column + 1, samples[i]);
    }
    qs_import_ask(plan->report, (QsImportSetting)role, whole->str,
                  (const char *const *)answers->pdata, error);
    plan->report->question->samples = samples;
    return FALSE;
}

/* Gives the role to the column, unless another with different values has as good a claim. */
static gboolean award(QsPlan *plan, QsRole role, int column, GError **error)
{
    if (column < 0 || !qs_plan_is_open(plan, role))
        return TRUE;
    g_autoptr(GArray) rivals = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = column; i < plan->table->width; i++)
        if (rank_of(plan, role, i) == rank_of(plan, role, column) &&
            (rivals->len == 0 || !say_the_same(plan->table, column, i)))
            g_array_append_val(rivals, i);
    if (rivals->len < 2) {
        qs_plan_offer(plan, role, column);
        return TRUE;
    }
    const guint rival = g_array_index(rivals, guint, 1);
    g_autofree char *text = g_strdup_printf(
        _("Column %d (“%s”) and column %u (“%s”) could each have the role “%s”."), column + 1,
        plan->report->names[column], rival + 1, plan->report->names[rival], qs_role_label(role));
    return ask_column(plan, role, rivals, text, error);
}

/* The only column of lengths of time, leaving aside an index and what is named as something else.
 */
int qs_plan_sole_candidate(const QsPlan *plan)
{
    const QsTable *table = plan->table;
    int found = -1;
    for (guint i = 0; i < table->width; i++) {
        if (!is_free(plan, (int)i) || !qs_could_be_duration(table, i) ||
            (i == 0 && table->width > 1 && table->profiles[i].counts_up))
            continue;
        if (found >= 0 || table->meanings[i].ranks[QS_ROLE_ARRIVAL] > QS_RANK_VAGUE ||
            table->meanings[i].ranks[QS_ROLE_START] > 0 ||
            table->meanings[i].ranks[QS_ROLE_END] > 0)
            return -1;
        found = (int)i;
    }
    return found;
}

static gboolean assign_by_name(QsPlan *plan, GError **error)
{
    const QsTable *table = plan->table;
    int duration, arrival, start, end;
    const int duration_rank = best_rank(plan, QS_ROLE_DURATION, &duration);
    best_rank(plan, QS_ROLE_ARRIVAL, &arrival);
    const gboolean starts = qs_plan_has(plan, QS_ROLE_START) ||
                            (qs_plan_is_open(plan, QS_ROLE_START) &&
                             best_rank(plan, QS_ROLE_START, &start) >= QS_RANK_VALUES);
    const gboolean ends =
        qs_plan_has(plan, QS_ROLE_END) || (qs_plan_is_open(plan, QS_ROLE_END) &&
                                           best_rank(plan, QS_ROLE_END, &end) >= QS_RANK_VALUES);

    /* A rising "time" is a clock. A latency includes waiting, which end − start does not. */
    const gboolean is_clock = duration == arrival && duration >= 0 && table->width > 1 &&
                              table->profiles[duration].never_decreases;
    if (!is_clock && !(starts && ends && duration_rank <= QS_RANK_INDIRECT) &&
        !award(plan, QS_ROLE_DURATION, duration, error))
        return FALSE;
    if (table->width == 1 || (table->width == 2 && *table->names[0] == 0))
        qs_plan_offer(plan, QS_ROLE_DURATION, qs_plan_sole_candidate(plan));

    const int arrival_rank = best_rank(plan, QS_ROLE_ARRIVAL, &arrival);
    if ((!starts || arrival_rank > QS_RANK_INDIRECT) && (!ends || arrival_rank > QS_RANK_VALUES) &&
        !award(plan, QS_ROLE_ARRIVAL, arrival, error))
        return FALSE;

    /* Rivals matter only for a role that will be used; the others can still tell a unit. */
    for (QsRole role = QS_ROLE_START; role <= QS_ROLE_END; role++) {
        int column;
        const gboolean needed =
            !qs_plan_has(plan, QS_ROLE_DURATION) ||
            !(qs_plan_has(plan, QS_ROLE_ARRIVAL) || qs_plan_has(plan, QS_ROLE_START));
        if (best_rank(plan, role, &column) < QS_RANK_VALUES && qs_plan_has(plan, QS_ROLE_DURATION))
            continue;
        if (!needed)
            qs_plan_offer(plan, role, column);
        else if (!award(plan, role, column, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean ask_duration(QsPlan *plan, GError **error)
{
    const QsTable *table = plan->table;
    if (table->may_be_decimal && !qs_plan_is_given(plan, QS_ROLE_DURATION))
        return qs_import_ask(
            plan->report, QS_IMPORT_SEPARATOR,
            _("The rows could hold two numbers each, or one duration with a decimal comma."),
            (const char *const[]){"comma", _("Two Numbers"), "none", _("One Duration"), NULL},
            error);

    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < table->width; i++)
        if (qs_could_be_duration(table, i))
            g_array_append_val(columns, i);
    /* In plain numbers, looks may deceive. */
    const gboolean widen = columns->len == 0 && !table->has_names;
    for (guint i = 0; widen && i < table->width; i++)
        if (table->profiles[i].kind == QS_KIND_NUMBER)
            g_array_append_val(columns, i);
    g_autofree char *list = qs_quote_list((const char *const *)plan->report->names, table->width);
    g_autofree char *text = g_strdup_printf(
        _("No duration column was found, nor a start and an end. The columns are %s."), list);
    if (columns->len == 0)
        return qs_refuse(error, "%s", text);
    return ask_column(plan, QS_ROLE_DURATION, columns, text, error);
}

static gboolean take_given(QsPlan *plan, GError **error)
{
    for (QsRole role = 0; role < QS_N_ROLES; role++)
        if (!qs_import_options_column(plan->options, (QsImportSetting)role, plan->table,
                                      plan->report, &plan->columns[role], error))
            return FALSE;
    for (QsRole role = QS_ROLE_ARRIVAL; role <= QS_ROLE_END; role++)
        if (qs_plan_has(plan, role) && plan->columns[role] == plan->columns[QS_ROLE_DURATION])
            return qs_refuse(error, _("“%s” cannot be both the duration and a point in time."),
                             plan->report->names[plan->columns[role]]);
    return qs_import_options_column(plan->options, QS_IMPORT_FILTER_COLUMN, plan->table,
                                    plan->report, &plan->filter_column, error);
}

static gboolean has_duration(const QsPlan *plan)
{
    return qs_plan_has(plan, QS_ROLE_DURATION) ||
           (qs_plan_has(plan, QS_ROLE_END) &&
            (qs_plan_has(plan, QS_ROLE_START) || qs_plan_has(plan, QS_ROLE_ARRIVAL)));
}

static void take_server_by_name(QsPlan *plan)
{
    const int column = qs_table_column(
        plan->table, "server|servername|serverid|backend|upstream|upstreamaddr|upstreamhost|dyno");
    if (column >= 0 && !plan->table->profiles[column].has_fraction)
        qs_plan_offer(plan, QS_ROLE_SERVER, column);
}

gboolean qs_plan_roles(QsPlan *plan, GError **error)
{
    const QsFormat *format = &plan->format;
    gboolean settled = take_given(plan, error);
    for (QsRole role = 0; settled && role < QS_N_ROLES; role++)
        qs_plan_offer(plan, role, format->columns[role]);
    const gboolean chosen =
        qs_plan_is_given(plan, QS_ROLE_DURATION) || qs_plan_is_given(plan, QS_ROLE_END);
    if (settled && format->refusal && !chosen) {
        g_autofree char *refusal = qs_format_refusal(format);
        settled = qs_refuse(error, "%s", refusal);
    }
    /* A summary says nothing of the other columns. */
    const gboolean guesses = !format->known || (format->refusal && !format->spec->of_requests);
    if (settled && guesses && plan->table->has_names) {
        settled = assign_by_name(plan, error);
        take_server_by_name(plan);
    } else if (settled && guesses) {
        qs_plan_roles_by_position(plan);
    }

    if (settled && !has_duration(plan))
        settled = ask_duration(plan, error);
    const gboolean is_formats_own =
        plan->columns[QS_ROLE_DURATION] == format->columns[QS_ROLE_DURATION];
    for (guint i = 0; i < QS_MAX_WAITS; i++)
        plan->waits[i] = is_formats_own ? format->waits[i] : -1;
    plan->group_column = plan->filter_column < 0 ? format->group_column : -1;
    plan->has_gaps = qs_plan_has(plan, QS_ROLE_ARRIVAL) &&
                     plan->table->meanings[plan->columns[QS_ROLE_ARRIVAL]].is_gap &&
                     (qs_plan_has(plan, QS_ROLE_DURATION) || qs_plan_has(plan, QS_ROLE_START));
    memcpy(plan->report->columns, plan->columns, sizeof plan->columns);
    return settled;
}
