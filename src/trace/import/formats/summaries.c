// SPDX-License-Identifier: GPL-3.0-or-later
/* Files that hold statistics of many requests, and none of the requests themselves. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

#define MIN_STATISTICS 3

/* Jobs may have statistics beside them, such as of their memory. */
static gboolean names_no_jobs(QsTable *table, QsFormat *format)
{
    return table->rows->len < 2 || (qs_table_named(table, QS_ROLE_DURATION, QS_RANK_PLAIN) < 0 &&
                                    qs_table_named(table, QS_ROLE_ARRIVAL, QS_RANK_LIKELY) < 0 &&
                                    qs_table_named(table, QS_ROLE_END, 1) < 0);
}

const QsFormatSpec qs_locust_format = {
    .key = "locust",
    .label = N_("Locust statistics"),
    .needs = "requestss totalrequestcount|requestcount|requests|usercount",
    .recognise = names_no_jobs,
    .refusal = N_("This is Locust’s summary, which has no job durations. Have a listener on its "
                  "request event write each start_time and response_time to a CSV file."),
};

const QsFormatSpec qs_hdr_histogram_format = {
    .key = "hdr-histogram",
    .label = N_("HdrHistogram output"),
    .needs = "percentile|intervalcompressedhistogram totalcount|intervalmax",
    .refusal = N_(
        "This is a histogram, which has no job durations. Use a log with a line for each request."),
};

/* name{labels} value, where the name ends as a histogram's or a counter's does. */
static QsLineKind split_metric(QsCell line, QsFields *fields, QsCell *cells)
{
    static const char *const endings[] = {"_bucket", "_count", "_sum", "_total", "_seconds"};
    const char *end = line.start;
    while (g_ascii_isalnum(*end) || *end == '_' || *end == ':')
        end++;
    const char *close = *end == '{' ? qs_cell_find((QsCell){end, line.end}, "} ") : NULL;
    QsCell rest = {close ? close + 1 : end, line.end};
    gboolean is_metric = close != NULL && end > line.start;
    for (gsize i = 0; i < G_N_ELEMENTS(endings) && *end == ' '; i++) {
        const gssize length = (gssize)strlen(endings[i]);
        is_metric |= end - line.start > length && memcmp(end - length, endings[i], length) == 0;
    }
    cells[0] = (QsCell){line.start, rest.start};
    return is_metric && qs_next_words(&rest, &cells[1], 1) == 1 && g_ascii_isdigit(*cells[1].start)
               ? QS_LINE_RECORD
               : QS_LINE_OTHER;
}

static const QsLineReader metric_reader = {
    .split = split_metric,
    .names = (const char *const[]){"metric", "value", NULL},
    .least_share = 0.1,
};

const QsFormatSpec qs_prometheus_format = {
    .key = "prometheus",
    .label = N_("Prometheus metrics"),
    .reader = &metric_reader,
    .refusal = N_("These are Prometheus’s counters, which have no job durations. Use the access "
                  "log of the balancer or the server, with the time taken among its fields."),
};

static gboolean recognise_summary(QsTable *table, QsFormat *format)
{
    static const char *const statistics[] = {"min|minimum",
                                             "max|maximum",
                                             "avg|average|mean",
                                             "median|med|p50|50|50th",
                                             "p90|90|90th|90line|90thpct",
                                             "p95|95|95th|95line|95thpct",
                                             "p99|99|99th|99line|99thpct",
                                             "stddev|stdev"};
    guint found = qs_table_has(table, "percentageserved|percentile|quantile|transrate|pxname")
                      ? MIN_STATISTICS
                      : 0;
    for (gsize i = 0; i < G_N_ELEMENTS(statistics); i++)
        found += qs_table_has(table, statistics[i]);
    return found >= MIN_STATISTICS && names_no_jobs(table, format);
}

const QsFormatSpec qs_summary_format = {
    .key = "summary",
    .label = N_("a table of statistics"),
    .recognise = recognise_summary,
    .refusal = N_("This is a summary, with means or percentiles and no job durations. Have the "
                  "tool write a line for each request: k6 with --out json, vegeta with encode, ab "
                  "with -g, hey with -o csv, JMeter with -l."),
};
