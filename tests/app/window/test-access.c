// SPDX-License-Identifier: GPL-3.0-or-later
/* The window for people who use a screen reader, the keyboard, large text or a small screen. */
#include "driver.h"

#include "app/controls/control.h"
#include "app/plot/figure-table.h"
#include "app/plot/plot-view.h"
#include "study/study.h"

#include <string.h>

static gboolean needs_name(GtkWidget *widget)
{
    return GTK_IS_BUTTON(widget) || GTK_IS_ENTRY(widget) || GTK_IS_SCALE(widget) ||
           GTK_IS_SWITCH(widget) || GTK_IS_CHECK_BUTTON(widget) || GTK_IS_DROP_DOWN(widget) ||
           GTK_IS_TEXT_VIEW(widget) || GTK_IS_LIST_BOX_ROW(widget) || GTK_IS_MENU_BUTTON(widget);
}

static guint count_named(GtkWidget *widget)
{
    guint count = needs_name(widget);

    if (!gtk_widget_get_visible(widget) || GTK_IS_WINDOW_CONTROLS(widget))
        return 0;
    if (needs_name(widget) &&
        !gtk_test_accessible_has_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL) &&
        !gtk_test_accessible_has_relation(GTK_ACCESSIBLE(widget),
                                          GTK_ACCESSIBLE_RELATION_LABELLED_BY))
        g_error("A %s in %s has no name", G_OBJECT_TYPE_NAME(widget),
                gtk_widget_get_name(gtk_widget_get_parent(widget)));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        count += count_named(child);
    return count;
}

static void collect_controls(GtkWidget *widget, GHashTable *controls)
{
    if (!gtk_widget_get_mapped(widget) || !gtk_widget_is_sensitive(widget))
        return;
    if (QS_IS_CONTROL(widget) || QS_IS_PLOT_VIEW(widget))
        g_hash_table_add(controls, widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        collect_controls(child, controls);
}

static void assert_tab_reaches_every_control(QsWindow *window)
{
    g_autoptr(GHashTable) unreached = g_hash_table_new(NULL, NULL);

    qs_driver_wait_for_frame(window);
    collect_controls(GTK_WIDGET(window), unreached);
    gtk_window_set_focus(GTK_WINDOW(window), NULL);
    for (int presses = 0; g_hash_table_size(unreached) > 0; presses++) {
        g_assert_cmpint(presses, <, 200);
        g_signal_emit_by_name(window, "move-focus", GTK_DIR_TAB_FORWARD);
        for (GtkWidget *widget = gtk_window_get_focus(GTK_WINDOW(window)); widget;
             widget = gtk_widget_get_parent(widget))
            g_hash_table_remove(unreached, widget);
    }
}

static void test_every_control_has_a_name_and_a_tab_stop(void)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_driver_set(window, "advisor.policies", "envoy"); /* all of them take some seconds */
    for (gsize i = 0; qs_study_at(i); i++) {
        qs_driver_set(window, "panel", qs_study_at(i)->key);
        qs_driver_settle(window);
        qs_driver_unfold(window);
        g_assert_cmpuint(count_named(GTK_WIDGET(window)), >, 20);
        assert_tab_reaches_every_control(window);
        g_assert_cmpstr(qs_project_text(qs_driver_project(window), "panel"), ==,
                        qs_study_at(i)->key);
    }
    qs_driver_set(window, "panel", "distributions");
    qs_driver_pick(window, "size", "Phase");
    g_assert_cmpuint(count_named(GTK_WIDGET(window)), >, 20);
    qs_driver_close(window, NULL);
}

static gboolean shows_panel(QsWindow *window, const char *key)
{
    return g_str_equal(qs_project_text(qs_driver_project(window), "panel"), key);
}

static void test_the_panel_list_by_pointer_and_arrows(void)
{
    QsWindow *window = qs_driver_start(NULL);
    GtkListBox *list = qs_find(window, GTK_TYPE_LIST_BOX, NULL);

    qs_driver_draw(window);
    qs_driver_point(GTK_WIDGET(gtk_list_box_get_row_at_index(list, 6)), 0.5, 0.5);
    qs_driver_xdotool("click 1");
    qs_wait_until(shows_panel(window, "overhead"));
    qs_driver_xdotool("key Up Up");
    qs_wait_until(shows_panel(window, "distributions"));
    qs_driver_xdotool("key Down");
    qs_wait_until(shows_panel(window, "compare"));
    g_assert_true(gtk_widget_is_focus(GTK_WIDGET(gtk_list_box_get_selected_row(list))));
    qs_driver_close(window, NULL);
}

static void assert_reports(GtkWidget *slider, double value)
{
    gtk_test_accessible_assert_property(slider, GTK_ACCESSIBLE_PROPERTY_VALUE_NOW, value);
}

/* Assistive technology reads a slider's accessible value, and sets its range's. */
static void test_sliders_speak_in_real_values(void)
{
    QsWindow *window = qs_driver_start(NULL);
    GtkWidget *load = qs_find(qs_find(window, QS_TYPE_CONTROL, "load"), GTK_TYPE_SCALE, NULL);
    GtkWidget *scv = qs_find(qs_find(window, QS_TYPE_CONTROL, "scv"), GTK_TYPE_SCALE, NULL);

    assert_reports(load, 0.9);
    assert_reports(scv, 20);
    gtk_range_set_value(GTK_RANGE(load), 0.75);
    gtk_range_set_value(GTK_RANGE(scv), 7);
    g_assert_cmpfloat(qs_project_number(qs_driver_project(window), "load"), ==, 0.75);
    qs_assert_close(qs_size_scv(qs_project_size(qs_driver_project(window))), 7, 1e-12);
    assert_reports(load, 0.75);
    assert_reports(scv, 7);

    g_signal_emit_by_name(load, "move-slider", GTK_SCROLL_STEP_RIGHT);
    const double stepped = qs_project_number(qs_driver_project(window), "load");
    g_assert_true(stepped > 0.75 && stepped < 0.78);
    assert_reports(load, stepped);
    qs_driver_close(window, NULL);
}

