/* The insides of QsOutput, for the code that prints one. */
#pragma once

#include "cli/output/output.h"

typedef enum {
    QS_FIELD_NUMBER,
    QS_FIELD_LITERAL, /* a whole number, true or false: the same in every format */
    QS_FIELD_TEXT,
    QS_FIELD_NUMBERS,
    QS_FIELD_GROUP,
} QsFieldKind;

typedef struct {
    QsFieldKind kind;
    char *key, *label;
    double number;
    char *text;
    GArray *numbers;
    QsOutput *group;
} QsField;

struct QsOutput {
    GArray *fields;      /* of QsField */
    GPtrArray *rows;     /* of QsOutput */
    GPtrArray *warnings; /* one list, shared with the groups and rows */
    char *plain;
};

QsOutput *qs_output_new(void);
void qs_output_free(QsOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsOutput, qs_output_free)

/* The rows, or else the output itself, as a table: a line of headings and then a line a row, each
 * an array of strings. A group's fields and a list's items get columns of their own. */
GPtrArray *qs_output_tabulate(const QsOutput *output, gboolean readable);
/* One of the field's numbers: rounded and in the locale if readable, and otherwise in full. */
char *qs_output_format_number(const QsField *field, double value, gboolean readable);

void qs_output_write_json(const QsOutput *output, GString *out);
void qs_output_write_csv(const QsOutput *output, GString *out);
void qs_output_write_readable(const QsOutput *output, GString *out);
