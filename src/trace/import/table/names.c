// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/table/names.h"

#include "trace/import/cells/index.h"
#include "trace/import/cells/number.h"

#define MAX_NAME_LENGTH 200
#define MAX_WORD_LENGTH 12 /* of a unit, or of a word for a clock */
#define QUALIFIED_PENALTY 8

/* Each list has a space on both sides of every word. */
static const struct {
    QsRole role;
    int rank;
    gboolean may_be_qualified;
    const char *keys;
} vocabulary[] = {
    {QS_ROLE_DURATION, QS_RANK_PLAIN, TRUE,
     " duration durations dur servicetime servicetimes servicedemand runtime runningtime "
     "executiontime exectime elapsed elapsedtime processingtime timetaken bursttime jobsize "
     "jobsizes "},
    {QS_ROLE_DURATION, QS_RANK_LIKELY, FALSE,
     " service walltime wallclock wallclocktime execution exec took work "},
    {QS_ROLE_DURATION, QS_RANK_INDIRECT, TRUE,
     " latency latencies responsetime resptime requesttime totaltime "},
    {QS_ROLE_DURATION, QS_RANK_VAGUE, FALSE, " time times rt "},
    {QS_ROLE_ARRIVAL, QS_RANK_PLAIN, TRUE,
     " arrival arrivals arrive arrived submit submitted submission "},
    {QS_ROLE_ARRIVAL, QS_RANK_LIKELY, TRUE, " created creation create enqueue enqueued "},
    {QS_ROLE_ARRIVAL, QS_RANK_LIKELY, FALSE,
     " queuedat receivedat receivedtime receivetime releasetime "},
    {QS_ROLE_ARRIVAL, QS_RANK_INDIRECT, TRUE, " timestamp timestamps ts datetime "},
    {QS_ROLE_ARRIVAL, QS_RANK_VAGUE, FALSE, " time t date epoch unixtime "},
    {QS_ROLE_START, QS_RANK_PLAIN, TRUE, " start started starting begin began "},
    {QS_ROLE_END, QS_RANK_PLAIN, TRUE,
     " end ended ending finish finished stop stopped completion completed departure "},
};

/* Words that make a time something other than a job's own. */
static const char other_times[] =
    " wait waiting queue queueing queuing delay requested estimated expected predicted limit "
    "timeout deadline max min avg average mean median cpu idle connect inter interarrival gap iat "
    "think cold per p50 p90 p95 p99 percentile answer ring ringing hold offset ttl age interval "
    "uptime period cumulative ";
/* Last words that make a column no time at all. */
static const char other_things[] = " id ids uid pid port status code byte bytes count counter "
                                   "number no num seq index tokens zone ";
static const char clock_words[] = " time times timestamp stamp ts at on date datetime ";
static const char idle_words[] = " in unix epoch utc iso hh mm ss ";
static const char gap_keys[] =
    " interarrival interarrivals interarrivaltime interarrivaltimes iat timebetweenarrivals ";

static const char scales[] = " 10 100 1000 ";

/* Every name is looked up many times while a table's layout is tried, so the lists are one index.
 * A word's bits are those of its rows of the vocabulary, and these. */
enum {
    OTHER_TIME = 1 << G_N_ELEMENTS(vocabulary),
    OTHER_THING = OTHER_TIME << 1,
    CLOCK_WORD = OTHER_TIME << 2,
    IDLE_WORD = OTHER_TIME << 3,
    GAP_KEY = OTHER_TIME << 4,
    SCALE = OTHER_TIME << 5,
};

