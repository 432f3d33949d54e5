// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/report-view.h"

#include "app/object.h"
#include "app/widgets/accessible.h"
#include "app/widgets/label.h"
#include "app/widgets/template.h"
#include "app/widgets/widget.h"
#include "app/window/explanation.h"
#include "app/window/report-table.h"

#include <glib/gi18n.h>

#define DIM_AFTER_MS 150
/* The plot takes what the rest leaves, and the page scrolls only if that is too little. It keeps
 * the first share of the height always, and up to the second to be so many font sizes high. */
#define MIN_PLOT_SHARE 0.42
#define MAX_PLOT_SHARE 0.7
#define READABLE_PLOT 18
/* In font sizes. A view that is narrower or lower has no room for anything beside the plot. */
#define ROOMY 30
#define ROOM_FOR_ACCURACY 15

struct _QsReportView {
    GtkWidget parent_instance;
    GtkAdjustment *scroll;
    GtkWidget *scrolled, *page, *headline, *footer;
    GtkLabel *failure, *finding, *accuracy;
    GtkMenuButton *info;
    GtkBox *warnings, *actions;
    QsPlotView *plot;
    QsReportTable *table;
    GtkWidget *offers[3]; /* by QsOffer; each is built when it is first needed */

    const QsStudy *study;
    QsReport *report;
    gboolean dimmed, cramped;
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
    qs_widget_set_css_class(self->page, "stale", dimmed);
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
                                PANGO_WRAP_WORD_CHAR, "width-chars", 18, "hexpand", TRUE, NULL));
    gtk_box_append(self->warnings, row);
    return row;
}

static void place_warnings(QsReportView *self)
{
    GtkWidget *previous = self->report && self->report->n_cautions > 0 ? GTK_WIDGET(self->failure)
                          : self->cramped                              ? GTK_WIDGET(self->plot)
                                                                       : self->headline;

    if (gtk_widget_get_next_sibling(previous) != GTK_WIDGET(self->warnings))
        gtk_box_reorder_child_after(GTK_BOX(self->page), GTK_WIDGET(self->warnings), previous);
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
    place_warnings(self);
}

static void explain(GtkMenuButton *info, gpointer data)
{
    const QsReportView *self = data;

    if (!gtk_menu_button_get_popover(info))
        gtk_menu_button_set_popover(info, g_object_new(QS_TYPE_EXPLANATION, NULL));
    if (self->study)
        qs_explanation_show(QS_EXPLANATION(gtk_menu_button_get_popover(info)), self->study,
                            self->report);
}

static void show_report(QsReportView *self, const QsReport *report)
{
    const QsFigure *figure = report ? report->figure : NULL;

    QS_SET_REF(qs_report, &self->report, report);
    qs_label_set_or_hide(self->finding, report ? report->finding : NULL);
    gtk_label_set_text(self->accuracy, report && report->accuracy ? report->accuracy : "");
    const GtkPopover *explanation = gtk_menu_button_get_popover(self->info);
    if (explanation && gtk_widget_get_visible(GTK_WIDGET(explanation)))
        explain(self->info, self);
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
        gtk_box_insert_child_after(GTK_BOX(self->page), self->offers[offer],
                                   GTK_WIDGET(self->plot));
    }
    for (guint i = 0; i < G_N_ELEMENTS(self->offers); i++)
        if (self->offers[i])
            gtk_widget_set_visible(self->offers[i], i == offer);
    /* An offer says what the finding would. */
    gtk_widget_set_visible(GTK_WIDGET(self->finding), self->report && offer == QS_OFFER_NOTHING);
}

void qs_report_view_set_study(QsReportView *self, const QsStudy *study)
{
    self->study = study;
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

/* Beside the accuracy if they fit the room whole, and otherwise below it. */
static void place_actions(QsReportView *self, double room)
{
    int width;

    gtk_widget_measure(GTK_WIDGET(self->actions), GTK_ORIENTATION_HORIZONTAL, -1, NULL, &width,
                       NULL, NULL);
    const gboolean below = width > room;
    GtkLayoutChild *place = gtk_layout_manager_get_layout_child(
        gtk_widget_get_layout_manager(self->footer), GTK_WIDGET(self->actions));

    gtk_grid_layout_child_set_column(GTK_GRID_LAYOUT_CHILD(place), !below);
    gtk_grid_layout_child_set_row(GTK_GRID_LAYOUT_CHILD(place), below);
}

/* The page scrolls, so the plot's height has no bearing on the size that this widget asks for. */
static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    QsReportView *self = QS_REPORT_VIEW(widget);
    const double em = qs_widget_font_pixels(widget);
    const double plot = CLAMP(READABLE_PLOT * em, MIN_PLOT_SHARE * height, MAX_PLOT_SHARE * height);

    gtk_widget_set_size_request(GTK_WIDGET(self->plot), -1, (int)plot);
    /* Or else a hidden plot keeps its earlier height when it comes back. */
    if (!gtk_widget_get_visible(GTK_WIDGET(self->plot)))
        gtk_widget_queue_resize(GTK_WIDGET(self->plot));
    place_actions(self, width - ROOM_FOR_ACCURACY * em);
    self->cramped = MIN(width, height) < ROOMY * em;
    place_warnings(self);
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
    QS_BIND_CHILDREN(class, QsReportView, scroll, page, headline, failure, finding, info);
    QS_BIND_CHILDREN(class, QsReportView, footer);
    QS_BIND_CHILDREN(class, QsReportView, accuracy, warnings, actions, plot, table, scrolled);
}

static void qs_report_view_init(QsReportView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->info, explain, self, NULL);
    qs_accessible_name(GTK_WIDGET(self->info), _("How to Read This"));
}
