// SPDX-License-Identifier: GPL-3.0-or-later
/* Everything that the user has chosen: the scenario, each study's options, and the trace.
 *
 * The options that all studies share are
 *   "panel"        the key of the study on show
 *   "size"         a size spec, or "trace"
 *   "load"
 *   "traffic"      times the trace's, for a replay at its own pace
 *   "d"            the numbers of servers probed, rising
 *   "overhead"     seconds
 *   "workers", "unlimited-workers", "cores", "balancers", "refresh", "speeds", "weights"
 *   "recovered-sizes", and the corrections "logged-workers" and so on: see log.h
 *   "trace-range"  empty, or the first and last arrival time to keep
 */
#pragma once

#include "model/scenario.h"
#include "study/project/option.h"
#include "trace/trace.h"

#define QS_SIZE_FROM_TRACE "trace"

/* A project is immutable and reference counted. A setter replaces *project by a changed copy, or
 * on failure leaves it alone. All of this is cheap enough for the main thread, unless it says not.
 */
QsProject *qs_project_new(void);
QS_DECLARE_SHARED(QsProject, qs_project)

/* NULL if no option has this key. */
const QsOption *qs_project_find_option(const char *key);
/* The shared options and then each study's; NULL past the last. */
const QsOption *qs_project_option_at(gsize index);

gboolean qs_project_set(QsProject **project, const char *key, GVariant *value, GError **error);
gboolean qs_project_set_text(QsProject **project, const char *key, const char *text,
                             GError **error);
/* Sets each entry of an "a{sv}" dictionary, or none of them. */
gboolean qs_project_apply(QsProject **project, GVariant *changes, GError **error);
/* Attaches a trace and takes the sizes from it. NULL removes it. */
void qs_project_set_trace(QsProject **project, const QsTrace *trace);

/* A result that is saved with the project: see kept.h. It may be NULL, goes with a change of trace,
 * and makes no two projects unequal. */
typedef struct QsKeptResult QsKeptResult;
QS_DECLARE_SHARED(QsKeptResult, qs_kept_result)
void qs_project_keep(QsProject **project, const QsKeptResult *kept);
const QsKeptResult *qs_project_kept(const QsProject *project);

/* What these return lives as long as the project. */
GVariant *qs_project_value(const QsProject *project, const char *key);
gboolean qs_project_toggle(const QsProject *project, const char *key);
double qs_project_number(const QsProject *project, const char *key);
const double *qs_project_numbers(const QsProject *project, const char *key, gsize *count);
const char *qs_project_text(const QsProject *project, const char *key);
/* The position of the chosen one among the option's choices, to cast to an enum. */
guint qs_project_choice(const QsProject *project, const char *key);
/* Whether a choice is the chosen one, or among the chosen ones. */
gboolean qs_project_chose(const QsProject *project, const char *key, const char *choice);

const QsTrace *qs_project_whole_trace(const QsProject *project); /* may be NULL */
const QsTrace *qs_project_trace(const QsProject *project);       /* within "trace-range" */
gboolean qs_project_sizes_from_trace(const QsProject *project);

/* With sizes from a trace, the first call sorts them: it belongs on a worker thread. */
const QsSize *qs_project_size(const QsProject *project);
/* From the options that the study on show takes; with the least d. */
QsScenario qs_project_scenario(const QsProject *project);
/* Sets the members of a question that the options of the study on show name. */
#define QS_PROJECT_FILL(project, Owner, question)                                                  \
    qs_project_fill(project, #Owner, (Owner *){question})
void qs_project_fill(const QsProject *project, const char *owner, gpointer question);
/* Gives the scenario the arrivals of the project's trace, if it has any to replay. */
void qs_project_replay(const QsProject *project, QsScenario *scenario);

/* For a project just read, of which only these options were saved: sets any other whose initial
 * value would change its meaning. */
void qs_project_migrate(QsProject **project, const char *const *saved_keys);

gboolean qs_project_equal(const QsProject *a, const QsProject *b);
