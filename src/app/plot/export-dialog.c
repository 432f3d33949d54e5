// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/export-dialog.h"

#include "app/object.h"
#include "app/plot/export-choices.h"
#include "app/plot/export-labels.h"
#include "app/plot/export-preview.h"
#include "app/plot/figure-output.h"
#include "app/plot/figure-table.h"
#include "app/widgets/label.h"
#include "app/widgets/template.h"
#include "app/widgets/widget.h"

#include <glib/gi18n.h>
#include <math.h>

/* Pixels. In a narrower dialog the preview goes above the choices. */
#define MIN_SIDE_BY_SIDE 700
#define CHOICES_WIDTH 390

/* How the width and the height are shown in each unit. */
static const struct {
    guint digits;
    double step;
} units[] = {[QS_LENGTH_MM] = {1, 1}, [QS_LENGTH_INCHES] = {2, 0.1}, [QS_LENGTH_PIXELS] = {0, 50}};

struct _QsExportDialog {
    AdwWindow parent_instance;
    GtkWidget *heading, *halves, *preview_half, *choices_half;
    GtkStack *stack;
    QsExportPreview *preview;
    QsFigureTable *table;
    QsExportLabels *labels;
    GtkLabel *summary, *problem, *warning;
    GtkWidget *export_button, *copy_button, *page_group, *look_group, *svg_text_row, *guides_row;
    AdwComboRow *format_row, *preset_row, *unit_row;
    GtkStringList *presets;
    GtkSpinButton *width, *height, *dpi, *font_size;
    GtkSwitch *transparent, *svg_text, *guides;

    QsFigure *figure;
    QsExportChoices choices;
    GSettings *memory; /* may be NULL */
    char *name;
    GtkFileChooserNative *chooser;
    GCancellable *cancellable;
    gboolean updating, saving;
};

G_DEFINE_FINAL_TYPE(QsExportDialog, qs_export_dialog, ADW_TYPE_WINDOW)

static guint exported_signal;

static QsFigure *worded_figure(QsExportDialog *self, QsExportFormat format)
{
    return format == QS_EXPORT_CSV
               ? qs_figure_ref(self->figure)
               : qs_figure_relabel(self->figure, qs_export_labels_get(self->labels),
                                   self->choices.with_guides);
}

static char *describe_file(const QsExportSettings *settings)
{
    const double width = settings->width / settings->dpi, height = settings->height / settings->dpi;
    if (settings->format == QS_EXPORT_CSV)
        return g_strdup(_("The file has 15 digits and a decimal point."));
    g_autofree char *size =
        g_strdup_printf(_("%.0f × %.0f mm (%.2f × %.2f in)"), width * QS_MM_PER_INCH,
                        height * QS_MM_PER_INCH, width, height);
    return settings->format == QS_EXPORT_PNG
               ? g_strdup_printf(_("%s, %.0f × %.0f pixels"), size, round(settings->width),
                                 round(settings->height))
               : g_steal_pointer(&size);
}

static void show_outcome(QsExportDialog *self)
{
    if (!self->figure)
        return;
    const QsExportSettings *settings = &self->choices.settings;
    const gboolean csv = settings->format == QS_EXPORT_CSV;
    g_autofree char *summary = describe_file(settings);
    g_autoptr(GError) error = NULL;
    const gboolean valid = qs_export_check(settings, &error);

    qs_label_set_or_hide(self->problem, valid ? NULL : error->message);
    gtk_label_set_text(self->summary, summary);
    gtk_widget_set_sensitive(self->export_button, valid && !self->saving);
    gtk_widget_set_sensitive(self->copy_button, valid && !csv);
    gtk_widget_set_visible(self->page_group, !csv || !valid);
    gtk_widget_set_visible(self->look_group, !csv);
    gtk_widget_set_visible(GTK_WIDGET(self->labels), !csv);
    gtk_widget_set_visible(self->svg_text_row, settings->format == QS_EXPORT_SVG);
    gtk_stack_set_visible_child(self->stack,
                                csv ? GTK_WIDGET(self->table) : GTK_WIDGET(self->preview));
    if (csv || !valid) {
        qs_label_set_or_hide(self->warning, NULL);
        return;
    }
    g_autoptr(QsFigure) figure = worded_figure(self, settings->format);
    qs_export_preview_show(self->preview, figure, settings);
}

