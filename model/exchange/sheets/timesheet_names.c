#include "model/exchange/sheets/timesheet_names.h"

#include "model/entities/assignments.h"
#include "model/entities/nesting.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"

enum {
    MOST_LISTED_PROJECTS = 12
};

static const enum column keys[] = {COLUMN_GLOBAL_ID, COLUMN_CODE, COLUMN_RESOURCE,
                                   COLUMN_LAST_NAME, COLUMN_NAME, COLUMN_FIRST_NAME};

struct timesheet_names timesheet_names_begin(struct table *table)
{
    struct timesheet_names names = {table,
                                    lookup_index(table->graph, &resource_selector),
                                    lookup_index(table->graph, &actor_selector),
                                    {0}};
    if (table_has(table, COLUMN_TASK) || table_has(table, COLUMN_TASK_CODE))
        names.tasks = lookup_index(table->graph, &task_selector);
    return names;
}

/* Beside one part of a name, "Name" is the other: Nom and Prénom, Nombre and Apellidos. */
static const char *key_text(const struct table *table, const struct sheet_row *row, enum column key)
{
    const char *first = table_text(table, row, COLUMN_FIRST_NAME);
    const char *last = table_text(table, row, COLUMN_LAST_NAME);
    const char *name = table_text(table, row, COLUMN_NAME);
    if (key == COLUMN_LAST_NAME && *last)
        return scratch_format("%s %s", *first ? first : name, last);
    if (key == COLUMN_FIRST_NAME)
        return *first && !*last ? scratch_format("%s %s", first, name) : "";
    return table_text(table, row, key);
}

bool timesheet_names_are_given(const struct table *table, const struct sheet_row *row)
{
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (*sheet_cell(row, table->positions[keys[i]]).text)
            return true;
    }
    return false;
}

static struct id_list find_workers(struct timesheet_names *names, const char *text)
{
    struct id_list found = lookup_any(names->table, &names->resources, text);
    if (!found.count)
        found = lookup_code(names->table, &filler_selector, text);
    return found.count ? found : lookup_name(names->table->graph, &names->people, text);
}

/* What the row's keys come to, each being tried in turn. */
struct search {
    entity_id found;
    enum column found_by, missed; /* the first key that was given, if it found none or several */
    bool is_ambiguous;
};

static struct search search_row(struct timesheet_names *names, const struct sheet_row *row)
{
    struct search search = {0};
    for (size_t i = 0; i < COUNT_OF(keys) && !search.found; i++) {
        const char *text = key_text(names->table, row, keys[i]);
        if (!*text)
            continue;
        struct id_list found = find_workers(names, text);
        if (found.count == 1) {
            search.found = found.items[0];
            search.found_by = keys[i];
        } else if (!search.missed) {
            search.missed = keys[i];
            search.is_ambiguous = found.count;
        }
    }
    return search;
}

entity_id timesheet_names_peek(struct timesheet_names *names, const struct sheet_row *row)
{
    struct warnings *warnings = names->table->warnings;
    names->table->warnings = NULL;
    entity_id found = search_row(names, row).found;
    names->table->warnings = warnings;
    return found;
}

static bool is_above(const struct graph *graph, entity_id upper, entity_id lower)
{
    return upper == lower ||
           id_list_has(nesting_ancestors(graph, &resource_selector, lower), upper);
}

/* A mistyped code may be another worker's. */
static void check_name(struct timesheet_names *names, const struct sheet_row *row, entity_id coded)
{
    const struct graph *graph = names->table->graph;
    for (size_t i = 2; i < COUNT_OF(keys); i++) {
        const char *text = key_text(names->table, row, keys[i]);
        struct id_list named =
            *text ? lookup_name(graph, &names->resources, text) : (struct id_list){0};
        if (named.count == 1 && !is_above(graph, named.items[0], coded) &&
            !is_above(graph, coded, named.items[0]))
            warnings_add(names->table->warnings, "name-differs", 0,
                         "Row %zu was booked to %.80s by its code, but \"%.60s\" is the name of "
                         "another resource.",
                         row->number, reference_describe(graph, coded), text);
    }
}

entity_id timesheet_names_resource(struct timesheet_names *names, const struct sheet_row *row)
{
    struct table *table = names->table;
    struct search search = search_row(names, row);
    const char *missed = search.missed ? key_text(table, row, search.missed) : "";
    if (search.found && search.missed == COLUMN_CODE)
        warnings_add(table->warnings, "matched-by-name", 0,
                     "No resource has the code \"%.40s\" of row %zu, so it was booked to %.80s by "
                     "its name.",
                     missed, row->number, reference_describe(table->graph, search.found));
    if (search.found_by == COLUMN_CODE)
        check_name(names, row, search.found);
    if (search.found)
        return search.found;
    size_t position = table->positions[search.missed];
    for (size_t i = 0; i < COUNT_OF(keys) && !position; i++)
        position = table->positions[keys[i]];
    if (search.missed)
        table_fault(table, row, position, "%s resource has the code, GlobalId or name \"%.60s\".",
                    search.is_ambiguous ? "More than one" : "No", missed);
    else if (!sheet_cell(row, position).is_error)
        table_fault(table, row, position, "A row needs a resource.");
    return 0;
}

