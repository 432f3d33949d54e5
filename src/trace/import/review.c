// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/review.h"

#include "trace/import/report.h"
#include "trace/import/table/dialect.h"
#include "trace/job-order.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_PREVIEW_CELL 400 /* bytes */
#define MIN_EPOCH_DIGITS 10

static void review_encoding(const QsPlan *plan, const char *decoded_from)
{
    const QsTable *table = plan->table;
    gboolean valid = TRUE;
    for (guint i = 0; i < table->width; i++)
        valid &= g_utf8_validate(table->raw_names[i], -1, NULL);
    for (guint i = 0; i < table->rows->len; i++) {
        const char *line = qs_row_at(table->rows, i)->place.at, *fault;
        valid &= g_utf8_validate(line, qs_rest_of_line(line).end - line, &fault) || !*fault;
    }
    qs_import_use(plan->report, QS_IMPORT_ENCODING,
                  decoded_from ? decoded_from : (valid ? "UTF-8" : "WINDOWS-1252"));
    if (!valid)
        qs_import_guess(plan->report, _("The text is not UTF-8, and is taken as Windows-1252. That "
                                        "affects names, but no number."));
}

/* A spreadsheet shows 1700012345678 as 1.70001E+12, and saves what it shows. */
static void review_rounding(const QsPlan *plan, int column)
{
    const QsTable *table = plan->table;
    if (qs_profile_epoch_unit(&table->profiles[column]) == QS_UNIT_AUTO)
        return;
    for (guint i = 0; i < table->rows->len; i++) {
        const QsCell cell = qs_table_cell(table, i, column);
        QsDecimal number;
        if (qs_scan_decimal(cell.start, cell.end, '.', &number) != cell.end &&
            qs_scan_decimal(cell.start, cell.end, ',', &number) != cell.end)
            continue;
        if (log10((double)number.digits) >= MIN_EPOCH_DIGITS - 1)
            return;
    }
    qs_import_warn(plan->report,
                   _("The times in “%s” have been rounded, as a spreadsheet does on saving. Use "
                     "the original file if you can."),
                   plan->report->names[column]);
}

static void review_minus_one(const QsPlan *plan, QsRole role)
{
    const QsProfile *profile = qs_plan_profile(plan, role);
    if (profile->least == -1 && !profile->never_decreases && plan->notations[role].least < -1)
        qs_import_warn(
            plan->report,
            _("In “%s”, −1 is read as a time. If it stands for “unknown”, remove those rows."),
            plan->report->names[plan->columns[role]]);
}

void qs_review_layout(const QsPlan *plan, const char *decoded_from)
{
    const QsTable *table = plan->table;
    QsImportReport *report = plan->report;
    g_autofree char *line = g_strdup_printf("%" G_GUINT64_FORMAT, table->header_line);
    if (report->has_separator) {
        qs_import_use(report, QS_IMPORT_HEADER, table->header_line > 0 ? line : "none");
        qs_import_use(report, QS_IMPORT_SEPARATOR, qs_separator_key(table->dialect.separator));
    }
    if (plan->format.known || table->dialect.reader)
        qs_import_guess(report, _("The format is recognised as %s."), report->format_label);
    else if (table->header_line == 0 && !plan->options->values[QS_IMPORT_HEADER])
        qs_import_guess(report, _("No header was found, so the columns go by their positions."));
    if (plan->format.caution)
        qs_import_warn(report, "%s", _(plan->format.caution));
    if (table->title_rows > 0 && !plan->options->values[QS_IMPORT_HEADER])
        qs_import_guess(report,
                        ngettext("%u row above the table is left out as a title.",
                                 "%u rows above the table are left out as titles.",
                                 table->title_rows),
                        table->title_rows);
    review_encoding(plan, decoded_from);
}

/* FALSE if the row is neither kept nor skipped, as with the header again. */
static gboolean fate_of(QsRowReader *reader, QsCursor row, QsRowFate *fate)
{
    double arrival;
    *fate = QS_ROW_KEPT;
    if (qs_read_one_row(reader, row, &arrival))
        return TRUE;
    while (*fate < QS_N_ROW_FATES && reader->tally.skipped[*fate].count == 0)
        ++*fate;
    return *fate < QS_N_ROW_FATES;
}

