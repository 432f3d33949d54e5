#include "config.h"

#include "app/session.h"

#include <glib/gi18n.h>

#define WRITE_DELAY_MS 500

struct _QsSession {
    GObject parent_instance;
    QsDocument *document;
    char *folder;

    QsState *stored; /* what is on disk, if that is known */
    gboolean restored, on_trial;
    gboolean unwritten, writing;
    guint timer;
    GQueue flushes; /* of GTask */
};

G_DEFINE_FINAL_TYPE(QsSession, qs_session, G_TYPE_OBJECT)

static void write_now(QsSession *self);

static QsState *capture(QsSession *self)
{
    QsState *state = g_new0(QsState, 1);
    GFile *file = qs_document_get_file(self->document);

    state->project = qs_project_ref(qs_document_get_project(self->document));
    state->uri = file ? g_file_get_uri(file) : NULL;
    state->name = g_strdup(qs_document_get_name(self->document));
    state->modified = qs_document_is_modified(self->document);
    if (self->stored &&
        qs_project_whole_trace(self->stored->project) == qs_project_whole_trace(state->project))
        state->trace_file = g_strdup(self->stored->trace_file);
    return state;
}

static void write_in_thread(GTask *task, gpointer source, gpointer state, GCancellable *cancellable)
{
    GError *error = NULL;

    if (qs_state_write(QS_SESSION(source)->folder, state, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void finish_flushes(QsSession *self, const GError *error)
{
    GQueue flushes = self->flushes;

    g_queue_init(&self->flushes);
    while (!g_queue_is_empty(&flushes)) {
        g_autoptr(GTask) task = g_queue_pop_head(&flushes);
        if (error)
            g_task_return_error(task, g_error_copy(error));
        else
            g_task_return_boolean(task, TRUE);
    }
}

static gboolean on_timer(gpointer data)
{
    QS_SESSION(data)->timer = 0;
    write_now(data);
    return G_SOURCE_REMOVE;
}

static void write_soon(QsSession *self)
{
    self->unwritten = TRUE;
    if (self->restored && !self->timer)
        self->timer = g_timeout_add(WRITE_DELAY_MS, on_timer, self);
}

static void on_written(GObject *source, GAsyncResult *result, gpointer state)
{
    QsSession *self = QS_SESSION(source);
    g_autoptr(GError) error = NULL;

    g_task_propagate_boolean(G_TASK(result), &error);
    g_clear_pointer(&self->stored, qs_state_free);
    self->stored = state;
    self->writing = FALSE;
    if (self->unwritten && (!self->timer || !g_queue_is_empty(&self->flushes))) {
        write_now(self);
        return;
    }
    /* The next flush tries again, and reports the failure. */
    self->unwritten |= error != NULL;
    finish_flushes(self, error);
}

static void write_now(QsSession *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    if (self->writing)
        return;

    QsState *state = capture(self);
    g_autoptr(GTask) task = g_task_new(self, NULL, on_written, state);
    self->unwritten = FALSE;
    self->writing = TRUE;
    g_task_set_task_data(task, state, NULL);
    g_task_run_in_thread(task, write_in_thread);
}

static void end_trial_in_thread(GTask *task, gpointer source, gpointer data,
                                GCancellable *cancellable)
{
    qs_state_end_trial(QS_SESSION(source)->folder);
    g_task_return_boolean(task, TRUE);
}

static void end_trial(QsSession *self, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, data);

    self->on_trial = FALSE;
    g_task_run_in_thread(task, end_trial_in_thread);
}

void qs_session_trust(QsSession *self)
{
    if (self->on_trial)
        end_trial(self, NULL, NULL);
}

static void continue_flush(GObject *source, GAsyncResult *result, gpointer flush)
{
    QsSession *self = QS_SESSION(source);

    g_queue_push_tail(&self->flushes, flush);
    if (self->restored && (self->unwritten || self->writing))
        write_now(self);
    else
        finish_flushes(self, NULL);
}

void qs_session_flush_async(QsSession *self, GAsyncReadyCallback callback, gpointer data)
{
    end_trial(self, continue_flush, g_task_new(self, NULL, callback, data));
}

gboolean qs_session_flush_finish(QsSession *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

static void read_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const char *folder = QS_SESSION(source)->folder;
    const QsStateSlot slot = GPOINTER_TO_UINT(data);
    GError *error = NULL;

    if (slot == QS_STATE_LAST && !qs_state_begin_trial(folder)) {
        g_task_return_new_error(task, G_IO_ERROR, G_IO_ERROR_BUSY, "%s",
                                _("Queuescope closed unexpectedly while restoring your work."));
        return;
    }

    QsState *state = qs_state_read(folder, slot, &error);
    if (error && slot == QS_STATE_LAST)
        qs_state_set_aside(folder);
    if (error)
        g_task_return_error(task, error);
    else
        g_task_return_pointer(task, state, (GDestroyNotify)qs_state_free);
}

static void on_read(GObject *source, GAsyncResult *result, gpointer data)
{
    QsSession *self = QS_SESSION(source);
    g_autoptr(GTask) task = data;
    GError *error = NULL;
    QsState *state = g_task_propagate_pointer(G_TASK(result), &error);

    if (state) {
        g_autoptr(GFile) file = state->uri ? g_file_new_for_uri(state->uri) : NULL;

        g_clear_pointer(&self->stored, qs_state_free);
        self->stored = state;
        qs_document_replace(self->document, state->project, file, state->name, state->modified);
    }
    if (!self->restored) {
        self->restored = self->on_trial = TRUE;
        self->unwritten = FALSE;
    }
    if (error)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
}

void qs_session_restore_async(QsSession *self, QsStateSlot slot, GAsyncReadyCallback callback,
                              gpointer data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, on_read, g_task_new(self, NULL, callback, data));

    g_task_set_task_data(task, GUINT_TO_POINTER(slot), NULL);
    g_task_run_in_thread(task, read_in_thread);
}

gboolean qs_session_restore_finish(QsSession *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

/* The last reference can go on a task's thread, so the owner disposes of a session itself. */
static void qs_session_dispose(GObject *object)
{
    QsSession *self = QS_SESSION(object);

    self->restored = FALSE;
    g_clear_handle_id(&self->timer, g_source_remove);
    G_OBJECT_CLASS(qs_session_parent_class)->dispose(object);
}

static void qs_session_finalize(GObject *object)
{
    QsSession *self = QS_SESSION(object);

    g_clear_pointer(&self->stored, qs_state_free);
    g_object_unref(self->document);
    g_free(self->folder);
    G_OBJECT_CLASS(qs_session_parent_class)->finalize(object);
}

static void qs_session_class_init(QsSessionClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qs_session_dispose;
    G_OBJECT_CLASS(class)->finalize = qs_session_finalize;
}

static void qs_session_init(QsSession *self)
{
}

QsSession *qs_session_new(QsDocument *document, const char *folder)
{
    QsSession *self = g_object_new(QS_TYPE_SESSION, NULL);

    self->document = g_object_ref(document);
    self->folder = g_strdup(folder);
    g_signal_connect_object(document, "changed", G_CALLBACK(write_soon), self, G_CONNECT_SWAPPED);
    return self;
}
