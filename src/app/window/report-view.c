// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/report-view.h"

#include "app/object.h"
#include "app/widgets/label.h"
#include "app/widgets/template.h"
#include "app/window/report-table.h"

#include <glib/gi18n.h>

#define DIM_AFTER_MS 150
/* The stage, which is all that comes before the table, keeps this share of the height. What does
 * not fit below it scrolls. */
#define STAGE_SHARE 0.72

struct _QsReportView {
    GtkWidget parent_instance;
    GtkAdjustment *scroll;
    GtkWidget *scrolled, *page, *stage;
    GtkLabel *failure, *finding, *method, *explanation;
    GtkBox *warnings, *actions;
    QsPlotView *plot;
    QsReportTable *table;
    GtkWidget *offers[3]; /* by QsOffer; each is built when it is first needed */

    QsReport *report;
    gboolean dimmed;
    guint dim_timer;
};

G_DEFINE_FINAL_TYPE(QsReportView, qs_report_view, GTK_TYPE_WIDGET)

static guint action_chosen_signal;

static void set_dimmed(QsReportView *self, gboolean dimmed)
{
    if (dimmed == self->dimmed)
        return;
    self->dimmed = dimmed;
    qs_plot_view_set_stale(self->plot, dimmed);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "report.act", !dimmed);
    if (dimmed)
        gtk_widget_add_css_class(self->page, "stale");
    else
        gtk_widget_remove_css_class(self->page, "stale");
}

static void on_dim_timer(gpointer data)
{
    QsReportView *self = data;

    self->dim_timer = 0;
    set_dimmed(self, TRUE);
}

static GtkWidget *append_warning(QsReportView *self)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);

    gtk_box_append(GTK_BOX(row),
                   g_object_new(GTK_TYPE_IMAGE, "icon-name", "dialog-warning-symbolic", "valign",
                                GTK_ALIGN_START, "accessible-role",
                                GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
    gtk_box_append(GTK_BOX(row),
                   g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                PANGO_WRAP_WORD_CHAR, "width-chars", 24, "hexpand", TRUE, NULL));
    gtk_box_append(self->warnings, row);
    return row;
}

static void show_warnings(QsReportView *self)
{
    const guint count = self->report ? self->report->warnings->len : 0;
    GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->warnings));

    for (guint i = 0; i < count || row; i++) {
        if (!row)
            row = append_warning(self);
        gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(row)),
                           i < count ? g_ptr_array_index(self->report->warnings, i) : "");
        gtk_widget_set_visible(row, i < count);
        row = gtk_widget_get_next_sibling(row);
    }
    gtk_widget_set_visible(GTK_WIDGET(self->warnings), count > 0);
    gtk_box_reorder_child_after(
        GTK_BOX(self->stage), GTK_WIDGET(self->warnings),
        GTK_WIDGET(count > 0 && self->report->n_cautions > 0 ? self->failure : self->finding));
}

static void show_report(QsReportView *self, const QsReport *report)
{
    const QsFigure *figure = report ? report->figure : NULL;

    QS_SET_REF(qs_report, &self->report, report);
    qs_label_set_or_hide(self->finding, report ? report->finding : NULL);
    g_autofree char *method = report ? qs_report_method_and_accuracy(report) : NULL;
    qs_label_set_or_hide(self->method, method);
    show_warnings(self);
    qs_report_table_show(self->table, report);
    qs_report_show_actions(report, -1, self->actions);
    gtk_widget_set_visible(GTK_WIDGET(self->plot), figure != NULL);
    qs_plot_view_set_figure(self->plot, figure);
}

void qs_report_view_set_report(QsReportView *self, const QsReport *report, gboolean current)
{
    if (report != self->report || current)
        g_clear_handle_id(&self->dim_timer, g_source_remove);
    if (current || !report)
        set_dimmed(self, FALSE);
    else if (!self->report)
        set_dimmed(self, TRUE);
    else if (!self->dimmed && !self->dim_timer)
        self->dim_timer = g_timeout_add_once(DIM_AFTER_MS, on_dim_timer, self);
    if (report != self->report)
        show_report(self, report);
}