static char *preview_text(const QsDialect *dialect, QsCell cell)
{
    if (cell.end - cell.start > MAX_PREVIEW_CELL) {
        cell.end = cell.start + MAX_PREVIEW_CELL;
        for (int i = 0; i < 3 && (*cell.end & 0xc0) == 0x80; i++)
            cell.end--;
    }
    g_autofree char *text = qs_dialect_text(dialect, cell);
    return qs_shorten(text);
}

void qs_review_rows(const QsPlan *plan, gboolean planned)
{
    const QsTable *table = plan->table;
    GArray *preview = plan->report->preview;
    g_auto(QsRowReader) reader;
    qs_row_reader_init(&reader, plan);
    for (guint i = 0; i < table->rows->len && preview->len < QS_IMPORT_PREVIEW_ROWS; i++) {
        const QsSampleRow *row = qs_row_at(table->rows, i);
        QsPreviewRow shown = {.line = row->place.line};
        if (planned && !fate_of(&reader, row->place, &shown.fate))
            continue;
        shown.cells = g_new0(char *, table->width + 1);
        for (guint column = 0; column < table->width; column++)
            shown.cells[column] = preview_text(&table->dialect, qs_sample_cell(row, column));
        g_array_append_val(preview, shown);
    }
    for (QsRole role = QS_ROLE_ARRIVAL; planned && role <= QS_ROLE_END; role++)
        if (qs_plan_has(plan, role)) {
            review_rounding(plan, plan->columns[role]);
            review_minus_one(plan, role);
        }
    const gboolean chosen = plan->filter_column == plan->format.metric_column &&
                            plan->options->values[QS_IMPORT_FILTER_VALUE];
    if (planned && plan->format.of_metrics && !chosen)
        qs_import_guess(plan->report, _("The rows of “%s” are taken as the jobs."),
                        plan->format.metric);
    else if (planned && plan->format.metric && !chosen)
        qs_import_guess(plan->report, _("The records whose “%s” is “%s” are taken as the jobs."),
                        plan->report->names[plan->format.metric_column], plan->format.metric);
}

static void review_arrival_by_position(const QsPlan *plan, QsJobs jobs)
{
    if (!qs_plan_has(plan, QS_ROLE_ARRIVAL) || qs_plan_is_given(plan, QS_ROLE_ARRIVAL) ||
        plan->table->has_names || plan->format.known)
        return;
    const QsProfile *profile = qs_plan_profile(plan, QS_ROLE_ARRIVAL);
    const char *name = plan->report->names[plan->columns[QS_ROLE_ARRIVAL]];
    if (qs_profile_is_absolute(profile))
        return;
    if (!qs_is_sorted(jobs.arrivals, jobs.count))
        qs_import_warn(plan->report,
                       _("“%s” rises in the first rows but not in all, so check that it is the "
                         "arrival time."),
                       name);
    else if (profile->counts_up && profile->values > 2)
        qs_import_warn(
            plan->report,
            _("“%s” counts up by one, so it may number the rows and not be the arrival time."),
            name);
}

void qs_review_jobs(const QsPlan *plan, const QsRowTally *tally, QsJobs jobs)
{
    QsImportReport *report = plan->report;
    if (tally->joined_rows > 0)
        qs_import_guess(report,
                        ngettext("%lu row goes on over several lines, in quotes (line %lu).",
                                 "%lu rows go on over several lines, in quotes (from line %lu).",
                                 tally->joined_rows),
                        (gulong)tally->joined_rows, (gulong)tally->first_joined_line);

    if (tally->running > 0)
        qs_import_warn(
            report,
            ngettext("%lu job was still running, so its duration is only the time so far.",
                     "%lu jobs were still running, so their durations are only the time so far.",
                     tally->running),
            (gulong)tally->running);

    review_arrival_by_position(plan, jobs);
}
