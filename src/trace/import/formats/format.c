// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/formats/format.h"

/* The first that fits is taken, so the particular come before the general. */
#define FORMATS(X)                                                                                 \
    X(haproxy)                                                                                     \
    X(untimed_haproxy)                                                                             \
    X(envoy)                                                                                       \
    X(aws_alb)                                                                                     \
    X(aws_classic)                                                                                 \
    X(squid)                                                                                       \
    X(pbs)                                                                                         \
    X(grid_engine)                                                                                 \
    X(lsf)                                                                                         \
    X(gatling)                                                                                     \
    X(ingress_nginx)                                                                               \
    X(traefik_text)                                                                                \
    X(swf)                                                                                         \
    X(jmeter)                                                                                      \
    X(jmeter_xml)                                                                                  \
    X(k6)                                                                                          \
    X(vegeta)                                                                                      \
    X(hey)                                                                                         \
    X(ab)                                                                                          \
    X(azure_functions)                                                                             \
    X(batsim)                                                                                      \
    X(w3c)                                                                                         \
    X(traefik)                                                                                     \
    X(caddy)                                                                                       \
    X(apache)                                                                                      \
    X(nginx)                                                                                       \
    X(otlp)                                                                                        \
    X(zipkin)                                                                                      \
    X(jaeger)                                                                                      \
    X(locust)                                                                                      \
    X(prometheus)                                                                                  \
    X(hdr_histogram)                                                                               \
    X(summary)                                                                                     \
    X(sacct)                                                                                       \
    X(headless_sacct)                                                                              \
    X(calls)                                                                                       \
    X(access_log)                                                                                  \
    X(untimed_pattern)                                                                             \
    X(records)                                                                                     \
    X(key_value)

#define DECLARE(name) extern const QsFormatSpec qs_##name##_format;
#define LIST(name) &qs_##name##_format,
FORMATS(DECLARE)

static const QsFormatSpec any_table = {.key = "table", .label = N_("Table"), .is_general = TRUE};
static const QsFormatSpec *const formats[] = {FORMATS(LIST) & any_table};

const QsLineReader *const *qs_format_readers(void)
{
    static const QsLineReader *readers[G_N_ELEMENTS(formats)];
    static gsize listed;
    if (g_once_init_enter(&listed)) {
        /* A reader that formats share takes the place of the last, and most general, of them. */
        for (gsize i = 0, count = 0; i < G_N_ELEMENTS(formats); i++) {
            gsize later = i + 1;
            while (later < G_N_ELEMENTS(formats) && formats[later]->reader != formats[i]->reader)
                later++;
            if (formats[i]->reader && later == G_N_ELEMENTS(formats))
                readers[count++] = formats[i]->reader;
        }
        g_once_init_leave(&listed, 1);
    }
    return readers;
}

gboolean qs_format_is_of_requests(const char *key)
{
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++)
        if (g_strcmp0(formats[i]->key, key) == 0)
            return formats[i]->of_requests;
    return FALSE;
}

void qs_name_columns(QsTable *table, guint first, const char *names)
{
    g_auto(GStrv) list = g_strsplit(names, " ", -1);
    for (guint i = 0; list[i] && first + i < table->width; i++)
        qs_table_rename(table, first + i, list[i]);
}

void qs_find_other_clock(const QsTable *table, QsRole role, QsFormat *format)
{
    int *columns = format->columns;
    if (columns[role] >= 0)
        return;
    columns[QS_ROLE_ARRIVAL] = qs_table_named(table, QS_ROLE_ARRIVAL, QS_RANK_INDIRECT + 1);
    if (columns[QS_ROLE_ARRIVAL] < 0)
        columns[QS_ROLE_ARRIVAL] = qs_table_named(table, QS_ROLE_START, QS_RANK_INDIRECT + 1);
    if (columns[QS_ROLE_ARRIVAL] < 0)
        columns[role] = qs_table_clock(table);
    if (columns[QS_ROLE_ARRIVAL] < 0 && columns[role] < 0)
        columns[role] = qs_table_named(table, QS_ROLE_ARRIVAL, QS_RANK_INDIRECT);
}

static gboolean try_format(const QsFormatSpec *spec, QsTable *table, QsFormat *format)
{
    if (spec->needs ? !qs_table_has(table, spec->needs)
                    : spec->reader && spec->reader != table->dialect.reader)
        return FALSE;
    *format = (QsFormat){
        .spec = spec,
        .known = !spec->is_general,
        .duration_unit = spec->unit,
        .clock_unit = spec->clock_unit,
        .waits = {-1, -1, -1},
        .balancer_column = -1,
        .step_column = -1,
        .owner_column = -1,
        .state_column = -1,
        .metric_column = -1,
        .group_column = -1,
        .refusal = spec->refusal,
    };
    for (QsRole role = 0; role < QS_N_ROLES; role++)
        format->columns[role] =
            spec->columns[role] ? qs_table_column(table, spec->columns[role]) : -1;
    return !spec->recognise || spec->recognise(table, format);
}

QsFormat qs_format_recognise(QsTable *table)
{
    QsFormat format;
    for (gsize i = 0; !try_format(formats[i], table, &format); i++)
        continue;
    return format;
}

char *qs_format_refusal(const QsFormat *format)
{
    GString *text = g_string_new(_(format->refusal));
    g_string_replace(text, "{fields}", QS_NGINX_LOG_FIELDS, 1);
    return g_string_free(text, FALSE);
}
