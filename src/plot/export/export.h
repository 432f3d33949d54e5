// SPDX-License-Identifier: GPL-3.0-or-later
/* A figure as a file. Any thread may call these, and they need no display. */
#pragma once

#include "plot/layout/layout.h"

#include <cairo.h>
#include <gio/gio.h>

#define QS_MIN_EXPORT_SIDE 64 /* pixels */
#define QS_MAX_EXPORT_SIDE 16000
#define QS_MAX_EXPORT_PIXELS 64000000 /* of a PNG */
#define QS_MIN_EXPORT_DPI 18
#define QS_MAX_EXPORT_DPI 2400
#define QS_MIN_EXPORT_FONT 4 /* points */
#define QS_MAX_EXPORT_FONT 200

#define QS_MM_PER_INCH 25.4
#define QS_POINTS_PER_INCH 72

typedef enum {
    QS_EXPORT_PNG,
    QS_EXPORT_SVG,
    QS_EXPORT_PDF,
    QS_EXPORT_CSV,
} QsExportFormat;

typedef struct {
    QsExportFormat format;
    double width, height; /* pixels, which a PNG rounds; the page is width ÷ dpi inches wide */
    double dpi;
    gboolean transparent; /* instead of a white page */
    double font_size;     /* of all text, in points; with 0 it suits the page and the figure */
    gboolean svg_text;    /* an SVG has text that can be edited, instead of outlines */
} QsExportSettings;

/* A white PNG of 1600 × 1000 pixels at 192 DPI. */
#define QS_EXPORT_DEFAULTS ((QsExportSettings){QS_EXPORT_PNG, 1600, 1000, .dpi = 192})

typedef struct {
    const char *key, *label; /* the label is untranslated */
    double width, height;    /* inches */
    double dpi, font_size;
} QsExportPreset;

/* The screen's comes first, and they end with a NULL key. */
extern const QsExportPreset qs_export_presets[];
const QsExportPreset *qs_export_find_preset(const char *key); /* may be NULL */
/* Gives the settings the preset's size on paper, at their own resolution. */
void qs_export_use_page(QsExportSettings *settings, const QsExportPreset *preset);

const char *qs_export_extension(QsExportFormat format); /* "png" */
const char *qs_export_mime_type(QsExportFormat format);

/* These two refuse with G_IO_ERROR_INVALID_ARGUMENT. The first goes by the name's extension. */
gboolean qs_export_format_for_name(const char *name, QsExportFormat *format, GError **error);
gboolean qs_export_check(const QsExportSettings *settings, GError **error);

QsTypesetter *qs_export_typesetter_new(void);
/* The layout of a vector file. The settings must be valid. */
QsLayout *qs_export_lay_out(const QsFigure *figure, const QsExportSettings *settings,
                            QsTypesetter *typesetter);
/* A sentence if some text finds no room on the page; else NULL. */
const char *qs_export_warning(const QsFigure *figure, const QsExportSettings *settings);

/* Cairo's write function, for a GString. */
cairo_status_t qs_export_append(void *string, const unsigned char *data, unsigned int length);

/* The page as an image, enlarged by a factor, for a preview. The settings must be valid. */
cairo_surface_t *qs_export_to_image(const QsFigure *figure, const QsExportSettings *settings,
                                    double factor);
GBytes *qs_export_to_bytes(const QsFigure *figure, const QsExportSettings *settings,
                           GError **error);
/* Atomic, as qs_save_bytes() is. */
gboolean qs_export_to_file(const QsFigure *figure, const QsExportSettings *settings, GFile *file,
                           GCancellable *cancellable, GError **error);
