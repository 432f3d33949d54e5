// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/widgets/widget.h"

void qs_widget_set_css_class(GtkWidget *widget, const char *name, gboolean present)
{
    if (present)
        gtk_widget_add_css_class(widget, name);
    else
        gtk_widget_remove_css_class(widget, name);
}

void qs_widget_set_tooltip(GtkWidget *widget, const char *text)
{
    if (g_strcmp0(gtk_widget_get_tooltip_text(widget), text) != 0)
        gtk_widget_set_tooltip_text(widget, text);
}

double qs_widget_font_pixels(GtkWidget *widget)
{
    const PangoFontDescription *font =
        pango_context_get_font_description(gtk_widget_get_pango_context(widget));
    const double size = pango_units_to_double(pango_font_description_get_size(font));

    return pango_font_description_get_size_is_absolute(font) ? size : size * 96 / 72;
}

int qs_widget_least_size(GtkWidget *widget, GtkOrientation orientation, int for_size)
{
    int least;

    gtk_widget_measure(widget, orientation, for_size, &least, NULL, NULL, NULL);
    return least;
}

void qs_widget_limit_wheel(GtkWidget *widget, GtkEventControllerScrollFlags directions)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);

    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_scroll_set_flags(GTK_EVENT_CONTROLLER_SCROLL(controller),
                                                  directions);
    }
}

static void rescue_focus(GtkWindow *window)
{
    GtkWidget *widget = gtk_window_get_focus(window);

    if (!widget || gtk_widget_get_mapped(widget))
        return;
    while (widget && !(gtk_widget_get_mapped(widget) && gtk_widget_grab_focus(widget)))
        widget = gtk_widget_get_parent(widget);
    if (!widget)
        gtk_window_set_focus(window, NULL);
}

static void watch_frames(GtkWidget *window)
{
    g_signal_connect_object(gtk_widget_get_frame_clock(window), "after-paint",
                            G_CALLBACK(rescue_focus), window, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

void qs_window_keep_focus_in_sight(GtkWindow *window)
{
    g_signal_connect_after(window, "realize", G_CALLBACK(watch_frames), NULL);
}
