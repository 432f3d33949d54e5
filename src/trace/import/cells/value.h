// SPDX-License-Identifier: GPL-3.0-or-later
/* A cell as a length of time or as a point in time. */
#pragma once

#include "trace/import/cells/date.h"

typedef enum {
    QS_KIND_MISSING, /* empty, or a word such as "NA" */
    QS_KIND_NUMBER,
    QS_KIND_SUFFIXED, /* 250ms, 1h30m, PT1.5S */
    QS_KIND_CLOCK,    /* 03:04:05, 2-03:04:05 */
    QS_KIND_DATE,
    QS_KIND_TEXT,
    QS_N_KINDS,
} QsKind;

/* How many of a column's numbers tell each thing about their decimal mark. */
typedef struct {
    guint64 point, comma;               /* can only be read with this one */
    guint64 either_point, either_comma; /* 1.234 and 1,234 */
    guint64 short_whole, long_whole;    /* 123, and 1234 with its thousands not grouped */
} QsMarkEvidence;

/* How a column's cells are written. */
typedef struct {
    QsKind kind;        /* of most of them; QS_KIND_MISSING if that is not known */
    QsUnit unit;        /* of bare numbers; with hours, 01:30 is an hour and a half */
    char mark;          /* the decimal one */
    gboolean mark_open; /* nothing has settled it, so evidence is still wanted */
    gboolean day_first;
    double least; /* a smaller time stands for "unknown": 0 among epoch times, −1 in SWF */
} QsNotation;

/* Also gives a number's value, or the seconds that the cell stands for, under either notation. */
QsKind qs_cell_kind(QsCell cell, double *value);
gboolean qs_cell_is_missing(QsCell cell);

void qs_mark_evidence_note(QsMarkEvidence *evidence, QsCell cell);
void qs_mark_evidence_add(QsMarkEvidence *sum, const QsMarkEvidence *more);

gboolean qs_parse_duration(QsCell cell, const QsNotation *notation, double *seconds);
gboolean qs_parse_instant(QsCell cell, const QsNotation *notation, QsDateEvidence *evidence,
                          QsInstant *instant);
/* As qs_day_from_number(), under either decimal mark. */
gboolean qs_parse_day_number(QsCell cell, QsInstant *instant);
