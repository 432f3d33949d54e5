// SPDX-License-Identifier: GPL-3.0-or-later
#include "driver.h"

#include "app/application.h"
#include "app/controls/control.h"
#include "app/document/settings.h"
#include "app/plot/plot-view.h"
#include "study/common/format.h"

#include <glib/gstdio.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DEADLINE_SECONDS 240
#define HEARTBEAT_MS 10
#define FIRST_QUARKS 2048

static char *scratch_root;
static gboolean chooser_was_used;

/* GTK's file chooser leaks, from stacks that LeakSanitizer cannot tell from ours. */
int __lsan_is_turned_off(void);
int __lsan_is_turned_off(void)
{
    return chooser_was_used;
}

void __lsan_do_leak_check(void) __attribute__((weak));
void qs_driver_check_for_leaks(void)
{
    if (__lsan_do_leak_check)
        __lsan_do_leak_check();
}

/* GLib allocates its table of quarks before main(), and leaks it on purpose when it outgrows it. No
 * suppression can name that stack, so the first block of its size is kept in sight here. */
void __sanitizer_malloc_hook(const volatile void *block, size_t size);
void __sanitizer_malloc_hook(const volatile void *block, size_t size)
{
    static const volatile void *volatile quarks;

    if (size == FIRST_QUARKS * sizeof(char *) && !quarks)
        quarks = block;
}

static void remove_tree(const char *path)
{
    g_autoptr(GDir) dir = g_dir_open(path, 0, NULL);

    for (const char *name; dir && (name = g_dir_read_name(dir));) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        remove_tree(child);
    }
    g_remove(path);
}

static void remove_scratch(void)
{
    remove_tree(scratch_root);
}

static gboolean beat(gpointer data)
{
    return G_SOURCE_CONTINUE;
}

void qs_driver_init(int *argc, char ***argv)
{
    qs_test_init(argc, argv);
    scratch_root = g_dir_make_tmp("queuescope-XXXXXX", NULL);
    atexit(remove_scratch);

    GApplication *application = qs_application_new();
    g_application_set_flags(application, G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE);
    g_assert_true(g_application_register(application, NULL, NULL));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
    /* Wakes a waiting test whose condition another thread or process brings about. */
    g_timeout_add(HEARTBEAT_MS, beat, NULL);
}

int qs_driver_run(void)
{
    const int status = g_test_run();

    qs_wait_until(qs_driver_threads_are_idle());
    return status;
}

void qs_driver_iterate(gint64 began, const char *what)
{
    if (g_get_monotonic_time() - began > DEADLINE_SECONDS * G_TIME_SPAN_SECOND)
        g_error("Gave up waiting at %s", what);
    g_main_context_iteration(NULL, TRUE);
}

const char *qs_scratch_folder(void)
{
    g_autofree char *folder = g_build_filename(scratch_root, "XXXXXX", NULL);

    return g_intern_string(g_mkdtemp(folder));
}

GFile *qs_scratch_file(const char *name, const char *contents)
{
    GFile *file = g_file_new_build_filename(qs_scratch_folder(), name, NULL);

    if (contents)
        g_assert_true(g_file_set_contents(g_file_peek_path(file), contents, -1, NULL));
    return file;
}

QsWindow *qs_driver_start(const char *state_folder)
{
    g_autoptr(GSettings) settings = qs_settings_new();
    QsWindow *window = qs_window_new(GTK_APPLICATION(g_application_get_default()), settings,
                                     state_folder ? state_folder : qs_scratch_folder());

    qs_wait_until(gtk_widget_get_mapped(GTK_WIDGET(window)));
    qs_driver_settle(window);
    return window;
}

void qs_driver_settle(QsWindow *window)
{
    qs_wait_until(!qs_window_is_busy(window));
}

static void set_flag(gboolean *flag)
{
    *flag = TRUE;
}

void qs_driver_wait_for_frame(QsWindow *window)
{
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
    gboolean painted = FALSE;
    const gulong id =
        g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(set_flag), &painted);

    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    qs_wait_until(painted);
    g_signal_handler_disconnect(clock, id);
}

void qs_driver_draw(QsWindow *window)
{
    QsPlotView *plot;

    qs_driver_wait_for_frame(window);
    qs_wait_until(!(plot = qs_find(window, QS_TYPE_PLOT_VIEW, NULL)) ||
                  qs_plot_view_is_drawn(plot));
    qs_driver_wait_for_frame(window);
}

void qs_driver_close(QsWindow *window, const char *answer)
{
    gpointer alive = window;

    g_object_add_weak_pointer(G_OBJECT(window), &alive);
    gtk_window_close(GTK_WINDOW(window));
    if (answer)
        qs_driver_answer("Save Changes?", answer);
    qs_wait_until(!alive);
}

