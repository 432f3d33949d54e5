// SPDX-License-Identifier: GPL-3.0-or-later
/* A list of numbers: a page of fields, and the whole list as text to paste into. */
#include "app/controls/kinds.h"
#include "app/controls/number-text.h"
#include "app/controls/value-entry.h"
#include "app/widgets/accessible.h"
#include "app/widgets/label.h"
#include "app/widgets/pager.h"
#include "app/widgets/template.h"
#include "app/widgets/widget.h"

#include <glib/gi18n.h>

#define PAGE_LENGTH 6

typedef struct {
    GtkWidget *box, *remove;
    GtkLabel *name;
    QsValueEntry *field;
} Row;

struct _QsListControl {
    QsControl parent_instance;
    GtkWidget *body, *add;
    GtkBox *page;
    GtkPopover *text_popover;
    GtkTextView *text;
    GtkLabel *text_error;
    QsPager *pager;
    Row rows[PAGE_LENGTH];
};

G_DEFINE_FINAL_TYPE(QsListControl, qs_list_control, QS_TYPE_CONTROL)

static guint flags_of(QsListControl *self)
{
    return qs_control_get_option(QS_CONTROL(self))->flags;
}

static GArray *dup_numbers(QsListControl *self)
{
    return qs_numbers_from_variant(qs_control_get_state(QS_CONTROL(self))->value);
}

static gboolean offer(QsListControl *self, const GArray *numbers)
{
    return qs_control_offer(QS_CONTROL(self), qs_numbers_to_variant(numbers), QS_EDIT_SINGLE);
}

static guint index_of(QsListControl *self, GtkWidget *in_row)
{
    guint row = 0;

    while (self->rows[row].box != gtk_widget_get_parent(in_row))
        row++;
    return qs_pager_first(self->pager) + row;
}

static gboolean on_entered(QsListControl *self, const char *text, GtkWidget *field)
{
    g_autoptr(GArray) numbers = dup_numbers(self);
    g_autoptr(GError) error = NULL;
    const guint index = index_of(self, field);

    if (index >= numbers->len)
        return FALSE;
    if (!qs_number_text_read(flags_of(self), text, &g_array_index(numbers, double, index),
                             &error)) {
        qs_control_set_error(QS_CONTROL(self), error->message);
        return FALSE;
    }
    return offer(self, numbers);
}

static void on_remove(QsListControl *self, GtkWidget *button)
{
    g_autoptr(GArray) numbers = dup_numbers(self);

    offer(self, g_array_remove_index(numbers, index_of(self, button)));
}

static void on_add(QsListControl *self)
{
    const QsOption *option = qs_control_get_option(QS_CONTROL(self));
    g_autoptr(GArray) numbers = dup_numbers(self);
    const double value = numbers->len ? g_array_index(numbers, double, numbers->len - 1)
                                      : CLAMP(1, option->min, option->max);

    if (!offer(self, g_array_append_val(numbers, value)))
        return;
    qs_pager_reveal(self->pager, numbers->len - 1);
    qs_control_revert(QS_CONTROL(self));
    gtk_widget_grab_focus(GTK_WIDGET(self->rows[qs_pager_length(self->pager) - 1].field));
}

static void on_text_shown(QsListControl *self)
{
    g_autoptr(GArray) numbers = dup_numbers(self);
    g_autofree char *text = qs_number_text_write_list(
        flags_of(self), &g_array_index(numbers, double, 0), numbers->len, "\n");

    gtk_text_buffer_set_text(gtk_text_view_get_buffer(self->text), text, -1);
    gtk_widget_set_visible(GTK_WIDGET(self->text_error), FALSE);
}

static void on_text_applied(QsListControl *self)
{
    const QsOption *option = qs_control_get_option(QS_CONTROL(self));
    g_autofree char *text = NULL;
    g_autoptr(GError) error = NULL;

    g_object_get(gtk_text_view_get_buffer(self->text), "text", &text, NULL);
    g_autoptr(GArray) numbers = qs_number_text_read_list(option->flags, text, &error);
    g_autoptr(GVariant) accepted =
        numbers ? qs_option_accept(option, qs_numbers_to_variant(numbers), &error) : NULL;

    if (accepted) {
        gtk_popover_popdown(self->text_popover);
        offer(self, numbers);
    } else {
        qs_label_set_or_hide(self->text_error, error->message);
    }
}

