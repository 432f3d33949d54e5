// SPDX-License-Identifier: GPL-3.0-or-later
/* What a widget's class_init() says about its template. */
#pragma once

#include <gtk/gtk.h>

/* The path is a literal, within the folder ui. */
#define QS_SET_TEMPLATE(class, path)                                                               \
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(class),                           \
                                                QS_RESOURCE_PATH "/ui/" path)

/* Binds up to six members of the instance to the template's objects of the same names. */
#define QS_BIND_CHILDREN(class, Type, ...)                                                         \
    QS_BIND_COUNTED(__VA_ARGS__, 6, 5, 4, 3, 2, 1, 0)(GTK_WIDGET_CLASS(class), Type, __VA_ARGS__)

#define QS_BIND_COUNTED(a, b, c, d, e, f, count, ...) QS_BIND_##count
#define QS_BIND_1(c, T, a) gtk_widget_class_bind_template_child(c, T, a)
#define QS_BIND_2(c, T, a, b) QS_BIND_1(c, T, a), QS_BIND_1(c, T, b)
#define QS_BIND_3(c, T, a, ...) QS_BIND_1(c, T, a), QS_BIND_2(c, T, __VA_ARGS__)
#define QS_BIND_4(c, T, a, ...) QS_BIND_1(c, T, a), QS_BIND_3(c, T, __VA_ARGS__)
#define QS_BIND_5(c, T, a, ...) QS_BIND_1(c, T, a), QS_BIND_4(c, T, __VA_ARGS__)
#define QS_BIND_6(c, T, a, ...) QS_BIND_1(c, T, a), QS_BIND_5(c, T, __VA_ARGS__)
