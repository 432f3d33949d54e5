// SPDX-License-Identifier: GPL-3.0-or-later
/* Size specs: FAMILY[:KEY=VALUE,…], as in "hyperexp:scv=20,mean=0.1". */
#include "model/error.h"
#include "model/law.h"
#include "model/number.h"

#include <glib/gi18n.h>
#include <string.h>

/* Room for the largest matrix at full precision. */
#define MAX_SPEC_LENGTH ((gsize)32 * QS_MAX_PHASES * QS_MAX_PHASES)
#define MAX_KEYS (QS_MAX_SIZE_PARAMETERS + 1)

/* The keys that a family takes, "mean" last, and the text given for each. */
typedef struct {
    const QsSizeFamily *family;
    gsize count;
    const char *keys[MAX_KEYS + 1];
    const char *values[MAX_KEYS];
} Fields;

static gboolean is_phase_type(const QsSizeFamily *family)
{
    return family == &qs_phase_type_law.family;
}

static const QsSizeFamily *find_family(const char *key, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    const QsSizeFamily *family = NULL;
    for (gsize i = 0; (family = qs_size_family_at(i)); i++) {
        if (strcmp(family->key, key) == 0)
            return family;
        g_string_append_printf(known, "%s, ", family->key);
    }
    return qs_refuse_null(error, _("There is no job-size law called “%s”. The laws are %strace."),
                          key, known->str);
}

static Fields fields_of(const QsSizeFamily *family)
{
    Fields fields = {.family = family};
    if (is_phase_type(family)) {
        fields.keys[fields.count++] = "alpha";
        fields.keys[fields.count++] = "matrix";
    }
    for (gsize i = 0; i < family->n_parameters; i++)
        fields.keys[fields.count++] = family->parameters[i].key;
    fields.keys[fields.count++] = "mean";
    return fields;
}

/* Cuts the assignment in two, and keeps a pointer into it. */
static gboolean assign(Fields *fields, char *assignment, GError **error)
{
    char *equals = strchr(assignment, '=');
    if (!equals)
        return qs_refuse(error, _("“%s” in the job sizes should have the form name=value."),
                         assignment);
    *equals = '\0';
    const char *key = g_strstrip(assignment);

    for (gsize i = 0; i < fields->count; i++) {
        if (strcmp(fields->keys[i], key) != 0)
            continue;
        if (fields->values[i])
            return qs_refuse(error, _("The job sizes give %s twice."), key);
        fields->values[i] = equals + 1;
        return TRUE;
    }
    g_autofree char *known = g_strjoinv(", ", (char **)fields->keys);
    return qs_refuse(error, _("“%s” job sizes have no parameter “%s”. They take: %s."),
                     fields->family->key, key, known);
}

static gboolean read_number(const char *key, const char *text, double *value, GError **error)
{
    if (!text || qs_number_parse(text, value))
        return TRUE;
    return qs_refuse(error, _("In the job sizes, %s has “%s” where a number should be."), key,
                     text);
}

static gboolean require(const Fields *fields, gsize index, GError **error)
{
    return fields->values[index] || qs_refuse(error, _("“%s” job sizes need a value for %s."),
                                              fields->family->key, fields->keys[index]);
}

static gboolean append_numbers(const char *key, const char *text, GArray *numbers, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(text, " \t\r\n", -1);
    for (char **word = words; *word; word++) {
        double number = 0;
        if (**word == '\0')
            continue;
        if (!read_number(key, *word, &number, error))
            return FALSE;
        g_array_append_val(numbers, number);
    }
    return TRUE;
}

static gboolean read_matrix(const char *text, guint n, GArray *matrix, GError **error)
{
    g_auto(GStrv) rows = g_strsplit(text, ";", -1);
    guint n_rows = 0;
    for (char **row = rows; *row; row++) {
        const guint before = matrix->len;
        if (!append_numbers("matrix", *row, matrix, error))
            return FALSE;
        const guint length = matrix->len - before;
        n_rows += length > 0;
        if (length > 0 && length != n)
            return qs_refuse(error,
                             _("Row %u of the phase-type matrix has length %u, but alpha has "
                               "length %u."),
                             n_rows, length, n);
    }
    return n_rows == n ||
           qs_refuse(error,
                     _("The phase-type matrix must be square, but it is %u by %u. Separate its "
                       "rows with semicolons."),
                     n_rows, n);
}

