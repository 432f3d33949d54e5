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

/* Its last eight bytes, or all of them, by loads that may overlap. */
static inline guint64 ending_of(QsCell text)
{
    const gssize length = text.end - text.start;
    guint32 first, last;
    if (length < 4)
        return length == 0 ? 0
                           : (guint)(guchar)text.start[0] << 16 |
                                 (guint)(guchar)text.start[length / 2] << 8 | (guchar)text.end[-1];
    memcpy(&first, text.end - MIN(length, 8), sizeof first);
    memcpy(&last, text.end - 4, sizeof last);
    return (guint64)first << 32 | last;
}

static inline gboolean is_entry(const QsIndexEntry *entry, QsCell text, guint tag)
{
    const gsize length = text.end - text.start;
    if (entry->length != length || entry->ending != ending_of(text) || entry->tag != tag)
        return FALSE;
    for (gsize at = 0; at + 8 < length; at += 8)
        if (memcmp(entry->text + at, text.start + at, 8) != 0)
            return FALSE;
    return TRUE;
}

G_ALWAYS_INLINE static inline guint *slot_of(const QsIndex *index, QsCell text, guint tag)
{
    guint64 hash = tag, word;
    for (const char *at = text.start; text.end - at > 8; at += 8) {
        memcpy(&word, at, sizeof word);
        hash = (hash ^ word) * GOLDEN;
        hash ^= hash >> 32;
    }
    for (hash = (hash ^ ending_of(text)) * GOLDEN >> 40;; hash++) {
        guint *slot = &index->slots[hash & index->mask];
        if (*slot == 0 || is_entry(&index->entries[*slot - 1], text, tag))
            return slot;
    }
}

G_ALWAYS_INLINE static inline int find(const QsIndex *index, QsCell text, guint tag)
{
    /* Most logs have one host and one service. */
    if (index->count == 1 && is_entry(index->entries, text, tag))
        return 0;
    return index->count > 0 ? (int)*slot_of(index, text, tag) - 1 : -1;
}

int qs_index_find(const QsIndex *index, QsCell text, guint tag)
{
    return find(index, text, tag);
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

G_NO_INLINE static int append(QsIndex *index, QsCell text, guint tag)
{
    if (index->count == (index->mask + 1) / 4)
        grow(index);
    const guint length = (guint)(text.end - text.start);
    char *copy = memcpy(g_malloc0(length + 1), text.start, length);
    index->entries[index->count] = (QsIndexEntry){copy, ending_of(text), length, tag};
    *slot_of(index, text, tag) = index->count + 1;
    return (int)index->count++;
}

int qs_index_add(QsIndex *index, QsCell text, guint tag, guint most)
{
    const int found = find(index, text, tag);
    return found >= 0 || index->count >= most ? found : append(index, text, tag);
}
