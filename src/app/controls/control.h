// SPDX-License-Identifier: GPL-3.0-or-later
/* The base of the widgets that edit one option. A control keeps no value of its own: it offers each
 * edit to its owner, and shows whatever it is given. */
#pragma once

#include "app/document/edit.h"
#include "recover/recover.h"
#include "study/project/option.h"

#include <gtk/gtk.h>

#define QS_TYPE_CONTROL (qs_control_get_type())
G_DECLARE_DERIVABLE_TYPE(QsControl, qs_control, QS, CONTROL, GtkBox)

typedef struct {
    GVariant *value;
    double mean_size;           /* scales the slider of an option with QS_OPTION_PER_MEAN */
    const QsTrace *trace;       /* may be NULL */
    gsize jobs_in_use;          /* of the trace, which a time range may cut */
    guint idle_parts;           /* of the sizes: see qs_size_control_idle_parts() */
    const QsRecovery *recovery; /* whose servers' names a list of theirs takes; may be NULL */
} QsControlState;

/* Returns FALSE, with the reason, to refuse the value. */
typedef gboolean (*QsEditFunc)(QsControl *control, GVariant *value, QsEdit edit, gpointer data,
                               GError **error);

struct _QsControlClass {
    GtkBoxClass parent_class;

    void (*set_up)(QsControl *self, const QsOption *option);
    void (*show)(QsControl *self, const QsControlState *state);
};

/* A control of a kind from kinds.h, named by its option's key. The option must outlive it. */
QsControl *qs_control_new(GType kind, const QsOption *option, QsEditFunc on_edit, gpointer data);
/* Also takes away the message about a refused edit, now that the user has moved on. */
void qs_control_show(QsControl *self, const QsControlState *state);
/* In place of the option's own; NULL for none. */
void qs_control_set_hint(QsControl *self, const char *hint);
const QsOption *qs_control_get_option(QsControl *self);

/* The rest is for subclasses. */

/* Puts a widget beside the title, or below it. */
void qs_control_add_suffix(QsControl *self, GtkWidget *widget);
void qs_control_add_body(QsControl *self, GtkWidget *widget);
/* Gives a widget the option's label and hint, for screen readers. */
void qs_control_name(QsControl *self, GtkWidget *widget);

/* The state last shown; its value is NULL before the first. */
const QsControlState *qs_control_get_state(QsControl *self);
/* Shows that state again, in place of an edit that came to nothing. */
void qs_control_revert(QsControl *self);
/* Whether the widgets are being set to a state. What they signal meanwhile is no edit. */
gboolean qs_control_is_showing(QsControl *self);
/* Offers a value, which may be floating, and shows the reason if it is refused. */
gboolean qs_control_offer(QsControl *self, GVariant *value, QsEdit edit);
/* NULL takes the message away. */
void qs_control_set_error(QsControl *self, const char *message);
