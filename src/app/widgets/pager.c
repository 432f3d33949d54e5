// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/widgets/pager.h"

#include "app/object.h"
#include "app/widgets/template.h"

#include <glib/gi18n.h>

struct _QsPager {
    GtkBox parent_instance;
    GtkWidget *previous, *next;
    GtkLabel *position;
    guint page_length, count, first;
};

G_DEFINE_FINAL_TYPE(QsPager, qs_pager, GTK_TYPE_BOX)

static guint turned_signal;

static void on_clicked(QsPager *self, GtkWidget *button)
{
    qs_pager_reveal(self, button == self->next ? self->first + self->page_length
                                               : self->first - self->page_length);
    g_signal_emit(self, turned_signal, 0);
}

static void qs_pager_class_init(QsPagerClass *class)
{
    turned_signal = QS_NEW_SIGNAL(class, "turned", G_TYPE_NONE, 0);
    QS_SET_TEMPLATE(class, "widgets/pager.ui");
    QS_BIND_CHILDREN(class, QsPager, previous, next, position);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), on_clicked);
}

static void qs_pager_init(QsPager *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

QsPager *qs_pager_new(guint page_length)
{
    QsPager *self = g_object_new(QS_TYPE_PAGER, NULL);

    self->page_length = page_length;
    return self;
}

void qs_pager_set_count(QsPager *self, guint count)
{
    if (count == self->count)
        return;
    self->count = count;
    qs_pager_reveal(self, self->first);
}

void qs_pager_reveal(QsPager *self, guint item)
{
    item = MIN(item, MAX(self->count, 1) - 1);
    self->first = item - item % self->page_length;

    const guint end = self->first + qs_pager_length(self);
    /* Translators: the rows on show, as in "11–20 of 1000". */
    g_autofree char *text = g_strdup_printf(_("%u–%u of %u"), self->first + 1, end, self->count);
    gtk_label_set_text(self->position, text);
    gtk_widget_set_sensitive(self->previous, self->first > 0);
    gtk_widget_set_sensitive(self->next, end < self->count);
    gtk_widget_set_visible(GTK_WIDGET(self), self->count > self->page_length);
}

guint qs_pager_first(QsPager *self)
{
    return self->first;
}

guint qs_pager_length(QsPager *self)
{
    return MIN(self->page_length, self->count - self->first);
}
