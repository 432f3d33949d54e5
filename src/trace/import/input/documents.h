// SPDX-License-Identifier: GPL-3.0-or-later
/* Stages that rewrite a document as one record a line, which is what the readers take. */
#pragma once

#include "trace/import/input/source.h"

#define QS_DOCUMENT_HEAD (1 << 20) /* the part that a document's shape is told from */

/* xml-records.c: each child of the root as a JSON object, of its attributes and its own children's
 * text. */
gboolean qs_is_xml(QsCell head);
QsSource *qs_source_new_xml_records(QsSource *below, gboolean decoded);

/* json-records.c: the objects of a JSON document's main list. */
gboolean qs_is_json_document(QsCell head);
QsSource *qs_source_new_json_records(QsSource *below, QsCell head, GError **error);

/* docker-lines.c: the lines that Docker's json-file driver has wrapped. */
gboolean qs_is_docker_log(QsCell head);
QsSource *qs_source_new_docker_lines(QsSource *below);
