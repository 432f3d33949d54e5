// SPDX-License-Identifier: GPL-3.0-or-later
/* Reads a trace as its tool wrote it: bytes → text → table → jobs. See docs/import.md. */
#pragma once

#include "model/work.h"
#include "trace/trace.h"

#define QS_MAX_IMPORT_BYTES G_GUINT64_CONSTANT(8000000000) /* after decompression */
#define QS_MAX_IMPORT_LINE_BYTES 1000000
#define QS_MAX_IMPORT_LINES 200000000
#define QS_MAX_IMPORT_LEAD_BYTES 2000000 /* above a table's first row of data */
#define QS_MAX_IMPORT_COLUMNS 4096
#define QS_MAX_IMPORT_NESTING 64     /* of JSON and XML */
#define QS_MAX_IMPORT_PACKINGS 4     /* a .tar.gz file has two */
#define QS_MAX_IMPORT_PARTS 10000    /* files, sheets, and stretches with other fields */
#define QS_MAX_IMPORT_EXPANSION 2000 /* times a file's size, once it has unpacked to the next */
#define QS_MIN_EXPANDED_BYTES 250000000
#define QS_MAX_WORKBOOK_BYTES 250000000

#define QS_IMPORT_PREVIEW_ROWS 50
#define QS_IMPORT_LISTED_LINES 10    /* for each reason to skip a row */
#define QS_IMPORT_LISTED_VALUES 1000 /* of the filter's column */

#define QS_NO_COLUMN "none"
/* What users are told to add to nginx's log_format. */
#define QS_NGINX_LOG_FIELDS "$request_time $upstream_response_time $upstream_addr $msec"

typedef enum {
    QS_ROLE_DURATION,
    QS_ROLE_ARRIVAL,
    QS_ROLE_START,
    QS_ROLE_END,
    QS_ROLE_TOTAL, /* the time at the balancer, with any wait */
    QS_ROLE_SERVER,
    QS_N_ROLES,
} QsRole;

#define QS_N_TIME_ROLES QS_ROLE_SERVER

typedef enum {
    QS_UNIT_AUTO,
    QS_UNIT_NS,
    QS_UNIT_TICKS, /* of 100 ns, as Windows and .NET count */
    QS_UNIT_US,
    QS_UNIT_MS,
    QS_UNIT_S,
    QS_UNIT_MIN,
    QS_UNIT_H,
    QS_UNIT_D,
    QS_N_UNITS,
} QsUnit;

/* What a user may say about a file. Each is text, and is guessed unless it is given. The columns
 * are in the order of QsRole, and so are the units. */
typedef enum {
    QS_IMPORT_DURATION, /* a column's name, its number from 1, or QS_NO_COLUMN */
    QS_IMPORT_ARRIVAL,
    QS_IMPORT_START,
    QS_IMPORT_END,
    QS_IMPORT_TOTAL,
    QS_IMPORT_SERVER,
    QS_IMPORT_UNIT, /* a unit's key */
    QS_IMPORT_ARRIVAL_UNIT,
    QS_IMPORT_START_UNIT,
    QS_IMPORT_END_UNIT,
    QS_IMPORT_TOTAL_UNIT,
    QS_IMPORT_DATE_ORDER,    /* "dmy" or "mdy" */
    QS_IMPORT_DECIMAL,       /* "point" or "comma" */
    QS_IMPORT_SEPARATOR,     /* "comma", "semicolon", "tab", "bar", "space" or "none" */
    QS_IMPORT_HEADER,        /* the header's line number, or "none" */
    QS_IMPORT_ENCODING,      /* a character set's name */
    QS_IMPORT_LOG_FORMAT,    /* nginx's log_format or Apache's LogFormat */
    QS_IMPORT_MEMBER,        /* the one file of an archive, or sheet of a workbook, to read */
    QS_IMPORT_FILTER_COLUMN, /* a column; alone, it only lists the column's values */
    QS_IMPORT_FILTER_VALUE,
    QS_N_IMPORT_SETTINGS,
} QsImportSetting;

typedef struct {
    const char *values[QS_N_IMPORT_SETTINGS]; /* NULL where the reader is to guess */
} QsImportOptions;

