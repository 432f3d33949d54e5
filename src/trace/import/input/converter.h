// SPDX-License-Identifier: GPL-3.0-or-later
/* Stages that GIO's converters do the work of. */
#pragma once

#include "trace/import/input/source.h"

QsSource *qs_source_new_gunzip(QsSource *below);
/* From the encoding to UTF-8. */
QsSource *qs_source_new_decoder(QsSource *below, const char *encoding, GError **error);
