// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/widgets/breakpoint.h"

#include "app/object.h"
#include "app/widgets/widget.h"

/* In sizes of the font, so that they grow with large text. */
#define TWO_COLUMNS 55
#define THREE_COLUMNS 67

struct _QsBreakpoint {
    AdwBin parent_instance;
    int columns, width;
};

G_DEFINE_FINAL_TYPE(QsBreakpoint, qs_breakpoint, ADW_TYPE_BIN)

static guint changed_signal;

int qs_breakpoint_columns(QsBreakpoint *self)
{
    return self->columns;
}

static void set_columns(QsBreakpoint *self, int columns)
{
    if (columns == self->columns)
        return;
    self->columns = columns;
    qs_widget_set_css_class(GTK_WIDGET(self), "narrow", columns == 1);
    g_signal_emit(self, changed_signal, 0);
}

/* The minimum width of several columns would stop the window before it had only one. */
static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *least,
                    int *natural, int *least_baseline, int *natural_baseline)
{
    const QsBreakpoint *self = QS_BREAKPOINT(widget);
    GtkWidget *child = adw_bin_get_child(ADW_BIN(widget));
    const int width = qs_widget_least_size(child, GTK_ORIENTATION_HORIZONTAL, -1);

    if (orientation == GTK_ORIENTATION_VERTICAL)
        *least = qs_widget_least_size(child, orientation, MAX(width, self->width));
    else
        *least = self->columns > 1 ? 0 : width;
    *natural = *least;
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    QsBreakpoint *self = QS_BREAKPOINT(widget);
    GtkWidget *child = adw_bin_get_child(ADW_BIN(widget));
    const double ems = width / qs_widget_font_pixels(widget);

    if (width != self->width)
        set_columns(self, 1 + (ems >= TWO_COLUMNS) + (ems >= THREE_COLUMNS));
    self->width = width;
    while (self->columns > 1 && qs_widget_least_size(child, GTK_ORIENTATION_HORIZONTAL, -1) > width)
        set_columns(self, self->columns - 1);
    width = MAX(width, qs_widget_least_size(child, GTK_ORIENTATION_HORIZONTAL, -1));
    height = MAX(height, qs_widget_least_size(child, GTK_ORIENTATION_VERTICAL, width));
    gtk_widget_allocate(child, width, height, baseline, NULL);
}

static void qs_breakpoint_class_init(QsBreakpointClass *class)
{
    GTK_WIDGET_CLASS(class)->measure = measure;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
    changed_signal = QS_NEW_SIGNAL(class, "changed", G_TYPE_NONE, 0);
}

static void qs_breakpoint_init(QsBreakpoint *self)
{
    self->columns = 3;
    gtk_widget_set_layout_manager(GTK_WIDGET(self), NULL);
}