static QsSize *build_phase_type(const Fields *fields, GError **error)
{
    g_autoptr(GArray) alpha = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) matrix = g_array_new(FALSE, FALSE, sizeof(double));
    if (!require(fields, 0, error) || !require(fields, 1, error) ||
        !append_numbers("alpha", fields->values[0], alpha, error))
        return NULL;
    /* A length that is out of bounds is refused below, before the matrix is looked at. */
    if (alpha->len > 0 && alpha->len <= QS_MAX_PHASES &&
        !read_matrix(fields->values[1], alpha->len, matrix, error))
        return NULL;

    g_autoptr(QsSize) size =
        qs_size_new_phase_type(alpha->len, (double *)alpha->data, (double *)matrix->data, error);
    if (!size)
        return NULL;
    double mean = qs_size_mean(size);
    if (!read_number("mean", fields->values[2], &mean, error) || !qs_size_check_mean(mean, error))
        return NULL;
    return qs_size_with_mean(size, mean);
}

static QsSize *build_named(const Fields *fields, GError **error)
{
    const QsSizeFamily *family = fields->family;
    double parameters[QS_MAX_SIZE_PARAMETERS] = {0};
    double mean = 1;

    for (gsize i = 0; i < family->n_parameters; i++) {
        parameters[i] = family->parameters[i].initial;
        if ((!family->parameters[i].optional && !require(fields, i, error)) ||
            !read_number(fields->keys[i], fields->values[i], &parameters[i], error))
            return NULL;
    }
    if (!read_number("mean", fields->values[family->n_parameters], &mean, error))
        return NULL;
    return qs_size_new(family, parameters, mean, error);
}

QsSize *qs_size_parse(const char *spec, GError **error)
{
    if (strlen(spec) > MAX_SPEC_LENGTH)
        return qs_refuse_null(
            error, _("The job sizes' spec is too long. A law may have at most %d phases."),
            QS_MAX_PHASES);
    g_autofree char *name = g_utf8_make_valid(spec, -1);
    char *colon = strchr(name, ':');
    g_auto(GStrv) assignments = g_strsplit(colon ? colon + 1 : "", ",", -1);
    if (colon)
        *colon = '\0';

    const QsSizeFamily *family = find_family(g_strstrip(name), error);
    if (!family)
        return NULL;
    Fields fields = fields_of(family);
    for (char **assignment = assignments; *assignment; assignment++) {
        if (!assign(&fields, *assignment, error))
            return NULL;
    }
    return is_phase_type(family) ? build_phase_type(&fields, error) : build_named(&fields, error);
}

static void append_key(GString *spec, const char *key)
{
    g_string_append_printf(spec, "%c%s=", strchr(spec->str, ':') ? ',' : ':', key);
}

static void append_rows(GString *spec, const char *key, const double *values, gsize rows, gsize n)
{
    append_key(spec, key);
    for (gsize i = 0; i < rows * n; i++) {
        if (i > 0)
            g_string_append_c(spec, i % n == 0 ? ';' : ' ');
        qs_number_append(spec, values[i]);
    }
}

char *qs_size_to_spec(const QsSize *size)
{
    const QsSizeFamily *family = qs_size_family(size);
    if (!family)
        return NULL;

    GString *spec = g_string_new(family->key);
    if (is_phase_type(family)) {
        const QsPhaseType *phases = qs_size_phase_type(size);
        append_rows(spec, "alpha", phases->alpha, 1, phases->n);
        append_rows(spec, "matrix", phases->matrix, phases->n, phases->n);
        return g_string_free(spec, FALSE);
    }
    for (gsize i = 0; i < family->n_parameters; i++) {
        const double value = qs_size_parameter(size, i);
        if (!family->parameters[i].optional || value != family->parameters[i].initial) {
            append_key(spec, family->parameters[i].key);
            qs_number_append(spec, value);
        }
    }
    if (qs_size_mean(size) != 1) {
        append_key(spec, "mean");
        qs_number_append(spec, qs_size_mean(size));
    }
    return g_string_free(spec, FALSE);
}
