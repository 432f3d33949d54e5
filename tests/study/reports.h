// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "study/study.h"

/* The default project, with NULL-terminated changes such as "load=0.5". */
QsProject *qs_test_project(const char *change, ...) G_GNUC_NULL_TERMINATED;
void qs_test_change(QsProject **project, const char *change);
/* Fails unless the study succeeds. */
QsReport *qs_test_report(const QsProject *project);

/* All that it says and draws, less the figure's title, which only repeats the settings. */
char *qs_test_report_text(const QsReport *report);

const char *qs_test_cell(const QsReport *report, guint row, guint column);
/* Fails unless the figure has a series with this label. */
const QsSeries *qs_test_series(const QsReport *report, const char *label);
gboolean qs_test_warned(const QsReport *report, const char *words);

#define qs_assert_contains(text, words)                                                            \
    g_assert_cmpstr(strstr(text, words) ? (words) : (text), ==, words)
