// SPDX-License-Identifier: GPL-3.0-or-later
/* A setting that the user can change. Controls, flags, project files and undo are all driven by
 * tables of these, so a study never touches a widget or a JSON node. */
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
    QS_OPTION_PERCENT = 1 << 8,  /* its field and its flag take the share */
    QS_OPTION_CLUSTER = 1 << 9,  /* of real servers and balancers, which only some studies take */
    QS_OPTION_CORRECTION = 1 << 10, /* of the cluster found in a log; initially, there is none */
} QsOptionFlags;

typedef struct {
    const char *key;
    const char *label; /* untranslated */
} QsChoice;

/* The keys, as in "a, b, c", up to the NULL one. */
char *qs_choices_join(const QsChoice *choices);

typedef struct {
    const char *name;  /* without its dashes */
    const char *value; /* as in "N"; NULL for a switch */
    const char *help;  /* untranslated */
} QsFlag;

/* A member of a scenario or of a question, which an option fills. */
typedef struct {
    const char *owner; /* the struct's type; NULL if there is no member */
    gsize offset;
    char type; /* as in a GVariant, with 'a' for a pointer to doubles */
} QsMember;

// clang-format off
#define QS_MEMBER(Owner, name)                                                                     \
    {#Owner, offsetof(Owner, name), _Generic(((Owner *)NULL)->name,                                \
        gboolean: 'b', guint: 'u', guint64: 't', double: 'd', const double *: 'a')}
// clang-format on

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
    /* It applies, and has a control, unless one of these says not. */
    const char *when[2]; /* another option's key, and a choice that must be made there */
    gboolean (*applies)(const QsProject *project);

    /* While it applies, its value goes here: a choice as its position, and a list as its first
     * number unless its length has a member too. */
    QsMember member, length;

    QsFlag flag; /* on the command line; the name is NULL if there is none */
    /* Where a released flag differs. It always accepts its own default, and "" leaves the member
     * alone. A whole number is exact there, so it can go beyond a double. */
    const char *flag_initial;
    guint64 flag_max;
} QsOption;

/* A table's rows, as in QS_TOGGLE(.key = "study.log-x", .label = …). */
// clang-format off
#define QS_TOGGLE(...) {.kind = QS_OPTION_TOGGLE, __VA_ARGS__}
#define QS_CHOICE(...) {.kind = QS_OPTION_CHOICE, __VA_ARGS__}
#define QS_CHOICES(...) {.kind = QS_OPTION_CHOICES, __VA_ARGS__}
#define QS_NUMBER(...) {.kind = QS_OPTION_NUMBER, __VA_ARGS__}
#define QS_NUMBERS(...) {.kind = QS_OPTION_NUMBERS, __VA_ARGS__}
// clang-format on

gboolean qs_option_fills(const QsOption *option, const char *owner);
/* The numbers are borrowed if the member is a pointer. */
void qs_member_store(const QsMember *member, gpointer owner, const double *numbers);

/* From text in the C locale, with commas between the items of a list. Not floating. */
GVariant *qs_option_parse(const QsOption *option, const char *text, GError **error);
/* The value as it is stored, or NULL with the reason for refusing it. Sinks a floating value. */
GVariant *qs_option_accept(const QsOption *option, GVariant *value, GError **error);
/* As qs_option_parse() reads it. */
char *qs_option_to_text(GVariant *value);
const GVariantType *qs_option_type(const QsOption *option);