typedef enum {
    QS_ROW_KEPT,
    QS_SKIP_EXTRA_FIELDS,
    QS_SKIP_MISSING_FIELDS,
    QS_SKIP_COMMENTED,
    QS_SKIP_JOB_STEP,
    QS_SKIP_OTHER_METRIC,
    QS_SKIP_FILTERED,
    QS_SKIP_TOTAL,
    QS_SKIP_NO_DURATION,
    QS_SKIP_BAD_DURATION,
    QS_SKIP_NOT_POSITIVE,
    QS_SKIP_NO_ARRIVAL,
    QS_SKIP_BAD_ARRIVAL,
    QS_SKIP_NOT_A_RECORD,
    QS_SKIP_OTHER_KIND,
    QS_N_ROW_FATES,
} QsRowFate;

typedef struct {
    guint64 count;
    guint listed;
    guint64 lines[QS_IMPORT_LISTED_LINES]; /* the first few, from 1 */
} QsSkipped;

typedef struct {
    guint64 line;
    QsRowFate fate;
    GStrv cells; /* one for each column; long ones are cut short */
} QsPreviewRow;

/* What only the user can settle. Reading again with the setting at one of the values answers it. */
typedef struct {
    char *text; /* names no command-line option */
    QsImportSetting setting;
    GStrv values, labels;
    GStrv samples;     /* where the answers are columns, a few values of each; else NULL */
    int filter_column; /* from 0, where the setting is the filter's value */
} QsImportQuestion;

/* How a file was read. All its text is valid UTF-8, and none of it is markup. */
typedef struct {
    const char *format_key, *format_label; /* the label is translated */
    GStrv names;                           /* of the columns; "Column 2" where there is none */
    GArray *preview;                       /* of QsPreviewRow */
    int columns[QS_N_ROLES];               /* from 0; −1 where no column has the role */
    QsUnit units[QS_N_ROLES];              /* QS_UNIT_AUTO where the values state their own */
    char *used[QS_N_IMPORT_SETTINGS]; /* date order to encoding; NULL where it played no part */
    GPtrArray *guesses, *warnings;    /* sentences */
    GPtrArray *alarms;                /* warnings that the result itself is probably wrong */
    QsUnit assumed_unit;        /* of the durations, if nothing stated it; else QS_UNIT_AUTO */
    gboolean by_records;        /* lines are counted as a document's records */
    gboolean has_separator;     /* FALSE for a log, whose lines have a form of their own */
    guint n_files;              /* that gave jobs; the rest of the report is about the first */
    QsImportQuestion *question; /* NULL unless the error is QS_ERROR_AMBIGUOUS */
    QsSkipped skipped[QS_N_ROW_FATES];
    char
        *skipped_in[QS_N_ROW_FATES]; /* the file that those lines are in, where there are several */
    guint64 n_skipped;
    GPtrArray *filter_values; /* the distinct values of the filter's column */
} QsImportReport;

/* These block, so they are for worker threads. `options` and `report` may be NULL. The report is
 * set whenever a table was found, even if reading it then failed. The file may be a pipe. */
QsTrace *qs_import_file(GFile *file, const QsImportOptions *options, const QsWork *work,
                        QsImportReport **report, GError **error);
/* Merges them into one trace. `files` is a list of GFile, and is not empty. */
QsTrace *qs_import_files(const GPtrArray *files, const QsImportOptions *options, const QsWork *work,
                         QsImportReport **report, GError **error);
QsTrace *qs_import_bytes(const char *name, GBytes *bytes, const QsImportOptions *options,
                         const QsWork *work, QsImportReport **report, GError **error);

/* Whether the format with this key, which may be NULL, times requests and not batch jobs. */
gboolean qs_format_is_of_requests(const char *key);

/* What a trace from these files is called. It does not touch the disk. */
char *qs_import_name(const GPtrArray *files);

void qs_import_report_free(QsImportReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsImportReport, qs_import_report_free)

/* Adds one for each reason, such as "No duration: 2 rows were skipped (lines 4, 9)." */
void qs_import_describe_skipped(const QsImportReport *report, GPtrArray *sentences);
/* The alarm at this place, as a sentence that says what it means for the result. */
char *qs_import_describe_alarm(const QsImportReport *report, guint index);

/* Keys are for options and JSON; labels are translated. A setting's key is its option's name. */
const char *qs_import_setting_key(QsImportSetting setting);
const char *qs_role_key(QsRole role);
const char *qs_role_label(QsRole role);
const char *qs_unit_key(QsUnit unit);
QsUnit qs_unit_from_key(const char *key); /* QS_UNIT_AUTO for NULL or any other text */
const char *qs_unit_label(QsUnit unit);
const char *qs_row_fate_key(QsRowFate fate);
const char *qs_row_fate_label(QsRowFate fate);