static guint lists_of(QsCell word)
{
    static QsIndex words;
    static GArray *bits;
    if (g_once_init_enter(&bits)) {
        const char *const others[] = {other_times, other_things, clock_words,
                                      idle_words,  gap_keys,     scales};
        GArray *all = g_array_new(FALSE, TRUE, sizeof(guint));
        for (gsize i = 0; i < G_N_ELEMENTS(vocabulary) + G_N_ELEMENTS(others); i++) {
            const char *at = i < G_N_ELEMENTS(vocabulary) ? vocabulary[i].keys
                                                          : others[i - G_N_ELEMENTS(vocabulary)];
            for (const char *end; (end = strchr(++at, ' ')); at = end) {
                const int place = qs_index_add(&words, (QsCell){at, end}, 0, G_MAXUINT);
                g_array_index(g_array_set_size(all, words.count), guint, place) |= 1U << i;
            }
        }
        g_once_init_leave(&bits, all);
    }
    const int place = qs_index_find(&words, word, 0);
    return place < 0 ? 0 : g_array_index(bits, guint, place);
}

/* A name's letters and digits in lower case, with nothing between its words. */
typedef struct {
    GString *key;
    guint count;
    gsize starts[MAX_NAME_LENGTH + 1]; /* of each word, and the end of the last */
} Words;

static QsCell words_from(const Words *words, guint first, guint end)
{
    return (QsCell){words->key->str + words->starts[first], words->key->str + words->starts[end]};
}

static QsCell word_at(const Words *words, guint index)
{
    return words_from(words, index, index + 1);
}

/* Splits at punctuation and where a capital follows a small letter. */
static void split_words(const char *name, Words *words)
{
    g_autofree char *normal =
        g_str_is_ascii(name) ? NULL : g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
    words->key = g_string_new(NULL);
    words->count = 0;
    gboolean in_word = FALSE, after_small = FALSE;
    for (const char *at = normal ? normal : name; *at; at = g_utf8_next_char(at)) {
        const gunichar letter = (guchar)*at < 128 ? (guchar)*at : g_utf8_get_char(at);
        const GUnicodeType type = g_unichar_type(letter);
        const gboolean counts = g_unichar_isalnum(letter);
        if (counts && (!in_word || (after_small && type == G_UNICODE_UPPERCASE_LETTER)) &&
            words->count < MAX_NAME_LENGTH)
            words->starts[words->count++] = words->key->len;
        if (counts && letter < 128)
            g_string_append_c(words->key, (char)(letter | 0x20));
        else if (counts)
            g_string_append_unichar(words->key, g_unichar_tolower(letter));
        in_word = counts;
        after_small = type == G_UNICODE_LOWERCASE_LETTER;
    }
    words->starts[words->count] = words->key->len;
}

char *qs_name_key(const char *name)
{
    Words words;
    split_words(name, &words);
    return g_string_free(words.key, FALSE);
}

static void remove_word(Words *words, guint index)
{
    const gsize length = words->starts[index + 1] - words->starts[index];
    g_string_erase(words->key, (gssize)words->starts[index], (gssize)length);
    for (guint i = index; i < words->count; i++)
        words->starts[i] = words->starts[i + 1] - length;
    words->count--;
}

/* "1/100 s" and "10 ms" are not the units that they end in. */
static gboolean has_scaled_unit(const Words *words)
{
    return words->count > 1 && (lists_of(word_at(words, words->count - 2)) & SCALE) &&
           qs_unit_from_word(word_at(words, words->count - 1)) != QS_UNIT_AUTO;
}

static QsUnit remove_unit(Words *words)
{
    QsUnit unit = QS_UNIT_AUTO;
    for (guint i = words->count; i-- > 0;) {
        const QsCell word = word_at(words, i);
        const QsUnit own = unit == QS_UNIT_AUTO ? qs_unit_from_word(word) : QS_UNIT_AUTO;
        /* Before the end, "min" is a minimum, and "day" or "hour" a part of a date. */
        const gboolean is_unit = own != QS_UNIT_AUTO && ((i > 0 && i + 1 == words->count) ||
                                                         own <= QS_UNIT_S || word.end[-1] == 's');
        if (is_unit)
            unit = own;
        if (is_unit || (words->count > 1 && (lists_of(word) & IDLE_WORD)))
            remove_word(words, i);
    }
    return unit;
}

