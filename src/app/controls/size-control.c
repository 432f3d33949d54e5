// SPDX-License-Identifier: GPL-3.0-or-later
/* Chooses a family of job-size laws, or the trace, and edits the family's parameters. */
#include "app/controls/kinds.h"
#include "app/controls/phase-type-editor.h"
#include "app/controls/picker.h"
#include "app/widgets/label.h"
#include "model/size-family.h"
#include "study/common/format.h"
#include "study/study.h"
#include "trace/import.h"

#include <glib/gi18n.h>

/* A phase-type law to start from, where the law on show has no such form. */
#define TWO_PHASES "ph:alpha=0.5 0.5,matrix=-4 3;2 -7"

#define MEAN_PART (1U << QS_MAX_SIZE_PARAMETERS) /* after a bit for each parameter */

static const QsOption mean_option = {
    .key = "size.mean",
    .label = N_("Mean"),
    .kind = QS_OPTION_NUMBER,
    .flags = QS_OPTION_TIME,
};

struct _QsSizeControl {
    QsControl parent_instance;
    GtkDropDown *picker; /* the families, and then the trace */

    QsSize *size;               /* NULL while the sizes are the trace's */
    const QsSizeFamily *family; /* the one that the parameters' controls are for */
    QsOption options[QS_MAX_SIZE_PARAMETERS];
    QsControl *parameters[QS_MAX_SIZE_PARAMETERS];
    QsControl *mean;
    GtkBox *details;
    QsPhaseTypeEditor *phases; /* NULL until it is needed */
    GtkLabel *summary;
    GtkMenuButton *unit; /* of a trace that did not state its own */
};

G_DEFINE_FINAL_TYPE(QsSizeControl, qs_size_control, QS_TYPE_CONTROL)

static gboolean is_phase_type(const QsSizeFamily *family)
{
    return family && g_str_equal(family->key, "ph");
}

static gboolean offer_size(QsSizeControl *self, const QsSize *size, QsEdit edit)
{
    return qs_control_offer(QS_CONTROL(self), g_variant_new_take_string(qs_size_to_spec(size)),
                            edit);
}

static QsSize *new_phase_type(const QsSize *like, double mean, GError **error)
{
    const QsPhaseType *law = like ? qs_size_phase_type(like) : NULL;
    g_autoptr(QsSize) size = law && law->n > 1
                                 ? qs_size_new_phase_type(law->n, law->alpha, law->matrix, error)
                                 : qs_size_parse(TWO_PHASES, error);

    return size ? qs_size_with_mean(size, mean) : NULL;
}

/* Another family keeps the mean. */
static QsSize *new_in_family(QsSizeControl *self, const QsSizeFamily *family, GError **error)
{
    const double mean =
        self->size ? qs_size_mean(self->size) : qs_control_get_state(QS_CONTROL(self))->mean_size;
    double values[QS_MAX_SIZE_PARAMETERS] = {0};

    if (is_phase_type(family))
        return new_phase_type(self->size, mean, error);

    for (gsize i = 0; i < family->n_parameters; i++)
        values[i] = family->parameters[i].initial;
    return qs_size_new(family, values, mean, error);
}

static void choose_trace(QsSizeControl *self)
{
    QsControl *control = QS_CONTROL(self);

    if (qs_control_get_state(control)->trace)
        qs_control_offer(control, g_variant_new_string(QS_SIZE_FROM_TRACE), QS_EDIT_SINGLE);
    else
        gtk_widget_activate_action(GTK_WIDGET(self), "win.open", NULL);
}

static void choose_family(QsSizeControl *self, const QsSizeFamily *family)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QsSize) size = new_in_family(self, family, &error);

    if (size)
        offer_size(self, size, QS_EDIT_SINGLE);
    else
        qs_control_set_error(QS_CONTROL(self), error->message);
}

static void on_selected(QsSizeControl *self)
{
    const QsSizeFamily *family = qs_size_family_at(gtk_drop_down_get_selected(self->picker));

    /* The picker's notice of a selection made in show() may come late. */
    if (qs_control_is_showing(QS_CONTROL(self)) || family == self->family)
        return;
    if (family)
        choose_family(self, family);
    else
        choose_trace(self);
    if (family != self->family)
        qs_control_revert(QS_CONTROL(self));
}

static gboolean on_parameter_edited(QsControl *edited, GVariant *value, QsEdit edit, gpointer data,
                                    GError **error)
{
    QsSizeControl *self = data;
    double values[QS_MAX_SIZE_PARAMETERS] = {0};

    if (!self->size || is_phase_type(self->family))
        return FALSE;
    for (gsize i = 0; i < self->family->n_parameters; i++)
        values[i] = edited == self->parameters[i] ? g_variant_get_double(value)
                                                  : qs_size_parameter(self->size, i);

    const double mean =
        edited == self->mean ? g_variant_get_double(value) : qs_size_mean(self->size);
    g_autoptr(QsSize) size = qs_size_new(self->family, values, mean, error);
    return size && offer_size(self, size, edit);
}

