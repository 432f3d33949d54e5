// SPDX-License-Identifier: GPL-3.0-or-later
/* A long simulation's result, kept in its project. */
#include "recover/made-up-log.h"
#include "study/project/file.h"
#include "study/project/kept.h"
#include "study/project/log.h"
#include "study/reports.h"
#include "support/support.h"

#include <math.h>

/* It waits for Run, and yet is quick. */
static QsProject *long_project(const char *change)
{
    return qs_test_project("panel=simulation", "size=erlang:k=2", "load=0.5",
                           "simulation.servers=3", "simulation.length=precision",
                           "simulation.precision-percent=20", "simulation.runs=2",
                           "simulation.policies=ll", change, NULL);
}

static char *run_and_keep(QsProject **project)
{
    g_autoptr(QsReport) report = qs_test_report(*project);
    g_assert_true(qs_project_waits_for_run(*project));
    g_assert_nonnull(report->kept);
    qs_project_keep(project, report->kept);
    return qs_test_report_text(report);
}

static QsProject *reopen(const QsProject *project)
{
    g_autoptr(GBytes) bytes = qs_project_encode(project);
    g_autoptr(GError) error = NULL;
    QsProject *opened = qs_project_decode(bytes, &error);
    g_assert_no_error(error);
    g_assert_true(qs_project_equal(opened, project) || qs_project_trace(project));
    return opened;
}

static void assert_comes_back(QsProject **project)
{
    g_autofree char *before = run_and_keep(project);
    g_autoptr(QsProject) opened = reopen(*project);
    g_autoptr(QsReport) report = qs_test_report(opened);
    g_autofree char *after = qs_test_report_text(report);
    g_assert_true(report->kept == qs_project_kept(opened)); /* so it was not simulated again */
    g_assert_cmpstr(after, ==, before);
}

static void test_comes_back(void)
{
    static const char *const changes[][2] = {
        {"simulation.policies=sq,steal"}, {"simulation.plot=shares", "speeds=2"},
        {"overhead=0.1", "size=det"},     {"overhead=2"}, /* unstable */
        {"size=pareto:shape=1.5"},                        /* with a warning */
    };
    for (gsize i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autoptr(QsProject) project = long_project(changes[i][0]);
        if (changes[i][1])
            qs_test_change(&project, changes[i][1]);
        assert_comes_back(&project);
    }
}

static void test_belongs_to_its_settings(void)
{
    g_autoptr(QsProject) project = long_project(NULL);
    g_autofree char *own = run_and_keep(&project);
    static const char *const others[] = {"load=0.4",  "simulation.seed=2", "size=exp",     "d=3",
                                         "workers=2", "simulation.runs=3", "panel=routing"};
    for (gsize i = 0; i < G_N_ELEMENTS(others); i++) {
        g_autoptr(QsProject) changed = qs_project_ref(project);
        qs_test_change(&changed, others[i]);
        g_autoptr(QsProject) opened = reopen(changed);
        g_assert_false(qs_kept_belongs_to(qs_project_kept(opened), opened));
        g_assert_true(qs_project_apply(&opened, qs_project_kept(opened)->settings, NULL));
        g_assert_true(qs_kept_belongs_to(qs_project_kept(opened), opened));
    }
    qs_test_change(&project, "simulation.axes=linear");
    qs_test_change(&project, "advisor.target=3");
    g_assert_true(qs_kept_belongs_to(qs_project_kept(project), project));
    qs_test_change(&project, "simulation.seed=2");
    g_autofree char *other = run_and_keep(&project);
    g_assert_cmpstr(other, !=, own);
}

static void test_belongs_to_its_trace(void)
{
    g_auto(QsMadeUpLog) made =
        qs_made_up_log((QsMadeUpCluster){.servers = 3, .jobs = 500, .load = 0.4});
    g_autoptr(QsTrace) trace = qs_made_up_trace(&made);
    g_autoptr(QsRecovery) recovery = qs_recover(trace, NULL, NULL, NULL);
    g_autoptr(QsProject) project = long_project("simulation.policies=haproxy-leastconn");
    qs_project_open_log(&project, trace, recovery);
    assert_comes_back(&project);

    g_autoptr(QsKeptResult) kept = qs_kept_result_ref(qs_project_kept(project));
    made.requests.durations[7] += 0.01;
    g_autoptr(QsTrace) other = qs_made_up_trace(&made);
    qs_project_set_trace(&project, other);
    g_assert_null(qs_project_kept(project));
    qs_project_keep(&project, kept); /* as an edit of the file could */
    g_autoptr(QsProject) opened = reopen(project);
    qs_assert_contains(qs_project_kept(opened)->damage, "another trace");
}

/* Takes the bytes. */
static void keep_bytes(QsProject **project, GBytes *bytes)
{
    g_autoptr(QsKeptResult) kept = g_atomic_rc_box_new0(QsKeptResult);
    kept->encoded = bytes;
    qs_project_keep(project, kept);
}

