// SPDX-License-Identifier: GPL-3.0-or-later
/* The common and combined formats of nginx and Apache, with whatever fields were added. Only nginx
 * writes seconds to three places, and it stamps the end; Apache writes whole numbers, in a unit
 * that the file cannot tell, and stamps the start. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

#define ROUNDING 0.0021 /* by which nginx's upstream time may pass its total */

/* Translators: keep {fields}, which stands for a list of nginx's variables. */
#define NO_TIME_TAKEN                                                                              \
    N_("This access log has no durations: no field is the time that a request took. In nginx, "    \
       "add “{fields}” to the log_format. In Apache, add “%D” to the LogFormat. "          \
       "If the time is there after all, give the log’s format.")

gboolean qs_column_opens_with(const QsTable *table, guint column, char opening)
{
    return column < table->width && qs_table_cell(table, 0, (int)column).start[-1] == opening;
}

guint qs_name_access_columns(QsTable *table)
{
    guint request = QS_ACCESS_FIRST_WORD;
    while (request + 1 < table->width &&
           !(qs_column_opens_with(table, request, '"') &&
             qs_cell_is_digits(qs_table_cell(table, 0, (int)request + 1), 3, 3)))
        request++;
    static const char *const names[] = {"request", "status", "bytes", "referer", "user_agent"};
    const gboolean is_combined = qs_column_opens_with(table, request + 3, '"') &&
                                 qs_column_opens_with(table, request + 4, '"');
    const guint end = MIN(request + (is_combined ? 5 : 3), table->width);
    for (guint i = request; i < end; i++)
        if (*table->names[i] == 0 && !(i == request + 2 && table->profiles[i].has_fraction))
            qs_table_rename(table, i, names[i - request]);
    return end;
}

gboolean qs_holds_addresses(const QsTable *table, int column)
{
    guint addresses = 0, others = 0;
    for (guint i = 0; table->profiles[column].kind == QS_KIND_TEXT && i < table->rows->len; i++) {
        QsCell list = qs_table_cell(table, i, column);
        const QsCell item = qs_take_last_item(&list);
        const char *port = item.end;
        while (port > item.start && g_ascii_isdigit(port[-1]))
            port--;
        const gboolean is_address =
            qs_cell_matches(item, "unix:*") ||
            (qs_cell_matches(item, "http://*") &&
             !memchr(item.start + 7, '/', item.end - item.start - 7)) ||
            (port < item.end && port - item.start > 2 && port[-1] == ':' && port[-2] != ':');
        addresses += is_address;
        others += !is_address && !qs_cell_is_missing(item);
    }
    return addresses > others;
}

/* As $upstream_response_time is of $request_time, and the time to connect is not. */
static gboolean is_most_of(const QsTable *table, int part, int whole)
{
    double parts = 0, wholes = 0;
    for (guint i = 0; i < table->rows->len; i++) {
        double own, all;
        if (qs_cell_kind(qs_table_cell(table, i, part), &own) != QS_KIND_NUMBER ||
            qs_cell_kind(qs_table_cell(table, i, whole), &all) != QS_KIND_NUMBER)
            continue;
        if (own > all + ROUNDING)
            return FALSE;
        parts += own;
        wholes += all;
    }
    return parts >= 0.1 * wholes;
}

/* The fields that could be the time taken, by how much their form says so. */
typedef struct {
    int columns[2];
    guint count;
} Candidates;

static void add_candidate(Candidates *candidates, guint column)
{
    if (candidates->count < G_N_ELEMENTS(candidates->columns))
        candidates->columns[candidates->count] = (int)column;
    candidates->count++;
}

static void choose_of_nginx(const QsTable *table, const Candidates *seconds, int *columns)
{
    const int first = seconds->columns[0], second = seconds->columns[1];
    if (seconds->count == 1) {
        columns[QS_ROLE_DURATION] = first;
    } else if (seconds->count == 2 &&
               (is_most_of(table, second, first) || is_most_of(table, first, second))) {
        /* Where they are equal, only the upstream's is ever missing. */
        const gboolean in_order = is_most_of(table, second, first) &&
                                  (!is_most_of(table, first, second) ||
                                   table->profiles[second].values <= table->profiles[first].values);
        columns[QS_ROLE_DURATION] = in_order ? second : first;
        columns[QS_ROLE_TOTAL] = in_order ? first : second;
    }
}

static gboolean recognise(QsTable *table, QsFormat *format)
{
    Candidates named = {0}, seconds = {0}, others = {0};
    int *columns = format->columns, clock = QS_ACCESS_TIME;
    qs_name_access_columns(table);
    for (guint i = QS_ACCESS_FIRST_WORD; i < table->width; i++) {
        const QsProfile *profile = &table->profiles[i];
        const QsMeaning *meaning = &table->meanings[i];
        const QsUnit epoch = qs_profile_epoch_unit(profile);
        if (epoch == QS_UNIT_S ? profile->three_places > 0 : epoch != QS_UNIT_AUTO)
            clock = (int)i; /* $msec, or Apache's %{usec}t */
        else if (*table->names[i] == 0 && qs_holds_addresses(table, (int)i))
            columns[QS_ROLE_SERVER] = (int)i;
        else if (!qs_could_be_duration(table, i))
            continue;
        else if (meaning->ranks[QS_ROLE_DURATION] > 0 || profile->kind == QS_KIND_SUFFIXED)
            add_candidate(&named, i);
        else if (*table->names[i])
            others.count += 2; /* its key means nothing here, so only the user can say */
        else
            add_candidate(profile->three_places == profile->values ? &seconds : &others, i);
    }
    if (named.count > 0)
        columns[QS_ROLE_DURATION] = named.count == 1 ? named.columns[0] : -1;
    else if (seconds.count > 0)
        choose_of_nginx(table, &seconds, columns);
    else if (others.count == 1 && !table->profiles[others.columns[0]].has_fraction)
        columns[QS_ROLE_DURATION] = others.columns[0];
    else if (others.count == 0)
        format->refusal = NO_TIME_TAKEN;

    const int duration = columns[QS_ROLE_DURATION];
    const gboolean own_seconds = duration >= 0 && table->profiles[duration].three_places > 0;
    format->has_lists = own_seconds || seconds.count > 0;
    format->duration_unit = own_seconds ? QS_UNIT_S : QS_UNIT_AUTO;
    format->units_vary = TRUE;
    format->goes_by_places = TRUE;
    columns[format->has_lists ? QS_ROLE_END : QS_ROLE_ARRIVAL] = clock;
    return TRUE;
}

const QsFormatSpec qs_access_log_format = {
    .key = "access-log",
    .label = N_("nginx or Apache access log"),
    .reader = &qs_access_reader,
    .of_requests = TRUE,
    .recognise = recognise,
};

/* Only a format with no time taken gets this far. */
const QsFormatSpec qs_untimed_pattern_format = {
    .key = "access-log",
    .label = N_("nginx or Apache access log"),
    .reader = &qs_pattern_reader,
    .columns =
        {[QS_ROLE_ARRIVAL] = "begintime", [QS_ROLE_END] = "endtime|msec|timeiso8601|timelocal"},
    .of_requests = TRUE,
    .refusal = NO_TIME_TAKEN,
};