static void test_the_plot_as_a_table(void)
{
    QsWindow *window = qs_driver_start(NULL);

    qs_driver_click(window, "Numbers");
    qs_wait_until(qs_shows_text(qs_find(window, QS_TYPE_FIGURE_TABLE, NULL), "LL(2)"));
    qs_driver_set(window, "d", "3");
    qs_wait_until(qs_shows_text(qs_find(window, QS_TYPE_FIGURE_TABLE, NULL), "LL(3)"));
    qs_driver_close(window, NULL);
}

static gboolean has_action(QsWindow *window, const char *detailed_name)
{
    g_autofree char *name = g_strndup(detailed_name + 4, strcspn(detailed_name + 4, ":("));

    return g_action_group_has_action(g_str_has_prefix(detailed_name, "app.")
                                         ? G_ACTION_GROUP(g_application_get_default())
                                         : G_ACTION_GROUP(window),
                                     name);
}

static void test_shortcuts_are_real_and_listed(void)
{
    QsWindow *window = qs_driver_start(NULL);
    GtkApplication *application = gtk_window_get_application(GTK_WINDOW(window));
    g_auto(GStrv) actions = gtk_application_list_action_descriptions(application);
    g_autoptr(GBytes) listing =
        g_resources_lookup_data(QS_RESOURCE_PATH "/ui/window/shortcuts.ui", 0, NULL);

    for (char **action = actions; *action; action++) {
        g_auto(GStrv) keys = gtk_application_get_accels_for_action(application, *action);
        g_autoptr(GString) key = g_string_new(keys[0]);

        g_assert_true(has_action(window, *action));
        g_string_replace(key, "<Shift><Control>", "<Control><Shift>", 0);
        g_autofree char *escaped = g_markup_escape_text(key->str, -1);
        if (!g_str_has_prefix(*action, "win.panel") &&
            !strstr(g_bytes_get_data(listing, NULL), escaped))
            g_error("%s is not in the shortcuts window", key->str);
    }
    qs_driver_close(window, NULL);
}

static void test_menus_and_dialogs_open(void)
{
    QsWindow *window = qs_driver_start(NULL);
    const struct {
        const char *action;
        GType type;
    } dialogs[] = {{"win.show-shortcuts", GTK_TYPE_SHORTCUTS_WINDOW},
                   {"app.help", ADW_TYPE_PREFERENCES_WINDOW},
                   {"app.about", ADW_TYPE_ABOUT_WINDOW}};
    static const char *const menus[][2] = {{"open-menu", "Sample"},
                                           {"examples-menu", "Figures"},
                                           {"export-menu", "Command"},
                                           {"main-menu", "Save As"}};

    for (gsize i = 0; i < G_N_ELEMENTS(dialogs); i++) {
        qs_driver_act(window, dialogs[i].action);
        qs_wait_until(qs_find_window(dialogs[i].type));
        gtk_window_destroy(qs_find_window(dialogs[i].type));
    }
    for (gsize i = 0; i < G_N_ELEMENTS(menus); i++) {
        GtkMenuButton *button = qs_find(window, GTK_TYPE_MENU_BUTTON, menus[i][0]);

        gtk_menu_button_popup(button);
        qs_wait_until(qs_shows_text(button, menus[i][1]));
        gtk_menu_button_popdown(button);
    }
    qs_driver_close(window, NULL);
}

static void test_large_text_fits_a_small_screen(void)
{
    g_object_set(gtk_settings_get_default(), "gtk-xft-dpi", 144 * 1024, NULL);

    QsWindow *window = qs_driver_start(NULL);
    qs_driver_set(window, "advisor.policies", "envoy"); /* all of them take some seconds */
    for (gsize i = 0; qs_study_at(i); i++) {
        GtkRequisition least;

        qs_driver_set(window, "panel", qs_study_at(i)->key);
        qs_driver_settle(window);
        gtk_widget_get_preferred_size(GTK_WIDGET(window), &least, NULL);
        g_assert_cmpint(least.width, <=, 800);
        g_assert_cmpint(least.height, <=, 600);
    }
    qs_driver_close(window, NULL);
    gtk_settings_reset_property(gtk_settings_get_default(), "gtk-xft-dpi");
}

int main(int argc, char **argv)
{
    qs_driver_init(&argc, &argv);
    g_test_add_func("/access/every-control-has-a-name-and-a-tab-stop",
                    test_every_control_has_a_name_and_a_tab_stop);
    g_test_add_func("/access/the-panel-list-by-pointer-and-arrows",
                    test_the_panel_list_by_pointer_and_arrows);
    g_test_add_func("/access/sliders-speak-in-real-values", test_sliders_speak_in_real_values);
    g_test_add_func("/access/the-plot-as-a-table", test_the_plot_as_a_table);
    g_test_add_func("/access/shortcuts-are-real-and-listed", test_shortcuts_are_real_and_listed);
    g_test_add_func("/access/menus-and-dialogs-open", test_menus_and_dialogs_open);
    g_test_add_func("/access/large-text-fits-a-small-screen", test_large_text_fits_a_small_screen);
    return qs_driver_run();
}
