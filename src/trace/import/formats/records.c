// SPDX-License-Identifier: GPL-3.0-or-later
/* Any other JSON, XML or key=value words, whose columns go by their names. */
#include "trace/import/formats/format.h"

#include "trace/import/lines/readers.h"

const QsFormatSpec qs_records_format = {
    .key = "records",
    .label = N_("JSON or XML records"),
    .reader = &qs_json_reader,
    .is_general = TRUE,
};

const QsFormatSpec qs_key_value_format = {
    .key = "key-value",
    .label = N_("lines of key=value"),
    .reader = &qs_key_value_reader,
    .is_general = TRUE,
};
