#include <sqlite3.h>

#include "model/store/catalog.h"
#include "model/store/connection.h"
#include "tests/models.h"

static const struct catalog_limits roomy = {1 << 30, 3600, 30};
static const struct author author = {"tester", 1};

static const char *no_summary(const struct graph *graph)
{
    (void)graph;
    return "{}";
}

TEST(a_second_process_on_one_folder_is_refused)
{
    const char *folder = scratch_format("%s/not/yet/there", test_folder());
    struct error error = {0};
    struct store *store = store_open(folder, &error);
    assert_null(store_open(folder, &error));
    assert_contains(error.faults[0].detail, "Another Muster process");
    store_close(store);
}

TEST(a_store_of_a_later_release_is_refused_by_its_format)
{
    const char *folder = test_store();
    struct error error = {0};
    store_close(store_open(folder, &error));
    test_query(folder, store_names_database(folder) ? "UPDATE format SET number = 99"
                                                    : "PRAGMA user_version = 99");
    assert_null(store_open(folder, &error));
    assert_contains(error.faults[0].detail, "store format 99");
}

TEST(a_file_of_many_pieces_comes_back_whole_and_goes_if_no_project_names_it)
{
    const char *folder = test_store();
    const size_t length = 5000001;
    struct error error = {0};
    struct store *store = store_open(folder, &error);
    char *bytes = scratch(length);
    file_id file = 0;
    for (size_t i = 0; i < length; i++)
        bytes[i] = (char)(i % 251);
    assert_true(store_put_file(store, bytes, length, &file, &error));
    struct blob *back = store_get_file(store, file, "It", &error);
    assert_true(back->length == length && memcmp(back->bytes, bytes, length) == 0);
    blob_release(back);
    store_close(store);

    store = store_open(folder, &error);
    assert_null(store_get_file(store, file, "It", &error));
    store_close(store);
    assert_int_equal(test_query(folder, "SELECT count(*) FROM pieces"), 0);
}

static bool describe_at_length(struct project_edit *edit, struct transaction *transaction)
{
    transaction_set(transaction, 1, ATTR_Description,
                    value_string(scratch_format("%100000d", *(int *)edit->context)));
    return true;
}

/* Makes the project "p" with that many long edits, and returns its export. */
static const char *write_history(const char *folder, int edits)
{
    struct error error = {0};
    struct catalog *catalog = catalog_open(folder, roomy, no_summary, &error);
    struct project *project = catalog_acquire(catalog, "p");
    struct blob *blob = blob_from(spf(PROJECT_LINE), strlen(spf(PROJECT_LINE)));
    assert_true(project_begin_change(project, &error) &&
                project_install(project, graph_open(blob, NULL, &error), NULL, author,
                                (struct write_notes){"[]", NULL}, &error));
    project_end_change(project);
    blob_release(blob);
    for (int i = 0; i < edits; i++)
        assert_true(project_edit(project, &(struct project_edit){.run = describe_at_length,
                                                                 .context = &i,
                                                                 .author = author,
                                                                 .arena = arena_current(),
                                                                 .error = &error}));
    const char *text = exported(project->graph);
    catalog_release(catalog, project);
    catalog_close(catalog);
    return text;
}

/* The export of "p", or why it can't be loaded. */
static const char *load(const char *folder)
{
    struct error error = {0};
    struct catalog *catalog = catalog_open(folder, roomy, no_summary, &error);
    struct project *project = catalog_acquire(catalog, "p");
    bool loaded = project_begin_read(project, &error);
    const char *text =
        loaded ? exported(project->graph) : scratch_format("%s", error.faults[0].detail);
    if (loaded)
        project_end_read(project);
    catalog_release(catalog, project);
    catalog_close(catalog);
    return text;
}

TEST(loading_replays_only_the_revisions_after_the_snapshot)
{
    const char *folder = test_store();
    const char *text = write_history(folder, 20);
    assert_in_range(test_query(folder, "SELECT revision - snapshot_revision FROM projects"), 1, 6);
    assert_int_equal(test_query(folder, "SELECT count(*) FROM files"), 2);
    test_query(folder,
               "DELETE FROM revisions WHERE number <= (SELECT snapshot_revision FROM projects)");
    assert_true(text_equal(load(folder), text));
}

TEST(a_journal_with_a_gap_is_refused_and_not_half_loaded)
{
    const char *folder = test_store();
    write_history(folder, 3);
    test_query(folder, "DELETE FROM revisions WHERE number = 3");
    assert_contains(load(folder), "Revision 3 is damaged or missing");
}

TEST(a_column_that_sqlite_has_no_memory_for_is_a_failure_and_not_empty)
{
    struct connection connection = {.driver = &sqlite_driver};
    connection_open(&connection, scratch_format("%s/muster.db", test_folder()), true);
    connection_query(&connection, "SELECT zeroblob(100000)", NULL);
    assert_true(connection_next(&connection));
    sqlite3_hard_heap_limit64(1);
    connection_column(&connection, 0);
    sqlite3_hard_heap_limit64(0);
    sqlite3_soft_heap_limit64(0);
    struct error error = {0};
    assert_false(connection_end(&connection, &error));
    assert_contains(error.faults[0].detail, "out of memory");
    connection_close(&connection);
}

static bool rename_and_look(struct project_edit *edit, struct transaction *transaction)
{
    struct project *project = edit->context;
    transaction_set(transaction, 1, ATTR_Name, value_string("Renamed"));
    assert_true(store_is_shared(project->store) ? project_begin_read(project, edit->error)
                                                : project_try_read(project));
    assert_false(text_equal(graph_text(project->graph, 1, ATTR_Name), "Renamed"));
    assert_int_equal(project->state.revision, 2);
    project_end_read(project);
    return true;
}

TEST(readers_go_on_during_a_long_edit_and_see_it_once_it_is_stored)
{
    const char *folder = test_store();
    const char *before = write_history(folder, 1);
    struct error error = {0};
    struct catalog *catalog = catalog_open(folder, roomy, no_summary, &error);
    struct project *project = catalog_acquire(catalog, "p");
    struct project_edit edit = {.run = rename_and_look,
                                .context = project,
                                .author = author,
                                .dry_run = true,
                                .is_long = true,
                                .arena = arena_current(),
                                .error = &error};
    assert_true(project_edit(project, &edit));
    assert_text(exported(project->graph), before);
    edit.dry_run = false;
    assert_true(project_edit(project, &edit));
    assert_int_equal(project->state.revision, 3);
    const char *after = exported(project->graph);
    assert_contains(after, "'Renamed'");
    catalog_release(catalog, project);
    catalog_close(catalog);
    assert_text(load(folder), after);
}
