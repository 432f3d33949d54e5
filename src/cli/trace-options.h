// SPDX-License-Identifier: GPL-3.0-or-later
/* The options that say how to read a trace, shared by every command that reads one. */
#pragma once

#include "cli/arguments.h"
#include "trace/import.h"

extern const QsFlag qs_trace_flags[]; /* ends with a NULL name */

/* Adds the reader's guesses and warnings to `warnings`. The report is set only on success. */
QsTrace *qs_read_trace_argument(const QsArguments *arguments, const char *path, GPtrArray *warnings,
                                QsImportReport **report, GError **error);
