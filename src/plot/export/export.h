// SPDX-License-Identifier: GPL-3.0-or-later
/* A figure as a file. Any thread may call these, and they need no display. */
#pragma once

#include "plot/figure.h"

#include <cairo.h>
#include <gio/gio.h>

#define QS_MIN_EXPORT_SIDE 64 /* pixels */
#define QS_MAX_EXPORT_SIDE 16000
#define QS_MAX_EXPORT_PIXELS 64000000 /* of a PNG */
#define QS_MIN_EXPORT_DPI 18
#define QS_MAX_EXPORT_DPI 2400

typedef enum {
    QS_EXPORT_PNG,
    QS_EXPORT_SVG,
    QS_EXPORT_PDF,
    QS_EXPORT_CSV,
} QsExportFormat;

typedef struct {
    QsExportFormat format;
    int width, height; /* pixels; the page measures width ÷ dpi inches in every format */
    double dpi;
    gboolean transparent; /* instead of a white page */
} QsExportSettings;

/* A white PNG of 1600 × 1000 pixels at 192 DPI. */
#define QS_EXPORT_DEFAULTS ((QsExportSettings){QS_EXPORT_PNG, 1600, 1000, 192, FALSE})

const char *qs_export_extension(QsExportFormat format); /* "png" */
const char *qs_export_mime_type(QsExportFormat format);

/* These two refuse with G_IO_ERROR_INVALID_ARGUMENT. The first goes by the name's extension. */
gboolean qs_export_format_for_name(const char *name, QsExportFormat *format, GError **error);
gboolean qs_export_check(const QsExportSettings *settings, GError **error);

/* The page as an image, enlarged by a factor, for a preview. The settings must be valid. */
cairo_surface_t *qs_export_to_image(const QsFigure *figure, const QsExportSettings *settings,
                                    double factor);
GBytes *qs_export_to_bytes(const QsFigure *figure, const QsExportSettings *settings,
                           GError **error);
/* Atomic, as qs_save_bytes() is. */
gboolean qs_export_to_file(const QsFigure *figure, const QsExportSettings *settings, GFile *file,
                           GCancellable *cancellable, GError **error);
