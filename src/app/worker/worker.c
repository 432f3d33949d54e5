// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/worker/worker.h"

#include "app/object.h"
#include "app/worker/job.h"

/* A drag that rests for this long has its newest value worked on at once. */
#define REST_MS 250
/* Cancelled jobs take a moment to end. No job starts while this many are still ending. */
#define MAX_ENDING 2

struct _QsWorker {
    GObject parent_instance;
    QsStudyFunc run;
    gboolean waits_for_run;

    QsQuestion wanted, answered;
    QsReport *report;
    QsReport *numbers; /* the report that lends its numbers to the next job */
    QsWorkerState state;
    char *failure;

    QsJob *job;
    QsJob *restyling; /* presents the job's last draft anew, since its next may be far off */
    gboolean job_has_reported;
    gboolean queued; /* the wanted question has no job yet */
    guint n_ending;
    guint rest_timer;
};

G_DEFINE_FINAL_TYPE(QsWorker, qs_worker, G_TYPE_OBJECT)

static guint changed_signal;

static void start_queued(QsWorker *self);

static void announce(QsWorker *self, QsWorkerState state)
{
    self->state = state;
    g_signal_emit(self, changed_signal, 0);
}

static void cancel_restyling(QsWorker *self)
{
    g_clear_pointer(&self->restyling, qs_job_cancel);
}

static void cancel_job(QsWorker *self)
{
    cancel_restyling(self);
    g_clear_handle_id(&self->rest_timer, g_source_remove);
    if (self->job) {
        qs_job_cancel(g_steal_pointer(&self->job));
        self->n_ending++;
    }
}

static void give_way(QsWorker *self)
{
    cancel_job(self);
    start_queued(self);
}

static void on_report(const QsReport *report, const QsQuestion *question, gpointer owner)
{
    QsWorker *self = owner;

    QS_SET_REF(qs_report, &self->report, report);
    /* A stopped run has nothing but its draft; any other study can compute its numbers again. */
    if (!report->draft || self->waits_for_run)
        QS_SET_REF(qs_report, &self->numbers, report);
    qs_question_set(&self->answered, question->project, question->zoom);
    self->job_has_reported = TRUE;
    if (qs_question_equal(question, &self->wanted))
        cancel_restyling(self);
    if (self->queued)
        give_way(self);
    announce(self, QS_WORKER_BUSY);
}

static void on_finished(QsJob *job, const GError *error, gpointer owner)
{
    QsWorker *self = owner;

    if (job != self->job) {
        self->n_ending--;
        start_queued(self);
        return;
    }

    self->job = NULL;
    cancel_restyling(self);
    /* A redirect can come too late for the last report. */
    if (!error && !qs_question_equal(&self->answered, &self->wanted))
        self->queued = TRUE;
    if (self->queued) {
        give_way(self);
    } else if (error) {
        g_free(self->failure);
        self->failure = g_strdup(error->message);
        announce(self, QS_WORKER_FAILED);
    } else {
        announce(self, self->report->draft ? QS_WORKER_STOPPED : QS_WORKER_DONE);
    }
}

static void start_queued(QsWorker *self)
{
    static const QsJobCallbacks callbacks = {on_report, on_finished};

    if (!self->queued || self->job || self->n_ending >= MAX_ENDING)
        return;
    self->queued = FALSE;
    self->job_has_reported = FALSE;
    self->job = qs_job_start(self->run, &self->wanted, self->numbers, &callbacks, G_OBJECT(self));
}

static void on_rest(gpointer data)
{
    QsWorker *self = data;

    self->rest_timer = 0;
    give_way(self);
}

static gboolean numbers_hold(QsWorker *self)
{
    return self->numbers && qs_report_holds_for(self->numbers, self->wanted.project);
}

static void on_restyled(const QsReport *report, const QsQuestion *question, gpointer owner)
{
    QsWorker *self = owner;

    QS_SET_REF(qs_report, &self->report, report);
    qs_question_set(&self->answered, question->project, question->zoom);
    announce(self, QS_WORKER_BUSY);
}

static void on_restyling_finished(QsJob *job, const GError *error, gpointer owner)
{
    if (job == QS_WORKER(owner)->restyling)
        QS_WORKER(owner)->restyling = NULL;
}

