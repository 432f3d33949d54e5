// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/census.h"

void qs_census_init(QsCensus *census, guint32 n_servers)
{
    census->n_servers = n_servers;
    census->servers = g_new0(QsCensusEntry, n_servers);
    census->by_rank = g_new(guint32, n_servers);
    for (guint32 server = 0; server < n_servers; server++)
        census->by_rank[server] = census->servers[server].rank = server;
    census->at_most = g_array_new(FALSE, FALSE, sizeof(guint32));
    g_array_append_val(census->at_most, n_servers);
    g_array_append_val(census->at_most, n_servers);
}

void qs_census_clear(QsCensus *census)
{
    g_free(census->servers);
    g_free(census->by_rank);
    g_array_unref(census->at_most);
}

static void move_to_rank(QsCensus *census, guint32 server, guint32 rank)
{
    const guint32 other = census->by_rank[rank];
    const guint32 vacated = census->servers[server].rank;
    census->by_rank[vacated] = other;
    census->servers[other].rank = vacated;
    census->by_rank[rank] = server;
    census->servers[server].rank = rank;
}

void qs_census_add_job(QsCensus *census, guint32 server)
{
    const guint32 before = census->servers[server].jobs++;
    if (before + 1 == census->at_most->len)
        g_array_append_val(census->at_most, census->n_servers);
    move_to_rank(census, server, --g_array_index(census->at_most, guint32, before));
}

void qs_census_remove_job(QsCensus *census, guint32 server)
{
    const guint32 after = --census->servers[server].jobs;
    move_to_rank(census, server, g_array_index(census->at_most, guint32, after)++);
}
