// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/input/xml.h"

#include "model/error.h"
#include "trace/import.h"

#include <glib/gi18n.h>
#include <libxml/parser.h>
#include <libxml/xmlreader.h>

/* The reader parses ahead, and drops what it has parsed when it meets a fault. Comments after the
 * text keep the last records of a file that is cut short away from that fault. */
#define PADDING "<!---->"
#define PADDINGS 300

struct QsXml {
    xmlTextReaderPtr reader;
    QsSource *source;
    GError *error; /* of the source */
    int lines, paddings, fault_line;
    gboolean owes_end;
};

static int supply(void *data, char *buffer, int size)
{
    QsXml *xml = data;
    gsize length = 0;
    if (xml->error || !qs_source_read(xml->source, buffer, (gsize)size, &length, &xml->error))
        return -1;
    for (gsize i = 0; i < length; i++)
        xml->lines += buffer[i] == '\n' && xml->lines < G_MAXINT;
    for (const gboolean ended = length == 0;
         ended && xml->paddings < PADDINGS && length + sizeof PADDING <= (gsize)size;
         xml->paddings++)
        length += g_strlcpy(buffer + length, PADDING, sizeof PADDING);
    return (int)length;
}

static void note_fault(void *data, const char *message, xmlParserSeverities severity,
                       xmlTextReaderLocatorPtr place)
{
    QsXml *xml = data;
    if (severity == XML_PARSER_SEVERITY_ERROR)
        xml->fault_line = xmlTextReaderGetParserLineNumber(xml->reader);
}

static void stay_silent(void *data, const char *format, ...)
{
}

QsXml *qs_xml_new(QsSource *source, gboolean decoded)
{
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        xmlInitParser();
        g_once_init_leave(&ready, 1);
    }
    xmlSetGenericErrorFunc(NULL, stay_silent);
    QsXml *xml = g_new0(QsXml, 1);
    xml->source = qs_source_ref(source);
    xml->reader = xmlReaderForIO(supply, NULL, xml, NULL, decoded ? "UTF-8" : NULL,
                                 XML_PARSE_NONET | (decoded ? XML_PARSE_IGNORE_ENC : 0));
    xmlTextReaderSetErrorHandler(xml->reader, note_fault, xml);
    return xml;
}

void qs_xml_free(QsXml *xml)
{
    xmlFreeTextReader(xml->reader);
    qs_source_unref(xml->source);
    g_clear_error(&xml->error);
    g_free(xml);
}

static QsXmlEvent explain_fault(QsXml *xml, GError **error)
{
    const xmlError *fault = xmlGetLastError();
    if (xml->error)
        g_propagate_error(error, g_steal_pointer(&xml->error));
    else if (fault && fault->message && strstr(fault->message, "Excessive depth"))
        qs_refuse_nesting(error);
    else if (xml->paddings > 0 && xml->fault_line > xml->lines)
        return QS_XML_CUT_SHORT;
    else
        qs_refuse(error, _("The XML is not well formed near line %d."), MAX(xml->fault_line, 1));
    return QS_XML_FAILED;
}

QsXmlEvent qs_xml_next(QsXml *xml, GError **error)
{
    if (xml->owes_end) {
        xml->owes_end = FALSE;
        return QS_XML_END;
    }
    xmlSetGenericErrorFunc(NULL, stay_silent); /* which is for each thread */
    int status;
    while ((status = xmlTextReaderRead(xml->reader)) > 0) {
        switch (xmlTextReaderNodeType(xml->reader)) {
        case XML_READER_TYPE_DOCUMENT_TYPE:
            qs_refuse(error, _("The XML has a DOCTYPE, which could define entities. Those are "
                               "never read, so remove it."));
            return QS_XML_FAILED;
        case XML_READER_TYPE_ELEMENT:
            xml->owes_end = xmlTextReaderIsEmptyElement(xml->reader) > 0;
            return qs_xml_depth(xml) < QS_MAX_IMPORT_NESTING || qs_refuse_nesting(error)
                       ? QS_XML_START
                       : QS_XML_FAILED;
        case XML_READER_TYPE_END_ELEMENT:
            return QS_XML_END;
        case XML_READER_TYPE_TEXT:
        case XML_READER_TYPE_CDATA:
            return QS_XML_TEXT;
        default:
            break;
        }
    }
    return status == 0 && !xml->error ? QS_XML_DONE : explain_fault(xml, error);
}

static const char *text_of(const xmlChar *text)
{
    return text ? (const char *)text : "";
}

int qs_xml_depth(const QsXml *xml)
{
    return xmlTextReaderDepth(xml->reader);
}

const char *qs_xml_name(const QsXml *xml)
{
    return text_of(xmlTextReaderConstLocalName(xml->reader));
}

gboolean qs_xml_is(const QsXml *xml, const char *name)
{
    return g_str_equal(qs_xml_name(xml), name);
}

void qs_xml_append_text(const QsXml *xml, GString *text)
{
    const char *at = text_of(xmlTextReaderConstValue(xml->reader));
    for (; *at && (text->len < QS_MAX_XML_VALUE || (*at & 0xc0) == 0x80); at++)
        g_string_append_c(text, *at);
}

gboolean qs_xml_next_attribute(QsXml *xml, const char **name, const char **value)
{
    if (xmlTextReaderMoveToNextAttribute(xml->reader) <= 0) {
        xmlTextReaderMoveToElement(xml->reader);
        return FALSE;
    }
    *name = qs_xml_name(xml);
    *value = text_of(xmlTextReaderConstValue(xml->reader));
    return TRUE;
}

const char *qs_xml_attribute(QsXml *xml, const char *name)
{
    const char *own, *value;
    while (qs_xml_next_attribute(xml, &own, &value)) {
        if (g_str_equal(own, name)) {
            xmlTextReaderMoveToElement(xml->reader);
            return value;
        }
    }
    return "";
}
