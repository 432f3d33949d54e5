// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/widgets/side-scroller.h"

#include "app/widgets/widget.h"

/* A scrollbar that is not on show yet measures 0. */
#define BAR_HEIGHT 26
#define MAX_STRETCH 900

struct _QsSideScroller {
    GtkWidget parent_instance;
    GtkWidget *scrolled, *child;
};

G_DEFINE_FINAL_TYPE(QsSideScroller, qs_side_scroller, GTK_TYPE_WIDGET)

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *least,
                    int *natural, int *least_baseline, int *natural_baseline)
{
    QsSideScroller *self = QS_SIDE_SCROLLER(widget);

    *least = qs_widget_least_size(self->scrolled, orientation, -1);
    if (orientation == GTK_ORIENTATION_VERTICAL && for_size >= 0) {
        const int width = qs_widget_least_size(self->child, GTK_ORIENTATION_HORIZONTAL, -1);
        const int height = qs_widget_least_size(self->child, orientation, MAX(width, for_size)) +
                           (width > for_size ? BAR_HEIGHT : 0);

        *least = MAX(*least, height);
    }
    *natural = *least;
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    QsSideScroller *self = QS_SIDE_SCROLLER(widget);
    int natural;

    gtk_widget_measure(self->child, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &natural, NULL, NULL);
    gtk_widget_allocate(self->scrolled, MIN(width, MAX(natural, MAX_STRETCH)), height, baseline,
                        NULL);
}

static void qs_side_scroller_dispose(GObject *object)
{
    g_clear_pointer(&QS_SIDE_SCROLLER(object)->scrolled, gtk_widget_unparent);
    G_OBJECT_CLASS(qs_side_scroller_parent_class)->dispose(object);
}

static void qs_side_scroller_class_init(QsSideScrollerClass *class)
{
    G_OBJECT_CLASS(class)->dispose = qs_side_scroller_dispose;
    GTK_WIDGET_CLASS(class)->get_request_mode = get_request_mode;
    GTK_WIDGET_CLASS(class)->measure = measure;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
}

static void qs_side_scroller_init(QsSideScroller *self)
{
    self->scrolled = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "vscrollbar-policy",
                                  GTK_POLICY_EXTERNAL, "overlay-scrolling", FALSE, NULL);
    qs_widget_limit_wheel(self->scrolled, GTK_EVENT_CONTROLLER_SCROLL_HORIZONTAL);
    gtk_widget_set_parent(self->scrolled, GTK_WIDGET(self));
}

GtkWidget *qs_side_scroller_new(GtkWidget *child)
{
    QsSideScroller *self = g_object_new(QS_TYPE_SIDE_SCROLLER, NULL);

    self->child = child;
    gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(self->scrolled), child);
    return GTK_WIDGET(self);
}
