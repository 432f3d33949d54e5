// SPDX-License-Identifier: GPL-3.0-or-later
/* The named families of job-size laws and their parameters, for front ends to list and edit. */
#pragma once

#include "model/size.h"

#define QS_MAX_SIZE_PARAMETERS 2
#define QS_MIN_MEAN 1e-100
#define QS_MAX_MEAN 1e100

typedef struct {
    const char *key;   /* as in a spec */
    const char *label; /* untranslated */
    double min, max;   /* what is accepted, both included */
    double slider_min, slider_max;
    double initial;
    gboolean optional; /* a spec may leave it at its initial value */
    gboolean whole;
} QsSizeParameter;

/* Every family has a mean besides these parameters, except "ph", which only a spec can give. */
typedef struct {
    const char *key;
    const char *label; /* untranslated */
    gsize n_parameters;
    QsSizeParameter parameters[QS_MAX_SIZE_PARAMETERS];
} QsSizeFamily;

/* NULL past the last. */
const QsSizeFamily *qs_size_family_at(gsize index);

gboolean qs_size_check_mean(double mean, GError **error);
QsSize *qs_size_new(const QsSizeFamily *family, const double *parameters, double mean,
                    GError **error);

/* NULL for an empirical or delayed law. */
const QsSizeFamily *qs_size_family(const QsSize *size);
double qs_size_parameter(const QsSize *size, gsize index);
