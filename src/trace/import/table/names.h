// SPDX-License-Identifier: GPL-3.0-or-later
/* What a column's name says about it. */
#pragma once

#include "trace/import.h"

/* How strongly a name suggests a role. A name with words in front, as in "job_duration", ranks a
 * little below the plain one. */
enum {
    QS_RANK_NONE = 0,
    QS_RANK_VALUES = 20,   /* only the values suggest it */
    QS_RANK_VAGUE = 30,    /* "time", "render_ms" */
    QS_RANK_INDIRECT = 50, /* "latency", which includes waiting; "timestamp" */
    QS_RANK_LIKELY = 70,
    QS_RANK_PLAIN = 90,
};

typedef struct {
    int ranks[QS_N_ROLES];
    QsUnit unit;
    gboolean is_gap;   /* the time since the arrival before */
    gboolean is_other; /* a status, a count, a wait, a limit: anything but a job's own time */
} QsMeaning;

QsMeaning qs_name_meaning(const char *name);
gboolean qs_meaning_has_role(const QsMeaning *meaning);
/* Lower case, with letters and digits only: "Job ID" and "job_id" are both "jobid". */
char *qs_name_key(const char *name);
