// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/cells/index.h"

#define FIRST_SLOTS 64
#define GOLDEN G_GUINT64_CONSTANT(0x9e3779b97f4a7c15)

void qs_index_clear(QsIndex *index)
{
    for (guint i = 0; i < index->count; i++)
        g_free(index->entries[i].text);
    g_free(index->entries);
    g_free(index->slots);
    *index = (QsIndex){0};
}

static inline guint *slot_of(const QsIndex *index, QsCell text, guint tag)
{
    const gsize length = text.end - text.start;
    guint64 hash = tag, word;
    const char *at = text.start;
    for (; text.end - at >= 8; at += 8) {
        memcpy(&word, at, sizeof word);
        hash = (hash ^ word) * GOLDEN;
        hash ^= hash >> 32;
    }
    for (word = 0; at < text.end; at++)
        word = word << 8 | (guchar)*at;
    for (hash = (hash ^ word) * GOLDEN >> 40;; hash++) {
        guint *slot = &index->slots[hash & index->mask];
        const QsIndexEntry *entry = *slot ? &index->entries[*slot - 1] : NULL;
        if (!entry || (entry->length == length && entry->tag == tag &&
                       memcmp(entry->text, text.start, length) == 0))
            return slot;
    }
}

int qs_index_find(const QsIndex *index, QsCell text, guint tag)
{
    return index->count > 0 ? (int)*slot_of(index, text, tag) - 1 : -1;
}

static void grow(QsIndex *index)
{
    const guint slots = MAX(2 * (index->mask + 1), FIRST_SLOTS);
    g_free(index->slots);
    index->slots = g_new0(guint, slots);
    index->entries = g_renew(QsIndexEntry, index->entries, slots / 4);
    index->mask = slots - 1;
    for (guint i = 0; i < index->count; i++)
        *slot_of(index, qs_index_text(index, i), index->entries[i].tag) = i + 1;
}

int qs_index_add(QsIndex *index, QsCell text, guint tag, guint most)
{
    const int found = qs_index_find(index, text, tag);
    if (found >= 0 || index->count >= most)
        return found;
    if (index->count == (index->mask + 1) / 4)
        grow(index);
    const guint length = (guint)(text.end - text.start);
    char *copy = memcpy(g_malloc0(length + 1), text.start, length);
    index->entries[index->count] = (QsIndexEntry){copy, length, tag};
    *slot_of(index, text, tag) = index->count + 1;
    return (int)index->count++;
}
