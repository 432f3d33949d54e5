// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/* How a change was made. A whole drag is one step to undo. */
typedef enum {
    QS_EDIT_SINGLE,
    QS_EDIT_DRAG_START,
    QS_EDIT_DRAG,
} QsEdit;