void qs_report_view_set_failure(QsReportView *self, const char *message)
{
    qs_label_set_or_hide(self->failure, message);
}

void qs_report_view_set_offer(QsReportView *self, QsOffer offer)
{
    if (offer != QS_OFFER_NOTHING && !self->offers[offer]) {
        g_autoptr(GtkBuilder) builder =
            gtk_builder_new_from_resource(QS_RESOURCE_PATH "/ui/window/offers.ui");

        self->offers[offer] =
            GTK_WIDGET(gtk_builder_get_object(builder, offer == QS_OFFER_RUN ? "run" : "trace"));
        gtk_box_append(GTK_BOX(self->stage), self->offers[offer]);
    }
    for (guint i = 0; i < G_N_ELEMENTS(self->offers); i++)
        if (self->offers[i])
            gtk_widget_set_visible(self->offers[i], i == offer);
    /* An offer says what the finding would. */
    gtk_widget_set_visible(GTK_WIDGET(self->finding), self->report && offer == QS_OFFER_NOTHING);
}

void qs_report_view_set_study(QsReportView *self, const QsStudy *study)
{
    gtk_label_set_text(self->explanation, _(study->explanation));
    qs_report_view_set_report(self, NULL, FALSE);
    gtk_adjustment_set_value(self->scroll, 0);
}

const QsReport *qs_report_view_get_report(QsReportView *self)
{
    return self->report;
}

QsPlotView *qs_report_view_get_plot(QsReportView *self)
{
    return self->plot;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *least,
                    int *natural, int *least_baseline, int *natural_baseline)
{
    gtk_widget_measure(QS_REPORT_VIEW(widget)->scrolled, orientation, -1, least, natural, NULL,
                       NULL);
}

/* The page scrolls, so the stage's height has no bearing on the size that this widget asks for. */
static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    QsReportView *self = QS_REPORT_VIEW(widget);

    gtk_widget_set_size_request(self->stage, -1, (int)(STAGE_SHARE * height));
    /* A child must be measured again before it is allocated. */
    gtk_widget_measure(self->scrolled, GTK_ORIENTATION_VERTICAL, -1, NULL, NULL, NULL, NULL);
    gtk_widget_allocate(self->scrolled, width, height, baseline, NULL);
}

static void act(GtkWidget *widget, const char *name, GVariant *parameter)
{
    QsReportView *self = QS_REPORT_VIEW(widget);
    const guint index = g_variant_get_uint32(parameter);

    if (!self->report || index >= self->report->actions->len)
        return;

    g_autoptr(QsReport) held = qs_report_ref(self->report);
    g_signal_emit(self, action_chosen_signal, 0, g_ptr_array_index(held->actions, index));
}

static void qs_report_view_dispose(GObject *object)
{
    QsReportView *self = QS_REPORT_VIEW(object);

    g_clear_handle_id(&self->dim_timer, g_source_remove);
    gtk_widget_dispose_template(GTK_WIDGET(self), QS_TYPE_REPORT_VIEW);
    g_clear_pointer(&self->report, qs_report_unref);
    G_OBJECT_CLASS(qs_report_view_parent_class)->dispose(object);
}

static void qs_report_view_class_init(QsReportViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = qs_report_view_dispose;
    widget_class->measure = measure;
    widget_class->size_allocate = size_allocate;
    action_chosen_signal = QS_NEW_SIGNAL(class, "action-chosen", G_TYPE_NONE, 1, G_TYPE_POINTER);
    gtk_widget_class_install_action(widget_class, "report.act", "u", act);

    g_type_ensure(QS_TYPE_PLOT_VIEW);
    g_type_ensure(QS_TYPE_REPORT_TABLE);
    QS_SET_TEMPLATE(class, "window/report-view.ui");
    QS_BIND_CHILDREN(class, QsReportView, scroll, page, stage, failure, finding, method);
    QS_BIND_CHILDREN(class, QsReportView, explanation, warnings, actions, plot, table, scrolled);
}

static void qs_report_view_init(QsReportView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