static void test_damage(void)
{
    g_autoptr(QsProject) project = long_project(NULL);
    g_free(run_and_keep(&project));
    g_autoptr(GBytes) sound = g_bytes_ref(qs_project_kept(project)->encoded);
    const gsize size = g_bytes_get_size(sound);
    for (gsize place = 0; place < size; place += size / 9) {
        guchar *flipped = g_memdup2(g_bytes_get_data(sound, NULL), size);
        flipped[place] ^= 0x10;
        GBytes *spoilt[] = {g_bytes_new_take(flipped, size),
                            g_bytes_new_from_bytes(sound, 0, place)};
        for (gsize i = 0; i < G_N_ELEMENTS(spoilt); i++) {
            keep_bytes(&project, spoilt[i]);
            g_autoptr(QsProject) opened = reopen(project);
            qs_assert_contains(qs_project_kept(opened)->damage, "damaged");
            g_assert_false(qs_kept_belongs_to(qs_project_kept(opened), opened));
            g_autoptr(QsProject) saved_again = reopen(opened);
            g_assert_null(qs_project_kept(saved_again));
        }
    }
}

/* The report from the kept results, of which one member is changed, or removed if it is NULL. */
static QsReport *with_member(const QsProject *project, const char *key, GVariant *value,
                             GError **error)
{
    g_autoptr(GVariant) results = qs_kept_dup_results(qs_project_kept(project));
    g_autoptr(GVariant) first = g_variant_get_child_value(results, 0);
    g_autoptr(GVariantDict) entry = g_variant_dict_new(first);
    g_variant_dict_remove(entry, key);
    if (value)
        g_variant_dict_insert_value(entry, key, value);
    g_autoptr(QsKeptResult) kept =
        qs_kept_new(project, g_variant_new_parsed("[%*]", g_variant_dict_end(entry)));
    g_autoptr(QsProject) changed = qs_project_ref(project);
    qs_project_keep(&changed, kept);
    return qs_study_run(changed, (QsRange){NAN, NAN}, NULL, NULL, NULL, NULL, error);
}

static void test_members(void)
{
    g_autoptr(QsProject) project = long_project(NULL);
    g_autofree char *own = run_and_keep(&project);
    g_autoptr(QsReport) newer =
        with_member(project, "of-a-later-release", g_variant_new_int32(1), NULL);
    g_autoptr(QsReport) older = with_member(project, "unsettled", NULL, NULL);
    g_autofree char *newer_text = qs_test_report_text(newer),
                    *older_text = qs_test_report_text(older);
    g_assert_cmpstr(newer_text, ==, own);
    g_assert_cmpstr(older_text, ==, own);

    static const char *const unsound[][2] = {
        {"ccdf", "[1.0, 0.0]"},   {"ccdf-margins", "[0.0]"}, {"first-bin", "uint32 4000000000"},
        {"shares", "[1.0]"},      {"unstable", "1.0"},       {"jobs", "-1.0"},
        {"mean-response", "nan"}, {"case", "'other'"}};
    for (gsize i = 0; i < G_N_ELEMENTS(unsound); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(
            with_member(project, unsound[i][0], g_variant_new_parsed(unsound[i][1]), &error));
        qs_assert_contains(error->message, "damaged");
    }
}

static void test_too_large(void)
{
    g_autoptr(QsProject) project = long_project(NULL);
    const gsize size = ((gsize)QS_MAX_KEPT_MIB + 1) << 20;
    g_autoptr(GBytes) zeros = g_bytes_new_take(g_malloc0(size), size);
    g_autoptr(QsKeptResult) kept =
        qs_kept_new(project, g_variant_new_from_bytes(G_VARIANT_TYPE_BYTESTRING, zeros, TRUE));
    g_assert_null(kept);

    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    g_autoptr(GZlibCompressor) zlib = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB, 1);
    g_autoptr(GOutputStream) stream = g_converter_output_stream_new(memory, G_CONVERTER(zlib));
    g_assert_true(
        g_output_stream_write_all(stream, g_bytes_get_data(zeros, NULL), size, NULL, NULL, NULL));
    g_assert_true(g_output_stream_close(stream, NULL, NULL));
    keep_bytes(&project, g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(memory)));
    g_autoptr(QsProject) opened = reopen(project);
    qs_assert_contains(qs_project_kept(opened)->damage, "limit");

    g_autofree char *path = qs_test_scratch_file("large.queuescope", NULL);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    gboolean left_out = FALSE;
    keep_bytes(&project, g_bytes_ref(zeros));
    g_assert_true(qs_project_save_what_fits(project, file, &left_out, NULL));
    g_assert_true(left_out);
    g_autoptr(QsProject) saved = qs_project_load(file, NULL, NULL);
    g_assert_true(qs_project_equal(saved, project));
    g_assert_null(qs_project_kept(saved));
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/kept/comes-back", test_comes_back);
    g_test_add_func("/kept/belongs-to-its-settings", test_belongs_to_its_settings);
    g_test_add_func("/kept/belongs-to-its-trace", test_belongs_to_its_trace);
    g_test_add_func("/kept/damage", test_damage);
    g_test_add_func("/kept/members", test_members);
    if (g_test_thorough())
        g_test_add_func("/kept/too-large", test_too_large);
    return g_test_run();
}
