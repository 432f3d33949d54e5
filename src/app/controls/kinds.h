// SPDX-License-Identifier: GPL-3.0-or-later
/* The subclasses of QsControl. */
#pragma once

#include "app/controls/control.h"

G_DECLARE_FINAL_TYPE(QsToggleControl, qs_toggle_control, QS, TOGGLE_CONTROL, QsControl)
G_DECLARE_FINAL_TYPE(QsChoiceControl, qs_choice_control, QS, CHOICE_CONTROL, QsControl)
G_DECLARE_FINAL_TYPE(QsChoicesControl, qs_choices_control, QS, CHOICES_CONTROL, QsControl)
G_DECLARE_FINAL_TYPE(QsNumberControl, qs_number_control, QS, NUMBER_CONTROL, QsControl)
G_DECLARE_FINAL_TYPE(QsChipsControl, qs_chips_control, QS, CHIPS_CONTROL, QsControl)
G_DECLARE_FINAL_TYPE(QsListControl, qs_list_control, QS, LIST_CONTROL, QsControl)
G_DECLARE_FINAL_TYPE(QsSizeControl, qs_size_control, QS, SIZE_CONTROL, QsControl)

GType qs_control_kind_for(const QsOption *option);

/* Ends the file of a kind that has set_up() and show(), and nothing to free. */
#define QS_DEFINE_CONTROL(Type, type)                                                              \
    G_DEFINE_FINAL_TYPE(Type, type, QS_TYPE_CONTROL)                                               \
    static void type##_class_init(Type##Class *class)                                              \
    {                                                                                              \
        QS_CONTROL_CLASS(class)->set_up = set_up;                                                  \
        QS_CONTROL_CLASS(class)->show = show;                                                      \
    }                                                                                              \
    static void type##_init(struct _##Type *self)                                                  \
    {                                                                                              \
    }

/* For a size control's state: the parts that would change nothing in the panel, which it hides. */
guint qs_size_control_idle_parts(const QsProject *project);
