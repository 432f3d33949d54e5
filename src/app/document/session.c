// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/document/session.h"

#include <glib/gi18n.h>
#include <unistd.h>

#define WRITE_DELAY_MS 500

struct _QsSession {
    GObject parent_instance;
    QsDocument *document;
    char *folder;

    QsState *stored;      /* what is on disk, if that is known */
    int claim;            /* a descriptor, or -1 */
    gboolean owns_folder; /* FALSE until the first read, and in a second window */
    gboolean restored, on_trial;
    gboolean has_set_aside, took_set_aside;
    gboolean unwritten, writing;
    guint timer;
    GQueue flushes; /* of GTask */
};

typedef struct {
    QsStateSlot slot;
    int claim;
    gboolean owns_folder, has_set_aside;
} Reading;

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
    state->replaces_set_aside = self->took_set_aside;
    if (self->stored &&
        qs_project_whole_trace(self->stored->project) == qs_project_whole_trace(state->project))
        state->trace_file = g_strdup(self->stored->trace_file);
    if (self->stored && qs_project_kept(self->stored->project) == qs_project_kept(state->project))
        state->result_file = g_strdup(self->stored->result_file);
    return state;
}

static void write_in_thread(GTask *task, gpointer source, gpointer state, GCancellable *cancellable)
{
    g_task_return_boolean(task, qs_state_write(QS_SESSION(source)->folder, state, NULL));
}

static void finish_flushes(QsSession *self, gboolean kept)
{
    GQueue flushes = self->flushes;

    g_queue_init(&self->flushes);
    while (!g_queue_is_empty(&flushes)) {
        g_autoptr(GTask) task = g_queue_pop_head(&flushes);
        g_task_return_boolean(task, kept);
    }
}

static void on_timer(gpointer data)
{
    QS_SESSION(data)->timer = 0;
    write_now(data);
}

static void write_soon(QsSession *self)
{
    self->unwritten = TRUE;
    if (self->owns_folder && !self->timer)
        self->timer = g_timeout_add_once(WRITE_DELAY_MS, on_timer, self);
}

static void on_written(GObject *source, GAsyncResult *result, gpointer state)
{
    QsSession *self = QS_SESSION(source);
    const gboolean written = g_task_propagate_boolean(G_TASK(result), NULL);

    g_clear_pointer(&self->stored, qs_state_free);
    self->stored = state;
    self->writing = FALSE;
    if (self->unwritten && (!self->timer || !g_queue_is_empty(&self->flushes))) {
        write_now(self);
        return;
    }
    /* The next flush tries again, and reports the failure. */
    self->unwritten |= !written;
    finish_flushes(self, written);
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

static void end_trial(QsSession *self, GAsyncReadyCallback callback)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, NULL);

    self->on_trial = FALSE;
    g_task_run_in_thread(task, end_trial_in_thread);
}

void qs_session_trust(QsSession *self)
{
    if (self->on_trial)
        end_trial(self, NULL);
}

static void continue_flush(GObject *source, GAsyncResult *result, gpointer data)
{
    QsSession *self = QS_SESSION(source);

    if (self->owns_folder && (self->unwritten || self->writing))
        write_now(self);
    else
        finish_flushes(self, self->owns_folder);
}

/* Until the first read has ended, its trial may be yet to begin. */
static void begin_flush(QsSession *self)
{
    if (!self->restored || g_queue_is_empty(&self->flushes))
        return;
    if (self->owns_folder)
        end_trial(self, continue_flush);
    else
        finish_flushes(self, FALSE);
}

void qs_session_flush_async(QsSession *self, GAsyncReadyCallback callback, gpointer data)
{
    g_queue_push_tail(&self->flushes, g_task_new(self, NULL, callback, data));
    begin_flush(self);
}

gboolean qs_session_flush_finish(QsSession *self, GAsyncResult *result)
{
    return g_task_propagate_boolean(G_TASK(result), NULL);
}

static QsState *read_last(const char *folder, GError **error)
{
    if (!qs_state_begin_trial(folder)) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_BUSY,
                            _("Queuescope closed unexpectedly while restoring your work."));
        return NULL;
    }

    QsState *state = qs_state_read(folder, QS_STATE_LAST, error);
    if (!state)
        qs_state_set_aside(folder);
    return state;
}

static void read_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const char *folder = QS_SESSION(source)->folder;
    Reading *reading = data;
    QsState *state = NULL;
    GError *error = NULL;

    if (reading->slot == QS_STATE_SET_ASIDE) {
        state = qs_state_read(folder, reading->slot, &error);
    } else if (qs_state_claim(folder, &reading->claim)) {
        reading->owns_folder = TRUE;
        state = read_last(folder, &error);
        reading->has_set_aside = qs_state_exists(folder, QS_STATE_SET_ASIDE);
    }
    if (error)
        g_task_return_error(task, error);
    else
        g_task_return_pointer(task, state, (GDestroyNotify)qs_state_free);
}

static void on_read(GObject *source, GAsyncResult *result, gpointer data)
{
    QsSession *self = QS_SESSION(source);
    const Reading *reading = g_task_get_task_data(G_TASK(result));
    g_autoptr(GTask) task = data;
    GError *error = NULL;
    QsState *state = g_task_propagate_pointer(G_TASK(result), &error);

    if (state) {
        g_autoptr(GFile) file = state->uri ? g_file_new_for_uri(state->uri) : NULL;

        g_clear_pointer(&self->stored, qs_state_free);
        self->stored = state;
        self->took_set_aside = reading->slot == QS_STATE_SET_ASIDE;
        qs_document_replace(self->document, state->project, file, state->name, state->modified);
    }
    if (reading->slot == QS_STATE_LAST) {
        self->claim = reading->claim;
        self->owns_folder = self->on_trial = reading->owns_folder;
        self->has_set_aside = reading->has_set_aside;
        self->restored = TRUE;
        self->unwritten = FALSE;
        begin_flush(self);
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
    Reading *reading = g_new0(Reading, 1);

    reading->slot = slot;
    g_task_set_task_data(task, reading, g_free);
    g_task_run_in_thread(task, read_in_thread);
}

gboolean qs_session_restore_finish(QsSession *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

gboolean qs_session_has_set_aside(QsSession *self)
{
    return self->has_set_aside && !self->took_set_aside;
}

/* The last reference can go on a task's thread, so the owner disposes of a session itself. */
static void qs_session_dispose(GObject *object)
{
    QsSession *self = QS_SESSION(object);

    self->owns_folder = FALSE;
    if (self->claim >= 0)
        close(self->claim);
    self->claim = -1;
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
    self->claim = -1;
}

QsSession *qs_session_new(QsDocument *document, const char *folder)
{
    QsSession *self = g_object_new(QS_TYPE_SESSION, NULL);

    self->document = g_object_ref(document);
    self->folder = g_strdup(folder);
    g_signal_connect_object(document, "changed", G_CALLBACK(write_soon), self, G_CONNECT_SWAPPED);
    return self;
}
