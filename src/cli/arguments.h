// SPDX-License-Identifier: GPL-3.0-or-later
/* A command's parsed options. Getters name the option in their errors. An absent option leaves the
 * value as the caller set it, which is how defaults are given. */
#pragma once

#include "model/scenario.h"
#include "model/work.h"
#include "trace/trace.h"

#define QS_MAX_LIST_LENGTH 10000

typedef struct {
    const char *name;  /* without its dashes */
    const char *value; /* as in "N"; NULL for a switch */
    const char *help;  /* untranslated */
    char letter;       /* may be 0 */
} QsFlag;

typedef struct QsArguments QsArguments;

gboolean qs_arguments_has(const QsArguments *arguments, const char *name);
gboolean qs_arguments_require(const QsArguments *arguments, const char *name, GError **error);
const char *qs_arguments_text(const QsArguments *arguments, const char *name); /* may be NULL */
/* Each value of an option that may be repeated, NULL-terminated; or NULL. */
const char *const *qs_arguments_texts(const QsArguments *arguments, const char *name);
const char *qs_arguments_operand(const QsArguments *arguments); /* may be NULL */

gboolean qs_arguments_number(const QsArguments *arguments, const char *name, double min, double max,
                             double *value, GError **error);
gboolean qs_arguments_count(const QsArguments *arguments, const char *name, guint64 min,
                            guint64 max, guint64 *value, GError **error);
/* The position among NULL-terminated keys. */
gboolean qs_arguments_choice(const QsArguments *arguments, const char *name,
                             const char *const *keys, guint *index, GError **error);
/* Of double, from "A,B,C" or "FROM:TO:COUNT"; empty if the option is absent. */
GArray *qs_arguments_list(const QsArguments *arguments, const char *name, double min, double max,
                          GError **error);

/* From --loads, or from --load; one of them is required. */
GArray *qs_arguments_loads(const QsArguments *arguments, GError **error);
/* From those of --size, --load, -d and --overhead that the command takes; --load is then required,
 * and otherwise the load is NaN. The arguments own the size. */
gboolean qs_arguments_scenario(QsArguments *arguments, QsScenario *scenario, GError **error);
gboolean qs_arguments_size(QsArguments *arguments, const QsSize **size, GError **error);
/* The trace behind --size once that has been read, or NULL. */
const QsTrace *qs_arguments_size_trace(const QsArguments *arguments);
/* Reads a trace under the column options, once for each path; the arguments own it. The reader's
 * warnings join the output, and so does the warning about bursty arrivals, unless a command has
 * asked for the file through this function, which means that it uses the arrivals itself. */
const QsTrace *qs_arguments_trace(QsArguments *arguments, const char *path, GError **error);

/* --threads, and progress on standard error when that is a terminal. */
const QsWork *qs_arguments_work(const QsArguments *arguments);
