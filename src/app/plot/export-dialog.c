// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/export-dialog.h"

#include "app/object.h"
#include "app/plot/export-preview.h"
#include "app/plot/figure-output.h"
#include "app/plot/figure-table.h"
#include "app/widgets/label.h"
#include "app/widgets/template.h"

#include <glib/gi18n.h>
#include <math.h>

#define MM_PER_INCH 25.4
#define REMEMBERED "qs-export-choices" /* on the parent window */

/* In the order of the template's list, which ends with Custom. */
static const struct {
    double width, height; /* inches */
    double dpi;
} presets[] = {
    {1600 / 192.0, 1000 / 192.0, 192},
    {3.5, 2.5, 600},
    {7, 3.5, 600},
    {40 / 3.0, 7.5, 144},
    {10, 7.5, 144},
};
#define CUSTOM ((guint)G_N_ELEMENTS(presets))

typedef struct {
    QsExportSettings settings;
    guint preset;
} Choices;

struct _QsExportDialog {
    AdwWindow parent_instance;
    GtkStack *stack;
    QsExportPreview *preview;
    QsFigureTable *table;
    GtkLabel *summary, *problem;
    GtkWidget *export_button, *copy_button, *page_group;
    GtkEditable *title_row;
    AdwComboRow *format_row, *preset_row;
    GtkAdjustment *width, *height, *dpi;
    GtkSwitch *transparent;

    QsFigure *figure;
    char *name;
    GtkFileChooserNative *chooser;
    GCancellable *cancellable;
    gboolean updating, saving;
};

G_DEFINE_FINAL_TYPE(QsExportDialog, qs_export_dialog, ADW_TYPE_WINDOW)

static guint exported_signal;

static QsExportSettings chosen_settings(QsExportDialog *self)
{
    return (QsExportSettings){adw_combo_row_get_selected(self->format_row),
                              (int)lround(gtk_adjustment_get_value(self->width)),
                              (int)lround(gtk_adjustment_get_value(self->height)),
                              gtk_adjustment_get_value(self->dpi),
                              .transparent = gtk_switch_get_active(self->transparent)};
}

static QsFigure *titled_figure(QsExportDialog *self)
{
    QsFigure *figure = qs_figure_duplicate(self->figure);
    qs_figure_set_title(figure, gtk_editable_get_text(self->title_row));
    return figure;
}

static void show_summary(QsExportDialog *self, const QsExportSettings *settings)
{
    const double width = settings->width / settings->dpi, height = settings->height / settings->dpi;
    g_autofree char *size =
        g_strdup_printf(_("%.0f × %.0f mm (%.2f × %.2f in)"), width * MM_PER_INCH,
                        height * MM_PER_INCH, width, height);
    gtk_label_set_text(self->summary, settings->format == QS_EXPORT_CSV
                                          ? _("The file has 15 digits and a decimal point.")
                                          : size);
}

static void on_changed(QsExportDialog *self)
{
    if (!self->figure || self->updating)
        return;
    const QsExportSettings settings = chosen_settings(self);
    const gboolean csv = settings.format == QS_EXPORT_CSV;
    g_autoptr(GError) error = NULL;
    const gboolean valid = qs_export_check(&settings, &error);

    qs_label_set_or_hide(self->problem, valid ? NULL : error->message);
    show_summary(self, &settings);
    gtk_widget_set_sensitive(self->export_button, valid && !self->saving);
    gtk_widget_set_sensitive(self->copy_button, valid && !csv);
    gtk_widget_set_sensitive(self->page_group, !csv);
    gtk_widget_set_sensitive(GTK_WIDGET(self->title_row), !csv);
    gtk_stack_set_visible_child(self->stack,
                                csv ? GTK_WIDGET(self->table) : GTK_WIDGET(self->preview));
    if (valid) {
        g_autoptr(QsFigure) figure = titled_figure(self);
        qs_export_preview_show(self->preview, figure, &settings);
    }
}