static void build_row(QsListControl *self, Row *row)
{
    row->box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    row->name = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                             PANGO_ELLIPSIZE_MIDDLE, NULL);
    row->field = qs_value_entry_new();
    row->remove = gtk_button_new_from_icon_name("list-remove-symbolic");
    gtk_widget_add_css_class(row->remove, "flat");
    g_signal_connect_swapped(row->field, "entered", G_CALLBACK(on_entered), self);
    g_signal_connect_swapped(row->remove, "clicked", G_CALLBACK(on_remove), self);
    gtk_box_append(GTK_BOX(row->box), GTK_WIDGET(row->name));
    gtk_box_append(GTK_BOX(row->box), GTK_WIDGET(row->field));
    gtk_box_append(GTK_BOX(row->box), row->remove);
    gtk_box_append(self->page, row->box);
}

static char *name_row(QsControl *control, guint index)
{
    const QsOption *option = qs_control_get_option(control);
    const QsRecovery *log = qs_control_get_state(control)->recovery;

    if (log && index < log->servers && *log->names[index])
        return g_utf8_make_valid(log->names[index], -1);
    return g_strdup_printf("%s %u", option->item_label ? _(option->item_label) : _("Value"),
                           index + 1);
}

static void show_row(const Row *row, QsControl *control, const GArray *numbers, guint index)
{
    const QsOption *option = qs_control_get_option(control);
    g_autofree char *name = name_row(control, index);
    /* Translators: %s names a row of a list, as in "Server 2". */
    g_autofree char *remove = g_strdup_printf(_("Remove %s"), name);
    g_autofree char *text =
        qs_number_text_write(option->flags, g_array_index(numbers, double, index));

    gtk_label_set_text(row->name, name);
    qs_value_entry_show(row->field, text);
    qs_accessible_name(GTK_WIDGET(row->field), name);
    qs_accessible_name(row->remove, remove);
    qs_widget_set_tooltip(row->remove, remove);
    gtk_widget_set_sensitive(row->remove, numbers->len > option->min_count);
}

static void show(QsControl *control, const QsControlState *state)
{
    QsListControl *self = QS_LIST_CONTROL(control);
    const QsOption *option = qs_control_get_option(control);
    g_autoptr(GArray) numbers = qs_numbers_from_variant(state->value);

    qs_pager_set_count(self->pager, numbers->len);
    for (guint i = 0; i < PAGE_LENGTH; i++) {
        Row *row = &self->rows[i];
        const gboolean used = i < qs_pager_length(self->pager);

        if (used && !row->box)
            build_row(self, row);
        if (used)
            show_row(row, control, numbers, qs_pager_first(self->pager) + i);
        if (row->box)
            gtk_widget_set_visible(row->box, used);
    }
    gtk_widget_set_sensitive(self->add, numbers->len < option->max_count);
}

static void set_up(QsControl *control, const QsOption *option)
{
    QsListControl *self = QS_LIST_CONTROL(control);

    self->pager = qs_pager_new(PAGE_LENGTH);
    g_signal_connect_swapped(self->pager, "turned", G_CALLBACK(qs_control_revert), self);
    gtk_box_insert_child_after(GTK_BOX(self->body), GTK_WIDGET(self->pager),
                               GTK_WIDGET(self->page));
    gtk_box_reorder_child_after(GTK_BOX(self), self->body,
                                gtk_widget_get_first_child(GTK_WIDGET(self)));
}

static void qs_list_control_class_init(QsListControlClass *class)
{
    QS_CONTROL_CLASS(class)->set_up = set_up;
    QS_CONTROL_CLASS(class)->show = show;
    QS_SET_TEMPLATE(class, "controls/list-control.ui");
    QS_BIND_CHILDREN(class, QsListControl, body, add, page, text_popover, text, text_error);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), on_add);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), on_text_shown);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), on_text_applied);
}

static void qs_list_control_init(QsListControl *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