static void on_previewed(QsExportDialog *self, const char *warning)
{
    qs_label_set_or_hide(self->warning,
                         self->choices.settings.format == QS_EXPORT_CSV ? NULL : warning);
}

/* A length that a new resolution has put out of range stays, and is refused in words. */
static void show_length(QsExportDialog *self, GtkSpinButton *field, double pixels)
{
    const double unit = qs_export_choices_pixels_per_unit(&self->choices);

    gtk_spin_button_set_digits(field, units[self->choices.unit].digits);
    gtk_adjustment_configure(
        gtk_spin_button_get_adjustment(field), pixels / unit,
        fmin(pixels, QS_MIN_EXPORT_SIDE) / unit, fmax(pixels, QS_MAX_EXPORT_SIDE) / unit,
        units[self->choices.unit].step, 10 * units[self->choices.unit].step, 0);
}

static void show_choices(QsExportDialog *self)
{
    const QsExportChoices *choices = &self->choices;
    const guint custom = g_list_model_get_n_items(G_LIST_MODEL(self->presets)) - 1;

    self->updating = TRUE;
    adw_combo_row_set_selected(self->format_row, choices->settings.format);
    adw_combo_row_set_selected(
        self->preset_row, choices->preset ? (guint)(choices->preset - qs_export_presets) : custom);
    adw_combo_row_set_selected(self->unit_row, choices->unit);
    show_length(self, self->width, choices->settings.width);
    show_length(self, self->height, choices->settings.height);
    gtk_spin_button_set_value(self->dpi, choices->settings.dpi);
    gtk_spin_button_set_value(self->font_size, choices->settings.font_size);
    gtk_switch_set_active(self->transparent, choices->settings.transparent);
    gtk_switch_set_active(self->svg_text, choices->settings.svg_text);
    gtk_switch_set_active(self->guides, choices->with_guides);
    self->updating = FALSE;
    show_outcome(self);
}

/* A field that the focus leaves takes the value that it shows, which is no change. */
static void read_length(QsExportDialog *self, GtkSpinButton *field, double *pixels)
{
    const double unit = qs_export_choices_pixels_per_unit(&self->choices);
    const double value = gtk_spin_button_get_value(field);

    if (fabs(value - *pixels / unit) < 0.501 * pow(0.1, units[self->choices.unit].digits))
        return;
    *pixels = value * unit;
    self->choices.preset = NULL;
}

static void on_changed(QsExportDialog *self)
{
    if (!self->figure || self->updating)
        return;
    QsExportChoices *choices = &self->choices;

    read_length(self, self->width, &choices->settings.width);
    read_length(self, self->height, &choices->settings.height);
    qs_export_choices_set_dpi(choices, gtk_spin_button_get_value(self->dpi));
    choices->unit = adw_combo_row_get_selected(self->unit_row);
    choices->with_guides = gtk_switch_get_active(self->guides);
    choices->settings.format = adw_combo_row_get_selected(self->format_row);
    choices->settings.font_size = gtk_spin_button_get_value(self->font_size);
    choices->settings.transparent = gtk_switch_get_active(self->transparent);
    choices->settings.svg_text = gtk_switch_get_active(self->svg_text);
    show_choices(self);
}

static void on_preset_changed(QsExportDialog *self)
{
    if (!self->figure || self->updating)
        return;
    const QsExportPreset *preset = &qs_export_presets[adw_combo_row_get_selected(self->preset_row)];

    self->choices.preset = NULL;
    if (preset->key)
        qs_export_choices_use_preset(&self->choices, preset);
    show_choices(self);
}

static void on_width_changed(QsExportDialog *self)
{
    int width = 0, height = 0;
    gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
    const gboolean wide = width >= MIN_SIDE_BY_SIDE;

    gtk_orientable_set_orientation(GTK_ORIENTABLE(self->halves),
                                   wide ? GTK_ORIENTATION_HORIZONTAL : GTK_ORIENTATION_VERTICAL);
    gtk_widget_set_visible(self->heading, wide);
    if (wide)
        gtk_button_set_label(GTK_BUTTON(self->copy_button), _("C_opy"));
    else
        gtk_button_set_icon_name(GTK_BUTTON(self->copy_button), "edit-copy-symbolic");
    gtk_widget_set_vexpand(self->preview_half, wide);
    gtk_widget_set_margin_end(self->preview_half,
                              wide ? 0 : gtk_widget_get_margin_start(self->preview_half));
    gtk_widget_set_size_request(self->choices_half, wide ? CHOICES_WIDTH : -1, -1);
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
        qs_export_choices_store(&self->choices, self->memory);
        g_signal_emit(self, exported_signal, 0, file);
        gtk_window_close(GTK_WINDOW(self));
    } else {
        show_outcome(self);
        qs_label_set_or_hide(self->problem, error->message);
    }
}

