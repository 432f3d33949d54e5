// SPDX-License-Identifier: GPL-3.0-or-later
/* What the export dialog remembers, so that every figure of a paper comes out alike. */
#pragma once

#include "plot/export/export.h"

typedef enum {
    QS_LENGTH_MM,
    QS_LENGTH_INCHES,
    QS_LENGTH_PIXELS,
} QsLengthUnit;

typedef struct {
    QsExportSettings settings;
    const QsExportPreset *preset; /* NULL for a size of the user's own */
    QsLengthUnit unit;            /* of the width and the height on show */
    gboolean with_guides;
} QsExportChoices;

/* The settings may be NULL, and then nothing is kept. */
QsExportChoices qs_export_choices_load(GSettings *settings);
void qs_export_choices_store(const QsExportChoices *choices, GSettings *settings);

/* Takes its page, resolution and font, and a unit that suits it. */
void qs_export_choices_use_preset(QsExportChoices *choices, const QsExportPreset *preset);
/* The size on paper stays, unless the user has given it in pixels. */
void qs_export_choices_set_dpi(QsExportChoices *choices, double dpi);
double qs_export_choices_pixels_per_unit(const QsExportChoices *choices);
