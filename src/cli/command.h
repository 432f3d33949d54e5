// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "cli/arguments.h"
#include "cli/output/output.h"

/* The common options that a command takes. --json, --csv and --threads always apply. */
typedef enum {
    QS_TAKES_SIZE = 1 << 0, /* brings the trace options with it */
    QS_TAKES_LOAD = 1 << 1,
    QS_TAKES_LOADS = 1 << 2,
    QS_TAKES_D = 1 << 3,
    QS_TAKES_OVERHEAD = 1 << 4,
    QS_TAKES_TRACE_OPTIONS = 1 << 5,
} QsCommonOptions;

typedef struct {
    const char *name;
    const char *summary; /* untranslated */
    const char *operand; /* "FILE", or "[FILE]" if it is optional; NULL if it takes none */
    guint takes;
    const QsFlag *flags; /* its own; ends with a NULL name; may be NULL */
    /* QS_ERROR_INPUT and QS_ERROR_AMBIGUOUS exit 2, other errors 1; nothing is printed then. */
    gboolean (*run)(QsArguments *arguments, QsOutput *output, GError **error);
} QsCommand;
