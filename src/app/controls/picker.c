// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/controls/picker.h"

static void set_up_item(GtkSignalListItemFactory *factory, GtkListItem *item)
{
    gtk_list_item_set_child(
        item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
}

static void bind_item(GtkSignalListItemFactory *factory, GtkListItem *item)
{
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                       gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

GtkDropDown *qs_picker_new(void)
{
    GtkDropDown *picker =
        GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)), NULL));
    g_autoptr(GtkListItemFactory) shortening = gtk_signal_list_item_factory_new();

    g_signal_connect(shortening, "setup", G_CALLBACK(set_up_item), NULL);
    g_signal_connect(shortening, "bind", G_CALLBACK(bind_item), NULL);
    /* The list keeps the usual rows, which tick the choice in force. */
    gtk_drop_down_set_list_factory(picker, gtk_drop_down_get_factory(picker));
    gtk_drop_down_set_factory(picker, shortening);
    return picker;
}
