#include "model/base/set.h"

#include <string.h>

#include "model/base/memory.h"

/* The position after the last member that is not greater. */
static uint32_t position_after(const struct set *set, uint64_t member)
{
    uint32_t low = 0;
    uint32_t high = set->count;
    if (high && set_at(set, high - 1) <= member)
        return high;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (set_at(set, middle) <= member)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t set_count(const struct set *set, uint64_t member)
{
    return position_after(set, member) - (member ? position_after(set, member - 1) : 0);
}

static size_t block_bytes(size_t capacity)
{
    return sizeof(struct set_block) + capacity * sizeof(uint64_t);
}

static void move_gap(struct set_block *block, uint32_t to)
{
    uint64_t *from = block->members + block->gap_start;
    uint64_t *goal = block->members + to;
    if (block->gap_length && goal < from)
        memmove(goal + block->gap_length, goal, (size_t)(from - goal) * sizeof *goal);
    else if (block->gap_length)
        memmove(from, from + block->gap_length, (size_t)(goal - from) * sizeof *goal);
    block->gap_start = to;
}

/* Gives the number of free places after the last member, which is at least one. */
static uint32_t make_room_at_end(struct set *set)
{
    if (set->count + set->many->gap_length == set->capacity) {
        move_gap(set->many, set->count);
        set->many->gap_length = 0;
        set->capacity = 2 * set->count;
        set->many = memory_resize(set->many, block_bytes(set->capacity));
    }
    return set->capacity - set->count - set->many->gap_length;
}

void set_add(struct set *set, uint64_t member)
{
    if (!set->count) {
        *set = (struct set){.count = 1, .one = member};
        return;
    }
    if (!set->capacity) {
        struct set_block *block = memory_resize(NULL, block_bytes(2));
        *block = (struct set_block){0};
        block->members[0] = set->one;
        *set = (struct set){.count = 1, .capacity = 2, .many = block};
    }
    uint32_t at = position_after(set, member);
    if (at == set->count) {
        make_room_at_end(set);
        set->many->members[set->count++ + set->many->gap_length] = member;
        return;
    }
    if (!set->many->gap_length) {
        uint32_t half = (make_room_at_end(set) + 1) / 2;
        *set->many = (struct set_block){set->count, half};
    }
    move_gap(set->many, at);
    set->many->members[set->many->gap_start++] = member;
    set->many->gap_length--;
    set->count++;
}

void set_remove(struct set *set, uint64_t member)
{
    uint32_t after = position_after(set, member);
    if (!after || set_at(set, after - 1) != member)
        return;
    if (set->count == 1) {
        set_free(set);
        return;
    }
    /* The last one leaves the gap where it is. */
    if (after < set->count || after == set->many->gap_start) {
        move_gap(set->many, after - 1);
        set->many->gap_length++;
    }
    set->count--;
}

struct set set_copy(const struct set *set)
{
    if (!set->capacity)
        return *set;
    uint32_t used = set->count + set->many->gap_length;
    return (struct set){set->count, used, .many = memory_copy(set->many, block_bytes(used))};
}

void set_free(struct set *set)
{
    if (set->capacity)
        memory_free(set->many);
    *set = (struct set){0};
}

/* Open addressing with linear probing. An entry with no members is free. */
struct multimap_entry {
    uint64_t key;
    struct set members;
};

static size_t home_of(const struct multimap *map, uint64_t key)
{
    /* Most keys are ids, which come in runs. Four of a run share their cache lines. */
    uint64_t run = key >> 2;
    run = (run ^ run >> 32) * 0x9E3779B97F4A7C15U;
    return (size_t)(run >> 32 << 2 | (key & 3)) & (map->capacity - 1);
}

static struct multimap_entry *entry_for(const struct multimap *map, uint64_t key)
{
    size_t at = home_of(map, key);
    while (map->entries[at].members.count && map->entries[at].key != key)
        at = (at + 1) & (map->capacity - 1);
    return &map->entries[at];
}

static void grow(struct multimap *map)
{
    struct multimap old = *map;
    map->capacity = old.capacity ? 2 * old.capacity : 16;
    map->entries = memory_zeroed(map->capacity * sizeof *map->entries);
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.entries[i].members.count)
            *entry_for(map, old.entries[i].key) = old.entries[i];
    }
    memory_free(old.entries);
}

