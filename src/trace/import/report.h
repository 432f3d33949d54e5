// SPDX-License-Identifier: GPL-3.0-or-later
/* Fills in a QsImportReport. */
#pragma once

#include "model/error.h"
#include "trace/import/formats/format.h"

QsImportReport *qs_report_for_table(const QsTable *table, const QsFormat *format);
#define qs_import_guess(report, ...) qs_sentences_printf((report)->guesses, __VA_ARGS__)
#define qs_import_warn(report, ...) qs_sentences_printf((report)->warnings, __VA_ARGS__)
#define qs_import_alarm(report, ...) qs_sentences_printf((report)->alarms, __VA_ARGS__)
void qs_import_use(QsImportReport *report, QsImportSetting setting, const char *value);

/* Sets the report's question and QS_ERROR_AMBIGUOUS, and returns FALSE. `answers` holds a value and
 * its label in turn, and ends with NULL. */
gboolean qs_import_ask(QsImportReport *report, QsImportSetting setting, const char *text,
                       const char *const *answers, GError **error);

/* The same, where the answers are their own labels: the values of `filter_column`, or members. */
gboolean qs_import_ask_among(QsImportReport *report, QsImportSetting setting, int filter_column,
                             const char *text, const GPtrArray *values, GError **error);

/* On one line, and cut short if it is long. */
char *qs_shorten(const char *text);
/* “a”, “b”, “c”, with only the first of very many. */
char *qs_quote_list(const char *const *texts, gsize count);