void qs_export_dialog_save(QsExportDialog *self, GFile *file)
{
    g_autofree char *name = g_file_get_basename(file);
    QsExportSettings settings = self->choices.settings;

    qs_export_format_for_name(name, &settings.format, NULL);
    g_autoptr(QsFigure) figure = worded_figure(self, settings.format);
    self->saving = TRUE;
    show_outcome(self);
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
    const char *extension = qs_export_extension(self->choices.settings.format);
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
    g_autoptr(QsFigure) figure = worded_figure(self, QS_EXPORT_PNG);

    qs_figure_copy(figure, &self->choices.settings, gtk_widget_get_clipboard(GTK_WIDGET(self)));
    qs_export_choices_store(&self->choices, self->memory);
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
    g_clear_object(&self->memory);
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

    g_type_ensure(QS_TYPE_EXPORT_LABELS);
    g_type_ensure(QS_TYPE_EXPORT_PREVIEW);
    g_type_ensure(QS_TYPE_FIGURE_TABLE);
    QS_SET_TEMPLATE(class, "plot/export-dialog.ui");
    QS_BIND_CHILDREN(class, QsExportDialog, halves, preview_half, choices_half, stack, preview);
    QS_BIND_CHILDREN(class, QsExportDialog, table, labels, summary, problem, warning);
    QS_BIND_CHILDREN(class, QsExportDialog, export_button, copy_button, page_group, look_group);
    QS_BIND_CHILDREN(class, QsExportDialog, svg_text_row, guides_row, format_row, preset_row);
    QS_BIND_CHILDREN(class, QsExportDialog, unit_row, presets, width, height, dpi, font_size);
    QS_BIND_CHILDREN(class, QsExportDialog, transparent, svg_text, guides, heading);
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_preset_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_previewed);
    gtk_widget_class_bind_template_callback(widget_class, show_outcome);
    gtk_widget_class_bind_template_callback(widget_class, on_export);
    gtk_widget_class_bind_template_callback(widget_class, on_copy);
}

static void qs_export_dialog_init(QsExportDialog *self)
{
    self->cancellable = g_cancellable_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_adjustment_configure(gtk_spin_button_get_adjustment(self->dpi), 0, QS_MIN_EXPORT_DPI,
                             QS_MAX_EXPORT_DPI, 12, 96, 0);
    gtk_adjustment_configure(gtk_spin_button_get_adjustment(self->font_size), 0, QS_MIN_EXPORT_FONT,
                             QS_MAX_EXPORT_FONT, 0.5, 2, 0);
    /* These lie on the way down to the labels, so the wheel must scroll past them. */
    GtkSpinButton *const fields[] = {self->width, self->height, self->dpi, self->font_size};
    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++)
        qs_widget_limit_wheel(GTK_WIDGET(fields[i]), GTK_EVENT_CONTROLLER_SCROLL_NONE);
    for (const QsExportPreset *preset = qs_export_presets; preset->key; preset++)
        gtk_string_list_append(self->presets, _(preset->label));
    gtk_string_list_append(self->presets, _("Custom"));
    g_signal_connect(self, "notify::default-width", G_CALLBACK(on_width_changed), NULL);
}

GtkWindow *qs_export_dialog_new(GtkWindow *parent, const QsFigure *figure, const char *name,
                                GSettings *settings)
{
    QsExportDialog *self = g_object_new(QS_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);
    const int room = parent ? gtk_widget_get_width(GTK_WIDGET(parent)) : 0;
    int width = 0, height = 0;

    gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
    gtk_window_set_default_size(GTK_WINDOW(self), room > 0 ? MIN(width, room) : width, height);
    on_width_changed(self);
    qs_export_labels_show(self->labels, figure, parent);
    qs_figure_table_set_figure(self->table, figure);
    gtk_widget_set_visible(self->guides_row, qs_figure_has_guides(figure));
    g_set_object(&self->memory, settings);
    self->choices = qs_export_choices_load(settings);
    self->name = g_strdelimit(g_strdup(name), "/", '-');
    self->figure = qs_figure_ref(figure);
    show_choices(self);
    return GTK_WINDOW(self);
}
