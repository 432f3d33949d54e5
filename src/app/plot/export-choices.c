// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/plot/export-choices.h"

#define KEY "figure-export"
#define STORED "(sssddddbbb)"
#define MIN_PRINT_DPI 300

static const char *const unit_keys[] = {
    [QS_LENGTH_MM] = "mm", [QS_LENGTH_INCHES] = "in", [QS_LENGTH_PIXELS] = "px"};

static gboolean read_choices(GSettings *settings, QsExportChoices *choices)
{
    QsExportSettings *page = &choices->settings;
    g_autofree char *extension = NULL, *preset = NULL, *unit = NULL;
    g_settings_get(settings, KEY, STORED, &extension, &preset, &unit, &page->width, &page->height,
                   &page->dpi, &page->font_size, &page->transparent, &page->svg_text,
                   &choices->with_guides);
    g_autofree char *name = g_strconcat(".", extension, NULL);
    choices->preset = qs_export_find_preset(preset);
    for (QsLengthUnit i = 0; i < G_N_ELEMENTS(unit_keys); i++)
        choices->unit = g_str_equal(unit, unit_keys[i]) ? i : choices->unit;
    return qs_export_format_for_name(name, &page->format, NULL) && page->font_size > 0 &&
           qs_export_check(page, NULL);
}

QsExportChoices qs_export_choices_load(GSettings *settings)
{
    QsExportChoices choices = {0};
    if (settings && read_choices(settings, &choices))
        return choices;
    choices = (QsExportChoices){.unit = QS_LENGTH_PIXELS, .with_guides = TRUE};
    qs_export_choices_use_preset(&choices, qs_export_presets);
    return choices;
}

void qs_export_choices_store(const QsExportChoices *choices, GSettings *settings)
{
    const QsExportSettings *page = &choices->settings;
    if (settings)
        g_settings_set(settings, KEY, STORED, qs_export_extension(page->format),
                       choices->preset ? choices->preset->key : "", unit_keys[choices->unit],
                       page->width, page->height, page->dpi, page->font_size, page->transparent,
                       page->svg_text, choices->with_guides);
}

void qs_export_choices_use_preset(QsExportChoices *choices, const QsExportPreset *preset)
{
    choices->preset = preset;
    choices->settings.dpi = preset->dpi;
    choices->settings.font_size = preset->font_size;
    qs_export_use_page(&choices->settings, preset);
    if (preset->dpi >= MIN_PRINT_DPI && choices->unit == QS_LENGTH_PIXELS)
        choices->unit = QS_LENGTH_MM;
}

void qs_export_choices_set_dpi(QsExportChoices *choices, double dpi)
{
    QsExportSettings *page = &choices->settings;
    if (choices->preset || choices->unit != QS_LENGTH_PIXELS) {
        page->width = page->width * dpi / page->dpi;
        page->height = page->height * dpi / page->dpi;
    }
    page->dpi = dpi;
}

double qs_export_choices_pixels_per_unit(const QsExportChoices *choices)
{
    const double dpi = choices->settings.dpi;
    return (const double[]){
        [QS_LENGTH_MM] = dpi / QS_MM_PER_INCH, [QS_LENGTH_INCHES] = dpi, [QS_LENGTH_PIXELS] = 1}
        [choices->unit];
}
