// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/common/method-list.h"

#include "model/error.h"
#include "study/common/format.h"

#include <glib/gi18n.h>
#include <math.h>

struct QsMethodList {
    GPtrArray *labels;
    double error_estimate;
};

QsMethodList *qs_method_list_new(void)
{
    QsMethodList *list = g_new(QsMethodList, 1);
    *list = (QsMethodList){g_ptr_array_new_null_terminated(0, g_free, TRUE), NAN};
    return list;
}

void qs_method_list_free(QsMethodList *list)
{
    g_ptr_array_unref(list->labels);
    g_free(list);
}

void qs_method_list_add(QsMethodList *list, const QsMethod *method, double error_estimate)
{
    if (method)
        qs_sentences_take(list->labels, g_strdup(_(method->label)));
    list->error_estimate = fmax(list->error_estimate, error_estimate);
}

char *qs_method_list_names(const QsMethodList *list)
{
    return list->labels->len > 0 ? g_strjoinv("; ", (char **)list->labels->pdata) : NULL;
}

void qs_method_list_describe(const QsMethodList *list, QsReport *report)
{
    g_autofree char *names = qs_method_list_names(list);
    if (names)
        qs_report_set_method(report, names, list->error_estimate);
}
