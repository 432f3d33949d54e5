// SPDX-License-Identifier: GPL-3.0-or-later
/* Archives and workbooks, which libarchive writes here. */
#include "model/error.h"
#include "trace/import/reading.h"

#include <archive.h>
#include <archive_entry.h>

#define FIRST "arrival,duration\n5,2\n"
#define BOTH "arrival,duration\n5,2\n15,4\n"
#define SECOND "duration,arrival\n4,15\n"

static la_ssize_t collect(struct archive *writer, void *bytes, const void *data, size_t size)
{
    g_byte_array_append(bytes, data, (guint)size);
    return (la_ssize_t)size;
}

static struct archive *start_packing(const char *format, const char *filter, GByteArray *bytes)
{
    struct archive *writer = archive_write_new();
    g_assert_cmpint(archive_write_set_format_by_name(writer, format), ==, ARCHIVE_OK);
    g_assert_true(!filter || archive_write_add_filter_by_name(writer, filter) == ARCHIVE_OK);
    archive_write_set_bytes_in_last_block(writer, 1);
    archive_write_open(writer, bytes, NULL, collect, NULL);
    return writer;
}

static void add_file(struct archive *writer, const char *path, gconstpointer data, gsize size,
                     guint copies)
{
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, path);
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, (la_int64_t)size * copies);
    archive_write_header(writer, entry);
    for (guint i = 0; i < copies; i++)
        archive_write_data(writer, data, size);
    archive_entry_free(entry);
}

/* `files` has a path and its text in turn. */
static GBytes *pack(const char *format, const char *filter, const char *const *files)
{
    GByteArray *bytes = g_byte_array_new();
    struct archive *writer = start_packing(format, filter, bytes);
    for (; *files; files += 2)
        add_file(writer, files[0], files[1], strlen(files[1]), 1);
    archive_write_free(writer);
    return g_byte_array_free_to_bytes(bytes);
}

#define PACK(format, filter, ...) pack(format, filter, (const char *const[]){__VA_ARGS__, NULL})

/* Takes the bytes. */
static GBytes *pack_again(const char *format, const char *filter, GBytes *inner, guint copies)
{
    GByteArray *bytes = g_byte_array_new();
    struct archive *writer = start_packing(format, filter, bytes);
    add_file(writer, "inner", g_bytes_get_data(inner, NULL), g_bytes_get_size(inner), copies);
    archive_write_free(writer);
    g_bytes_unref(inner);
    return g_byte_array_free_to_bytes(bytes);
}

static void assert_fails(GBytes *bytes, const QsImportOptions *options, const char *cause)
{
    g_auto(QsReading) reading = qs_test_read_bytes(bytes, options);
    g_assert_null(reading.trace);
    qs_assert_holds(reading.error->message, cause);
}

