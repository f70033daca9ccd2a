/* Keeps a list of unsettled graphs, and its graphs' ancestors in geng's tree, as a sorted array of
 * canonical forms for each size. */
#include "search/exhaustive/unsettled.h"

#include "base/array.h"
#include "base/budget.h"
#include "graph/canon.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct forms {
    rh_u128 *items;
    size_t count, capacity;
} forms;

struct rh_unsettled {
    const rh_options *options;
    int n;
    pthread_mutex_t lock;
    forms of_size[RH_SMALL_MAX + 1];
};

rh_unsettled *rh_unsettled_new(const rh_options *options, int n) {
    rh_unsettled *list = malloc(sizeof *list);
    if (list)
        *list = (rh_unsettled){options, n, .lock = PTHREAD_MUTEX_INITIALIZER};
    return list;
}

void rh_unsettled_free(rh_unsettled *list) {
    if (!list)
        return;
    for (int k = 0; k <= RH_SMALL_MAX; k++)
        free(list->of_size[k].items);
    pthread_mutex_destroy(&list->lock);
    free(list);
}

static rh_u128 pack(const rh_bitgraph *graph) {
    rh_bitgraph canonical;
    rh_canonical_form(&canonical, graph, NULL, NULL);
    rh_u128 form = 0;
    for (int v = graph->n - 1; v > 0; v--)
        form = form << v | (canonical.adj[v] & rh_set_below(v));
    return form;
}

static int ascending(const void *left, const void *right) {
    rh_u128 a = *(const rh_u128 *)left, b = *(const rh_u128 *)right;
    return (a > b) - (a < b);
}

static void sort_distinct(forms *f) {
    if (f->count == 0)
        return;
    qsort(f->items, f->count, sizeof *f->items, ascending);
    size_t last = 0;
    for (size_t k = 1; k < f->count; k++)
        if (f->items[k] != f->items[last])
            f->items[++last] = f->items[k];
    f->count = last + 1;
}

/* A full array first loses its repeats, and grows only if it is then still half full. */
static rh_status append(const rh_options *options, forms *f, rh_u128 form) {
    if (f->count == f->capacity) {
        sort_distinct(f);
        RH_TRY(rh_afford(options, 0, 4.0 * (double)(f->count * sizeof form),
                         "the list of unsettled graphs", "a lower --below or --top"));
        RH_TRY(RH_RESERVE(f->items, f->capacity, 2 * f->count + 1));
    }
    f->items[f->count++] = form;
    return RH_OK;
}

rh_status rh_unsettled_add(rh_unsettled *list, const rh_bitgraph *graph) {
    rh_u128 form = pack(graph);
    pthread_mutex_lock(&list->lock);
    rh_status status = append(list->options, &list->of_size[graph->n], form);
    pthread_mutex_unlock(&list->lock);
    return status;
}

/* geng's parent of a graph lacks one of the vertices of the largest degree. */
static rh_status add_parents(rh_unsettled *list, const rh_bitgraph *graph) {
    int n = graph->n, most = 0;
    for (int v = 0; v < n; v++)
        most = rh_set_size(graph->adj[v]) > most ? rh_set_size(graph->adj[v]) : most;
    for (int v = 0; v < n; v++) {
        if (rh_set_size(graph->adj[v]) < most)
            continue;
        int others[RH_SMALL_MAX];
        for (int k = 0; k < n - 1; k++)
            others[k] = k + (k >= v);
        rh_bitgraph parent;
        rh_bitgraph_select(&parent, graph, others, n - 1);
        RH_TRY(rh_unsettled_add(list, &parent));
    }
    return rh_options_poll(list->options);
}

rh_status rh_unsettled_finish(rh_unsettled *list) {
    for (int n = list->n; n > 0; n--) {
        forms *f = &list->of_size[n];
        sort_distinct(f);
        for (size_t k = 0; k < f->count && n > 1; k++) {
            rh_bitgraph graph;
            rh_subgraph_form_graph(f->items[k], n, &graph);
            RH_TRY(add_parents(list, &graph));
        }
    }
    return RH_OK;
}

size_t rh_unsettled_count(const rh_unsettled *list) { return list->of_size[list->n].count; }

void rh_unsettled_get(const rh_unsettled *list, size_t index, rh_bitgraph *graph) {
    rh_subgraph_form_graph(list->of_size[list->n].items[index], list->n, graph);
}

bool rh_unsettled_reached_from(const rh_unsettled *list, const rh_bitgraph *graph) {
    const forms *f = &list->of_size[graph->n];
    rh_u128 form = pack(graph);
    return f->count > 0 && bsearch(&form, f->items, f->count, sizeof form, ascending);
}
