// SPDX-License-Identifier: GPL-3.0-or-later
/* The user's corrections. Each changes the wanted request, and has the file read again. */
#include "app/import/import-view-private.h"

#include "app/widgets/accessible.h"
#include "app/widgets/actions.h"

#include <glib/gi18n.h>

static void forget(QsImportView *self, QsImportSetting first, QsImportSetting last)
{
    for (QsImportSetting setting = first; setting <= last; setting++)
        qs_import_request_set(&self->wanted, setting, NULL);
}

/* A file that is still being opened has no controls yet. */
static gboolean can_correct(const QsImportView *self)
{
    return self->report && !self->showing && gtk_widget_get_sensitive(self->table_page);
}

static void correct(QsImportView *self, QsImportSetting setting, const char *value)
{
    if (!can_correct(self))
        return;
    qs_import_request_set(&self->wanted, setting, value);
    if (setting <= QS_IMPORT_TOTAL)
        qs_import_request_set(&self->wanted, QS_IMPORT_UNIT + setting, NULL);
    if (setting == QS_IMPORT_SEPARATOR)
        forget(self, QS_IMPORT_LOG_FORMAT, QS_IMPORT_LOG_FORMAT);
    /* The columns are no longer the same ones. */
    if (setting == QS_IMPORT_SEPARATOR || setting == QS_IMPORT_LOG_FORMAT ||
        setting == QS_IMPORT_MEMBER) {
        forget(self, QS_IMPORT_DURATION, QS_IMPORT_TOTAL_UNIT);
        forget(self, QS_IMPORT_FILTER_COLUMN, QS_IMPORT_FILTER_VALUE);
    }
    if (setting == QS_IMPORT_FILTER_COLUMN || setting == QS_IMPORT_ENCODING)
        forget(self, QS_IMPORT_FILTER_VALUE, QS_IMPORT_FILTER_VALUE);
    qs_import_view_read(self);
}

static void choose_role(QsImportView *self, GVariant *choice)
{
    guint column, role;
    g_variant_get(choice, "(uu)", &column, &role);
    if (!can_correct(self) || role > QS_N_ROLES)
        return;
    g_autofree char *number = g_strdup_printf("%u", column + 1);
    for (QsRole old = 0; old < QS_N_ROLES; old++) {
        const char *given = self->wanted.values[old];
        if (given ? g_str_equal(given, number) : self->report->columns[old] == (int)column) {
            if (old == role)
                return;
            correct(self, (QsImportSetting)old, role == QS_N_ROLES ? QS_NO_COLUMN : NULL);
        }
    }
    if (role < QS_N_ROLES)
        correct(self, (QsImportSetting)role, number);
}

static void choose_unit(QsImportView *self, GVariant *choice)
{
    guint role, unit;
    g_variant_get(choice, "(uu)", &role, &unit);
    if (role < QS_N_TIME_ROLES && unit < QS_N_UNITS)
        correct(self, QS_IMPORT_UNIT + role, qs_unit_key(unit));
}

void qs_import_view_set_unit(QsImportView *self, const char *unit)
{
    correct(self, QS_IMPORT_UNIT, unit);
}

static void answer(QsImportView *self, GVariant *value)
{
    const QsImportQuestion *question = can_correct(self) ? self->report->question : NULL;
    if (!question)
        return;
    if (question->setting == QS_IMPORT_FILTER_VALUE) {
        g_autofree char *number = g_strdup_printf("%d", question->filter_column + 1);
        qs_import_request_set(&self->wanted, QS_IMPORT_FILTER_COLUMN, number);
    }
    correct(self, question->setting, g_variant_get_string(value, NULL));
}

static void use_log_format(QsImportView *self, const char *response, AdwMessageDialog *dialog)
{
    g_free(self->typed_format);
    g_object_get(g_object_get_data(G_OBJECT(dialog), "buffer"), "text", &self->typed_format, NULL);
    correct(self, QS_IMPORT_LOG_FORMAT,
            *g_strstrip(self->typed_format) ? self->typed_format : NULL);
}

static void ask_log_format(QsImportView *self)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource(QS_RESOURCE_PATH "/ui/import/log-format.ui");
    GObject *dialog = gtk_builder_get_object(builder, "dialog"),
            *buffer = gtk_builder_get_object(builder, "buffer");
    g_object_set(buffer, "text", self->typed_format ? self->typed_format : "", NULL);
    g_object_set_data(dialog, "buffer", buffer);
    g_signal_connect_object(dialog, "response::read", G_CALLBACK(use_log_format), self,
                            G_CONNECT_SWAPPED);
    gtk_window_set_transient_for(GTK_WINDOW(dialog),
                                 GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))));
    gtk_window_present(GTK_WINDOW(dialog));
}

/* These actions are named after their settings. */
static void choose_layout(QsImportView *self, GVariant *value, GAction *action)
{
    for (QsImportSetting setting = QS_IMPORT_DATE_ORDER; setting <= QS_IMPORT_ENCODING; setting++)
        if (g_str_equal(g_action_get_name(action), qs_import_setting_key(setting)))
            correct(self, setting, g_variant_get_string(value, NULL));
}

