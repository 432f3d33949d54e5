// SPDX-License-Identifier: GPL-3.0-or-later
/* The insides of QsOutput, for the code that prints one. */
#pragma once

#include "cli/output/output.h"

typedef enum {
    QS_OUTPUT_NUMBER,
    QS_OUTPUT_LITERAL, /* a whole number, true or false: the same in every format */
    QS_OUTPUT_TEXT,
    QS_OUTPUT_NUMBERS,
    QS_OUTPUT_TEXTS,
    QS_OUTPUT_GROUP,
} QsOutputKind;

typedef struct {
    QsOutputKind kind;
    char *key, *label;
    double number;
    char *text;
    GArray *numbers;
    GStrv texts;
    QsOutput *group;
} QsOutputField;

struct QsOutput {
    GArray *fields;      /* of QsOutputField */
    GPtrArray *rows;     /* of QsOutput */
    GPtrArray *warnings; /* one list, shared with the groups and rows */
    char *plain;
    QsOutput *view; /* stands in for the readable table, after `plain`; may be NULL */
};

QsOutput *qs_output_new(void);
void qs_output_free(QsOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsOutput, qs_output_free)

/* The rows, or else the output itself, as a table: a line of headings and then a line a row, each
 * an array of strings. A group's fields and a list's items get columns of their own. */
GPtrArray *qs_output_tabulate(const QsOutput *output, gboolean readable);
/* One of the field's numbers: rounded and in the locale if readable, and otherwise in full. */
char *qs_output_format_number(const QsOutputField *field, double value, gboolean readable);

void qs_output_write_json(const QsOutput *output, GString *out);
void qs_output_write_csv(const QsOutput *output, GString *out);
void qs_output_write_readable(const QsOutput *output, GString *out);
