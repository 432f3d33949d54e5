// SPDX-License-Identifier: GPL-3.0-or-later
/* Takes pictures of the real window, for build-aux/screenshots. Its arguments are steps:
 *
 *   1024x700      resize the window          win.NAME, app.NAME   activate an action
 *   KEY=VALUE     set an option              NAME.png             save a picture
 *   anything else is a file to open */
#include "driver.h"

#include <stdlib.h>
#include <string.h>

static void resize(QsWindow *window, const char *size)
{
    char *rest;
    const int width = (int)strtol(size, &rest, 10);

    gtk_widget_hide(GTK_WIDGET(window));
    gtk_window_set_default_size(GTK_WINDOW(window), width, (int)strtol(rest + 1, NULL, 10));
    gtk_window_present(GTK_WINDOW(window));
}

static void save_picture(QsWindow *window, const char *path)
{
    GtkWidget *content = adw_application_window_get_content(ADW_APPLICATION_WINDOW(window));
    GtkWidget *toast;

    while ((toast = qs_find(window, GTK_TYPE_WIDGET, "AdwToastWidget"))) {
        qs_driver_click(toast, "circular");
        qs_driver_draw(window);
    }
    gtk_window_set_focus(GTK_WINDOW(window), NULL);
    /* With no window manager, nothing makes the window the active one. */
    gtk_widget_unset_state_flags(GTK_WIDGET(window), GTK_STATE_FLAG_BACKDROP);
    qs_driver_draw(window);
    qs_driver_draw(window);

    g_autoptr(GdkPaintable) paintable = gtk_widget_paintable_new(GTK_WIDGET(window));
    GtkSnapshot *snapshot = gtk_snapshot_new();
    gdk_paintable_snapshot(paintable, snapshot, gdk_paintable_get_intrinsic_width(paintable),
                           gdk_paintable_get_intrinsic_height(paintable));
    g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
    g_autoptr(GdkTexture) texture = gsk_renderer_render_texture(
        gtk_native_get_renderer(gtk_widget_get_native(content)), node, NULL);
    g_assert_true(gdk_texture_save_to_png(texture, path));
}

static void take_step(QsWindow *window, const char *step)
{
    if (g_regex_match_simple("^[0-9]+x[0-9]+$", step, 0, 0)) {
        resize(window, step);
    } else if (g_str_has_prefix(step, "win.") || g_str_has_prefix(step, "app.")) {
        qs_driver_act(window, step);
    } else if (g_str_has_suffix(step, ".png")) {
        save_picture(window, step);
    } else if (strchr(step, '=')) {
        g_auto(GStrv) parts = g_strsplit(step, "=", 2);
        qs_driver_set(window, parts[0], parts[1]);
    } else {
        g_autoptr(GFile) file = g_file_new_for_commandline_arg(step);
        qs_window_open(window, file);
    }
    qs_driver_settle(window);
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);

    /* Off the window, so that the plot shows no reading. */
    qs_driver_xdotool("mousemove 0 9999");
    QsWindow *window = qs_driver_start(NULL);
    for (int i = 1; i < argc; i++)
        take_step(window, argv[i]);
    return EXIT_SUCCESS;
}