static void guess_again(QsImportView *self)
{
    if (!can_correct(self))
        return;
    forget(self, 0, QS_N_IMPORT_SETTINGS - 1);
    qs_import_view_read(self);
}

/* In both lists the first item stands for no choice. */
static void filter_column_changed(QsImportView *self)
{
    const guint selected = gtk_drop_down_get_selected(self->filter_column);
    g_autofree char *number = selected > 0 ? g_strdup_printf("%u", selected) : NULL;
    if (selected != GTK_INVALID_LIST_POSITION)
        correct(self, QS_IMPORT_FILTER_COLUMN, number);
}

static void filter_value_changed(QsImportView *self)
{
    const guint selected = gtk_drop_down_get_selected(self->filter_value);
    if (self->report && selected <= self->report->filter_values->len)
        correct(self, QS_IMPORT_FILTER_VALUE,
                selected > 0 ? self->report->filter_values->pdata[selected - 1] : NULL);
}

static void set_choices(GtkDropDown *list, const char *first, char *const *others, guint count,
                        guint selected)
{
    g_autoptr(GPtrArray) texts = g_ptr_array_new_null_terminated(count + 1, NULL, TRUE);
    GtkStringList *model = GTK_STRING_LIST(gtk_drop_down_get_model(list));
    const guint old_count = g_list_model_get_n_items(G_LIST_MODEL(model));
    gboolean same = old_count == count + 1;
    for (guint i = 0; i <= count; i++) {
        const char *text = i == 0 ? first : (*others[i - 1] ? others[i - 1] : _("(empty)"));
        g_ptr_array_add(texts, (gpointer)text);
        same = same && g_str_equal(text, gtk_string_list_get_string(model, i));
    }
    if (!same)
        gtk_string_list_splice(model, 0, old_count, (const char *const *)texts->pdata);
    gtk_drop_down_set_selected(list, selected);
}

static void show_filter(QsImportView *self)
{
    const QsImportReport *report = self->report;
    const char *column = self->shown.values[QS_IMPORT_FILTER_COLUMN];
    const char *value = self->shown.values[QS_IMPORT_FILTER_VALUE];
    guint position = 0;
    const gboolean found = value && g_ptr_array_find_with_equal_func(report->filter_values, value,
                                                                     g_str_equal, &position);
    set_choices(self->filter_column, _("No Filter"), report->names, g_strv_length(report->names),
                column ? (guint)g_ascii_strtoull(column, NULL, 10) : 0);
    set_choices(self->filter_value, _("Any Value"), (char **)report->filter_values->pdata,
                report->filter_values->len, found ? position + 1 : 0);
    gtk_widget_set_visible(GTK_WIDGET(self->filter_value), column != NULL);
}

void qs_import_view_show_controls(QsImportView *self)
{
    self->showing = TRUE;
    for (QsImportSetting setting = QS_IMPORT_DATE_ORDER; setting <= QS_IMPORT_ENCODING; setting++) {
        const char *given = self->shown.values[setting], *used = self->report->used[setting];
        qs_actions_set_state(self->actions, qs_import_setting_key(setting),
                             g_variant_new_string(given ? given : (used ? used : "")));
    }
    show_filter(self);
    self->showing = FALSE;
}

void qs_import_view_add_controls(QsImportView *self)
{
    self->actions = qs_actions_new(GTK_WIDGET(self), "import");
    qs_actions_add(self->actions, "role", "(uu)", G_CALLBACK(choose_role), self);
    qs_actions_add(self->actions, "unit", "(uu)", G_CALLBACK(choose_unit), self);
    qs_actions_add(self->actions, "answer", "s", G_CALLBACK(answer), self);
    qs_actions_add(self->actions, "log-format", NULL, G_CALLBACK(ask_log_format), self);
    qs_actions_add(self->actions, "guess-again", NULL, G_CALLBACK(guess_again), self);
    qs_actions_add(self->actions, "cancel", NULL, G_CALLBACK(qs_import_view_cancel), self);
    for (QsImportSetting setting = QS_IMPORT_DATE_ORDER; setting <= QS_IMPORT_ENCODING; setting++)
        qs_actions_add_stateful(self->actions, qs_import_setting_key(setting),
                                g_variant_new_string(""), G_CALLBACK(choose_layout), self);

    g_autoptr(GtkListItemFactory) items = gtk_builder_list_item_factory_new_from_resource(
        NULL, QS_RESOURCE_PATH "/ui/import/filter-item.ui");
    gtk_drop_down_set_factory(self->filter_column, items);
    gtk_drop_down_set_factory(self->filter_value, items);
    qs_accessible_name(GTK_WIDGET(self->filter_column), _("Filter by Column"));
    qs_accessible_name(GTK_WIDGET(self->filter_value), _("Value to Keep"));
    g_signal_connect_object(self->filter_column, "notify::selected",
                            G_CALLBACK(filter_column_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->filter_value, "notify::selected",
                            G_CALLBACK(filter_value_changed), self, G_CONNECT_SWAPPED);
}
