// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/input/documents.h"

#include "trace/import/input/xml.h"

typedef struct {
    QsXml *xml;
    GString *line, *text; /* of the record, and of its child */
    gboolean done;
} Records;

gboolean qs_is_xml(QsCell head)
{
    return QS_STARTS_WITH(head, "<?xml") || QS_STARTS_WITH(head, "<!") ||
           (*head.start == '<' && g_ascii_isalpha(head.start[1]) &&
            (qs_cell_find(head, "</") || qs_cell_find(head, "/>") || qs_cell_find(head, "><")));
}

static void records_free(gpointer data)
{
    Records *records = data;
    qs_xml_free(records->xml);
    g_string_free(records->line, TRUE);
    g_string_free(records->text, TRUE);
    g_free(records);
}

static void add_member(GString *line, const char *name, const char *value)
{
    if (line->len > 100 * QS_MAX_XML_VALUE)
        return;
    g_string_append(g_string_append(g_string_append(line, line->len ? ",\"" : "{\""), name),
                    "\":\"");
    for (const char *at = value; *at && at - value < QS_MAX_XML_VALUE; at++) {
        if (*at == '"' || *at == '\\')
            g_string_append_c(line, '\\');
        g_string_append_c(line, g_ascii_iscntrl(*at) ? ' ' : *at);
    }
    g_string_append_c(line, '"');
}

static gboolean write_record(gpointer state, QsSource *below, GString *out, GError **error)
{
    Records *records = state;
    while (!records->done) {
        const QsXmlEvent event = qs_xml_next(records->xml, error);
        records->done = event < QS_XML_START;
        if (event == QS_XML_CUT_SHORT)
            qs_source_warn_cut_short(below);
        if (records->done)
            return event != QS_XML_FAILED;
        const int depth = qs_xml_depth(records->xml);
        if (event == QS_XML_START && depth == 1) {
            add_member(g_string_truncate(records->line, 0), "element", qs_xml_name(records->xml));
            for (const char *name, *value; qs_xml_next_attribute(records->xml, &name, &value);)
                add_member(records->line, name, value);
        } else if (event == QS_XML_TEXT && (depth == 2 || depth == 3)) {
            qs_xml_append_text(records->xml, records->text);
        } else if (event == QS_XML_END && depth > 0 && depth < 3) {
            if (records->text->len > 0)
                add_member(records->line, qs_xml_name(records->xml), records->text->str);
            g_string_truncate(records->text, 0);
            if (depth == 1) {
                g_string_append(g_string_append(out, records->line->str), "}\n");
                break;
            }
        }
    }
    return TRUE;
}

QsSource *qs_source_new_xml_records(QsSource *below, gboolean decoded)
{
    static const QsSourceStage stage = {.write = write_record, .free = records_free};
    Records *records = g_new(Records, 1);
    *records = (Records){qs_xml_new(below, decoded), g_string_new(NULL), g_string_new(NULL), FALSE};
    return qs_source_new_stage(below, &stage, records);
}
