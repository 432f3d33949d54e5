// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/document/document.h"
#include "support/support.h"

static double load_of(QsDocument *document)
{
    return qs_project_number(qs_document_get_project(document), "load");
}

static void set_load(QsDocument *document, double load, QsEdit edit)
{
    g_assert_true(qs_document_set(document, "load", g_variant_new_double(load), edit, NULL));
}

static void test_a_drag_is_one_step(void)
{
    g_autoptr(QsDocument) document = qs_document_new();

    set_load(document, 0.3, QS_EDIT_SINGLE);
    for (int drag = 0; drag < 2; drag++)
        for (int i = 0; i < 10; i++)
            set_load(document, (40 + 10 * drag + i) / 100.0, i ? QS_EDIT_DRAG : QS_EDIT_DRAG_START);

    qs_document_undo(document);
    g_assert_cmpfloat(load_of(document), ==, 0.49);
    qs_document_undo(document);
    g_assert_cmpfloat(load_of(document), ==, 0.3);
    qs_document_redo(document);
    g_assert_cmpfloat(load_of(document), ==, 0.49);
    set_load(document, 0.2, QS_EDIT_SINGLE);
    g_assert_false(qs_document_can_redo(document));
}

static void test_a_drag_back_leaves_no_step(void)
{
    g_autoptr(QsDocument) document = qs_document_new();
    const double start = load_of(document);

    set_load(document, 0.4, QS_EDIT_DRAG_START);
    set_load(document, start, QS_EDIT_DRAG);
    g_assert_false(qs_document_can_undo(document));
    set_load(document, 0.5, QS_EDIT_DRAG);
    qs_document_undo(document);
    g_assert_cmpfloat(load_of(document), ==, start);
}

static void test_modified_follows_the_values(void)
{
    g_autoptr(QsDocument) document = qs_document_new();
    g_autoptr(GFile) file = g_file_new_for_path("/somewhere/a.queuescope");

    g_assert_true(
        qs_document_set(document, "panel", g_variant_new_string("compare"), QS_EDIT_SINGLE, NULL));
    g_assert_false(qs_document_is_modified(document));
    g_assert_false(qs_document_can_undo(document));

    set_load(document, 0.4, QS_EDIT_SINGLE);
    g_assert_true(qs_document_is_modified(document));
    qs_document_mark_saved(document, qs_document_get_project(document), file);
    g_assert_cmpstr(qs_document_get_name(document), ==, "a.queuescope");
    qs_document_undo(document);
    g_assert_true(qs_document_is_modified(document));
    qs_document_redo(document);
    g_assert_false(qs_document_is_modified(document));
}

static void test_a_refused_value_changes_nothing(void)
{
    g_autoptr(QsDocument) document = qs_document_new();
    g_autoptr(GError) error = NULL;

    g_assert_false(
        qs_document_set(document, "load", g_variant_new_double(1), QS_EDIT_SINGLE, &error));
    g_assert_nonnull(error);
    g_assert_false(qs_document_is_modified(document));
    g_assert_false(qs_document_can_undo(document));
}

static void test_history_is_bounded(void)
{
    g_autoptr(QsDocument) document = qs_document_new();
    int steps = 0;

    for (int i = 1; i <= 500; i++)
        set_load(document, i / 1000.0, QS_EDIT_SINGLE);
    for (; qs_document_can_undo(document); steps++)
        qs_document_undo(document);
    g_assert_cmpint(steps, ==, 200);
    g_assert_cmpfloat(load_of(document), ==, 0.3);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/document/a-drag-is-one-step", test_a_drag_is_one_step);
    g_test_add_func("/document/a-drag-back-leaves-no-step", test_a_drag_back_leaves_no_step);
    g_test_add_func("/document/modified-follows-the-values", test_modified_follows_the_values);
    g_test_add_func("/document/a-refused-value-changes-nothing",
                    test_a_refused_value_changes_nothing);
    g_test_add_func("/document/history-is-bounded", test_history_is_bounded);
    return g_test_run();
}