static void redirect_job(QsWorker *self)
{
    static const QsJobCallbacks callbacks = {on_restyled, on_restyling_finished};

    qs_job_redirect(self->job, &self->wanted);
    cancel_restyling(self);
    if (numbers_hold(self))
        self->restyling =
            qs_job_start(self->run, &self->wanted, self->numbers, &callbacks, G_OBJECT(self));
}

static void request_without_run(QsWorker *self)
{
    if (!numbers_hold(self)) {
        self->queued = FALSE;
        cancel_job(self);
        announce(self, QS_WORKER_WAITING);
        return;
    }
    if (self->job) {
        redirect_job(self);
    } else {
        self->queued = TRUE;
        start_queued(self);
    }
    announce(self, QS_WORKER_BUSY);
}

void qs_worker_request(QsWorker *self, const QsProject *project, QsRange zoom, gboolean dragging)
{
    const QsQuestion old = self->wanted;
    g_autoptr(QsProject) old_project = g_steal_pointer(&self->wanted.project);

    qs_question_set(&self->wanted, project, zoom);
    if (qs_question_equal(&old, &self->wanted))
        return;

    if (self->waits_for_run) {
        /* Zooming must not end a run that has yet to report. */
        if (self->job && qs_project_equal(old_project, project))
            redirect_job(self);
        else
            request_without_run(self);
        return;
    }

    self->queued = TRUE;
    if (dragging && self->job && !self->job_has_reported) {
        g_clear_handle_id(&self->rest_timer, g_source_remove);
        self->rest_timer = g_timeout_add_once(REST_MS, on_rest, self);
    } else {
        give_way(self);
    }
    announce(self, QS_WORKER_BUSY);
}

void qs_worker_run(QsWorker *self)
{
    g_return_if_fail(self->wanted.project);

    if (self->waits_for_run)
        g_clear_pointer(&self->numbers, qs_report_unref);
    self->queued = TRUE;
    give_way(self);
    announce(self, QS_WORKER_BUSY);
}

void qs_worker_stop(QsWorker *self)
{
    if (self->state != QS_WORKER_BUSY)
        return;
    self->queued = FALSE;
    cancel_job(self);
    announce(self, QS_WORKER_STOPPED);
}

void qs_worker_set_waits_for_run(QsWorker *self, gboolean waits_for_run)
{
    self->waits_for_run = waits_for_run;
}

gboolean qs_worker_waits_for_run(QsWorker *self)
{
    return self->waits_for_run;
}

QsWorkerState qs_worker_get_state(QsWorker *self)
{
    return self->state;
}

double qs_worker_get_progress(QsWorker *self)
{
    return self->job ? qs_job_progress(self->job) : -1;
}

const char *qs_worker_get_failure(QsWorker *self)
{
    return self->state == QS_WORKER_FAILED ? self->failure : NULL;
}

const QsReport *qs_worker_get_report(QsWorker *self)
{
    return self->report;
}

const QsProject *qs_worker_get_answered(QsWorker *self)
{
    return self->answered.project;
}

gboolean qs_worker_is_current(QsWorker *self)
{
    return self->report && qs_project_equal(self->answered.project, self->wanted.project);
}

static void qs_worker_finalize(GObject *object)
{
    QsWorker *self = QS_WORKER(object);

    g_clear_handle_id(&self->rest_timer, g_source_remove);
    qs_question_clear(&self->wanted);
    qs_question_clear(&self->answered);
    g_clear_pointer(&self->report, qs_report_unref);
    g_clear_pointer(&self->numbers, qs_report_unref);
    g_free(self->failure);
    G_OBJECT_CLASS(qs_worker_parent_class)->finalize(object);
}

static void qs_worker_class_init(QsWorkerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qs_worker_finalize;
    changed_signal = QS_NEW_SIGNAL(class, "changed", G_TYPE_NONE, 0);
}

static void qs_worker_init(QsWorker *self)
{
    self->state = QS_WORKER_WAITING;
}

QsWorker *qs_worker_new(QsStudyFunc run, gboolean waits_for_run)
{
    QsWorker *self = g_object_new(QS_TYPE_WORKER, NULL);

    self->run = run;
    self->waits_for_run = waits_for_run;
    return self;
}
