// SPDX-License-Identifier: GPL-3.0-or-later
/* A command that prints a row for each of --loads. */
#pragma once

#include "cli/command.h"
#include "study/common/sweep.h"

// clang-format off
#define QS_LOADS_FLAGS                                                                             \
    {"load", "X", N_("Arrival rate per server × mean size, before overhead")},                     \
    {"loads", "LIST", N_("Loads, as 0.5,0.9 or FROM:TO:COUNT")}
// clang-format on

/* The point function's numbers are the columns, in order. A load that fails keeps its row, with the
 * reason; the call fails only if they all do. */
gboolean qs_add_load_rows(const QsArguments *arguments, const GArray *loads,
                          const QsChoice *columns, gsize n_columns, QsSweepPoint point,
                          gconstpointer data, QsOutput *output, GError **error);
