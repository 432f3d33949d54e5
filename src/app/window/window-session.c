// SPDX-License-Identifier: GPL-3.0-or-later
/* How the window starts and ends: the last state, its size, and closing. */
#include "config.h"

#include "app/window/window-private.h"

#include <glib/gi18n.h>

/* The window waits this long for a first plot, so that it need not open empty. */
#define PRESENT_WITHIN_MS 150
/* A restored state that has had its result on screen for this long does not crash. */
#define TRUST_AFTER_MS 500

static gboolean present(gpointer data)
{
    QS_WINDOW(data)->present_timer = 0;
    gtk_window_present(data);
    return G_SOURCE_REMOVE;
}

static gboolean trust(gpointer data)
{
    QsWindow *self = data;

    self->trust_timer = 0;
    self->trusted = TRUE;
    qs_session_trust(self->session);
    return G_SOURCE_REMOVE;
}

void qs_window_note_result(QsWindow *self)
{
    QsWorker *worker = qs_window_worker(self);
    const gboolean busy = qs_worker_get_state(worker) == QS_WORKER_BUSY;

    if (self->present_timer && (!busy || qs_worker_get_report(worker))) {
        g_source_remove(self->present_timer);
        present(self);
    }
    if (!busy && !self->trusted && !self->trust_timer)
        self->trust_timer = g_timeout_add(TRUST_AFTER_MS, trust, self);
}

static void report_unrestored(QsWindow *self, const GError *error)
{
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_BUSY)) {
        qs_window_toast(self, error->message, _("_Try Again"), "win.restore");
        adw_toast_set_timeout(self->toast, 0);
    } else {
        qs_window_alert(self, _("Could Not Restore Your Last Session"), error->message);
    }
}

static void on_restored(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(QsWindow) self = data;
    g_autoptr(GError) error = NULL;

    qs_session_restore_finish(QS_SESSION(session), result, &error);
    if (self->closed)
        return;
    qs_window_show_document(self, FALSE);
    qs_window_set_enabled(self, "restore", qs_session_has_set_aside(self->session));
    if (error)
        report_unrestored(self, error);
    if (!self->closing)
        qs_window_open_argument(self);
}

static void restore_set_aside(QsWindow *self, gpointer data)
{
    qs_session_restore_async(self->session, QS_STATE_SET_ASIDE, on_restored, g_object_ref(self));
}

static void restore(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    qs_window_confirm(data, (QsNextStep){restore_set_aside});
}

void qs_window_start(QsWindow *self, const char *state_folder)
{
    static const GActionEntry entries[] = {{"restore", restore}};

    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
    if (self->settings) {
        int width, height;

        g_settings_get(self->settings, "window-size", "(ii)", &width, &height);
        gtk_window_set_default_size(GTK_WINDOW(self), MAX(width, 1), MAX(height, 1));
        if (g_settings_get_boolean(self->settings, "window-maximized"))
            gtk_window_maximize(GTK_WINDOW(self));
    }
    self->session = qs_session_new(self->document, state_folder);
    qs_session_restore_async(self->session, QS_STATE_LAST, on_restored, g_object_ref(self));
    self->present_timer = g_timeout_add(PRESENT_WITHIN_MS, present, self);
}

static void destroy(QsWindow *self, gpointer data)
{
    int width, height;

    gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
    if (self->settings) {
        g_settings_set(self->settings, "window-size", "(ii)", width, height);
        g_settings_set_boolean(self->settings, "window-maximized",
                               gtk_window_is_maximized(GTK_WINDOW(self)));
    }
    self->closed = TRUE;
    g_clear_handle_id(&self->present_timer, g_source_remove);
    qs_window_stop_reading(self);
    qs_window_drop_workers(self);
    gtk_window_destroy(GTK_WINDOW(self));
}

static void on_flushed(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(QsWindow) self = data;
    const gboolean kept = qs_session_flush_finish(QS_SESSION(session), result);

    self->closing = FALSE;
    if (self->closed)
        return;
    if (kept)
        destroy(self, NULL);
    else
        qs_window_confirm(self, (QsNextStep){destroy});
}

static void flush_and_close(QsWindow *self)
{
    self->closing = TRUE;
    qs_session_flush_async(self->session, on_flushed, g_object_ref(self));
}

/* Changes that were discarded do not come back at the next start. */
static void close_as_saved(QsWindow *self, gpointer data)
{
    const QsProject *saved = qs_document_get_saved(self->document);

    if (qs_document_is_modified(self->document)) {
        g_autoptr(QsProject) project = saved ? qs_project_ref(saved) : qs_project_new();
        qs_document_replace(self->document, project,
                            saved ? qs_document_get_file(self->document) : NULL, NULL, FALSE);
    }
    flush_and_close(self);
}

/* Work that has no file is not lost by closing, since the next start restores it. */
gboolean qs_window_close_request(GtkWindow *window)
{
    QsWindow *self = QS_WINDOW(window);

    if (self->closing)
        return GDK_EVENT_STOP;
    qs_window_stop_reading(self);
    qs_window_commit_typing(self);
    if (qs_document_get_file(self->document) || self->saving)
        qs_window_confirm(self, (QsNextStep){close_as_saved});
    else
        flush_and_close(self);
    return GDK_EVENT_STOP;
}