static void on_phases_applied(QsSizeControl *self, const char *spec)
{
    qs_control_offer(QS_CONTROL(self), g_variant_new_string(spec), QS_EDIT_SINGLE);
}

static void set_family(QsSizeControl *self, const QsSizeFamily *family)
{
    if (family == self->family)
        return;
    for (gsize i = 0; i < QS_MAX_SIZE_PARAMETERS; i++)
        if (self->parameters[i])
            gtk_box_remove(self->details, GTK_WIDGET(g_steal_pointer(&self->parameters[i])));

    self->family = family;
    for (gsize i = 0; family && i < family->n_parameters; i++) {
        const QsSizeParameter *parameter = &family->parameters[i];
        const gboolean wide = parameter->slider_max > 10 * parameter->slider_min;

        self->options[i] = (QsOption){
            .key = parameter->key,
            .label = parameter->label,
            .kind = QS_OPTION_NUMBER,
            .flags = (parameter->whole ? QS_OPTION_WHOLE : 0) |
                     (wide && parameter->max > 1 ? QS_OPTION_LOG : 0),
            .min = parameter->min,
            .max = parameter->max,
            .slider_min = parameter->slider_min,
            .slider_max = parameter->slider_max,
        };
        self->parameters[i] = qs_control_new(qs_number_control_get_type(), &self->options[i],
                                             on_parameter_edited, self);
        gtk_box_append(self->details, GTK_WIDGET(self->parameters[i]));
    }
}

static void show_number(QsControl *control, double value)
{
    g_autoptr(GVariant) variant = g_variant_ref_sink(g_variant_new_double(value));

    qs_control_show(control, &(QsControlState){.value = variant});
}

static void show_phases(QsSizeControl *self)
{
    const gboolean wanted = is_phase_type(self->family);

    if (wanted && !self->phases) {
        self->phases = g_object_new(QS_TYPE_PHASE_TYPE_EDITOR, NULL);
        g_signal_connect_swapped(self->phases, "applied", G_CALLBACK(on_phases_applied), self);
        gtk_box_append(self->details, GTK_WIDGET(self->phases));
    }
    if (wanted)
        qs_phase_type_editor_show(self->phases, qs_size_phase_type(self->size));
    if (self->phases)
        gtk_widget_set_visible(GTK_WIDGET(self->phases), wanted);
}

static char *describe_trace(const QsControlState *state)
{
    const char *name = qs_trace_name(state->trace);
    const gsize n_jobs = qs_trace_n_jobs(state->trace);
    g_autofree char *count = qs_format_count((double)n_jobs);
    g_autofree char *in_use = qs_format_count((double)state->jobs_in_use);

    if (state->jobs_in_use < n_jobs)
        /* Translators: a trace's name, the jobs in the chosen time range, and all its jobs. */
        return g_strdup_printf(ngettext("%s, %s of %s job", "%s, %s of %s jobs", n_jobs), name,
                               in_use, count);
    /* Translators: a trace's name, and its number of jobs. */
    return g_strdup_printf(ngettext("%s, %s job", "%s, %s jobs", n_jobs), name, count);
}