const QsProject *qs_driver_project(QsWindow *window)
{
    return qs_document_get_project(qs_window_get_document(window));
}

static gboolean is_shown(GtkWidget *widget)
{
    return gtk_widget_get_visible(widget) && gtk_widget_get_child_visible(widget);
}

static gboolean goes_by(GtkWidget *widget, const char *name)
{
    return !name || g_str_equal(gtk_widget_get_name(widget), name) ||
           gtk_widget_has_css_class(widget, name) ||
           (GTK_IS_BUTTON(widget) && qs_shows_text(widget, name));
}

gpointer qs_find(gpointer root, GType type, const char *name)
{
    gpointer found = NULL;

    g_assert_nonnull(root);
    if (!is_shown(root))
        return NULL;
    if (G_TYPE_CHECK_INSTANCE_TYPE(root, type) && goes_by(root, name))
        return root;
    for (GtkWidget *child = gtk_widget_get_first_child(root); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = qs_find(child, type, name);
    return found;
}

gboolean qs_shows_text(gpointer root, const char *text)
{
    if (!is_shown(root))
        return FALSE;
    if (GTK_IS_LABEL(root))
        return strstr(gtk_label_get_text(root), text) != NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(root); child;
         child = gtk_widget_get_next_sibling(child))
        if (qs_shows_text(child, text))
            return TRUE;
    return FALSE;
}

gpointer qs_find_window(GType type)
{
    GListModel *windows = gtk_window_get_toplevels();

    for (guint i = 0; i < g_list_model_get_n_items(windows); i++) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i);
        if (G_TYPE_CHECK_INSTANCE_TYPE(window, type) && gtk_widget_get_mapped(window))
            return window;
    }
    return NULL;
}

void qs_driver_act(QsWindow *window, const char *action)
{
    g_autofree char *name = NULL;
    g_autoptr(GVariant) target = NULL;

    g_assert_true(g_action_parse_detailed_name(action, &name, &target, NULL));
    g_assert_true(gtk_widget_activate_action_variant(GTK_WIDGET(window), name, target));
}

void qs_driver_click(gpointer root, const char *label)
{
    GtkWidget *button = qs_find(root, GTK_TYPE_BUTTON, label);

    g_assert_nonnull(button);
    g_assert_true(gtk_widget_is_sensitive(button));
    g_signal_emit_by_name(button, "clicked");
}

void qs_driver_unfold(gpointer root)
{
    if (!is_shown(root))
        return;
    if (GTK_IS_EXPANDER(root))
        gtk_expander_set_expanded(root, TRUE);
    for (GtkWidget *child = gtk_widget_get_first_child(root); child;
         child = gtk_widget_get_next_sibling(child))
        qs_driver_unfold(child);
}

static gpointer find_in_control(gpointer root, const char *key, GType type)
{
    if (!qs_find(root, QS_TYPE_CONTROL, key))
        qs_driver_unfold(root);

    GtkWidget *control = qs_find(root, QS_TYPE_CONTROL, key);
    gpointer found = control ? qs_find(control, type, NULL) : NULL;

    if (!found)
        g_error("There is no %s on show for %s", g_type_name(type), key);
    return found;
}

void qs_driver_type(gpointer root, const char *key, const char *text)
{
    GtkEditable *entry = find_in_control(root, key, GTK_TYPE_ENTRY);

    gtk_editable_set_text(entry, text);
    g_signal_emit_by_name(entry, "activate");
}

void qs_driver_pick(gpointer root, const char *key, const char *label)
{
    GtkDropDown *picker = find_in_control(root, key, GTK_TYPE_DROP_DOWN);
    GtkStringList *labels = GTK_STRING_LIST(gtk_drop_down_get_model(picker));
    guint i = 0;

    while (gtk_string_list_get_string(labels, i) &&
           !g_str_has_prefix(gtk_string_list_get_string(labels, i), label))
        i++;
    g_assert_nonnull(gtk_string_list_get_string(labels, i));
    gtk_drop_down_set_selected(picker, i);
}

void qs_driver_set(QsWindow *window, const char *key, const char *text)
{
    g_autoptr(QsProject) project = qs_project_ref(qs_driver_project(window));
    g_autoptr(GError) error = NULL;

    if (qs_project_set_text(&project, key, text, &error))
        qs_document_set(qs_window_get_document(window), key, qs_project_value(project, key),
                        QS_EDIT_SINGLE, &error);
    g_assert_no_error(error);
}

