// SPDX-License-Identifier: GPL-3.0-or-later
/* Lets its child be as narrow as a phone, and tells it how many columns there is room for. */
#pragma once

#include <adwaita.h>

/* It emits "changed" before it measures the child. With one column it has the style "narrow". */
#define QS_TYPE_BREAKPOINT (qs_breakpoint_get_type())
G_DECLARE_FINAL_TYPE(QsBreakpoint, qs_breakpoint, QS, BREAKPOINT, AdwBin)

/* From 1 to 3. */
int qs_breakpoint_columns(QsBreakpoint *self);
