#include "model/formats/xlsx_writer.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "model/base/memory.h"
#include "model/formats/xlsx_reader.h"
#include "tests/test.h"

/* The one column is "a", and is one of dates. */
static bool write_values(json_t *values, struct buffer *out, struct error *error)
{
    json_t *rows = json_array();
    for (size_t i = 0; i < json_array_size(values); i++)
        json_array_append(rows, json_pack("{sO}", "a", json_array_get(values, i)));
    return xlsx_write(out, (struct xlsx_layout){"Sheet", NAMES("a"), 2}, NAMES("a"), rows, error);
}

/* Frees the buffer. */
static struct sheet read_back(struct buffer *out)
{
    struct blob *file = blob_from(out->bytes, out->length);
    buffer_free(out);
    struct sheet sheet = {0};
    struct xlsx_input input = {.file = file, .most_bytes = SHEET_MAX_BYTES};
    bool is_read = xlsx_read(&input, &sheet, &(struct error){0});
    blob_release(file);
    assert_true(is_read);
    return sheet;
}

static struct cell through_workbook(const char *text)
{
    struct buffer out = {0};
    assert_true(write_values(json_pack("[s]", text), &out, &(struct error){0}));
    return read_back(&out).items[1].items[0];
}

static const char *repeated(const char *text, size_t count)
{
    struct buffer all = {0};
    for (size_t i = 0; i < count; i++)
        buffer_add_text(&all, text);
    return buffer_to_scratch(&all);
}

TEST(a_workbook_has_columns_beyond_z)
{
    struct name_list columns = {0};
    json_t *row = json_object();
    for (int i = 0; i < 40; i++) {
        SCRATCH_PUSH(&columns, scratch_format("c%d", i));
        payload_put(row, columns.items[i], json_integer(i));
    }
    SCRATCH_PUSH(&columns, NULL);
    struct buffer out = {0};
    assert_true(xlsx_write(&out, (struct xlsx_layout){"Wide", columns.items, 0}, NAMES("none"),
                           json_pack("[O]", row), &(struct error){0}));
    struct sheet sheet = read_back(&out);
    assert_text(sheet.items[0].items[39].text, "c39");
    assert_text(sheet.items[1].items[39].text, "39");
}

TEST(any_text_comes_back_from_a_workbook_as_that_text)
{
    const char *const *texts =
        NAMES("=1+1", "007", "a<&>\"b", "a\r\nb\x01z", "_x0041_", "_x0041\x01z", "_x005F_x0041_",
              "<r><t>rich</t></r>", "a\xEF\xBF\xBEz", "\xF0\x9F\x98\x80", "1900-02-28",
              "2027-03-01T08:00:00Z");
    for (; *texts; texts++) {
        struct cell cell = through_workbook(*texts);
        assert_text(cell.text, *texts);
        assert_false(cell.is_exact);
    }
}

TEST(dates_are_date_cells_as_far_as_a_workbook_has_them)
{
    const char *const *dates = NAMES("1900-03-01", "2027-03-01T08:30:15", "9000-12-31");
    for (; *dates; dates++) {
        struct cell cell = through_workbook(*dates);
        assert_text(cell.text, *dates);
        assert_true(cell.is_exact);
    }
}

TEST(a_text_that_is_too_long_for_a_cell_is_refused)
{
    const char *longest = repeated("é", XLSX_MAX_TEXT);
    assert_text(through_workbook(longest).text, longest);
    const char *const *texts =
        NAMES(repeated("a", XLSX_MAX_TEXT + 1), repeated("\xF0\x9F\x98\x80", 16384));
    for (; *texts; texts++) {
        struct buffer out = {0};
        struct error error = {0};
        assert_false(write_values(json_pack("[s]", *texts), &out, &error));
        assert_int_equal(error.code, ERROR_LIMIT_EXCEEDED);
        assert_contains(error.faults[0].detail, "\"a\" has more in row 2");
        assert_int_equal(out.length, 0);
    }
}

static bool write_empty_rows(size_t count, struct error *error)
{
    struct xlsx_writer *writer = xlsx_begin((struct xlsx_layout){"Long", NAMES("a"), 0}, error);
    json_t *row = json_object();
    for (size_t i = 0; i < count; i++)
        xlsx_write_row(writer, row, &(enum xlsx_kind){XLSX_AS_IT_IS});
    struct buffer out = {0};
    bool is_written = xlsx_finish(writer, &out);
    buffer_free(&out);
    return is_written;
}

TEST(a_row_more_than_a_workbook_holds_is_refused)
{
    struct error error = {0};
    assert_true(write_empty_rows(XLSX_MAX_ROWS - 1, &error));
    assert_false(write_empty_rows(XLSX_MAX_ROWS, &error));
    assert_contains(error.faults[0].detail, "1048576 rows");
}

static void restore_tmpdir(void *earlier)
{
    if (earlier)
        setenv("TMPDIR", earlier, true);
    else
        unsetenv("TMPDIR");
    memory_free(earlier);
}

static void use_tmpdir(const char *folder)
{
    const char *earlier = getenv("TMPDIR");
    test_defer(restore_tmpdir, earlier ? memory_copy_text(earlier) : NULL);
    setenv("TMPDIR", folder, true);
}

static size_t count_files(const char *folder)
{
    DIR *listing = opendir(folder);
    assert_non_null(listing);
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(listing));)
        count += entry->d_name[0] != '.';
    closedir(listing);
    return count;
}

TEST(a_workbook_is_refused_without_a_temporary_folder)
{
    use_tmpdir(scratch_format("%s/absent", test_folder()));
    struct error error = {0};
    assert_false(write_empty_rows(1, &error));
    assert_contains(error.faults[0].detail, "TMPDIR");
}

/* A limit on the size of files stands in for the disk. The library's complaints are not shown. */
static bool write_within(rlim_t most_bytes, json_t *values, struct buffer *out, struct error *error)
{
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    int log = dup(STDERR_FILENO);
    int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDERR_FILENO);
    sighandler_t handler = signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){most_bytes, usual.rlim_max});
    bool is_written = write_values(values, out, error);
    setrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, handler);
    dup2(log, STDERR_FILENO);
    close(nowhere);
    close(log);
    return is_written;
}

TEST(a_disk_that_fills_gives_an_error_or_the_whole_workbook_and_keeps_no_file)
{
    const char *folder = test_folder();
    use_tmpdir(folder);
    json_t *values = json_array();
    for (int i = 0; i < 400; i++)
        json_array_append(values, json_integer(i));
    size_t refused = 0;
    size_t written = 0;
    for (rlim_t most = 0; most < 24000; most += 200) {
        struct buffer out = {0};
        struct error error = {0};
        bool is_written = write_within(most, values, &out, &error);
        if (is_written)
            assert_int_equal(read_back(&out).count, 401);
        written += is_written;
        refused += error.code == ERROR_STORE_FULL;
    }
    assert_true(written && refused);
    assert_int_equal(written + refused, 120);
    assert_int_equal(count_files(folder), 0);
}
