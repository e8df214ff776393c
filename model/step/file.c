#include "model/step/file.h"

#include <inttypes.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/encoding.h"
#include "model/base/memory.h"
#include "model/base/message.h"
#include "model/base/text.h"
#include "model/step/escapes.h"
#include "model/step/lexer.h"
#include "model/step/parser.h"

/* In `positions`: referred to, and not defined so far. */
static const uint32_t awaited = UINT32_MAX;

struct scanner {
    struct step_file *file;
    struct token token;
    struct warnings *warnings;
    struct error *error;
    size_t awaited_count; /* not 0 at the end if a reference may dangle */
    bool has_link_or_key; /* the instance that is being scanned */
};

static size_t offset_of(const struct scanner *scanner, const char *place)
{
    return (size_t)(place - scanner->file->blob->bytes);
}

static bool refuse(struct scanner *scanner, const char *place, const char *cause)
{
    error_locate(scanner->error, scanner->file->blob->bytes, offset_of(scanner, place));
    return FAIL(scanner->error, ERROR_MALFORMED_FILE, "Line %zu, column %zu: %s.",
                scanner->error->line, scanner->error->column, cause);
}

static bool refuse_token(struct scanner *scanner, const char *expected)
{
    const struct token *token = &scanner->token;
    const char *cause = token->fault;
    if (token->kind == TOKEN_END && offset_of(scanner, token->start) < scanner->file->blob->length)
        cause = "there is a zero byte here, so the file is damaged";
    else if (token->kind == TOKEN_END)
        cause =
            scratch_format("the file ends where %s should follow, so it was cut short", expected);
    else if (token->kind != TOKEN_BAD)
        cause = message_format("expected %s, but found %.40s", expected, token_text(token));
    return refuse(scanner, token->start, cause);
}

static bool accept(struct scanner *scanner, int kind)
{
    if (scanner->token.kind != kind)
        return false;
    lexer_next(&scanner->token);
    return true;
}

static bool at_keyword(const struct scanner *scanner, const char *keyword)
{
    return scanner->token.kind == TOKEN_KEYWORD && text_alike(token_text(&scanner->token), keyword);
}

static bool end_statement(struct scanner *scanner)
{
    if (!accept(scanner, ';'))
        return refuse_token(scanner, "a semicolon");
    for (; scanner->token.kind == ';'; lexer_next(&scanner->token))
        warnings_add(scanner->warnings, "extra-semicolon", offset_of(scanner, scanner->token.start),
                     "A semicolon with no statement before it was passed over.");
    return true;
}

static bool expect_statement(struct scanner *scanner, const char *keyword)
{
    if (!at_keyword(scanner, keyword))
        return refuse_token(scanner, keyword);
    lexer_next(&scanner->token);
    return end_statement(scanner);
}

static void warn_of_quirks(struct scanner *scanner)
{
    static const struct {
        enum step_quirk quirk;
        const char *code, *detail;
    } quirks[] = {
        {QUIRK_RAW_UTF8, "raw-utf8", "Text that should be escaped is not; it was read as UTF-8."},
        {QUIRK_RAW_LATIN1, "raw-latin1",
         "Text that should be escaped is not; it was read as Windows-1252 (Latin-1). If it looks "
         "wrong, import again with ?encoding= and the right name."},
        {QUIRK_STRAY_BACKSLASH, "stray-backslash",
         "A backslash starts no escape; it was read as itself."},
        {QUIRK_BAD_CHARACTER, "bad-character",
         "An escape names no character; it was read as U+FFFD."},
        {QUIRK_LOOSE_NUMBER, "loose-number",
         "A number such as .5 or 1e5 is not in STEP's form; it was read all the same."},
        {QUIRK_HUGE_NUMBER, "huge-number",
         "A number is too large to calculate with. It is kept, but not used."},
    };
    if (scanner->token.quirks & QUIRK_HUGE_NUMBER) {
        struct arena mark = scratch_mark();
        if (step_parse_value(token_text(&scanner->token)).kind != VALUE_VERBATIM)
            scanner->token.quirks &= ~(unsigned)QUIRK_HUGE_NUMBER;
        scratch_rewind(mark);
    }
    for (size_t i = 0; i < COUNT_OF(quirks); i++) {
        if (scanner->token.quirks & quirks[i].quirk)
            warnings_add(scanner->warnings, quirks[i].code,
                         offset_of(scanner, scanner->token.start), "%s", quirks[i].detail);
    }
}

/* Such an id has no entry in `positions` yet. A fresh page of that faults twice if it is read
 * before it is written, so callers don't look. */
static bool is_above_last_id(const struct scanner *scanner)
{
    return scanner->token.id > scanner->file->last_id;
}

