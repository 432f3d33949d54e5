// SPDX-License-Identifier: GPL-3.0-or-later
/* What the panels say of a log, gathered into one document for a colleague. */
#pragma once

#include "recover/recover.h"
#include "study/common/sizing.h"
#include "study/report.h"

typedef struct {
    QsProject *project;         /* as the studies were asked */
    const QsRecovery *recovery; /* the project's own */
    QsTarget target;
    char *target_note; /* a sentence or two on where the target comes from */
    /* All are final. Where a study failed, its finding gives the cause. */
    QsReport *arrivals, *balancers, *advisor;
} QsSystemReport;

/* It blocks, and refuses a project with no trace. With a NULL target it takes the Advisor's, or
 * chooses one if that has not been set. */
QsSystemReport *qs_system_report_new(const QsProject *project, const QsTarget *target,
                                     const QsWork *work, GError **error);
void qs_system_report_free(QsSystemReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsSystemReport, qs_system_report_free)

/* Writes the PDF in one step, as qs_save_bytes() does. */
gboolean qs_system_report_save(const QsSystemReport *report, GFile *file, GCancellable *cancellable,
                               GError **error);

/* facts.c: tables and sentences about the log itself, as the `table` or `warnings` of a report. */

#define QS_MAX_REPORTED_SERVERS 500

QsReport *qs_describe_log(const QsSystemReport *report);
QsReport *qs_describe_logged_times(const QsSystemReport *report);
QsReport *qs_describe_cluster(const QsSystemReport *report);
/* The slowest first, if they are too many to list. */
QsReport *qs_describe_servers(const QsSystemReport *report);
QsReport *qs_describe_assumptions(const QsSystemReport *report);
