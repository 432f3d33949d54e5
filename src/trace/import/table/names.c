// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/table/names.h"

#include "trace/import/cells/number.h"

#define MAX_NAME_LENGTH 200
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
static const char other_things[] =
    " id ids uid pid port status code byte bytes count counter number no num seq index tokens ";
static const char clock_words[] = " time times timestamp stamp ts at on date datetime ";
static const char idle_words[] = " in unix epoch utc iso hh mm ss ";
static const char gap_keys[] =
    " interarrival interarrivals interarrivaltime interarrivaltimes iat timebetweenarrivals ";

static gboolean is_listed(const char *list, const char *word)
{
    const gsize length = strlen(word);
    for (const char *at = list + 1; length > 0 && (at = strstr(at, word)); at++)
        if (at[-1] == ' ' && at[length] == ' ')
            return TRUE;
    return FALSE;
}

/* Splits at punctuation and where a capital follows a small letter. */
static GPtrArray *split_words(const char *name)
{
    GPtrArray *words = g_ptr_array_new_null_terminated(4, g_free, TRUE);
    g_autofree char *plain = g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
    g_autoptr(GString) word = g_string_new(NULL);
    gunichar before = 0;
    for (const char *at = plain ? plain : "";; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        if (word->len > 0 && (!g_unichar_isalnum(letter) ||
                              (g_unichar_islower(before) && g_unichar_isupper(letter)))) {
            g_ptr_array_add(words, g_strdup(word->str));
            g_string_truncate(word, 0);
        }
        if (letter == 0)
            return words;
        if (g_unichar_isalnum(letter))
            g_string_append_unichar(word, g_unichar_tolower(letter));
        before = letter;
    }
}

char *qs_name_key(const char *name)
{
    g_autoptr(GPtrArray) words = split_words(name);
    return g_strjoinv("", (GStrv)words->pdata);
}

static QsUnit unit_of(const char *word)
{
    return qs_unit_from_word((QsCell){word, word + strlen(word)});
}

/* "1/100 s" and "10 ms" are not the units that they end in. */
static gboolean has_scaled_unit(const GPtrArray *words)
{
    return words->len > 1 && unit_of(words->pdata[words->len - 1]) != QS_UNIT_AUTO &&
           is_listed(" 10 100 1000 ", words->pdata[words->len - 2]);
}

static QsUnit remove_unit(GPtrArray *words)
{
    QsUnit unit = QS_UNIT_AUTO;
    for (guint i = words->len; i-- > 0;) {
        const char *word = words->pdata[i];
        /* Before the end, "min" is a minimum, and "day" or "hour" a part of a date. */
        const gboolean is_unit = unit == QS_UNIT_AUTO && unit_of(word) != QS_UNIT_AUTO &&
                                 ((i > 0 && i + 1 == words->len) || unit_of(word) <= QS_UNIT_S ||
                                  g_str_has_suffix(word, "s"));
        if (is_unit)
            unit = unit_of(word);
        if (is_unit || (words->len > 1 && is_listed(idle_words, word)))
            g_ptr_array_remove_index(words, i);
    }
    return unit;
}

/* The name of a point in time may end in such a word as "time", joined on or not. */
static gboolean matches(const char *keys, QsRole role, const char *key)
{
    if (is_listed(keys, key))
        return TRUE;
    for (gsize cut = 1; role != QS_ROLE_DURATION && key[0] && key[cut]; cut++) {
        if (!is_listed(clock_words, key + cut))
            continue;
        g_autofree char *stem = g_strndup(key, cut);
        if (is_listed(keys, stem))
            return TRUE;
    }
    return FALSE;
}

static void rank_key(QsMeaning *meaning, const char *key, gboolean qualified)
{
    for (gsize i = 0; i < G_N_ELEMENTS(vocabulary); i++) {
        int *rank = &meaning->ranks[vocabulary[i].role];
        if ((!qualified || vocabulary[i].may_be_qualified) &&
            matches(vocabulary[i].keys, vocabulary[i].role, key))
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
static void rank_joined_unit(QsMeaning *meaning, const char *key)
{
    const gsize length = strlen(key);
    for (gsize cut = 1; cut + 2 <= length && !qs_meaning_has_role(meaning); cut++) {
        if (unit_of(key + cut) == QS_UNIT_AUTO)
            continue;
        g_autofree char *stem = g_strndup(key, cut);
        rank_key(meaning, stem, FALSE);
        meaning->unit = qs_meaning_has_role(meaning) ? unit_of(key + cut) : QS_UNIT_AUTO;
    }
}

QsMeaning qs_name_meaning(const char *name)
{
    QsMeaning meaning = {0};
    if (strlen(name) > MAX_NAME_LENGTH)
        return meaning;
    g_autoptr(GPtrArray) words = split_words(name);
    g_autofree char *whole = g_strjoinv("", (GStrv)words->pdata);
    if (has_scaled_unit(words))
        return meaning;
    meaning.unit = remove_unit(words);
    if (g_str_has_suffix(whole, "hhmm"))
        meaning.unit = QS_UNIT_H;
    g_autofree char *key = g_strjoinv("", (GStrv)words->pdata);
    meaning.is_gap = is_listed(gap_keys, key);
    if (meaning.is_gap) {
        meaning.ranks[QS_ROLE_ARRIVAL] = QS_RANK_VAGUE - 2; /* below any clock */
        return meaning;
    }
    meaning.is_other = words->len > 0 && is_listed(other_things, words->pdata[words->len - 1]);
    for (guint i = 0; i < words->len; i++)
        meaning.is_other |= is_listed(other_times, words->pdata[i]);
    if (meaning.is_other)
        return meaning;

    rank_key(&meaning, key, FALSE);
    for (guint i = 1; i < words->len && !qs_meaning_has_role(&meaning); i++) {
        g_autofree char *ending = g_strjoinv("", (GStrv)words->pdata + i);
        rank_key(&meaning, ending, TRUE);
    }
    if (words->len == 2 && is_listed(clock_words, words->pdata[0]))
        rank_key(&meaning, words->pdata[1], TRUE); /* "time_start" */
    if (meaning.unit == QS_UNIT_AUTO)
        rank_joined_unit(&meaning, key);
    else if (!qs_meaning_has_role(&meaning) && meaning.unit <= QS_UNIT_S && !strchr(name, '/'))
        meaning.ranks[QS_ROLE_DURATION] = QS_RANK_VAGUE; /* "render_ms", but not "bytes/s" */
    /* The timestamp of a start or an end is not an arrival's. */
    if (meaning.ranks[QS_ROLE_START] > 0 || meaning.ranks[QS_ROLE_END] > 0)
        meaning.ranks[QS_ROLE_ARRIVAL] = QS_RANK_NONE;
    return meaning;
}
