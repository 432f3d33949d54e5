// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gio/gio.h>

#define QS_MAX_THREADS 1024

/* How a long computation is run. Every function that takes one also accepts NULL, which means one
 * thread, no progress and no cancelling. */
typedef struct {
    GCancellable *cancellable;
    guint threads; /* 0 is all cores; the number never changes a result */
    void (*progress)(double fraction, gpointer data); /* called from any worker thread */
    gpointer progress_data;
} QsWork;

/* TRUE, with G_IO_ERROR_CANCELLED set, once the work has been cancelled. */
gboolean qs_work_cancelled(const QsWork *work, GError **error);
void qs_work_progress(const QsWork *work, double fraction);
/* As many as were asked for, or as a cap on the address space leaves room for. */
guint qs_work_threads(const QsWork *work);

/* For one step of a larger job: cancelled with it, but on one thread and with no progress. */
QsWork qs_work_step(const QsWork *work);

/* The same on all of the work's threads. */
QsWork qs_work_wide_step(const QsWork *work);

/* Calls task(i, data) for each i below count, on the work's threads, and waits for them all. Tasks
 * start in order; none starts after a cancel, which makes the call fail. */
gboolean qs_work_for_each(const QsWork *work, gsize count, void (*task)(gsize index, gpointer data),
                          gpointer data, GError **error);