static void create_unit_menu(GtkMenuButton *button, gpointer data)
{
    g_autoptr(GMenu) units = g_menu_new();
    g_autoptr(GMenu) menu = g_menu_new();

    for (QsUnit unit = QS_UNIT_NS; unit < QS_N_UNITS; unit++) {
        g_autofree char *action = g_strconcat("win.trace-unit::", qs_unit_key(unit), NULL);
        g_menu_append(units, qs_unit_label(unit), action);
    }
    g_menu_append_section(menu, _("The durations are in"), G_MENU_MODEL(units));
    if (!gtk_menu_button_get_menu_model(button))
        gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void show_assumed_unit(QsSizeControl *self, const QsTrace *trace)
{
    const QsUnit unit = qs_unit_from_key(trace ? qs_trace_log(trace)->assumed_unit : NULL);

    if (unit != QS_UNIT_AUTO && !self->unit) {
        self->unit =
            g_object_new(GTK_TYPE_MENU_BUTTON, "halign", GTK_ALIGN_START, "tooltip-text",
                         _("The file does not state its unit. Choose the right one."), NULL);
        gtk_widget_add_css_class(GTK_WIDGET(self->unit), "warning");
        gtk_menu_button_set_create_popup_func(self->unit, create_unit_menu, NULL, NULL);
        gtk_box_insert_child_after(self->details, GTK_WIDGET(self->unit),
                                   GTK_WIDGET(self->summary));
    }
    if (!self->unit)
        return;
    /* Translators: %s is a unit, such as "seconds". */
    g_autofree char *label = g_strdup_printf(_("Assuming %s"), qs_unit_label(unit));
    gtk_menu_button_set_label(self->unit, label);
    gtk_widget_set_visible(GTK_WIDGET(self->unit), unit != QS_UNIT_AUTO);
}

static void show_summary(QsSizeControl *self, const QsControlState *state)
{
    g_autofree char *text = NULL;

    if (!self->size && state->trace) {
        text = describe_trace(state);
    } else if (is_phase_type(self->family)) {
        g_autofree char *mean = qs_format_time(qs_size_mean(self->size), 4);
        g_autofree char *scv = qs_format_number(qs_size_scv(self->size), 4);
        text = g_strdup_printf(_("Mean %s, SCV %s"), mean, scv);
    }
    qs_label_set_or_hide(self->summary, text);
    show_assumed_unit(self, self->size ? NULL : state->trace);
}

guint qs_size_control_idle_parts(const QsProject *project)
{
    const QsSizeFamily *family =
        qs_project_sizes_from_trace(project) ? NULL : qs_size_family(qs_project_size(project));
    guint idle = qs_study_shows_size_part(project, "mean") ? 0 : MEAN_PART;

    for (gsize i = 0; family && i < family->n_parameters; i++)
        idle |= qs_study_shows_size_part(project, family->parameters[i].key) ? 0 : 1U << i;
    return idle;
}

static void show(QsControl *control, const QsControlState *state)
{
    QsSizeControl *self = QS_SIZE_CONTROL(control);
    const char *spec = g_variant_get_string(state->value, NULL);
    guint position = 0;

    g_clear_pointer(&self->size, qs_size_unref);
    if (!g_str_equal(spec, QS_SIZE_FROM_TRACE))
        self->size = qs_size_parse(spec, NULL);
    set_family(self, self->size ? qs_size_family(self->size) : NULL);

    while (qs_size_family_at(position) != self->family)
        position++;
    gtk_drop_down_set_selected(self->picker, position);

    const gboolean has_mean = self->family && !is_phase_type(self->family);
    gtk_widget_set_visible(GTK_WIDGET(self->mean), has_mean && !(state->idle_parts & MEAN_PART));
    if (has_mean)
        show_number(self->mean, qs_size_mean(self->size));
    for (gsize i = 0; has_mean && i < self->family->n_parameters; i++) {
        show_number(self->parameters[i], qs_size_parameter(self->size, i));
        gtk_widget_set_visible(GTK_WIDGET(self->parameters[i]), !(state->idle_parts & 1U << i));
    }
    show_phases(self);
    show_summary(self, state);
}

static void set_up(QsControl *control, const QsOption *option)
{
    QsSizeControl *self = QS_SIZE_CONTROL(control);

    self->picker = qs_picker_new();
    GtkStringList *labels = GTK_STRING_LIST(gtk_drop_down_get_model(self->picker));
    for (gsize i = 0; qs_size_family_at(i); i++)
        gtk_string_list_append(labels, _(qs_size_family_at(i)->label));
    gtk_string_list_append(labels, _("From a trace"));
    g_signal_connect_swapped(self->picker, "notify::selected", G_CALLBACK(on_selected), self);
    qs_control_name(control, GTK_WIDGET(self->picker));
    qs_control_add_body(control, GTK_WIDGET(self->picker));

    self->summary = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                 PANGO_WRAP_WORD_CHAR, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->summary), "dim-label");
    self->mean =
        qs_control_new(qs_number_control_get_type(), &mean_option, on_parameter_edited, self);
    self->details = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                 6, "margin-top", 2, NULL);
    gtk_box_append(self->details, GTK_WIDGET(self->summary));
    gtk_box_append(self->details, GTK_WIDGET(self->mean));
    qs_control_add_body(control, GTK_WIDGET(self->details));
}

static void qs_size_control_finalize(GObject *object)
{
    g_clear_pointer(&QS_SIZE_CONTROL(object)->size, qs_size_unref);
    G_OBJECT_CLASS(qs_size_control_parent_class)->finalize(object);
}

static void qs_size_control_class_init(QsSizeControlClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qs_size_control_finalize;
    QS_CONTROL_CLASS(class)->set_up = set_up;
    QS_CONTROL_CLASS(class)->show = show;
}

static void qs_size_control_init(QsSizeControl *self)
{
}
