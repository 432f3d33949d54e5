// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "cli/arguments.h"
#include "cli/output/output.h"
#include "study/project/project.h"

// clang-format off
#define QS_TAKES(...) (const char *const[]){__VA_ARGS__, NULL}
// clang-format on
#define QS_TRACE_PREFIX QS_SIZE_FROM_TRACE ":" /* before a file's path */
#define QS_CLUSTER_KEYS "workers", "cores", "speeds", "weights", "balancers", "refresh"

/* --json, --csv and --threads always apply. */
typedef struct {
    const char *name;
    const char *summary;      /* untranslated */
    const char *operand;      /* "FILE", "[FILE]" if optional, "FILE…" for several; or NULL */
    const char *const *takes; /* the keys of the options whose flags it has; may be NULL */
    const QsChoice *policies; /* for --policy, the default first; may be NULL */
    gboolean reads_traces;    /* it has the flags for that, as does any command that takes "size" */
    gboolean judges_logs;     /* it says itself whether their times hold a queue */
    const QsFlag
        *flags; /* those that no panel has an option for; ends with a NULL name; may be NULL */
    /* QS_ERROR_INPUT and QS_ERROR_AMBIGUOUS exit 2, other errors 1; nothing is printed then. */
    gboolean (*run)(QsArguments *arguments, QsOutput *output, GError **error);
} QsCommand;
