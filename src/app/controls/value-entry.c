// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/controls/value-entry.h"

#include "app/object.h"
#include "app/widgets/widget.h"

#define WIDTH_IN_CHARACTERS 7

struct _QsValueEntry {
    GtkEntry parent_instance;
    char *in_force;
};

G_DEFINE_FINAL_TYPE(QsValueEntry, qs_value_entry, GTK_TYPE_ENTRY)

static guint entered_signal;

static void set_invalid(QsValueEntry *self, gboolean invalid)
{
    if (invalid == gtk_widget_has_css_class(GTK_WIDGET(self), "error"))
        return;
    qs_widget_set_css_class(GTK_WIDGET(self), "error", invalid);
    gtk_accessible_update_state(
        GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_STATE_INVALID,
        invalid ? GTK_ACCESSIBLE_INVALID_TRUE : GTK_ACCESSIBLE_INVALID_FALSE, -1);
}

static gboolean is_edited(QsValueEntry *self)
{
    return !g_str_equal(gtk_editable_get_text(GTK_EDITABLE(self)), self->in_force);
}

static void revert(QsValueEntry *self)
{
    set_invalid(self, FALSE);
    if (is_edited(self))
        gtk_editable_set_text(GTK_EDITABLE(self), self->in_force);
}

static void offer(QsValueEntry *self)
{
    g_autofree char *text = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self)));
    gboolean accepted = TRUE;

    if (is_edited(self))
        g_signal_emit(self, entered_signal, 0, text, &accepted);
    if (accepted)
        revert(self);
    else
        set_invalid(self, TRUE);
}

/* A field that is not being edited always shows the value that the results are for. */
static void on_leave(QsValueEntry *self)
{
    offer(self);
    revert(self);
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    const gboolean edited = is_edited(QS_VALUE_ENTRY(widget));

    revert(QS_VALUE_ENTRY(widget));
    return edited;
}

static void qs_value_entry_finalize(GObject *object)
{
    g_free(QS_VALUE_ENTRY(object)->in_force);
    G_OBJECT_CLASS(qs_value_entry_parent_class)->finalize(object);
}

static void qs_value_entry_class_init(QsValueEntryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qs_value_entry_finalize;
    entered_signal = QS_NEW_SIGNAL(class, "entered", G_TYPE_BOOLEAN, 1, G_TYPE_STRING);
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, on_escape, NULL);
}

static void qs_value_entry_init(QsValueEntry *self)
{
    GtkEventController *focus = gtk_event_controller_focus_new();

    self->in_force = g_strdup("");
    g_object_set(self, "width-chars", WIDTH_IN_CHARACTERS, "max-width-chars", WIDTH_IN_CHARACTERS,
                 "xalign", 1.0, "enable-undo", FALSE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "numeric");
    g_signal_connect(self, "activate", G_CALLBACK(offer), NULL);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_leave), self);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
}

QsValueEntry *qs_value_entry_new(void)
{
    return g_object_new(QS_TYPE_VALUE_ENTRY, NULL);
}

void qs_value_entry_show(QsValueEntry *self, const char *text)
{
    const int length = (int)g_utf8_strlen(text, -1);

    g_free(self->in_force);
    self->in_force = g_strdup(text);
    gtk_editable_set_max_width_chars(GTK_EDITABLE(self), MAX(WIDTH_IN_CHARACTERS, length + 1));
    revert(self);
}
