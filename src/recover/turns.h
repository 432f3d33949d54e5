// SPDX-License-Identifier: GPL-3.0-or-later
/* Whether servers were picked in turn, and by how many processes that each keep their own. */
#pragma once

#include <glib.h>

typedef struct {
    guint cycles;        /* 0 if the picks are not in turn */
    gboolean is_strict;  /* there is one, and it never skips a server */
    gboolean is_blurred; /* by picks that share stamps, which may hide another cycle */
    double *weights;     /* NULL if they are equal; the caller frees it */
} QsTurns;

/* So many picks share a stamp on average, and their order is lost. */
QsTurns qs_find_turns(const guint16 *list, gsize count, guint servers, double per_step);
