// SPDX-License-Identifier: GPL-3.0-or-later
/* Which servers were in service, where they came and went. */
#pragma once

#include "trace/jobs.h"

typedef struct {
    guint typical;     /* the median, over the requests, of the servers in service */
    guint least, most; /* leaving out moments */
    gsize first, end;  /* the longest run of requests with so many, and no change among them */
    guint *places;     /* of those among the names, rising; the caller frees it */
} QsPresence;

QsPresence qs_find_presence(const QsJobs *requests, guint named);