static void test_packings(void)
{
    static const char *const packings[][2] = {
        {"zip", NULL},      {"ustar", NULL}, {"pax", "gzip"}, {"gnutar", "xz"}, {"ustar", "zstd"},
        {"ustar", "bzip2"}, {"raw", "xz"},   {"raw", "zstd"}, {"raw", "bzip2"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(packings); i++) {
        const gboolean is_raw = g_str_equal(packings[i][0], "raw");
        g_autoptr(GBytes) bytes =
            is_raw
                ? PACK("raw", packings[i][1], "a", BOTH)
                : PACK(packings[i][0], packings[i][1], "logs/a.csv", FIRST, "README", "Read me.\n",
                       "__MACOSX/._a.csv", "duration\n9\n", "logs/empty", "", "logs/b.csv", SECOND);
        g_auto(QsReading) reading = qs_test_read_bytes(bytes, NULL);
        qs_assert_jobs(&reading, 2, 3, 10);
        g_assert_cmpuint(reading.report->warnings->len, ==, !is_raw);
        if (!is_raw)
            qs_assert_says(reading.report->warnings, "“README” is left out");

        g_autoptr(GBytes) cut = g_bytes_new_from_bytes(
            bytes, 0, packings[i][1] ? g_bytes_get_size(bytes) - 9 : (i ? 520 : 80));
        assert_fails(cut, NULL, "cut short");
    }
}

static void test_members(void)
{
    g_autoptr(GBytes) mixed =
        PACK("zip", NULL, "a.csv", BOTH, "b.json", "{\"duration\":9}\n{\"duration\":9}\n");
    assert_fails(mixed, NULL, "--member");
    assert_fails(mixed, QS_GIVEN([QS_IMPORT_MEMBER] = "c"), "“a.csv”, “b.json”");
    g_auto(QsReading) chosen = qs_test_read_bytes(mixed, QS_GIVEN([QS_IMPORT_MEMBER] = "a.csv"));
    qs_assert_jobs(&chosen, 2, 3, 10);

    g_autoptr(GBytes) none = PACK("zip", NULL, "README", "Read me.\n", "c.csv", "a,b\n1,2\n");
    assert_fails(none, NULL, "c.csv: No duration column");
}

static void test_limits(void)
{
    g_autoptr(GBytes) nested = PACK("zip", NULL, "a.csv", BOTH);
    for (guint layers = 1; layers < QS_MAX_IMPORT_PACKINGS; layers++)
        nested = pack_again(layers % 2 ? "raw" : "ustar", layers % 2 ? "gzip" : NULL, nested, 1);
    g_auto(QsReading) deepest = qs_test_read_bytes(nested, NULL);
    qs_assert_jobs(&deepest, 2, 3, 10);
    nested = pack_again("zip", NULL, nested, 1);
    assert_fails(nested, NULL, "packed more than 4 times");

    /* Frames of zstd may follow each other, so these few kilobytes hold a hundred gigabytes. */
    g_autofree char *blanks = g_strnfill(500000, ' ');
    g_autofree char *lines = g_strconcat("1;2\n#", blanks, "\n", NULL);
    g_autoptr(GBytes) endless = pack_again("raw", "gzip", PACK("raw", "zstd", "a", lines), 200000);
    assert_fails(endless, NULL, "2000 times its size");

    GByteArray *bytes = g_byte_array_new();
    struct archive *writer = start_packing("ustar", NULL, bytes);
    for (guint i = 0; i <= QS_MAX_IMPORT_PARTS; i++)
        add_file(writer, ".hidden", "", 0, 1);
    archive_write_free(writer);
    g_autoptr(GBytes) many = g_byte_array_free_to_bytes(bytes);
    assert_fails(many, NULL, "limit of 10000");
}

#define RELATION(id, target) "<Relationship Id='" id "' Type='a/worksheet' Target='" target "'/>"
#define SHEET(rows) "<worksheet><sheetData>" rows "</sheetData></worksheet>"

/* Its styles are a plain one, a date, a length of time, and a number with the letters of one. */
static GBytes *workbook(const char *properties, const char *first, const char *second)
{
    g_autofree char *book = g_strconcat("<workbook xmlns:r='urn:r'>", properties,
                                        "<sheets><sheet name='Notes' r:id='n'/><sheet name='Calls "
                                        "&amp; more' r:id='c'/></sheets></workbook>",
                                        NULL);
    return PACK("zip", NULL, "xl/worksheets/2.xml", second, "xl/worksheets/1.xml", first,
                "xl/workbook.xml", book, "xl/_rels/workbook.xml.rels",
                "<Relationships>" RELATION("n", "worksheets/1.xml")
                    RELATION("c", "/xl/worksheets/2.xml") "</Relationships>",
                "xl/styles.xml",
                "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[h]:mm:ss'/><numFmt "
                "numFmtId='165' formatCode='[Red]0 &quot;days&quot;'/></numFmts><cellStyleXfs><xf "
                "numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf "
                "numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>",
                "xl/sharedStrings.xml",
                "<sst><si><t>Arrival</t></si><si><r><t>Dur</t></r><r><t>ation</t></r><rPh><t>x</"
                "t></rPh></si><si><t>a, \"b\"</t></si></sst>");
}

static void test_workbook(void)
{
    const char *notes =
        SHEET("<row r='1'><c r='A1' t='inlineStr'><is><t>Nothing here</t></is></c></row>");
    const char *calls =
        SHEET("<row r='3'><c r='A3' t='s'><v>2</v></c><c r='B3' t='s'><v>0</v></c><c r='D3' "
              "t='s'><v>1</v></c></row>"
              "<row r='4'><c r='B4' s='1'><v>45663.333333333336</v></c><c r='D4' "
              "s='2'><f>1/43200</f><v>2.3148148148148147E-5</v></c></row>"
              "<row r='6'><c r='B6' s='1'><v>45663.4</v></c><c r='D6' t='e'><v>#N/A</v></c></row>"
              "<row><c t='s'><v>2</v></c><c s='1'><v>45663.333449074074</v></c><c/><c "
              "s='3'><v>4</v></c></row>");
    g_autoptr(GBytes) one = workbook("<workbookPr date1904='true'/>", notes, calls);
    g_auto(QsReading) reading = qs_test_read_bytes(one, NULL);
    qs_assert_jobs(&reading, 2, 3, 10);
    g_assert_cmpstr(reading.report->names[0], ==, "a, \"b\"");
    g_assert_cmpstr(g_array_index(reading.report->preview, QsPreviewRow, 0).cells[1], ==,
                    "2029-01-07T08:00:00");
    g_assert_cmpuint(reading.report->skipped[QS_SKIP_NO_DURATION].lines[0], ==, 6);

    g_autoptr(GBytes) two = workbook("", calls, calls);
    assert_fails(two, NULL, "“Notes”, “Calls & more”");
    g_auto(QsReading) chosen =
        qs_test_read_bytes(two, QS_GIVEN([QS_IMPORT_MEMBER] = "Calls & more"));
    qs_assert_jobs(&chosen, 2, 3, 10);

    g_autoptr(GBytes) other =
        PACK("zip", NULL, "[Content_Types].xml", "<Types/>", "word/document.xml", "<a/>");
    assert_fails(other, NULL, "no sheets");
}

int main(int argc, char **argv)
{
    qs_test_init(&argc, &argv);
    g_test_add_func("/import/archives/packings", test_packings);
    g_test_add_func("/import/archives/members", test_members);
    g_test_add_func("/import/archives/limits", test_limits);
    g_test_add_func("/import/archives/workbook", test_workbook);
    return g_test_run();
}