/* A new one has no member yet, and must get one. */
static struct multimap_entry *entry_to_fill(struct multimap *map, uint64_t key)
{
    if (4 * map->count >= 3 * map->capacity)
        grow(map);
    struct multimap_entry *entry = entry_for(map, key);
    map->count += !entry->members.count;
    entry->key = key;
    return entry;
}

void multimap_add(struct multimap *map, uint64_t key, uint64_t member)
{
    struct set *members = &entry_to_fill(map, key)->members;
    set_add(members, member);
    map->has_many = map->has_many || members->capacity;
}

void multimap_remove(struct multimap *map, uint64_t key, uint64_t member)
{
    if (!multimap_get(map, key)->count)
        return;
    struct multimap_entry *entry = entry_for(map, key);
    set_remove(&entry->members, member);
    if (entry->members.count)
        return;

    /* Entries that probed past the freed one are placed again. */
    map->count--;
    size_t mask = map->capacity - 1;
    for (size_t at = (size_t)(entry - map->entries + 1) & mask; map->entries[at].members.count;
         at = (at + 1) & mask) {
        struct multimap_entry moved = map->entries[at];
        map->entries[at] = (struct multimap_entry){0};
        *entry_for(map, moved.key) = moved;
    }
}

const struct set *multimap_get(const struct multimap *map, uint64_t key)
{
    static const struct set none;
    return map->capacity ? &entry_for(map, key)->members : &none;
}

size_t multimap_position(const struct multimap *map, uint64_t key)
{
    const struct set *members = multimap_get(map, key);
    return members->count ? set_at(members, 0) : NO_INDEX;
}

size_t multimap_place(struct multimap *map, uint64_t key, size_t next)
{
    struct set *members = &entry_to_fill(map, key)->members;
    if (!members->count)
        *members = (struct set){.count = 1, .one = next};
    return set_at(members, 0);
}

struct multimap multimap_copy(const struct multimap *map)
{
    struct multimap copy = *map;
    copy.entries = memory_copy(map->entries, map->capacity * sizeof *map->entries);
    for (size_t i = 0; map->has_many && i < map->capacity; i++)
        copy.entries[i].members = set_copy(&map->entries[i].members);
    return copy;
}

void multimap_free(struct multimap *map)
{
    if (!map->entries)
        return;
    for (size_t i = 0; map->has_many && i < map->capacity; i++)
        set_free(&map->entries[i].members);
    memory_free(map->entries);
    *map = (struct multimap){0};
}

bool bitset_add(struct bitset *bitset, uint64_t number)
{
    struct set *word = &entry_to_fill(&bitset->words, number / 64)->members;
    uint64_t before = word->one;
    *word = (struct set){.count = 1, .one = before | (uint64_t)1 << number % 64};
    return word->one != before;
}

bool bitset_has(const struct bitset *bitset, uint64_t number)
{
    return multimap_get(&bitset->words, number / 64)->one >> number % 64 & 1;
}

void bitset_free(struct bitset *bitset)
{
    multimap_free(&bitset->words);
}

enum {
    PAGE_IDS = 64
};

size_t places_find(const struct places *places, uint64_t id)
{
    size_t page = multimap_position(&places->pages, id / PAGE_IDS);
    return page == NO_INDEX ? NO_INDEX : (size_t)places->items[page * PAGE_IDS + id % PAGE_IDS] - 1;
}

size_t places_add(struct places *places, uint64_t id, size_t next)
{
    const size_t page_bytes = PAGE_IDS * sizeof *places->items;
    size_t count = places->pages.count;
    size_t page = multimap_place(&places->pages, id / PAGE_IDS, count);
    if (page == count) {
        places->items = memory_grow(places->items, &places->capacity, count, page_bytes);
        memset(places->items + page * PAGE_IDS, 0, page_bytes);
    }
    uint32_t *place = &places->items[page * PAGE_IDS + id % PAGE_IDS];
    if (!*place)
        *place = (uint32_t)next + 1;
    return *place - 1;
}

void places_free(struct places *places)
{
    multimap_free(&places->pages);
    memory_free(places->items);
    *places = (struct places){0};
}
