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