entity_id timesheet_names_task(struct timesheet_names *names, const struct sheet_row *row,
                               entity_id resource)
{
    struct table *table = names->table;
    const char *code = table_text(table, row, COLUMN_TASK_CODE);
    const char *name = table_text(table, row, COLUMN_TASK);
    if (!*code && !*name)
        return 0;
    struct id_list found = lookup_any(table, &names->tasks, code);
    if (!found.count)
        found = lookup_any(table, &names->tasks, name);
    if (found.count == 1)
        return found.items[0];
    /* Of several that have one name, it is the only one on which the resource is planned. */
    struct id_list planned = {0};
    for (size_t i = 0; i < found.count; i++) {
        if (id_list_has(assignment_resources(table->graph, found.items[i]), resource))
            SCRATCH_PUSH(&planned, found.items[i]);
    }
    if (planned.count == 1)
        return planned.items[0];
    warnings_add(
        table->warnings, "unknown-task", 0,
        "%s task has the code or name \"%.60s\" of row %zu. It was booked without one, and "
        "so counts where the resource was planned on that date.",
        found.count ? "More than one" : "No", *code ? code : name, row->number);
    return 0;
}

/* The keys of the names that the wanted project goes by. */
static const char *const *own_keys(const struct table *table)
{
    entity_id project = project_entity(table->graph);
    const char *names[] = {table->options.project, graph_text(table->graph, project, ATTR_Name),
                           graph_text(table->graph, project, ATTR_LongName)};
    struct name_list list = {0};
    if (table->options.source)
        SCRATCH_PUSH(&list, words_key(table->options.source));
    for (size_t i = 0; i < COUNT_OF(names) && !table->options.source; i++) {
        if (names[i] && *words_key(names[i]))
            SCRATCH_PUSH(&list, words_key(names[i]));
    }
    SCRATCH_PUSH(&list, NULL);
    return list.items;
}

static const char *project_of(const struct table *table, const struct sheet_row *row)
{
    const char *name = table_text(table, row, COLUMN_PROJECT);
    return *name ? name : table_text(table, row, COLUMN_PROJECT_CODE);
}

static bool is_own(struct table *table, const struct sheet_row *row, const char *const *own)
{
    table_begin_row(table);
    bool is_named = text_is_one_of(words_key(table_text(table, row, COLUMN_PROJECT)), own) ||
                    text_is_one_of(words_key(table_text(table, row, COLUMN_PROJECT_CODE)), own);
    table_end_row(table);
    return is_named;
}

/* The first few that the other rows name, ending with NULL. `*own_count` counts the rest. */
static struct name_list other_projects(struct table *table, const char *const *own,
                                       size_t *own_count)
{
    struct name_list others = {0};
    SCRATCH_PUSH(&others, NULL);
    for (size_t i = table->first; i < table->sheet.count; i++) {
        const char *project = project_of(table, &table->sheet.items[i]);
        if (is_own(table, &table->sheet.items[i], own)) {
            ++*own_count;
        } else if (*project && others.count <= MOST_LISTED_PROJECTS &&
                   !text_match(project, others.items)) {
            others.items[others.count - 1] = project;
            SCRATCH_PUSH(&others, NULL);
        }
    }
    others.count--;
    return others;
}

void timesheet_names_keep_project(struct table *table)
{
    size_t position =
        table->positions[table_has(table, COLUMN_PROJECT) ? COLUMN_PROJECT : COLUMN_PROJECT_CODE];
    if (!position)
        return;
    const char *const *own = own_keys(table);
    const char *title = table_column_title(table, position);
    size_t own_count = 0;
    struct name_list others = other_projects(table, own, &own_count);
    if (!others.count)
        return;
    if (!own_count && others.count == 1 && !table->options.source) {
        warnings_add(table->warnings, "project-assumed", 0,
                     "The rows are for \"%.60s\", which is not the name of this project. They were "
                     "booked here.",
                     others.items[0]);
        return;
    }
    size_t kept = table->first;
    for (size_t i = table->first; i < table->sheet.count; i++) {
        if (is_own(table, &table->sheet.items[i], own))
            table->sheet.items[kept++] = table->sheet.items[i];
    }
    if (own_count)
        warnings_add(
            table->warnings, "other-projects", 0,
            "%zu of the %zu rows were left out, since their %.30s is not this project: %.200s.",
            table->sheet.count - kept, table->sheet.count - table->first, title,
            text_join(others.items));
    else
        table_fault(table, &table->sheet.items[table->header_index], position,
                    "No row names this project. Book all rows with ?columns=none:%.40s, or pick a "
                    "project with ?source=: %.200s.",
                    title, text_join(others.items));
    table->sheet.count = kept;
}