static void set_choices(QsExportDialog *self, Choices choices)
{
    self->updating = TRUE;
    adw_combo_row_set_selected(self->format_row, choices.settings.format);
    adw_combo_row_set_selected(self->preset_row, choices.preset);
    gtk_adjustment_set_value(self->width, choices.settings.width);
    gtk_adjustment_set_value(self->height, choices.settings.height);
    gtk_adjustment_set_value(self->dpi, choices.settings.dpi);
    gtk_switch_set_active(self->transparent, choices.settings.transparent);
    self->updating = FALSE;
    on_changed(self);
}

/* A preset holds the size on paper, so its pixels follow the resolution. */
static void apply_preset(QsExportDialog *self, gboolean with_its_dpi)
{
    if (!self->figure || self->updating)
        return;
    Choices choices = {chosen_settings(self), adw_combo_row_get_selected(self->preset_row)};
    QsExportSettings *settings = &choices.settings;
    if (choices.preset < CUSTOM) {
        settings->dpi = with_its_dpi ? presets[choices.preset].dpi : settings->dpi;
        settings->width = (int)lround(presets[choices.preset].width * settings->dpi);
        settings->height = (int)lround(presets[choices.preset].height * settings->dpi);
    }
    if (settings->height < QS_MIN_EXPORT_SIDE || settings->width > QS_MAX_EXPORT_SIDE)
        choices.preset = CUSTOM;
    set_choices(self, choices);
}

static void on_preset_changed(QsExportDialog *self)
{
    apply_preset(self, TRUE);
}

static void on_dpi_changed(QsExportDialog *self)
{
    apply_preset(self, FALSE);
}

static void on_size_changed(QsExportDialog *self)
{
    if (self->figure && !self->updating)
        set_choices(self, (Choices){chosen_settings(self), CUSTOM});
}

static void remember_choices(QsExportDialog *self)
{
    GtkWindow *parent = gtk_window_get_transient_for(GTK_WINDOW(self));
    const Choices choices = {chosen_settings(self), adw_combo_row_get_selected(self->preset_row)};
    if (parent)
        g_object_set_data_full(G_OBJECT(parent), REMEMBERED, g_memdup2(&choices, sizeof choices),
                               g_free);
}

static void on_saved(GObject *file, GAsyncResult *result, gpointer data)
{
    g_autoptr(QsExportDialog) self = data;
    g_autoptr(GError) error = NULL;
    const gboolean saved = qs_figure_save_finish(result, &error);

    self->saving = FALSE;
    if (g_cancellable_is_cancelled(self->cancellable))
        return;
    if (saved) {
        remember_choices(self);
        g_signal_emit(self, exported_signal, 0, file);
        gtk_window_close(GTK_WINDOW(self));
    } else {
        on_changed(self);
        qs_label_set_or_hide(self->problem, error->message);
    }
}

void qs_export_dialog_save(QsExportDialog *self, GFile *file)
{
    g_autofree char *name = g_file_get_basename(file);
    g_autoptr(QsFigure) figure = titled_figure(self);
    QsExportSettings settings = chosen_settings(self);

    qs_export_format_for_name(name, &settings.format, NULL);
    self->saving = TRUE;
    on_changed(self);
    qs_figure_save_async(figure, &settings, file, self->cancellable, on_saved, g_object_ref(self));
}

static void on_response(QsExportDialog *self, int response)
{
    g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser))
                                : NULL;
    if (file)
        qs_export_dialog_save(self, file);
}

