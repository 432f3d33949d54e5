// SPDX-License-Identifier: GPL-3.0-or-later
/* Passes a long simulation's result between its worker and the document that keeps it. */
#pragma once

#include "app/window/shell.h"
#include "app/worker/worker.h"

/* Gives the document what the worker has finished. */
void qs_keeper_take(QsShell *shell, QsWorker *worker);
/* After a request: shows the kept result in place of a wait for Run, if it belongs there. */
void qs_keeper_restore(QsShell *shell, QsWorker *worker);
/* Runs the worker anew, even where a result is kept. */
void qs_keeper_run(QsShell *shell, QsWorker *worker, QsRange zoom);

/* When a panel comes on show: tells of a result that was lost in opening a project, or of one that
 * other settings would bring back. */
void qs_keeper_announce(QsShell *shell, QsWorker *worker, gboolean just_opened);
/* The action that goes back to those settings. */
void qs_keeper_add_action(QsShell *shell);
