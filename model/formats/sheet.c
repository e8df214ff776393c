#include "model/formats/sheet.h"

#include "model/base/arena.h"

bool sheet_count_cells(struct sheet *sheet, size_t count, struct error *error)
{
    sheet->cell_count += count;
    return sheet->cell_count <= SHEET_MAX_CELLS ||
           FAIL(error, ERROR_TOO_LARGE, "The limit for a sheet is %d cells. Send it in parts.",
                SHEET_MAX_CELLS);
}

void sheet_add_row(struct sheet *sheet, struct sheet_row *row)
{
    struct sheet_row copy = *row;
    row->count = 0;
    while (copy.count && !*copy.items[copy.count - 1].text)
        copy.count--;
    if (!copy.count)
        return;
    size_t size = copy.count * sizeof *copy.items;
    copy.items = memcpy(scratch(size), row->items, size);
    copy.capacity = copy.count;
    SCRATCH_PUSH(sheet, copy);
}

struct cell sheet_cell(const struct sheet_row *row, size_t position)
{
    return position && position <= row->count ? row->items[position - 1]
                                              : (struct cell){.text = ""};
}