void qs_driver_answer(const char *text, const char *answer)
{
    qs_wait_until(qs_find_window(ADW_TYPE_MESSAGE_DIALOG));

    AdwMessageDialog *dialog = qs_find_window(ADW_TYPE_MESSAGE_DIALOG);
    if (!qs_shows_text(dialog, text))
        g_error("“%s” does not say “%s”", adw_message_dialog_get_body(dialog), text);
    qs_driver_click(dialog, answer);
}

static gboolean has_chosen(GtkFileChooser *chooser, GFile *file)
{
    g_autoptr(GFile) chosen = gtk_file_chooser_get_file(chooser);

    return chosen && g_file_equal(chosen, file);
}

void qs_driver_choose(GFile *file)
{
    chooser_was_used = TRUE;
    qs_wait_until(qs_find_window(GTK_TYPE_FILE_CHOOSER_DIALOG));

    GtkFileChooser *chooser = qs_find_window(GTK_TYPE_FILE_CHOOSER_DIALOG);
    if (gtk_file_chooser_get_action(chooser) == GTK_FILE_CHOOSER_ACTION_SAVE) {
        gtk_file_chooser_set_current_name(chooser, g_file_peek_path(file));
    } else {
        gtk_file_chooser_set_file(chooser, file, NULL);
    }
    qs_wait_until(has_chosen(chooser, file));
    gtk_dialog_response(GTK_DIALOG(chooser), GTK_RESPONSE_ACCEPT);
    qs_wait_until(!qs_find_window(GTK_TYPE_FILE_CHOOSER_DIALOG));
}

void qs_driver_assert_shows_time(QsWindow *window, double seconds)
{
    GtkWidget *table = qs_find(window, GTK_TYPE_GRID, "results");

    for (GtkWidget *cell = gtk_widget_get_first_child(table); cell;
         cell = gtk_widget_get_next_sibling(cell)) {
        double shown;

        /* Cells have at least four significant digits. */
        if (GTK_IS_LABEL(cell) && qs_read_time(gtk_label_get_text(GTK_LABEL(cell)), &shown, NULL) &&
            fabs(shown / seconds - 1) < 6e-4)
            return;
    }
    g_error("The table does not show %g s", seconds);
}

gboolean qs_driver_threads_are_idle(void)
{
    g_autoptr(GDir) threads = g_dir_open("/proc/self/task", 0, NULL);
    guint awake = 0;

    for (const char *id; (id = g_dir_read_name(threads));) {
        g_autofree char *path = g_build_filename("/proc/self/task", id, "stat", NULL);
        g_autofree char *status = NULL;

        awake += g_file_get_contents(path, &status, NULL, NULL) && !strstr(status, ") S ");
    }
    return awake == 1 && !g_main_context_pending(NULL);
}

char *qs_driver_clipboard(QsWindow *window)
{
    GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(window));
    g_auto(GValue) value = G_VALUE_INIT;

    g_value_init(&value, G_TYPE_STRING);
    g_assert_true(
        gdk_content_provider_get_value(gdk_clipboard_get_content(clipboard), &value, NULL));
    return g_value_dup_string(&value);
}

/* With descriptors inherited GLib need not fork. A fork would write-protect all of this process,
 * and its next frames would spend milliseconds in page faults. */
GSubprocess *qs_driver_start_xdotool(const char *arguments)
{
    g_autofree char *command = g_strconcat("xdotool ", arguments, NULL);
    g_auto(GStrv) words = g_strsplit(command, " ", -1);
    g_autoptr(GError) error = NULL;
    GSubprocess *xdotool =
        g_subprocess_newv((const char *const *)words, G_SUBPROCESS_FLAGS_INHERIT_FDS, &error);

    g_assert_no_error(error);
    return xdotool;
}

void qs_driver_xdotool(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autoptr(GSubprocess) xdotool = qs_driver_start_xdotool(words);
    g_assert_true(g_subprocess_wait_check(xdotool, NULL, NULL));
}

/* With no window manager, a window sits at the corner of the screen. */
void qs_driver_point(GtkWidget *widget, double x, double y)
{
    GtkNative *native = gtk_widget_get_native(widget);
    GdkSurface *surface = gtk_native_get_surface(native);
    double left, top;

    gtk_native_get_surface_transform(native, &left, &top);
    if (GDK_IS_POPUP(surface)) {
        left += gdk_popup_get_position_x(GDK_POPUP(surface));
        top += gdk_popup_get_position_y(GDK_POPUP(surface));
    }
    gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x * gtk_widget_get_width(widget),
                                     y * gtk_widget_get_height(widget), &x, &y);
    qs_driver_xdotool("mousemove %d %d", (int)(left + x), (int)(top + y));
}
