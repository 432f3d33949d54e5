// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/window/explanation.h"

#include "app/widgets/accessible.h"
#include "app/widgets/label.h"
#include "app/widgets/template.h"

#include <glib/gi18n.h>

struct _QsExplanation {
    GtkPopover parent_instance;
    GtkLabel *text, *method;
};

G_DEFINE_FINAL_TYPE(QsExplanation, qs_explanation, GTK_TYPE_POPOVER)

void qs_explanation_show(QsExplanation *self, const QsStudy *study, const QsReport *report)
{
    g_autofree char *method = report ? qs_report_method_and_accuracy(report) : NULL;
    g_autofree char *spoken = g_strjoin(" ", _(study->explanation), method, NULL);

    gtk_label_set_text(self->text, _(study->explanation));
    qs_label_set_or_hide(self->method, method);
    qs_accessible_describe(GTK_WIDGET(self), spoken);
}

static void qs_explanation_class_init(QsExplanationClass *class)
{
    QS_SET_TEMPLATE(class, "window/explanation.ui");
    QS_BIND_CHILDREN(class, QsExplanation, text, method);
    gtk_widget_class_bind_template_callback(GTK_WIDGET_CLASS(class), gtk_popover_popdown);
}

static void qs_explanation_init(QsExplanation *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
