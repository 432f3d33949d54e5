// SPDX-License-Identifier: GPL-3.0-or-later
/* Immutable values that threads may share. Each lives in a g_atomic_rc_box. */
#pragma once

#include <glib.h>

// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses
#define QS_DECLARE_SHARED(Type, type)                                                              \
    Type *type##_ref(const Type *value);                                                           \
    void type##_unref(Type *value);                                                                \
    G_DEFINE_AUTOPTR_CLEANUP_FUNC(Type, type##_unref)

/* The last reference calls `clear` before the box is freed. */
#define QS_DEFINE_SHARED(Type, type, clear)                                                        \
    Type *type##_ref(const Type *value)                                                            \
    {                                                                                              \
        return g_atomic_rc_box_acquire((Type *)value);                                             \
    }                                                                                              \
    void type##_unref(Type *value)                                                                 \
    {                                                                                              \
        g_atomic_rc_box_release_full(value, clear);                                                \
    }
// NOLINTEND(bugprone-macro-parentheses)
