// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/status-view.h"

#include "app/widgets/label.h"
#include "app/widgets/template.h"
#include "app/widgets/widget.h"

#include <glib/gi18n.h>

#define TICK_MS 100
#define QUIET_TICKS 4

struct _QsStatusView {
    GtkBox parent_instance;
    GtkLabel *message;
    GtkProgressBar *progress;
    GtkButton *button;

    QsWorker *worker;
    QsImportView *reader;
    guint timer, ticks;
};

G_DEFINE_FINAL_TYPE(QsStatusView, qs_status_view, GTK_TYPE_BOX)

static gboolean is_busy(QsStatusView *self)
{
    return self->reader || qs_worker_get_state(self->worker) == QS_WORKER_BUSY;
}

static const char *idle_message(QsStatusView *self)
{
    const gboolean has_report = qs_worker_get_report(self->worker) != NULL;

    switch (qs_worker_get_state(self->worker)) {
    case QS_WORKER_WAITING:
        return has_report ? _("The settings have changed") : NULL;
    case QS_WORKER_STOPPED:
        return qs_worker_is_current(self->worker) ? _("Stopped: incomplete") : _("Stopped");
    default:
        return NULL;
    }
}

/* One button does both jobs, so that it keeps the focus. */
static void show_button(QsStatusView *self, gboolean stops)
{
    const char *action = stops ? "win.stop" : "win.run";

    if (g_strcmp0(action, gtk_actionable_get_action_name(GTK_ACTIONABLE(self->button))) == 0)
        return;
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->button), action);
    gtk_button_set_label(self->button, stops ? _("_Stop") : _("_Run"));
    qs_widget_set_css_class(GTK_WIDGET(self->button), "suggested-action", !stops);
}

static void refresh(QsStatusView *self)
{
    const gboolean waits_for_run = qs_worker_waits_for_run(self->worker);
    const gboolean running = waits_for_run && self->ticks > 0;
    const gboolean working = is_busy(self) && (running || self->ticks >= QUIET_TICKS);
    const char *message = !working       ? idle_message(self)
                          : self->reader ? _("Reading the trace…")
                                         : _("Computing…");

    qs_label_set_or_hide(self->message, message);
    gtk_widget_set_visible(GTK_WIDGET(self->progress), working);
    show_button(self, working);
    gtk_widget_set_visible(GTK_WIDGET(self->button), waits_for_run || message);
}

static gboolean on_tick(gpointer data)
{
    QsStatusView *self = data;
    const double fraction = self->reader ? qs_import_view_get_progress(self->reader)
                                         : qs_worker_get_progress(self->worker);

    if (fraction >= 0)
        gtk_progress_bar_set_fraction(self->progress, fraction);
    else if (gtk_widget_get_visible(GTK_WIDGET(self->progress)))
        gtk_progress_bar_pulse(self->progress);
    self->ticks++;
    refresh(self);
    return G_SOURCE_CONTINUE;
}

void qs_status_view_show(QsStatusView *self, QsWorker *worker, QsImportView *reader)
{
    g_set_object(&self->worker, worker);
    g_set_object(&self->reader, reader);

    if (!is_busy(self)) {
        g_clear_handle_id(&self->timer, g_source_remove);
        self->ticks = 0;
    } else if (!self->timer) {
        self->timer = g_timeout_add(TICK_MS, on_tick, self);
    }
    refresh(self);
}

static void qs_status_view_dispose(GObject *object)
{
    QsStatusView *self = QS_STATUS_VIEW(object);

    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_object(&self->worker);
    g_clear_object(&self->reader);
    G_OBJECT_CLASS(qs_status_view_parent_class)->dispose(object);
}

static void qs_status_view_class_init(QsStatusViewClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qs_status_view_dispose;
    QS_SET_TEMPLATE(class, "window/status-view.ui");
    QS_BIND_CHILDREN(class, QsStatusView, message, progress, button);
}

static void qs_status_view_init(QsStatusView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
