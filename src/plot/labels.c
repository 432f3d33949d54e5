// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/labels.h"

static void label_free(gpointer data)
{
    QsLabel *label = data;
    g_free(label->original);
    g_free(label->text);
    g_free(label);
}

static char *valid_copy(const char *text)
{
    return g_utf8_make_valid(text ? text : "", -1);
}

static const QsLabel *find_label(const GPtrArray *labels, QsLabelRole role, const char *original)
{
    g_autofree char *valid = valid_copy(original);
    for (guint i = 0; i < labels->len; i++) {
        const QsLabel *label = labels->pdata[i];
        if (label->role == role && g_str_equal(label->original, valid))
            return label;
    }
    return NULL;
}

static void add_label(GPtrArray *labels, QsLabelRole role, const char *text)
{
    if (role == QS_LABEL_NAME && (!text || !*text || find_label(labels, role, text)))
        return;
    QsLabel *label = g_new(QsLabel, 1);
    *label = (QsLabel){role, valid_copy(text), valid_copy(text)};
    g_ptr_array_add(labels, label);
}

static void add_caption(GPtrArray *labels, QsLabelRole role, const QsAxis *axis)
{
    g_autofree char *caption = qs_axis_caption(axis);
    add_label(labels, role, caption);
}

GPtrArray *qs_figure_list_labels(const QsFigure *figure)
{
    GPtrArray *labels = g_ptr_array_new_with_free_func(label_free);
    add_label(labels, QS_LABEL_TITLE, figure->title);
    add_caption(labels, QS_LABEL_X, &figure->x);
    add_caption(labels, QS_LABEL_Y, &figure->y);
    if (figure->heat_map)
        add_caption(labels, QS_LABEL_COLOUR_BAR, &figure->heat_map->axis);
    for (guint i = 0; i < figure->series->len; i++)
        add_label(labels, QS_LABEL_NAME, ((const QsSeries *)figure->series->pdata[i])->label);
    for (guint i = 0; i < figure->series->len; i++)
        add_label(labels, QS_LABEL_NAME, ((const QsSeries *)figure->series->pdata[i])->key);
    for (guint i = 0; i < figure->marks->len; i++)
        add_label(labels, QS_LABEL_NAME, g_array_index(figure->marks, QsMark, i).label);
    return labels;
}

void qs_label_reword(QsLabel *label, const char *text)
{
    g_free(label->text);
    label->text = valid_copy(text);
}

/* NULL if it has not been changed. */
static const char *new_words(const GPtrArray *labels, QsLabelRole role, const char *original)
{
    const QsLabel *label = find_label(labels, role, original);
    return label && !g_str_equal(label->text, label->original) ? label->text : NULL;
}

static void relabel_axis(QsAxis *axis, const GPtrArray *labels, QsLabelRole role)
{
    g_autofree char *caption = qs_axis_caption(axis);
    const char *words = new_words(labels, role, caption);
    if (!words)
        return;
    qs_axis_set(axis, words, axis->scale);
    qs_axis_set_unit(axis, NULL, axis->unit_size);
}

/* The lines on a map of cells divide it into parts, and name them. */
static gboolean is_guide(const QsFigure *figure, const QsMark *mark)
{
    if (mark->kind == QS_MARK_SPAN || (figure->heat_map && figure->heat_map->cells))
        return FALSE;
    return mark->kind != QS_MARK_POINT || mark->pen.colour == QS_COLOUR_NEUTRAL;
}

gboolean qs_figure_has_guides(const QsFigure *figure)
{
    for (guint i = 0; i < figure->marks->len; i++)
        if (is_guide(figure, &g_array_index(figure->marks, QsMark, i)))
            return TRUE;
    return FALSE;
}

QsFigure *qs_figure_relabel(const QsFigure *figure, const GPtrArray *labels, gboolean with_guides)
{
    QsFigure *copy = qs_figure_duplicate(figure);
    const char *title = new_words(labels, QS_LABEL_TITLE, figure->title);
    if (title)
        qs_figure_set_title(copy, title);
    relabel_axis(&copy->x, labels, QS_LABEL_X);
    relabel_axis(&copy->y, labels, QS_LABEL_Y);
    if (copy->heat_map)
        relabel_axis(&qs_figure_unshare_heat_map(copy)->axis, labels, QS_LABEL_COLOUR_BAR);

    g_ptr_array_set_size(copy->series, 0);
    for (guint i = 0; i < figure->series->len; i++) {
        const QsSeries *series = figure->series->pdata[i];
        const char *words = new_words(labels, QS_LABEL_NAME, series->label);
        const char *key = new_words(labels, QS_LABEL_NAME, series->key);
        qs_series_set_key(qs_figure_share_series(copy, series, words ? words : series->label),
                          key ? key : series->key);
    }
    g_array_set_size(copy->marks, 0);
    for (guint i = 0; i < figure->marks->len; i++) {
        QsMark mark = g_array_index(figure->marks, QsMark, i);
        const char *words = new_words(labels, QS_LABEL_NAME, mark.label);
        mark.label = words ? words : mark.label;
        if (!(words && !*words) && (with_guides || !is_guide(figure, &mark)))
            qs_figure_add_mark(copy, &mark);
    }
    return copy;
}
