// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/worker/job.h"

#include "app/object.h"

#include <stdatomic.h>
#include <sys/resource.h>

#define WORKER_NICENESS 10

struct QsJob {
    QsStudyFunc run;
    QsQuestion question;
    QsReport *previous;
    GCancellable *cancellable;
    const QsJobCallbacks *callbacks;
    GObject *owner;
    _Atomic double progress;

    GMutex lock; /* guards the rest */
    QsQuestion redirected;
    QsReport *report; /* not yet delivered */
    QsQuestion answered;
    GError *error;
    gboolean finished;
    gboolean delivery_pending;
};

void qs_question_set(QsQuestion *question, const QsProject *project, QsRange zoom)
{
    QS_SET_REF(qs_project, &question->project, project);
    question->zoom = zoom;
}

void qs_question_clear(QsQuestion *question)
{
    g_clear_pointer(&question->project, qs_project_unref);
}

gboolean qs_question_equal(const QsQuestion *a, const QsQuestion *b)
{
    return a->project && b->project && qs_range_equal(a->zoom, b->zoom) &&
           qs_project_equal(a->project, b->project);
}

static void job_free(QsJob *job)
{
    qs_question_clear(&job->question);
    qs_question_clear(&job->redirected);
    qs_question_clear(&job->answered);
    g_clear_pointer(&job->previous, qs_report_unref);
    g_clear_error(&job->error);
    g_object_unref(job->cancellable);
    g_object_unref(job->owner);
    g_mutex_clear(&job->lock);
    g_free(job);
}

static gboolean deliver(gpointer data)
{
    QsJob *job = data;

    g_mutex_lock(&job->lock);
    g_autoptr(QsReport) report = g_steal_pointer(&job->report);
    g_autoptr(QsProject) project = g_steal_pointer(&job->answered.project);
    const QsQuestion answered = {project, job->answered.zoom};
    const gboolean finished = job->finished;
    job->delivery_pending = FALSE;
    g_mutex_unlock(&job->lock);

    if (report && !g_cancellable_is_cancelled(job->cancellable))
        job->callbacks->report(report, &answered, job->owner);
    if (finished) {
        const gboolean cancelled = g_cancellable_is_cancelled(job->cancellable);
        job->callbacks->finished(job, cancelled ? NULL : job->error, job->owner);
        job_free(job);
    }
    return G_SOURCE_REMOVE;
}

/* Presents the report's numbers again if the job has been redirected. */
static QsReport *redirect(QsJob *job, const QsReport *report, QsQuestion *answered)
{
    g_mutex_lock(&job->lock);
    const QsQuestion *wanted = job->redirected.project ? &job->redirected : &job->question;
    const gboolean redirected = wanted != &job->question;
    qs_question_set(answered, wanted->project, wanted->zoom);
    g_mutex_unlock(&job->lock);

    if (redirected && qs_report_holds_for(report, answered->project)) {
        const QsWork work = {.cancellable = job->cancellable};
        QsReport *again =
            job->run(answered->project, answered->zoom, report, &work, NULL, NULL, NULL);
        if (again)
            return again;
    }
    qs_question_set(answered, job->question.project, job->question.zoom);
    return qs_report_ref(report);
}

/* A report replaces one that is still waiting, so at most one delivery is pending. After the last
 * post the job belongs to the main thread. */
static void post(QsJob *job, const QsReport *report, gboolean last)
{
    QsQuestion answered = {0};
    QsReport *fresh = report ? redirect(job, report, &answered) : NULL;

    g_mutex_lock(&job->lock);
    if (fresh) {
        g_clear_pointer(&job->report, qs_report_unref);
        qs_question_clear(&job->answered);
        job->report = fresh;
        job->answered = answered;
    }
    job->finished = last;
    const gboolean wake = !job->delivery_pending;
    job->delivery_pending = TRUE;
    g_mutex_unlock(&job->lock);

    /* Ahead of drawing, or a window that is always redrawing would never get its answer. */
    if (wake)
        g_idle_add_full(G_PRIORITY_HIGH_IDLE, deliver, job, NULL);
}

static void on_draft(const QsReport *draft, gpointer data)
{
    post(data, draft, FALSE);
}

static void on_progress(double fraction, gpointer data)
{
    atomic_store(&((QsJob *)data)->progress, fraction);
}

/* A study uses every core, so the main thread would otherwise wait its turn for one. On Linux this
 * affects only the calling thread and those that it starts. */
static void give_way_to_the_window(void)
{
#ifdef __linux__
    setpriority(PRIO_PROCESS, 0, WORKER_NICENESS);
#endif
}

static void run_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    QsJob *job = data;
    give_way_to_the_window();
    const QsWork work = {job->cancellable, 0, on_progress, job};
    g_autoptr(QsReport) report = job->run(job->question.project, job->question.zoom, job->previous,
                                          &work, on_draft, job, &job->error);
    post(job, report, TRUE);
    g_task_return_boolean(task, TRUE);
}

QsJob *qs_job_start(QsStudyFunc run, const QsQuestion *question, const QsReport *previous,
                    const QsJobCallbacks *callbacks, GObject *owner)
{
    QsJob *job = g_new0(QsJob, 1);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, NULL, NULL);

    job->run = run;
    qs_question_set(&job->question, question->project, question->zoom);
    job->previous = previous ? qs_report_ref(previous) : NULL;
    job->cancellable = g_cancellable_new();
    job->callbacks = callbacks;
    job->owner = g_object_ref(owner);
    g_mutex_init(&job->lock);
    atomic_store(&job->progress, -1);

    g_task_set_task_data(task, job, NULL);
    g_task_run_in_thread(task, run_in_thread);
    return job;
}

void qs_job_cancel(QsJob *job)
{
    g_cancellable_cancel(job->cancellable);
}

void qs_job_redirect(QsJob *job, const QsQuestion *question)
{
    g_mutex_lock(&job->lock);
    qs_question_set(&job->redirected, question->project, question->zoom);
    g_mutex_unlock(&job->lock);
}

double qs_job_progress(QsJob *job)
{
    return atomic_load(&job->progress);
}
