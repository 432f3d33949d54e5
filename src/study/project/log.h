// SPDX-License-Identifier: GPL-3.0-or-later
/* The cluster behind a project's log.
 *
 * The options "logged-workers" and the like correct what is found, and so change the sizes.
 * "workers" and the like ask what if, and never do. */
#pragma once

#include "recover/recover.h"
#include "study/project/project.h"

/* A target of so many times the jobs' own was probably meant for other jobs. */
#define QS_LOOSE_TARGET 30
#define QS_USUAL_TARGET 1.5 /* and one of so many is suggested */

/* Whether the user has moved the Advisor's target from where it started. */
gboolean qs_project_has_own_target(const QsProject *project);

gboolean qs_project_names_servers(const QsProject *project);
gboolean qs_project_can_replay(const QsProject *project);

/* Of qs_project_trace(); it lives as long as the project. The first call computes it, so this is
 * for workers. NULL with no error if there is no trace. */
const QsRecovery *qs_project_recovery(const QsProject *project, const QsWork *work, GError **error);
/* For any thread: NULL until that has been computed. */
const QsRecovery *qs_project_recovery_if_ready(const QsProject *project);
/* Whether the two have the same trace, range and corrections, and share the result. */
gboolean qs_project_shares_recovery(const QsProject *a, const QsProject *b);

/* The trace that the panels work with: the recovery's jobs, unless "recovered-sizes" is off. It is
 * for workers, and NULL if there is no trace. */
const QsTrace *qs_project_jobs(const QsProject *project);

/* Attaches a trace, and with it the recovery that was made with no hints, which may be NULL. For a
 * log of requests, the scenario takes its cluster, its pace and its recovered sizes. The cluster
 * of an earlier log goes, and the Advisor's target takes the jobs' scale. */
void qs_project_open_log(QsProject **project, const QsTrace *trace, const QsRecovery *recovery);
/* Once its own recovery is ready, moves to it what the scenario still has from an earlier one. */
void qs_project_follow_recovery(QsProject **project, const QsRecovery *earlier);
/* The changes, floating, that take back every correction. */
GVariant *qs_no_corrections(void);
/* The changes, floating, that give the scenario the cluster as it was logged. */
GVariant *qs_recovery_changes(const QsRecovery *recovery);
/* The value of "routing.speeds" for its servers; NULL if it has none that can be routed over. */
GVariant *qs_recovery_routing(const QsRecovery *recovery);
