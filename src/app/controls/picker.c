#include "app/controls/picker.h"

static void set_up_item(GtkSignalListItemFactory *factory, GtkListItem *item, gpointer ellipsize)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", GPOINTER_TO_INT(ellipsize), NULL);
    gtk_list_item_set_child(item, label);
}

static void bind_item(GtkSignalListItemFactory *factory, GtkListItem *item)
{
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                       gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

static GtkListItemFactory *new_factory(PangoEllipsizeMode ellipsize)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();

    g_signal_connect(factory, "setup", G_CALLBACK(set_up_item), GINT_TO_POINTER(ellipsize));
    g_signal_connect(factory, "bind", G_CALLBACK(bind_item), NULL);
    return factory;
}

GtkDropDown *qs_picker_new(void)
{
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    g_autoptr(GtkListItemFactory) button = new_factory(PANGO_ELLIPSIZE_END);
    g_autoptr(GtkListItemFactory) list = new_factory(PANGO_ELLIPSIZE_NONE);

    return g_object_new(GTK_TYPE_DROP_DOWN, "model", labels, "factory", button, "list-factory",
                        list, NULL);
}
