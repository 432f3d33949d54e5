// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/controls/kinds.h"

GType qs_control_kind_for(const QsOption *option)
{
    switch (option->kind) {
    case QS_OPTION_TOGGLE:
        return qs_toggle_control_get_type();
    case QS_OPTION_CHOICE:
        return qs_choice_control_get_type();
    case QS_OPTION_CHOICES:
        return qs_choices_control_get_type();
    case QS_OPTION_NUMBER:
        return qs_number_control_get_type();
    case QS_OPTION_NUMBERS:
        return option->flags & QS_OPTION_SET ? qs_chips_control_get_type()
                                             : qs_list_control_get_type();
    case QS_OPTION_SIZE:
        return qs_size_control_get_type();
    }
    g_return_val_if_reached(G_TYPE_INVALID);
}