static void on_export(QsExportDialog *self)
{
    if (self->chooser)
        return;
    /* A mnemonic leaves the focus in a field, whose number counts only once it has left. */
    gtk_widget_grab_focus(self->export_button);
    const char *extension = qs_export_extension(chosen_settings(self).format);
    g_autofree char *name = g_strconcat(self->name, ".", extension, NULL);

    self->chooser = gtk_file_chooser_native_new(_("Export Figure"), GTK_WINDOW(self),
                                                GTK_FILE_CHOOSER_ACTION_SAVE, _("_Export"), NULL);
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(self->chooser), name);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(self->chooser), TRUE);
    g_signal_connect_object(self->chooser, "response", G_CALLBACK(on_response), self,
                            G_CONNECT_SWAPPED);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static void on_copy(QsExportDialog *self)
{
    gtk_widget_grab_focus(self->copy_button);
    g_autoptr(QsFigure) figure = titled_figure(self);
    const QsExportSettings settings = chosen_settings(self);

    qs_figure_copy(figure, &settings, gtk_widget_get_clipboard(GTK_WIDGET(self)));
    gtk_label_set_text(self->summary, _("The figure is on the clipboard."));
}

/* Closing the dialog abandons a file that is not yet written. */
static void qs_export_dialog_unrealize(GtkWidget *widget)
{
    QsExportDialog *self = QS_EXPORT_DIALOG(widget);

    g_cancellable_cancel(self->cancellable);
    if (self->chooser)
        gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(self->chooser));
    g_clear_object(&self->chooser);
    GTK_WIDGET_CLASS(qs_export_dialog_parent_class)->unrealize(widget);
}

static void qs_export_dialog_dispose(GObject *object)
{
    QsExportDialog *self = QS_EXPORT_DIALOG(object);

    g_clear_pointer(&self->figure, qs_figure_unref);
    g_clear_pointer(&self->name, g_free);
    g_clear_object(&self->cancellable);
    G_OBJECT_CLASS(qs_export_dialog_parent_class)->dispose(object);
}

static void qs_export_dialog_class_init(QsExportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = qs_export_dialog_dispose;
    widget_class->unrealize = qs_export_dialog_unrealize;
    exported_signal = QS_NEW_SIGNAL(class, "exported", G_TYPE_NONE, 1, G_TYPE_FILE);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);

    g_type_ensure(QS_TYPE_EXPORT_PREVIEW);
    g_type_ensure(QS_TYPE_FIGURE_TABLE);
    QS_SET_TEMPLATE(class, "plot/export-dialog.ui");
    QS_BIND_CHILDREN(class, QsExportDialog, stack, preview, table, summary);
    QS_BIND_CHILDREN(class, QsExportDialog, problem, export_button, copy_button, page_group);
    QS_BIND_CHILDREN(class, QsExportDialog, title_row, format_row, preset_row, width);
    QS_BIND_CHILDREN(class, QsExportDialog, height, dpi, transparent);
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_preset_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_dpi_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_size_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_export);
    gtk_widget_class_bind_template_callback(widget_class, on_copy);
}

static void qs_export_dialog_init(QsExportDialog *self)
{
    self->cancellable = g_cancellable_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_adjustment_configure(self->width, 0, QS_MIN_EXPORT_SIDE, QS_MAX_EXPORT_SIDE, 50, 500, 0);
    gtk_adjustment_configure(self->height, 0, QS_MIN_EXPORT_SIDE, QS_MAX_EXPORT_SIDE, 50, 500, 0);
    gtk_adjustment_configure(self->dpi, 0, QS_MIN_EXPORT_DPI, QS_MAX_EXPORT_DPI, 12, 96, 0);
}

GtkWindow *qs_export_dialog_new(GtkWindow *parent, const QsFigure *figure, const char *name)
{
    QsExportDialog *self = g_object_new(QS_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);
    const Choices *last = parent ? g_object_get_data(G_OBJECT(parent), REMEMBERED) : NULL;
    g_autofree char *title = g_utf8_make_valid(figure->title ? figure->title : "", -1);

    gtk_editable_set_text(self->title_row, title);
    qs_figure_table_set_figure(self->table, figure);
    self->name = g_strdelimit(g_strdup(name), "/", '-');
    self->figure = qs_figure_ref(figure);
    set_choices(self, last ? *last : (Choices){QS_EXPORT_DEFAULTS, 0});
    return GTK_WINDOW(self);
}
