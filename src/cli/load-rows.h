// SPDX-License-Identifier: GPL-3.0-or-later
/* A command that prints a row for each of --loads. */
#pragma once

#include "cli/command.h"
#include "study/common/sweep.h"

typedef struct {
    const char *key;
    const char *label; /* untranslated */
} QsLoadColumn;

/* The point function's numbers are the columns, in order. A load that fails keeps its row, with the
 * reason; the call fails only if they all do. */
gboolean qs_add_load_rows(const QsArguments *arguments, const GArray *loads,
                          const QsLoadColumn *columns, gsize n_columns, QsSweepPoint point,
                          gconstpointer data, QsOutput *output, GError **error);
