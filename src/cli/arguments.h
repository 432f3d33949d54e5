// SPDX-License-Identifier: GPL-3.0-or-later
/* A command's parsed options. Getters name the option in their errors. An absent option leaves the
 * value as the caller set it, which is how defaults are given. */
#pragma once

#include "study/policy/policy.h"
#include "study/project/project.h"
#include "trace/import.h"

#define QS_MAX_LIST_LENGTH 10000

typedef struct QsArguments QsArguments;

gboolean qs_arguments_has(const QsArguments *arguments, const char *name);
gboolean qs_arguments_require(const QsArguments *arguments, const char *name, GError **error);
const char *qs_arguments_text(const QsArguments *arguments, const char *name); /* may be NULL */
/* Each value of an option that may be repeated, NULL-terminated; or NULL. */
const char *const *qs_arguments_texts(const QsArguments *arguments, const char *name);
const char *qs_arguments_operand(const QsArguments *arguments); /* may be NULL */
guint qs_arguments_n_operands(const QsArguments *arguments);

gboolean qs_arguments_number(const QsArguments *arguments, const char *name, double min, double max,
                             double *value, GError **error);
gboolean qs_arguments_count(const QsArguments *arguments, const char *name, guint64 min,
                            guint64 max, guint64 *value, GError **error);
/* Its position among the choices. */
gboolean qs_arguments_choice(const QsArguments *arguments, const char *name,
                             const QsChoice *choices, guint *index, GError **error);
/* Its error, for a flag whose choices are no such table. `known` lists them. */
gboolean qs_refuse_choice(const char *name, const char *text, const char *known, GError **error);
/* Of double, from "A,B,C" or "FROM:TO:COUNT"; empty if the option is absent. */
GArray *qs_arguments_list(const QsArguments *arguments, const char *name, double min, double max,
                          GError **error);

/* Sets the members of a question that the command's options name, from their flags or defaults. */
#define QS_ARGUMENTS_FILL(arguments, Owner, question, error)                                       \
    qs_arguments_fill(arguments, #Owner, (Owner *){question}, error)
gboolean qs_arguments_fill(QsArguments *arguments, const char *owner, gpointer question,
                           GError **error);
/* The same for one number that is no member. */
gboolean qs_arguments_option(const QsArguments *arguments, const char *name, double *value,
                             GError **error);

/* --load is required of a command that takes it, unless the command has --rate and settles that
 * itself. Lists of speeds and weights set the servers. The arguments own what the scenario borrows.
 */
gboolean qs_arguments_scenario(QsArguments *arguments, QsScenario *scenario, GError **error);
/* That, and --policy with the flags that depend on it; NULL on failure. */
const QsPolicy *qs_arguments_policy(QsArguments *arguments, QsScenario *scenario, GError **error);
gboolean qs_arguments_size(QsArguments *arguments, const QsSize **size, GError **error);
/* The trace behind --size once that has been read, or NULL. */
const QsTrace *qs_arguments_size_trace(const QsArguments *arguments);
/* Reads a trace under the column options, once for each path; the arguments own it. The reader's
 * warnings join the output, and so does the warning about bursty arrivals, unless a command has
 * asked for the file through this function, which means that it uses the arrivals itself. */
const QsTrace *qs_arguments_trace(QsArguments *arguments, const char *path, GError **error);

/* Applies each --set KEY=VALUE, and returns the keys; NULL on failure. */
GStrv qs_arguments_apply_settings(const QsArguments *arguments, QsProject **project,
                                  GError **error);

/* --threads, and progress on standard error when that is a terminal. */
const QsWork *qs_arguments_work(const QsArguments *arguments);

/* The flags that say how to read a trace, ending with a NULL name. */
extern const QsFlag qs_trace_flags[];
/* A NULL path, here and above, stands for the command's operands, merged.
 * Adds the reader's guesses and warnings to `warnings`. The report is set only on success. */
QsTrace *qs_read_trace_argument(const QsArguments *arguments, const char *path, GPtrArray *warnings,
                                QsImportReport **report, GError **error);
