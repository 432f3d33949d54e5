// SPDX-License-Identifier: GPL-3.0-or-later
#include "model/work.h"

#include <stdatomic.h>
#include <sys/resource.h>

/* A thread's stack and its malloc arena reserve 72 MB, and as much again while the arena is made.
 */
#define ADDRESS_SPACE_PER_THREAD (256 << 20)

typedef struct {
    const QsWork *work;
    void (*task)(gsize index, gpointer data);
    gpointer data;
    gsize count;
    atomic_size_t next;
} TaskQueue;

gboolean qs_work_cancelled(const QsWork *work, GError **error)
{
    return work && g_cancellable_set_error_if_cancelled(work->cancellable, error);
}

void qs_work_progress(const QsWork *work, double fraction)
{
    if (work && work->progress)
        work->progress(CLAMP(fraction, 0.0, 1.0), work->progress_data);
}

guint qs_work_threads(const QsWork *work)
{
    if (!work)
        return 1;
    const guint wanted = work->threads > 0 ? work->threads : g_get_num_processors();
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return wanted;
    return (guint)CLAMP(limit.rlim_cur / ADDRESS_SPACE_PER_THREAD, 1, wanted);
}

QsWork qs_work_step(const QsWork *work)
{
    return (QsWork){.cancellable = work ? work->cancellable : NULL, .threads = 1};
}

QsWork qs_work_wide_step(const QsWork *work)
{
    QsWork step = qs_work_step(work);
    step.threads = qs_work_threads(work);
    return step;
}

static gpointer drain(gpointer data)
{
    TaskQueue *queue = data;
    while (!qs_work_cancelled(queue->work, NULL)) {
        const gsize index = atomic_fetch_add(&queue->next, 1);
        if (index >= queue->count)
            break;
        queue->task(index, queue->data);
    }
    return NULL;
}

gboolean qs_work_for_each(const QsWork *work, gsize count, void (*task)(gsize index, gpointer data),
                          gpointer data, GError **error)
{
    TaskQueue queue = {.work = work, .task = task, .data = data, .count = count};
    const gsize threads = MIN(qs_work_threads(work), count);
    g_autoptr(GPtrArray) helpers = g_ptr_array_new();

    /* The calling thread works too, so a thread that cannot be started only costs time. */
    for (gsize i = 1; i < threads; i++) {
        GThread *helper = g_thread_try_new("qs-work", drain, &queue, NULL);
        if (helper)
            g_ptr_array_add(helpers, helper);
    }
    drain(&queue);
    for (guint i = 0; i < helpers->len; i++)
        g_thread_join(helpers->pdata[i]);
    return !qs_work_cancelled(work, error);
}
