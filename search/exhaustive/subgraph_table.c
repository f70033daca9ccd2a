/* A hash table from canonical forms to leftovers. For a sweep of 12 vertices it holds 9 million
 * graphs and is probed at random, so a slot is small, and the leftovers lie in large blocks. */
#include "search/exhaustive/subgraph_table.h"

#include "base/budget.h"
#include "base/random.h"
#include "base/system.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_WORDS = 1 << 23, MOST_BLOCKS = 511 };

typedef struct slot {
    uint64_t key;   /* the form's edges, and above them the number of leftovers; 0 if empty */
    uint32_t total; /* of |M| over all orders */
    uint32_t place; /* of the leftovers and then the queues, in words from the first block on */
} slot;

struct rh_subgraph_table {
    const rh_options *options;
    int n;
    bool ordered;
    pthread_mutex_t lock; /* guards the rest */
    size_t size, capacity, words;
    slot *slots;
    uint32_t *blocks[MOST_BLOCKS];
};

rh_subgraph_table *rh_subgraph_table_new(const rh_options *options, int n, bool ordered) {
    rh_subgraph_table *table = malloc(sizeof *table);
    if (table)
        *table = (rh_subgraph_table){options, n, ordered, .lock = PTHREAD_MUTEX_INITIALIZER};
    return table;
}

void rh_subgraph_table_free(rh_subgraph_table *table) {
    if (!table)
        return;
    for (int k = 0; k < MOST_BLOCKS; k++)
        free(table->blocks[k]);
    free(table->slots);
    pthread_mutex_destroy(&table->lock);
    free(table);
}

int rh_subgraph_table_vertices(const rh_subgraph_table *table) { return table->n; }

static uint64_t edges_in(const slot *s) { return s->key & rh_set_below(RH_FORM_BITS); }

static slot *slot_of(slot *slots, size_t capacity, uint64_t edges) {
    size_t k = rh_mix(edges) & (capacity - 1);
    while (slots[k].key != 0 && edges_in(&slots[k]) != edges)
        k = (k + 1) & (capacity - 1);
    return &slots[k];
}

static bool read_slot(const rh_subgraph_table *table, const slot *s, rh_subgraph *found) {
    if (s->key == 0)
        return false;
    found->total = s->total;
    found->count = (uint32_t)(s->key >> RH_FORM_BITS);
    found->leftovers = table->blocks[s->place / BLOCK_WORDS] + s->place % BLOCK_WORDS;
    found->queues = table->ordered ? found->leftovers + found->count : NULL;
    return true;
}

bool rh_subgraph_table_find(const rh_subgraph_table *table, const rh_small_graph *graph,
                            unsigned within, rh_subgraph *found) {
    rh_subgraph_form_init(&found->form, graph, within);
    return table->size > 0 &&
           read_slot(table, slot_of(table->slots, table->capacity, found->form.edges), found);
}

size_t rh_subgraph_table_slots(const rh_subgraph_table *table) { return table->capacity; }

bool rh_subgraph_table_at(const rh_subgraph_table *table, size_t k, rh_bitgraph *graph,
                          rh_subgraph *found) {
    if (!read_slot(table, &table->slots[k], found))
        return false;
    found->form.edges = edges_in(&table->slots[k]);
    rh_subgraph_form_graph(found->form.edges, table->n, graph);
    return true;
}

static rh_status afford(const rh_subgraph_table *table, size_t slots, size_t words) {
    return rh_afford(table->options, 0, (double)(slots * sizeof(slot) + words * sizeof(uint32_t)),
                     "the table of subgraphs", "--screen or --no-prune");
}

static rh_status grow(rh_subgraph_table *table) {
    size_t capacity = table->capacity ? 2 * table->capacity : 64;
    RH_TRY(afford(table, table->capacity + capacity, table->words));
    slot *slots = calloc(capacity, sizeof *slots);
    if (!slots)
        return rh_no_memory();
    rh_prefer_huge_pages(slots, capacity * sizeof *slots);
    for (size_t k = 0; k < table->capacity; k++)
        if (table->slots[k].key)
            *slot_of(slots, capacity, edges_in(&table->slots[k])) = table->slots[k];
    free(table->slots);
    table->slots = slots;
    table->capacity = capacity;
    return RH_OK;
}

/* Moves on to the next block if the words do not fit in this one. */
static rh_status make_room(rh_subgraph_table *table, size_t words) {
    RH_TRY(afford(table, table->capacity, table->words + words));
    size_t block = (table->words + words - 1) / BLOCK_WORDS;
    if (block < MOST_BLOCKS && table->blocks[block])
        return RH_OK;
    if (block >= MOST_BLOCKS || !(table->blocks[block] = malloc(BLOCK_WORDS * sizeof(uint32_t))))
        return rh_no_memory();
    rh_prefer_huge_pages(table->blocks[block], BLOCK_WORDS * sizeof(uint32_t));
    table->words = block * BLOCK_WORDS;
    return RH_OK;
}

static rh_status insert(rh_subgraph_table *table, const rh_subgraph *graph) {
    size_t count = graph->count, words = table->ordered ? 2 * count : count;
    if (4 * table->size >= 3 * table->capacity)
        RH_TRY(grow(table));
    RH_TRY(make_room(table, words));
    uint32_t *place = table->blocks[table->words / BLOCK_WORDS] + table->words % BLOCK_WORDS;
    memcpy(place, graph->leftovers, count * sizeof *place);
    if (table->ordered)
        memcpy(place + count, graph->queues, count * sizeof *place);
    *slot_of(table->slots, table->capacity, graph->form.edges) = (slot){
        graph->form.edges | (uint64_t)count << RH_FORM_BITS, graph->total, (uint32_t)table->words};
    table->words += words;
    table->size++;
    return RH_OK;
}

rh_status rh_subgraph_table_add(rh_subgraph_table *table, const rh_subgraph *graph) {
    pthread_mutex_lock(&table->lock);
    rh_status status = insert(table, graph);
    pthread_mutex_unlock(&table->lock);
    return status;
}
