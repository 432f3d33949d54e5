// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/import/import-column.h"
#include "app/import/import-view.h"
#include "support/support.h"

#include <glib/gstdio.h>

typedef struct {
    GtkWindow *window;
    QsImportView *view;
    char *folder;
    GPtrArray *files;
    QsTrace *trace;
    char *failure;
    gboolean mendable;
    guint signals;
} Fixture;

static void imported(QsImportView *view, const QsTrace *trace, gconstpointer recovery, Fixture *f)
{
    g_clear_pointer(&f->trace, qs_trace_unref);
    g_clear_pointer(&f->failure, g_free);
    f->trace = qs_trace_ref(trace);
    f->signals++;
}

static void failed(QsImportView *view, const char *message, gboolean mendable, Fixture *f)
{
    g_free(f->failure);
    f->failure = g_strdup(message);
    f->mendable = mendable;
    f->signals++;
}

static void set_up(Fixture *f, gconstpointer data)
{
    f->folder = g_dir_make_tmp("queuescope-XXXXXX", NULL);
    f->files = g_ptr_array_new_with_free_func(g_object_unref);
    f->window = GTK_WINDOW(gtk_window_new());
    f->view = g_object_new(QS_TYPE_IMPORT_VIEW, NULL);
    g_signal_connect(f->view, "imported", G_CALLBACK(imported), f);
    g_signal_connect(f->view, "failed", G_CALLBACK(failed), f);
    gtk_window_set_child(f->window, GTK_WIDGET(f->view));
    gtk_window_set_default_size(f->window, 600, 300);
    gtk_window_present(f->window);
}

static void tear_down(Fixture *f, gconstpointer data)
{
    gtk_window_destroy(f->window);
    for (guint i = 0; i < f->files->len; i++)
        g_file_delete(f->files->pdata[i], NULL, NULL);
    g_rmdir(f->folder);
    g_ptr_array_unref(f->files);
    g_clear_pointer(&f->trace, qs_trace_unref);
    g_free(f->failure);
    g_free(f->folder);
}

static void start_opening(Fixture *f, const char *name, const char *text)
{
    GFile *file = g_file_new_build_filename(f->folder, name, NULL);
    g_assert_true(g_file_set_contents(g_file_peek_path(file), text, -1, NULL));
    g_ptr_array_add(f->files, file);
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_object_unref);
    g_ptr_array_add(files, g_object_ref(file));
    qs_import_view_open(f->view, files);
}

static void wait_for_read(Fixture *f)
{
    g_assert_true(qs_import_view_get_busy(f->view));
    while (qs_import_view_get_busy(f->view))
        g_main_context_iteration(NULL, TRUE);
}

static void open_text(Fixture *f, const char *name, const char *text)
{
    start_opening(f, name, text);
    wait_for_read(f);
}

static void let_workers_finish(void)
{
    for (int i = 0; i < 30; i++) {
        g_usleep(10000);
        while (g_main_context_iteration(NULL, FALSE))
            continue;
    }
}

/* The first visible widget of this type that has a label holding the text. */
static GtkWidget *find(GtkWidget *widget, GType type, const char *text)
{
    if (!gtk_widget_get_visible(widget))
        return NULL;
    if (GTK_IS_LABEL(widget) && strstr(gtk_label_get_text(GTK_LABEL(widget)), text))
        return gtk_widget_get_ancestor(widget, type);
    GtkWidget *found = NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find(child, type, text);
    return found;
}

static gboolean shows(const Fixture *f, const char *text)
{
    return find(GTK_WIDGET(f->view), GTK_TYPE_LABEL, text) != NULL;
}

static void choose(Fixture *f, const char *column, const char *action, guint value)
{
    GtkWidget *head = find(GTK_WIDGET(f->view), QS_TYPE_IMPORT_COLUMN, column);
    g_assert_true(gtk_widget_activate_action(head, action, "u", value));
    wait_for_read(f);
    g_assert_true(head == find(GTK_WIDGET(f->view), QS_TYPE_IMPORT_COLUMN, column));
}

static void select_item(Fixture *f, const char *shown, guint position)
{
    gtk_drop_down_set_selected(GTK_DROP_DOWN(find(GTK_WIDGET(f->view), GTK_TYPE_DROP_DOWN, shown)),
                               position);
    wait_for_read(f);
}

static double mean(const Fixture *f)
{
    g_assert_null(f->failure);
    return qs_trace_summary(f->trace)->mean;
}

static void test_roles_and_units(Fixture *f, gconstpointer data)
{
    open_text(f, "<b>&.csv", "ts,duration,<i>cost\n0,2,10\n5,,20\n9,4,30\n");
    qs_assert_close(mean(f), 3, 0);
    g_assert_true(shows(f, "<b>&.csv") && shows(f, "2 jobs · 1 row skipped"));
    g_assert_true(shows(f, "(line 3)") && shows(f, "“duration” states no unit"));

    choose(f, "duration", "column.unit", QS_UNIT_MS);
    qs_assert_close(mean(f), 0.003, 1e-15);
    choose(f, "<i>cost", "column.role", QS_ROLE_DURATION);
    qs_assert_close(mean(f), 20, 0);
    choose(f, "ts", "column.role", QS_N_ROLES);
    g_assert_null(qs_trace_arrivals(f->trace));

    gtk_widget_activate_action(GTK_WIDGET(f->view), "import.guess-again", NULL);
    wait_for_read(f);
    qs_assert_close(mean(f), 3, 0);
}