/* New entities are numbered from the highest id on, so there must be room above it. */
static bool note_id(struct scanner *scanner)
{
    if (!is_above_last_id(scanner))
        return true;
    scanner->file->last_id = scanner->token.id;
    return scanner->token.id <= 9000000000000000000U ||
           refuse(scanner, scanner->token.start, "the limit for an id is 9000000000000000000");
}

static bool note_reference(struct scanner *scanner)
{
    struct step_file *file = scanner->file;
    entity_id id = scanner->token.id;
    scanner->has_link_or_key = true;
    if (id >= file->position_count) {
        scanner->awaited_count += !multimap_get(&file->far_positions, id)->count;
    } else if (is_above_last_id(scanner) || !file->positions[id]) {
        file->positions[id] = awaited;
        scanner->awaited_count++;
    }
    return note_id(scanner);
}

/* Checks a parenthesised list, and counts its values. */
static bool scan_list(struct scanner *scanner, int depth, size_t *count)
{
    struct token *token = &scanner->token;
    size_t inner_count = 0;
    *count = 0;
    if (depth > STEP_MAX_DEPTH)
        return refuse(scanner, token->start,
                      scratch_format("the limit for nested lists is %d levels", STEP_MAX_DEPTH));
    if (!accept(scanner, '('))
        return refuse_token(scanner, "an opening parenthesis");
    if (accept(scanner, ')'))
        return true;
    do {
        ++*count;
        if (token->kind == TOKEN_KEYWORD && token_type(token) == IfcIdentifier)
            scanner->has_link_or_key = true;
        if (accept(scanner, TOKEN_KEYWORD) || token->kind == '(') {
            if (!scan_list(scanner, depth + 1, &inner_count))
                return false;
            continue;
        }
        if (token->kind == TOKEN_ID && !note_reference(scanner))
            return false;
        if (token->kind < TOKEN_ID ? token->kind != '$' && token->kind != '*'
                                   : token->kind == TOKEN_BAD)
            return refuse_token(scanner, "a value");
        if (token->quirks)
            warn_of_quirks(scanner);
        lexer_next(token);
    } while (accept(scanner, ','));
    return accept(scanner, ')') || refuse_token(scanner, "a comma or a closing parenthesis");
}

static bool define_id(struct scanner *scanner)
{
    struct step_file *file = scanner->file;
    entity_id id = scanner->token.id;
    size_t earlier = 0;
    if (!id)
        return refuse(scanner, scanner->token.start, "#0 is not a valid id");
    if (!is_above_last_id(scanner) && step_file_find(file, id, &earlier))
        return refuse(
            scanner, scanner->token.start,
            scratch_format("#%" PRIu64 " is already defined on line %zu", id,
                           text_line(file->blob->bytes, file->extents.items[earlier].offset)));
    if (id >= file->position_count) {
        multimap_add(&file->far_positions, id, file->extents.count);
    } else {
        scanner->awaited_count -= !is_above_last_id(scanner) && file->positions[id] == awaited;
        file->positions[id] = (uint32_t)file->extents.count + 1;
    }
    return note_id(scanner);
}

static bool scan_complex_instance(struct scanner *scanner, struct step_extent *extent)
{
    size_t count = 0;
    warnings_add(scanner->warnings, "complex-instance", extent->offset,
                 "#%" PRIu64 " is a complex instance. It is kept, but not interpreted.",
                 extent->id);
    do {
        if (!accept(scanner, TOKEN_KEYWORD))
            return refuse_token(scanner, "an entity name");
        if (!scan_list(scanner, 2, &count))
            return false;
    } while (!accept(scanner, ')'));
    return true;
}

static bool scan_simple_instance(struct scanner *scanner, struct step_extent *extent)
{
    const struct schema *schema = scanner->file->schema;
    if (scanner->token.kind != TOKEN_KEYWORD)
        return refuse_token(scanner, "an entity name");
    const char *name = scanner->token.start;
    ptrdiff_t length = scanner->token.end - name;
    ifc_type type = token_type(&scanner->token);
    size_t count = 0;
    lexer_next(&scanner->token);
    if (!scan_list(scanner, 1, &count))
        return false;

    if (schema->declarations[type].kind != SCHEMA_ENTITY) {
        warnings_add(scanner->warnings, "unknown-entity", extent->offset,
                     "%.*s is not an entity of %s. It is kept, but not interpreted.",
                     length < 80 ? (int)length : 80, name, schema->name);
        return true;
    }
    extent->type = (uint16_t)type;
    extent->irregular = count != schema->layouts[type].count;
    if (extent->irregular)
        warnings_add(scanner->warnings, "attribute-count", extent->offset,
                     "%s has %zu attributes, where %s has %zu. They were matched by their types.",
                     schema_type_name(type), count, schema->name, schema->layouts[type].count);
    return true;
}