/* The name of a point in time may end in such a word as "time", joined on or not. */
static void rank_key(QsMeaning *meaning, QsCell key, gboolean qualified)
{
    const guint own = lists_of(key);
    guint stems = 0;
    for (const char *cut = key.start + MAX(1, key.end - key.start - MAX_WORD_LENGTH);
         cut + 2 <= key.end; cut++)
        if (lists_of((QsCell){cut, key.end}) & CLOCK_WORD)
            stems |= lists_of((QsCell){key.start, cut});
    for (gsize i = 0; (own | stems) != 0 && i < G_N_ELEMENTS(vocabulary); i++) {
        int *rank = &meaning->ranks[vocabulary[i].role];
        if ((!qualified || vocabulary[i].may_be_qualified) &&
            (own | (vocabulary[i].role == QS_ROLE_DURATION ? 0 : stems)) >> i & 1)
            *rank = MAX(*rank, vocabulary[i].rank - (qualified ? QUALIFIED_PENALTY : 0));
    }
}

gboolean qs_meaning_has_role(const QsMeaning *meaning)
{
    for (QsRole role = 0; role < QS_N_ROLES; role++)
        if (meaning->ranks[role] > QS_RANK_NONE)
            return TRUE;
    return FALSE;
}

/* "durationms", where the letter case gives no clue to the words. */
static void rank_joined_unit(QsMeaning *meaning, QsCell key)
{
    for (const char *cut = key.start + MAX(1, key.end - key.start - MAX_WORD_LENGTH);
         cut + 2 <= key.end && !qs_meaning_has_role(meaning); cut++) {
        const QsUnit unit = qs_unit_from_word((QsCell){cut, key.end});
        if (unit != QS_UNIT_AUTO)
            rank_key(meaning, (QsCell){key.start, cut}, FALSE);
        meaning->unit = qs_meaning_has_role(meaning) ? unit : QS_UNIT_AUTO;
    }
}

static void rank_words(QsMeaning *meaning, const Words *words)
{
    const guint count = words->count;
    rank_key(meaning, words_from(words, 0, count), FALSE);
    for (guint i = 1; i < count && !qs_meaning_has_role(meaning); i++)
        rank_key(meaning, words_from(words, i, count), TRUE);
    if (count == 2 && (lists_of(word_at(words, 0)) & CLOCK_WORD))
        rank_key(meaning, word_at(words, 1), TRUE); /* "time_start" */
}

QsMeaning qs_name_meaning(const char *name)
{
    QsMeaning meaning = {0};
    if (!*name || strlen(name) > MAX_NAME_LENGTH)
        return meaning;
    Words words;
    split_words(name, &words);
    g_autoptr(GString) letters = words.key;
    if (has_scaled_unit(&words))
        return meaning;
    const gboolean in_hours = g_str_has_suffix(letters->str, "hhmm");
    meaning.unit = remove_unit(&words);
    if (in_hours)
        meaning.unit = QS_UNIT_H;
    const QsCell key = words_from(&words, 0, words.count);
    meaning.is_gap = (lists_of(key) & GAP_KEY) != 0;
    if (meaning.is_gap) {
        meaning.ranks[QS_ROLE_ARRIVAL] = QS_RANK_VAGUE - 2; /* below any clock */
        return meaning;
    }
    for (guint i = 0; i < words.count; i++)
        meaning.is_other |= (lists_of(word_at(&words, i)) &
                             (OTHER_TIME | (i + 1 == words.count ? OTHER_THING : 0))) != 0;
    if (meaning.is_other)
        return meaning;

    rank_words(&meaning, &words);
    if (meaning.unit == QS_UNIT_AUTO)
        rank_joined_unit(&meaning, key);
    else if (!qs_meaning_has_role(&meaning) && meaning.unit <= QS_UNIT_S && !strchr(name, '/'))
        meaning.ranks[QS_ROLE_DURATION] = QS_RANK_VAGUE; /* "render_ms", but not "bytes/s" */
    /* The timestamp of a start or an end is not an arrival's. */
    if (meaning.ranks[QS_ROLE_START] > 0 || meaning.ranks[QS_ROLE_END] > 0)
        meaning.ranks[QS_ROLE_ARRIVAL] = QS_RANK_NONE;
    return meaning;
}
