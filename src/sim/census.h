// SPDX-License-Identifier: GPL-3.0-or-later
/* The servers in order of how many jobs they hold, kept so in constant time. The idle ones, those
 * with the shortest queue and those with waiting jobs are each a stretch of that order. */
#pragma once

#include <glib.h>

typedef struct {
    guint32 jobs, rank;
} QsCensusEntry;

typedef struct {
    guint32 n_servers;
    QsCensusEntry *servers;
    guint32 *by_rank;
    GArray *at_most; /* of guint32; [k] is the number of servers with k jobs or fewer */
} QsCensus;

void qs_census_init(QsCensus *census, guint32 n_servers);
void qs_census_clear(QsCensus *census);

void qs_census_add_job(QsCensus *census, guint32 server);
void qs_census_remove_job(QsCensus *census, guint32 server);

/* The jobs are 0, 1, or a number that some server holds. */
static inline guint32 qs_census_at_most(const QsCensus *census, guint32 jobs)
{
    return g_array_index(census->at_most, guint32, jobs);
}

/* One of the `count` servers from rank `first` on, chosen by a uniform number. */
static inline guint32 qs_census_pick(const QsCensus *census, guint32 first, guint32 count,
                                     double uniform)
{
    return census->by_rank[first + (guint32)(uniform * count)];
}
