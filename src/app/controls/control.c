// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/controls/control.h"

#include "app/object.h"
#include "app/widgets/accessible.h"
#include "app/widgets/label.h"
#include "app/widgets/template.h"

#include <glib/gi18n.h>

typedef struct {
    GtkGrid *heading;
    GtkLabel *title, *hint, *error;

    const QsOption *option;
    QsEditFunc on_edit;
    gpointer data;

    QsControlState state;
    QsTrace *trace;
    QsRecovery *recovery;
    gboolean showing;
} QsControlPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(QsControl, qs_control, GTK_TYPE_BOX)

static void qs_control_finalize(GObject *object)
{
    QsControlPrivate *priv = qs_control_get_instance_private(QS_CONTROL(object));

    g_clear_pointer(&priv->state.value, g_variant_unref);
    g_clear_pointer(&priv->trace, qs_trace_unref);
    g_clear_pointer(&priv->recovery, qs_recovery_unref);
    G_OBJECT_CLASS(qs_control_parent_class)->finalize(object);
}

static void qs_control_class_init(QsControlClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = qs_control_finalize;
    QS_SET_TEMPLATE(class, "controls/control.ui");
    gtk_widget_class_bind_template_child_private(widget_class, QsControl, heading);
    gtk_widget_class_bind_template_child_private(widget_class, QsControl, title);
    gtk_widget_class_bind_template_child_private(widget_class, QsControl, hint);
    gtk_widget_class_bind_template_child_private(widget_class, QsControl, error);
}

static void qs_control_init(QsControl *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

QsControl *qs_control_new(GType kind, const QsOption *option, QsEditFunc on_edit, gpointer data)
{
    QsControl *self = g_object_new(kind, "name", option->key, NULL);
    QsControlPrivate *priv = qs_control_get_instance_private(self);

    priv->option = option;
    priv->on_edit = on_edit;
    priv->data = data;
    gtk_label_set_text(priv->title, _(option->label));
    qs_label_set_or_hide(priv->hint, option->hint ? _(option->hint) : NULL);
    QS_CONTROL_GET_CLASS(self)->set_up(self, option);
    return self;
}

/* Controls may hold controls, in boxes. */
static void clear_errors(GtkWidget *box)
{
    if (QS_IS_CONTROL(box))
        qs_control_set_error(QS_CONTROL(box), NULL);
    for (GtkWidget *child = gtk_widget_get_first_child(box); child;
         child = gtk_widget_get_next_sibling(child))
        if (GTK_IS_BOX(child) || GTK_IS_GRID(child))
            clear_errors(child);
}

void qs_control_show(QsControl *self, const QsControlState *state)
{
    QsControlPrivate *priv = qs_control_get_instance_private(self);
    const gboolean same_value =
        priv->state.value && g_variant_equal(priv->state.value, state->value);

    clear_errors(GTK_WIDGET(self));
    if (same_value && priv->state.mean_size == state->mean_size && priv->trace == state->trace &&
        priv->state.jobs_in_use == state->jobs_in_use &&
        priv->state.idle_parts == state->idle_parts && priv->recovery == state->recovery)
        return;

    g_autoptr(GVariant) old_value = priv->state.value;
    QS_SET_REF(qs_trace, &priv->trace, state->trace);
    QS_SET_REF(qs_recovery, &priv->recovery, state->recovery);
    priv->state = *state;
    g_variant_ref(state->value);
    qs_control_revert(self);
}

void qs_control_set_hint(QsControl *self, const char *hint)
{
    const QsControlPrivate *priv = qs_control_get_instance_private(self);

    qs_label_set_or_hide(priv->hint, hint);
}

void qs_control_revert(QsControl *self)
{
    QsControlPrivate *priv = qs_control_get_instance_private(self);
    const gboolean was_showing = priv->showing;

    priv->showing = TRUE;
    QS_CONTROL_GET_CLASS(self)->show(self, &priv->state);
    priv->showing = was_showing;
}

gboolean qs_control_is_showing(QsControl *self)
{
    const QsControlPrivate *priv = qs_control_get_instance_private(self);
    return priv->showing || !priv->state.value;
}

const QsOption *qs_control_get_option(QsControl *self)
{
    const QsControlPrivate *priv = qs_control_get_instance_private(self);
    return priv->option;
}

const QsControlState *qs_control_get_state(QsControl *self)
{
    const QsControlPrivate *priv = qs_control_get_instance_private(self);
    return &priv->state;
}

void qs_control_add_suffix(QsControl *self, GtkWidget *widget)
{
    const QsControlPrivate *priv = qs_control_get_instance_private(self);

    gtk_widget_set_valign(widget, GTK_ALIGN_CENTER);
    gtk_grid_attach_next_to(priv->heading, widget, NULL, GTK_POS_RIGHT, 1, 1);
}

void qs_control_add_body(QsControl *self, GtkWidget *widget)
{
    const QsControlPrivate *priv = qs_control_get_instance_private(self);

    gtk_widget_insert_before(widget, GTK_WIDGET(self), GTK_WIDGET(priv->error));
}

void qs_control_name(QsControl *self, GtkWidget *widget)
{
    const QsOption *option = qs_control_get_option(self);

    qs_accessible_name(widget, _(option->label));
    if (option->hint)
        qs_accessible_describe(widget, _(option->hint));
}

gboolean qs_control_offer(QsControl *self, GVariant *value, QsEdit edit)
{
    const QsControlPrivate *priv = qs_control_get_instance_private(self);
    g_autoptr(GVariant) held = g_variant_ref_sink(value);
    g_autoptr(GError) error = NULL;

    if (qs_control_is_showing(self))
        return TRUE;
    const gboolean accepted = priv->on_edit(self, held, edit, priv->data, &error);
    qs_control_set_error(self, error ? error->message : NULL);
    return accepted;
}

void qs_control_set_error(QsControl *self, const char *message)
{
    const QsControlPrivate *priv = qs_control_get_instance_private(self);

    qs_label_set_or_hide(priv->error, message);
}