static bool scan_instance(struct scanner *scanner)
{
    struct step_extent extent = {.id = scanner->token.id,
                                 .offset = offset_of(scanner, scanner->token.start)};
    if (!define_id(scanner))
        return false;
    lexer_next(&scanner->token);
    if (!accept(scanner, '='))
        return refuse_token(scanner, "an equals sign");
    scanner->has_link_or_key = false;
    if (!(accept(scanner, '(') ? scan_complex_instance(scanner, &extent)
                               : scan_simple_instance(scanner, &extent)))
        return false;
    extent.has_link_or_key = scanner->has_link_or_key;
    VECTOR_PUSH(&scanner->file->extents, extent);
    return end_statement(scanner);
}

static const char *first_text(struct value value)
{
    while (value.count)
        value = value.items[value.kind == VALUE_UNKNOWN && value.count > 1];
    return value.kind == VALUE_STRING ? value.text : "";
}

/* Its name and its schema. A model has one schema, though a file may have several. */
static bool scan_section_parameters(struct scanner *scanner)
{
    const char *start = scanner->token.start;
    size_t count = 0;
    bool exact = false;
    if (!scan_list(scanner, 1, &count))
        return false;
    struct arena mark = scratch_mark();
    const char *identifier = count > 1 ? first_text(step_parse_value(start).items[1]) : "";
    if (*identifier && schema_for_identifier(identifier, &exact) != scanner->file->schema)
        warnings_add(scanner->warnings, "section-schema", offset_of(scanner, start),
                     "This section declares %.60s, and was read as %s, like the rest.", identifier,
                     scanner->file->schema->name);
    scratch_rewind(mark);
    return true;
}

static bool scan_data_section(struct scanner *scanner)
{
    if (!at_keyword(scanner, "DATA"))
        return refuse_token(scanner, "DATA");
    lexer_next(&scanner->token);
    if ((scanner->token.kind == '(' && !scan_section_parameters(scanner)) ||
        !end_statement(scanner))
        return false;
    while (scanner->token.kind == TOKEN_ID) {
        if (!scan_instance(scanner))
            return false;
    }
    scanner->file->data_end = offset_of(scanner, scanner->token.start);
    if (!at_keyword(scanner, "ENDSEC"))
        return refuse_token(scanner, "an instance or ENDSEC");
    return expect_statement(scanner, "ENDSEC");
}

static bool choose_schema(struct scanner *scanner, const char *statement)
{
    const char *identifier = first_text(step_parse_value(statement));
    bool exact = false;
    scanner->file->schema = schema_for_identifier(identifier, &exact);
    if (!scanner->file->schema) {
        error_locate(scanner->error, scanner->file->blob->bytes, offset_of(scanner, statement));
        return FAIL(scanner->error, ERROR_UNSUPPORTED_SCHEMA,
                    "The schema \"%.60s\" is not supported. Export the model as IFC4 or IFC4X3.",
                    identifier);
    }
    if (!exact)
        warnings_add(scanner->warnings, "nearest-schema", offset_of(scanner, statement),
                     "The file declares %.60s, and was read as %s.", identifier,
                     scanner->file->schema->name);
    return true;
}

/* 0 for an entity that IFC's header does not have. */
static size_t header_value_count(const struct scanner *scanner)
{
    if (at_keyword(scanner, "FILE_DESCRIPTION"))
        return 2;
    return at_keyword(scanner, "FILE_NAME") ? 7 : at_keyword(scanner, "FILE_SCHEMA");
}

static bool scan_header(struct scanner *scanner)
{
    if (!at_keyword(scanner, "ISO-10303-21"))
        return refuse(scanner, scanner->token.start,
                      "this is not an IFC file, which starts with ISO-10303-21");
    if (!expect_statement(scanner, "ISO-10303-21") || !expect_statement(scanner, "HEADER"))
        return false;
    while (!at_keyword(scanner, "ENDSEC")) {
        struct arena mark = scratch_mark();
        struct token keyword = scanner->token;
        bool names_schema = at_keyword(scanner, "FILE_SCHEMA");
        size_t expected = header_value_count(scanner);
        size_t count = 0;
        if (!accept(scanner, TOKEN_KEYWORD))
            return refuse_token(scanner, "a header entity or ENDSEC");
        if (!scan_list(scanner, 1, &count) || !end_statement(scanner) ||
            (names_schema && !choose_schema(scanner, keyword.start)))
            return false;
        if (count != expected)
            warnings_add(scanner->warnings, "header", offset_of(scanner, keyword.start),
                         "%.60s is not as IFC's header should be. It is kept as it is.",
                         token_text(&keyword));
        scratch_rewind(mark);
    }
    if (!scanner->file->schema)
        return refuse(scanner, scanner->token.start, "the header has no FILE_SCHEMA");
    return expect_statement(scanner, "ENDSEC");
}

