// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engine/server.h"

void qs_server_init(QsServer *server)
{
    *server = (QsServer){.next = QS_UNRANKED};
}

void qs_server_clear(QsServer *server)
{
    qs_ranking_clear(&server->ends);
    g_free(server->slots);
}

gboolean qs_server_add_slots(QsServer *server)
{
    const guint32 used = server->ends.capacity;
    QsQueuedJob *slots = g_try_renew(QsQueuedJob, server->slots, MAX(2 * used, 1));
    if (!slots)
        return FALSE;
    server->slots = slots;
    if (!qs_ranking_grow(&server->ends))
        return FALSE;
    for (guint32 slot = used; slot < server->ends.capacity; slot++)
        slots[slot].next = slot + 1;
    server->free_slot = used;
    return TRUE;
}
