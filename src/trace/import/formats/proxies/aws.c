// SPDX-License-Identifier: GPL-3.0-or-later
/* AWS's load balancers. An application one's line is a classic one's with a type in front and more
 * fields behind. Times are in seconds, and −1 where no target answered. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

enum {
    TYPE,
    TIME,
    BALANCER,
    CLIENT,
    TARGET,
    BEFORE,
    SERVICE,
    AFTER,
    CLASSIC_END = 16,
    CREATION = 21,
    N_FIELDS
};

static const char *const names[N_FIELDS + 1] = {"type",
                                                "time",
                                                "elb",
                                                "client",
                                                "target",
                                                "request_processing_time",
                                                "target_processing_time",
                                                "response_processing_time",
                                                "elb_status_code",
                                                "target_status_code",
                                                "received_bytes",
                                                "sent_bytes",
                                                "request",
                                                "user_agent",
                                                "ssl_cipher",
                                                "ssl_protocol",
                                                "target_group_arn",
                                                "trace_id",
                                                "domain_name",
                                                "chosen_cert_arn",
                                                "matched_rule_priority",
                                                "request_creation_time"};

static gboolean is_seconds(QsCell cell)
{
    return qs_cell_is(cell, "-1") ||
           (qs_cell_is_digits(qs_next_field(&cell, '.'), 1, 9) && qs_cell_is_digits(cell, 3, 9));
}

/* `first` is the field that the line starts with. */
static QsLineKind split_from(guint first, QsCell line, QsCell *cells)
{
    const QsCell *time = &cells[TIME - first];
    if (qs_next_words(&line, cells, AFTER + 1 - first) < AFTER + 1 - first ||
        time->end - time->start < 20 || time->start[10] != 'T' || time->end[-1] != 'Z')
        return QS_LINE_OTHER;
    for (guint i = BEFORE; i <= AFTER; i++)
        if (!is_seconds(cells[i - first]))
            return QS_LINE_OTHER;
    qs_next_words(&line, &cells[AFTER + 1 - first], (first ? CLASSIC_END : N_FIELDS) - AFTER - 1);
    return QS_LINE_RECORD;
}

static QsLineKind split_application(QsCell line, QsFields *fields, QsCell *cells)
{
    return split_from(TYPE, line, cells);
}

static QsLineKind split_classic(QsCell line, QsFields *fields, QsCell *cells)
{
    return split_from(TIME, line, cells);
}

static const QsLineReader application_reader = {.split = split_application, .names = names};
static const QsLineReader classic_reader = {
    .split = split_classic,
    .names = (const char *const[]){"time", "elb", "client", "backend", "request_processing_time",
                                   "backend_processing_time", "response_processing_time",
                                   "elb_status_code", "backend_status_code", "received_bytes",
                                   "sent_bytes", "request", "user_agent", "ssl_cipher",
                                   "ssl_protocol", NULL},
};

static gboolean recognise_classic(QsTable *table, QsFormat *format)
{
    format->waits[0] = qs_table_column(table, "requestprocessingtime");
    format->negative_is_unknown = TRUE;
    if (qs_table_holds(table, qs_table_column(table, "request"), "- - -"))
        format->caution =
            N_("For a TCP listener the backend’s time is only the time to connect to it.");
    return TRUE;
}

/* The first time is that of the response, and early logs have no other. */
static gboolean recognise_application(QsTable *table, QsFormat *format)
{
    const gboolean has_creation = table->profiles[CREATION].kind == QS_KIND_DATE;
    format->columns[has_creation ? QS_ROLE_ARRIVAL : QS_ROLE_END] = has_creation ? CREATION : TIME;
    format->waits[0] = BEFORE;
    format->negative_is_unknown = TRUE;
    format->group_column = qs_table_column(table, "targetgrouparn");
    return TRUE;
}

const QsFormatSpec qs_aws_alb_format = {
    .key = "aws-alb",
    .label = N_("AWS Application Load Balancer log"),
    .reader = &application_reader,
    .columns = {[QS_ROLE_DURATION] = "targetprocessingtime", [QS_ROLE_SERVER] = "target"},
    .unit = QS_UNIT_S,
    .of_requests = TRUE,
    .recognise = recognise_application,
};

const QsFormatSpec qs_aws_classic_format = {
    .key = "aws-classic",
    .label = N_("AWS Classic Load Balancer log"),
    .reader = &classic_reader,
    .columns = {[QS_ROLE_DURATION] = "backendprocessingtime",
                [QS_ROLE_ARRIVAL] = "time",
                [QS_ROLE_SERVER] = "backend"},
    .unit = QS_UNIT_S,
    .of_requests = TRUE,
    .recognise = recognise_classic,
};
