// SPDX-License-Identifier: GPL-3.0-or-later
/* A setting that the user can change. Controls, project files and undo are all driven by tables of
 * these, so a study never touches a widget or a JSON node. */
#pragma once

#include <glib.h>

typedef struct QsProject QsProject;

typedef enum {
    QS_OPTION_TOGGLE,  /* GVariant "b" */
    QS_OPTION_CHOICE,  /* "s": the key of one of its choices */
    QS_OPTION_CHOICES, /* "as": the keys of any of its choices */
    QS_OPTION_NUMBER,  /* "d" */
    QS_OPTION_NUMBERS, /* "ad" */
    QS_OPTION_SIZE,    /* "s": a size spec, or "trace" for the project's trace */
} QsOptionKind;

typedef enum {
    QS_OPTION_DISPLAY = 1 << 0, /* changes how a result is shown, so nothing is computed again */
    QS_OPTION_WHOLE = 1 << 1,
    QS_OPTION_TIME = 1 << 2,     /* seconds; people may type "200 ms" */
    QS_OPTION_LOAD = 1 << 3,     /* strictly between 0 and 1, whatever min and max say */
    QS_OPTION_LOG = 1 << 4,      /* its slider is logarithmic */
    QS_OPTION_SET = 1 << 5,      /* numbers that are kept sorted and distinct, shown as chips */
    QS_OPTION_HIDDEN = 1 << 6,   /* it has no control: actions, or gestures on the plot, set it */
    QS_OPTION_PER_MEAN = 1 << 7, /* its slider's ends are in mean job sizes */
} QsOptionFlags;

typedef struct {
    const char *key;
    const char *label; /* untranslated */
} QsChoice;

typedef struct {
    const char *key;   /* "study.name", or a bare name if all studies share it; never changes */
    const char *label; /* untranslated */
    const char *hint;  /* untranslated, a few plain words; may be NULL */
    QsOptionKind kind;
    guint flags;
    const char *initial;           /* as qs_option_parse() reads it: "true", "0.5", "a,b" */
    const QsChoice *choices;       /* ends with a NULL key */
    double min, max;               /* what is accepted, both included */
    double slider_min, slider_max; /* both 0: a field and no slider */
    guint min_count, max_count;    /* of a list */
    const char *item_label;        /* untranslated; names a list's rows, as in "Server" */
    gboolean (*applies)(const QsProject *project); /* FALSE hides the control; NULL is always */
} QsOption;

/* From text in the C locale, with commas between the items of a list. Not floating. */
GVariant *qs_option_parse(const QsOption *option, const char *text, GError **error);
/* The value as it is stored, or NULL with the reason for refusing it. Sinks a floating value. */
GVariant *qs_option_accept(const QsOption *option, GVariant *value, GError **error);
/* As qs_option_parse() reads it. */
char *qs_option_to_text(GVariant *value);
const GVariantType *qs_option_type(const QsOption *option);
