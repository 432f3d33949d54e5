// SPDX-License-Identifier: GPL-3.0-or-later
/* libxml2's streaming reader over a source, with entities and the network off. */
#pragma once

#include "trace/import/input/source.h"

#define QS_MAX_XML_VALUE 1000 /* bytes; longer text is cut, since it is no time and no name */

typedef struct QsXml QsXml;

typedef enum {
    QS_XML_FAILED,
    QS_XML_DONE,
    QS_XML_CUT_SHORT, /* done, but the text stopped before its last end tag */
    QS_XML_START,
    QS_XML_END, /* an empty element has one too */
    QS_XML_TEXT,
} QsXmlEvent;

/* With `decoded` the text is UTF-8, whatever it declares. */
QsXml *qs_xml_new(QsSource *source, gboolean decoded);
void qs_xml_free(QsXml *xml);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QsXml, qs_xml_free)

QsXmlEvent qs_xml_next(QsXml *xml, GError **error);

/* Of the last event. Names have no prefix, and the root's depth is 0. */
int qs_xml_depth(const QsXml *xml);
const char *qs_xml_name(const QsXml *xml);
gboolean qs_xml_is(const QsXml *xml, const char *name);
void qs_xml_append_text(const QsXml *xml, GString *text);
/* The value lasts until the next call; "" if there is none. */
const char *qs_xml_attribute(QsXml *xml, const char *name);
/* Steps through the attributes, once. */
gboolean qs_xml_next_attribute(QsXml *xml, const char **name, const char **value);