static void test_question(Fixture *f, gconstpointer data)
{
    open_text(f, "dates.csv", "time,duration\n01/02/2024,1\n01/03/2024,2\n");
    g_assert_true(f->mendable && !f->trace);
    g_assert_null(strstr(f->failure, "--"));
    g_signal_emit_by_name(find(GTK_WIDGET(f->view), GTK_TYPE_BUTTON, "Month First"), "clicked");
    wait_for_read(f);
    qs_assert_close(qs_trace_summary(f->trace)->span, 86400, 0);
    g_assert_false(shows(f, "ambiguous"));

    gtk_widget_activate_action(GTK_WIDGET(f->view), "import.date-order", "s", "dmy");
    wait_for_read(f);
    qs_assert_close(qs_trace_summary(f->trace)->span, 29 * 86400, 0);
}

static void click(Fixture *f, const char *text)
{
    g_signal_emit_by_name(find(GTK_WIDGET(f->view), GTK_TYPE_BUTTON, text), "clicked");
    wait_for_read(f);
}

#define ACCESS_LINE(fields) "c - - [06/Jan/2025:08:00:00 +0000] \"GET /\" 200 5 " fields "\n"

static void test_candidates(Fixture *f, gconstpointer data)
{
    open_text(f, "access.log", ACCESS_LINE("77 2000") ACCESS_LINE("88 4000"));
    click(f, "2000, 4000");
    click(f, "Seconds");
    qs_assert_close(mean(f), 3000, 0);
    g_assert_false(qs_import_view_has_alarm(f->view));
    choose(f, "Column 10", "column.unit", QS_UNIT_H);
    g_assert_true(qs_import_view_has_alarm(f->view) && shows(f, "This result is implausible"));
}

static void test_log_format(Fixture *f, gconstpointer data)
{
    open_text(f, "access.log", ACCESS_LINE("77 2000") ACCESS_LINE("88 4000"));
    g_signal_emit_by_name(find(GTK_WIDGET(f->view), GTK_TYPE_BUTTON, "Paste the Log Format"),
                          "clicked");
    GListModel *windows = gtk_window_get_toplevels();
    g_autoptr(AdwMessageDialog) dialog =
        g_list_model_get_item(windows, g_list_model_get_n_items(windows) - 1);
    GtkWidget *text = gtk_scrolled_window_get_child(
        GTK_SCROLLED_WINDOW(adw_message_dialog_get_extra_child(dialog)));
    gtk_text_buffer_set_text(gtk_text_view_get_buffer(GTK_TEXT_VIEW(text)),
                             "%h %l %u %t \"%r\" %>s %b %I %D\n", -1);
    adw_message_dialog_response(dialog, "read");
    gtk_window_destroy(GTK_WINDOW(dialog));
    wait_for_read(f);
    qs_assert_close(mean(f), 0.003, 1e-15);
}

#define SPAN(service, duration)                                                                    \
    "{\"traceId\":1,\"id\":2,\"kind\":\"SERVER\",\"timestamp\":1736150400000000,"                  \
    "\"duration\":" duration ",\"localEndpoint\":{\"serviceName\":\"" service "\"}}"

static void test_service(Fixture *f, gconstpointer data)
{
    open_text(f, "spans.json", "[" SPAN("shop", "9000") "," SPAN("<db>", "2000") "]");
    g_assert_true(f->mendable && !f->trace);
    click(f, "<db>");
    qs_assert_close(mean(f), 0.002, 1e-15);
    select_item(f, "<db>", 1);
    qs_assert_close(mean(f), 0.009, 1e-15);
}

static void test_filter(Fixture *f, gconstpointer data)
{
    open_text(f, "paths.csv", "path,duration\n/a,1\n/b,10\n/a,3\n");
    select_item(f, "No Filter", 1);
    select_item(f, "Any Value", 2);
    qs_assert_close(mean(f), 10, 0);
    select_item(f, "/b", 1);
    qs_assert_close(mean(f), 2, 0);

    open_text(f, "other.csv", "path,duration\n/a,1\n/b,5\n");
    qs_assert_close(mean(f), 3, 0);
}

static void test_bad_file_keeps_table(Fixture *f, gconstpointer data)
{
    open_text(f, "good.csv", "duration\n7\n");
    open_text(f, "bad.csv", "");
    g_assert_cmpstr(f->failure, ==, "The file is empty.");
    g_assert_false(f->mendable);
    g_assert_true(shows(f, "good.csv"));
    choose(f, "duration", "column.unit", QS_UNIT_MIN);
    qs_assert_close(mean(f), 420, 0);
}

static void test_newest_wins(Fixture *f, gconstpointer data)
{
    start_opening(f, "first.csv", "1\n");
    open_text(f, "second.csv", "2\n");
    start_opening(f, "cancelled.csv", "3\n");
    qs_import_view_cancel(f->view);
    g_assert_true(shows(f, "second.csv"));
    start_opening(f, "destroyed.csv", "4\n");
    gtk_window_set_child(f->window, NULL);
    let_workers_finish();
    g_assert_cmpuint(f->signals, ==, 1);
    qs_assert_close(mean(f), 2, 0);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    adw_init();
    g_test_add("/import-view/roles-and-units", Fixture, NULL, set_up, test_roles_and_units,
               tear_down);
    g_test_add("/import-view/question", Fixture, NULL, set_up, test_question, tear_down);
    g_test_add("/import-view/candidates", Fixture, NULL, set_up, test_candidates, tear_down);
    g_test_add("/import-view/log-format", Fixture, NULL, set_up, test_log_format, tear_down);
    g_test_add("/import-view/service", Fixture, NULL, set_up, test_service, tear_down);
    g_test_add("/import-view/filter", Fixture, NULL, set_up, test_filter, tear_down);
    g_test_add("/import-view/bad-file", Fixture, NULL, set_up, test_bad_file_keeps_table,
               tear_down);
    g_test_add("/import-view/newest-wins", Fixture, NULL, set_up, test_newest_wins, tear_down);
    return g_test_run();
}
