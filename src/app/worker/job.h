// SPDX-License-Identifier: GPL-3.0-or-later
/* One run of a study on a thread. All of these are for the main thread. */
#pragma once

#include "app/worker/worker.h"

typedef struct QsJob QsJob;

typedef struct {
    QsProject *project;
    QsRange zoom;
} QsQuestion;

typedef struct {
    /* A draft or the final report, and what it answers. Never called after a cancel. */
    void (*report)(const QsReport *report, const QsQuestion *question, gpointer owner);
    /* Called once, last. The error is NULL after a final report or a cancel. */
    void (*finished)(QsJob *job, const GError *error, gpointer owner);
} QsJobCallbacks;

void qs_question_set(QsQuestion *question, const QsProject *project, QsRange zoom);
void qs_question_clear(QsQuestion *question);
gboolean qs_question_equal(const QsQuestion *a, const QsQuestion *b);

/* The job keeps its owner alive, and frees itself once it has finished. */
QsJob *qs_job_start(QsStudyFunc run, const QsQuestion *question, const QsReport *previous,
                    const QsJobCallbacks *callbacks, GObject *owner);
void qs_job_cancel(QsJob *job);
/* Has later reports presented for another question, which the same numbers answer. */
void qs_job_redirect(QsJob *job, const QsQuestion *question);
double qs_job_progress(QsJob *job);
