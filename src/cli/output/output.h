// SPDX-License-Identifier: GPL-3.0-or-later
/* A command's result, built once and printed as a readable table, JSON or CSV. Keys are the JSON
 * and CSV names; labels are translated, for the table, and a NULL label keeps a field out of it. */
#pragma once

#include "solver/solution.h"

typedef struct QsOutput QsOutput;

/* A NaN is left out, and ∞ is written "inf". */
void qs_output_number(QsOutput *output, const char *key, const char *label, double value);
void qs_output_count(QsOutput *output, const char *key, const char *label, gint64 value);
void qs_output_toggle(QsOutput *output, const char *key, const char *label, gboolean value);
void qs_output_text(QsOutput *output, const char *key, const char *label, const char *text);
void qs_output_numbers(QsOutput *output, const char *key, const char *label, const double *values,
                       gsize count);
/* For JSON only. */
void qs_output_texts(QsOutput *output, const char *key, GStrv texts);
/* As "method" and "method_name". */
void qs_output_method(QsOutput *output, const QsMethod *method);

/* A nested object, and one more element of "rows". The parent owns both. */
QsOutput *qs_output_group(QsOutput *output, const char *key, const char *label);
QsOutput *qs_output_row(QsOutput *output);
/* A row for each of a report's, with its headings as both keys and labels. */
void qs_output_table(QsOutput *output, const GPtrArray *table);

/* A sentence that is already there is not added again. */
void qs_output_warn(QsOutput *output, const char *sentence);
void qs_output_warn_all(QsOutput *output, const GPtrArray *sentences);

/* Replaces the readable table by this text. */
void qs_output_set_plain(QsOutput *output, const char *text);
/* Replaces it by this text and then the output that is returned, which the parent owns. The
 * parent's warnings follow, less those that the text has. */
QsOutput *qs_output_view(QsOutput *output, const char *lead);
