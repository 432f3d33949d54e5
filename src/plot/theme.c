// SPDX-License-Identifier: GPL-3.0-or-later
/* The pens begin with Okabe and Ito's colour-blind-safe hues, darkened or lightened to stand out
 * from the page. The sequential map follows viridis. */
#include "plot/theme.h"

#include <math.h>

#define PENS 12
#define STOPS 9

static const guint32 light_pens[PENS] = {0x0072b2, 0xd55e00, 0x009e73, 0xc4679c,
                                         0x4b2e91, 0xb08900, 0x3f9bd1, 0x7d2038,
                                         0x2b2b30, 0x6b7a1e, 0x8f5a24, 0xd8233f};
static const guint32 dark_pens[PENS] = {0x56b4e9, 0xf58a42, 0x2fc79a, 0xe89cc8, 0x8f80f5, 0xf0dc50,
                                        0xb9e8f7, 0xe0606e, 0xf2f2f2, 0xa3b84a, 0xc9a074, 0xff5c8a};
/* Neutral, measured and modelled. */
static const guint32 light_others[] = {0x68686d, 0x12868c, 0xb8389a};
static const guint32 dark_others[] = {0xa8a8ad, 0x3cbfc4, 0xe070cb};

static const guint32 sequential[STOPS] = {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                          0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
/* High values take the hue of the first curve, and low ones that of the second. */
static const guint32 light_diverging[STOPS] = {0x9c4205, 0xd9701c, 0xf3a75c, 0xfbd9b0, 0xf6f4f0,
                                               0xc0dbed, 0x7ab2d9, 0x3581bd, 0x14508c};
static const guint32 dark_diverging[STOPS] = {0xfbc98e, 0xe39140, 0xab6524, 0x6b4727, 0x333436,
                                              0x2d4f6b, 0x3878ab, 0x5fa9de, 0xa9d8f7};

static QsColour from_hex(guint32 hex)
{
    return (QsColour){(hex >> 16) / 255.0, (hex >> 8 & 0xff) / 255.0, (hex & 0xff) / 255.0, 1};
}

static QsColour mix(QsColour a, QsColour b, double share)
{
    return (QsColour){a.red + share * (b.red - a.red), a.green + share * (b.green - a.green),
                      a.blue + share * (b.blue - a.blue), 1};
}

QsColour qs_theme_ink(QsTheme theme, QsInk ink)
{
    /* How far each ink lies from the paper towards its opposite: ordinary, then high contrast. */
    static const double strength[][2] = {
        [QS_INK_PAPER] = {0, 0},  [QS_INK_TEXT] = {0.88, 1},   [QS_INK_QUIET_TEXT] = {0.7, 1},
        [QS_INK_AXIS] = {0.5, 1}, [QS_INK_GRID] = {0.1, 0.28}, [QS_INK_FINE_GRID] = {0.04, 0.1},
    };
    const QsColour paper = from_hex(theme.dark ? 0x1e1e1e : 0xffffff);
    const QsColour opposite = from_hex(theme.dark ? 0xffffff : 0x000000);
    const double share = strength[ink][theme.high_contrast ? 1 : 0];

    /* Grids are translucent, so that they suit a transparent page too. */
    if (ink == QS_INK_GRID || ink == QS_INK_FINE_GRID)
        return qs_colour_fade(opposite, share);
    return mix(paper, opposite, share);
}

/* Variants run from the colour away from the paper. Several start nearer to it, to have room. */
static QsColour shade_of(QsTheme theme, QsColour colour, QsPen pen)
{
    const QsColour last = mix(colour, from_hex(theme.dark ? 0xffffff : 0x000000), 0.55);
    if (pen.variants <= 2)
        return pen.variant == 0 ? colour : mix(colour, last, 0.8);
    const double faintest = 0.27; /* a luminance that still stands out */
    const double gain = fmin(pow(faintest / qs_colour_luminance(colour), 1 / 2.3), 1.4);
    const QsColour first = {fmin(gain * colour.red, 1), fmin(gain * colour.green, 1),
                            fmin(gain * colour.blue, 1), 1};
    return mix(first, last, pen.variant / (pen.variants - 1.0));
}

QsColour qs_theme_pen(QsTheme theme, QsPen pen)
{
    const guint32 hex = pen.colour < 0 ? (theme.dark ? dark_others : light_others)[-1 - pen.colour]
                                       : (theme.dark ? dark_pens : light_pens)[pen.colour % PENS];
    const QsColour colour = shade_of(theme, from_hex(hex), pen);
    return theme.high_contrast ? mix(colour, qs_theme_ink(theme, QS_INK_TEXT), 0.22) : colour;
}

QsColour qs_theme_heat(QsTheme theme, gboolean diverging, double share)
{
    const guint32 *stops = !diverging ? sequential : theme.dark ? dark_diverging : light_diverging;
    const double place = fmin(fmax(share, 0), 1) * (STOPS - 1);
    const int stop = MIN((int)place, STOPS - 2);
    return mix(from_hex(stops[stop]), from_hex(stops[stop + 1]), place - stop);
}

QsColour qs_colour_fade(QsColour colour, double alpha)
{
    colour.alpha *= alpha;
    return colour;
}

static double linear_light(double channel)
{
    return channel <= 0.04045 ? channel / 12.92 : pow((channel + 0.055) / 1.055, 2.4);
}

double qs_colour_luminance(QsColour colour)
{
    return 0.2126 * linear_light(colour.red) + 0.7152 * linear_light(colour.green) +
           0.0722 * linear_light(colour.blue);
}

QsColour qs_colour_contrasting(QsColour colour)
{
    return from_hex(qs_colour_luminance(colour) > 0.2 ? 0x000000 : 0xffffff);
}
