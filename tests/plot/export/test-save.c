// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/export/save.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Each test runs in an empty folder of its own. */
static void enter_folder(char **folder, gconstpointer data)
{
    *folder = g_dir_make_tmp("queuescope-save-XXXXXX", NULL);
    g_assert_no_errno(g_chdir(*folder));
}

/* Removing the folder fails if a save has left a draft in it. */
static void leave_folder(char **folder, gconstpointer data)
{
    g_unlink("file");
    g_unlink("link");
    g_assert_no_errno(g_chdir("/"));
    g_assert_no_errno(g_rmdir(*folder));
    g_free(*folder);
}

static gboolean save(const char *path, const char *text, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return qs_save_bytes(file, bytes, NULL, error);
}

static void assert_file_holds(const char *want)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents("file", &text, NULL, NULL));
    g_assert_cmpstr(text, ==, want);
}

static void test_links_and_permissions(char **folder, gconstpointer data)
{
    GStatBuf status;
    g_assert_no_errno(symlink("file", "link"));
    g_assert_true(save("link", "first", NULL));
    g_assert_no_errno(g_chmod("file", 0640));
    g_assert_true(save("link", "second", NULL));

    assert_file_holds("second");
    g_assert_true(g_file_test("link", G_FILE_TEST_IS_SYMLINK));
    g_assert_no_errno(g_stat("file", &status));
    g_assert_cmpint(status.st_mode & 0777, ==, 0640);
}

/* A limit on the size of files fails a write half way, as a full disk does. */
static void test_full_disk(char **folder, gconstpointer data)
{
    g_autoptr(GError) error = NULL;
    struct rlimit limit;
    g_assert_true(save("file", "old", NULL));
    g_assert_no_errno(symlink("file", "link"));

    signal(SIGXFSZ, SIG_IGN);
    g_assert_no_errno(getrlimit(RLIMIT_FSIZE, &limit));
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &(struct rlimit){8, limit.rlim_max}));
    const gboolean saved = save("link", "more than eight bytes", &error);
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &limit));

    g_assert_false(saved);
    g_assert_nonnull(strstr(error->message, "link"));
    assert_file_holds("old");
}

static void test_bad_places(char **folder, gconstpointer data)
{
    g_autoptr(GError) missing = NULL, directory = NULL;
    g_assert_false(save("absent/file", "text", &missing));
    g_assert_error(missing, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
    g_assert_false(save(".", "text", &directory));
    g_assert_error(directory, G_IO_ERROR, G_IO_ERROR_IS_DIRECTORY);
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add("/save/links", char *, NULL, enter_folder, test_links_and_permissions, leave_folder);
    g_test_add("/save/full-disk", char *, NULL, enter_folder, test_full_disk, leave_folder);
    g_test_add("/save/bad-places", char *, NULL, enter_folder, test_bad_places, leave_folder);
    return g_test_run();
}