/* ANCHOR and REFERENCE, which link this file with others. Their ids are not for new entities. */
static bool skip_link_section(struct scanner *scanner, const char *keyword)
{
    struct token *token = &scanner->token;
    if (!at_keyword(scanner, keyword))
        return true;
    warnings_add(scanner->warnings, "link-section", offset_of(scanner, token->start),
                 "The %s section was not read. /source still has it.", keyword);
    /* Their own marks, such as @ and {, are bad tokens here, and are passed over like the rest. */
    while (!at_keyword(scanner, "ENDSEC")) {
        bool is_unclosed = token->kind == TOKEN_BAD && strchr("'/", *token->start);
        if (token->kind == TOKEN_END || is_unclosed || at_keyword(scanner, "DATA"))
            return refuse_token(scanner, "ENDSEC");
        if (token->kind == TOKEN_ID && !note_id(scanner))
            return false;
        if (*token->start == '<')
            token->end += strcspn(token->end, ">");
        lexer_next(token);
    }
    return expect_statement(scanner, "ENDSEC");
}

static bool scan_ending(struct scanner *scanner)
{
    if (!expect_statement(scanner, "END-ISO-10303-21"))
        return false;
    size_t rest = offset_of(scanner, scanner->token.start);
    if (rest < scanner->file->blob->length)
        warnings_add(scanner->warnings, "trailing-text", rest,
                     "What follows END-ISO-10303-21 is kept, but not read.");
    return true;
}

/* A second pass, which sound files don't need. */
static void warn_of_dangling_references(struct scanner *scanner, const char *data)
{
    const struct step_file *file = scanner->file;
    struct token token = {.end = data};
    size_t position = 0;
    do {
        lexer_next(&token);
        if (token.kind == TOKEN_ID && !step_file_find(file, token.id, &position))
            warnings_add(scanner->warnings, "dangling-reference", offset_of(scanner, token.start),
                         "#%" PRIu64 " is referred to, but not defined. It was read as no value.",
                         token.id);
    } while (offset_of(scanner, token.start) < file->data_end);
}

static bool scan_file(struct scanner *scanner)
{
    size_t mark = encoding_mark_length(scanner->file->blob);
    if (mark)
        warnings_add(scanner->warnings, "byte-order-mark", 0,
                     "The file starts with a byte-order mark, which some tools refuse.");
    scanner->token.end = scanner->file->blob->bytes + mark;
    lexer_next(&scanner->token);
    if (!scan_header(scanner) || !skip_link_section(scanner, "ANCHOR") ||
        !skip_link_section(scanner, "REFERENCE"))
        return false;
    const char *data = scanner->token.start;
    do {
        if (!scan_data_section(scanner))
            return false;
    } while (at_keyword(scanner, "DATA"));
    if (scanner->awaited_count && scanner->warnings)
        warn_of_dangling_references(scanner, data);
    return scan_ending(scanner);
}

bool step_file_open(struct step_file *file, struct blob *blob, struct warnings *warnings,
                    struct error *error)
{
    const char *first_break = strchr(blob->bytes, '\n');
    bool crlf = first_break && first_break > blob->bytes && first_break[-1] == '\r';
    /* Room for ids several times the number of instances. Pages that no id falls in cost nothing.
     */
    *file = (struct step_file){.blob = blob_retain(blob),
                               .newline = crlf ? "\r\n" : "\n",
                               .position_count = blob->length / 8 + 256};
    file->positions = memory_zeroed(file->position_count * sizeof *file->positions);

    struct scanner scanner = {.file = file, .warnings = warnings, .error = error};
    if (scan_file(&scanner))
        return true;
    step_file_close(file);
    return false;
}

struct step_file step_file_copy(const struct step_file *file)
{
    struct step_file copy = *file;
    copy.blob = blob_retain(file->blob);
    copy.extents.capacity = file->extents.count;
    copy.extents.items =
        memory_copy(file->extents.items, file->extents.count * sizeof *file->extents.items);
    copy.positions = memory_copy(file->positions, file->position_count * sizeof *file->positions);
    copy.far_positions = multimap_copy(&file->far_positions);
    return copy;
}

void step_file_close(struct step_file *file)
{
    blob_release(file->blob);
    memory_free(file->extents.items);
    memory_free(file->positions);
    multimap_free(&file->far_positions);
    *file = (struct step_file){0};
}
