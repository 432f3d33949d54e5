// SPDX-License-Identifier: GPL-3.0-or-later
/* Shorthands for what every object here does. */
#pragma once

#include <glib-object.h>

/* What follows the name is as for g_signal_new(): the return type, a count, and that many types. */
#define QS_NEW_SIGNAL(class, name, ...)                                                            \
    g_signal_new(name, G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,           \
                 __VA_ARGS__)

/* g_set_object() for a type with its own _ref() and _unref(), such as qs_report. */
#define QS_SET_REF(type, slot, value)                                                              \
    do {                                                                                           \
        gpointer qs_old = *(slot);                                                                 \
        *(slot) = (value) ? type##_ref(value) : NULL;                                              \
        g_clear_pointer(&qs_old, type##_unref);                                                    \
    } while (0)
