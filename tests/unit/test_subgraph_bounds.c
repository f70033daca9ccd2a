/* The bounds that prune a search never exceed the count over all orders, and a list of unsettled
 * graphs lacks no hard graph. */
#include "support.h"

#include "graph/canon.h"
#include "graph/matching.h"
#include "search/exhaustive/unsettled.h"

#include <stdlib.h>

static rh_bitgraph relabelled(rh_random *random, const rh_bitgraph *graph) {
    int order[RH_BITGRAPH_MAX];
    rh_bitgraph result;
    rh_random_order(random, order, graph->n);
    rh_bitgraph_select(&result, graph, order, graph->n);
    return result;
}

static rh_subgraph_form form_of_first(const rh_bitgraph *graph, int k) {
    rh_small_graph small;
    rh_subgraph_form form;
    rh_small_graph_init(&small, graph);
    rh_subgraph_form_init(&form, &small, (unsigned)rh_set_below(k));
    return form;
}

/* The form of the first k vertices is their graph, by nauty, and is the same in any labelling. */
static void check_form(rh_random *random, const rh_bitgraph *graph, int k) {
    static const int vertices[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    rh_bitgraph part, rebuilt, wanted, got;
    uint64_t edges = form_of_first(graph, k).edges;
    rh_bitgraph_select(&part, graph, vertices, k);
    rh_subgraph_form_graph(edges, k, &rebuilt);
    rh_canonical_form(&wanted, &part, NULL, NULL);
    rh_canonical_form(&got, &rebuilt, NULL, NULL);
    assert_memory_equal(got.adj, wanted.adj, k * sizeof *got.adj);
    for (int round = 0; round < 3; round++) {
        rh_bitgraph other = relabelled(random, &part);
        assert_int_equal(form_of_first(&other, k).edges, edges);
    }
}

static rh_status check_whole_form(const rh_bitgraph *graph, void *random) {
    check_form(random, graph, graph->n);
    return RH_OK;
}

/* Colours tell nothing apart in regular graphs, and little in the sparsest. */
static void test_forms_are_canonical(void **unused) {
    (void)unused;
    rh_random random = rh_random_stream(1, "forms", 0);
    static const char *const classes[] = {"-D2", "-d3D3", "-d4D4", "-d5D5", "-d7", "0:7"};
    for (size_t k = 0; k < RH_COUNT(classes); k++) {
        rh_graph_class graphs;
        assert_ok(rh_graph_class_init(&graphs, RH_FORM_MAX, false, classes[k]));
        assert_ok(rh_geng(&graphs, &(rh_geng_hooks){NULL, check_whole_form, &random}));
    }
    for (int round = 0; round < test_rounds(3000); round++) {
        int k = 1 + round % RH_FORM_MAX;
        rh_bitgraph graph = test_random_graph(&random, k + round % 3);
        check_form(&random, &graph, k);
    }
}

static void test_augmenting_vertices_are_those_that_a_pendant_edge_helps(void **unused) {
    (void)unused;
    rh_random random = rh_random_stream(1, "augmenting", 0);
    for (int round = 0; round < test_rounds(3000); round++) {
        rh_bitgraph graph = test_random_graph(&random, 1 + round % 14);
        rh_set augmenting = rh_augmenting_vertices(&graph);
        int opt = rh_matching_number(&graph), last = graph.n++;
        graph.adj[last] = 0;
        for (int v = 0; v < last; v++) {
            rh_bitgraph_toggle(&graph, v, last);
            assert_int_equal(rh_matching_number(&graph) - opt, augmenting >> v & 1);
            rh_bitgraph_toggle(&graph, v, last);
        }
    }
}

typedef struct tabled {
    rh_options *options;
    rh_graph_class graphs;
    rh_thresholds thresholds;
    rh_subgraph_table *table;
} tabled;

/* The table on k vertices for the graphs on n, connected or not. */
static void tabled_init(tabled *t, int n, const char *flags, int k, const char *ceiling) {
    mpq_t value;
    mpq_init(value);
    assert_ok(rh_number_parse(value, ceiling));
    rh_thresholds_init(&t->thresholds, value);
    mpq_clear(value);
    t->options = test_options("threads", "2", NULL);
    assert_ok(rh_graph_class_init(&t->graphs, n, false, flags));
    assert_ok(rh_subgraph_bounds_new(t->options, &t->graphs, &t->thresholds, k, &t->table));
}

static void tabled_clear(tabled *t) {
    rh_subgraph_table_free(t->table);
    rh_options_free(t->options);
}

/* Under a ceiling of 1 the table holds every graph. */
static void test_a_table_counts_the_orders_with_one_vertex_last(void **unused) {
    (void)unused;
    rh_random random = rh_random_stream(1, "last", 0);
    for (int k = 2; k <= 7; k++) {
        tabled t;
        tabled_init(&t, k + 1, NULL, k, "1");
        for (int round = 0; round < test_rounds(60); round++) {
            rh_bitgraph graph = test_random_graph(&random, k + 1);
            rh_small_graph small;
            rh_subgraph first;
            rh_small_graph_init(&small, &graph);
            require(rh_subgraph_table_find(t.table, &small, (unsigned)rh_set_below(k), &first));
            assert_int_equal(rh_subgraph_then_one(&first, k), test_plain_total(&graph, k));
        }
        tabled_clear(&t);
    }
}

/* The bound on the orders that end in the graph's last vertex, from the leftovers of the rest. */
static uint32_t bound_by_leftovers(const tabled *t, const rh_bitgraph *graph) {
    int k = graph->n - 1;
    unsigned rest = (unsigned)rh_set_below(k);
    uint16_t bits[RH_SMALL_MAX] = {0};
    for (int v = 0; v < k; v++)
        bits[v] = (uint16_t)rh_bit(v);
    rh_small_graph small;
    rh_small_graph_init(&small, graph);
    uint32_t missed[RH_FORM_SETS] = {0}, total = (uint32_t)t->thresholds.orders[k];
    for (int v = 0; v < k; v++) {
        rh_subgraph first;
        require(rh_subgraph_table_find(t->table, &small, rest ^ bits[v], &first));
        total += rh_subgraph_then_one(&first, v);
        rh_subgraph_add_leftovers(&first, v, bits, missed);
    }
    rh_sum_over_subsets(missed, k);
    return total - missed[rest & ~graph->adj[k]];
}

static void test_two_vertices_last_prove_nothing_false(void **unused) {
    (void)unused;
    rh_random random = rh_random_stream(1, "two last", 0);
    for (int n = 4; n <= 7; n++) {
        tabled t;
        tabled_init(&t, n, NULL, n - 2, "1");
        int rounds = test_rounds(200), reached = 0, reached_last = 0;
        for (int round = 0; round < rounds; round++) {
            rh_bitgraph graph = test_random_graph(&random, n);
            uint32_t exact = test_plain_total(&graph, n), last = test_plain_total(&graph, n - 1);
            assert_int_equal(rh_subgraph_bounds_prove(t.table, &graph, exact), RH_PROOF_NONE);
            reached +=
                exact > 0 && rh_subgraph_bounds_prove(t.table, &graph, exact - 1) != RH_PROOF_NONE;
            uint32_t bound = bound_by_leftovers(&t, &graph);
            assert_in_range(bound, 0, last);
            reached_last += bound == last;
        }
        assert_in_range(reached, rounds / 4, rounds);
        assert_in_range(reached_last, rounds / 4, rounds);
        tabled_clear(&t);
    }
}

typedef struct comparison {
    const tabled *tabled;
    const rh_unsettled *list;
    rh_states *states;
    size_t graphs, hard;
} comparison;

/* geng's ancestors of a graph are its first vertices. */
static rh_status compare(const rh_bitgraph *graph, void *context) {
    comparison *c = context;
    rh_u128 total;
    assert_ok(rh_states_count(c->states, graph, &total));
    c->graphs++;
    if (total > c->tabled->thresholds.total[graph->n][rh_matching_number(graph)])
        return RH_OK;
    c->hard++;
    for (rh_bitgraph ancestor = *graph; ancestor.n > 0; ancestor.n--) {
        for (int v = 0; v < ancestor.n; v++)
            ancestor.adj[v] &= rh_set_below(ancestor.n);
        assert_true(rh_unsettled_reached_from(c->list, &ancestor));
    }
    return RH_OK;
}

/* Some ceilings are a graph's own ratio. The sparse classes on 11 and 12 vertices have subgraphs
 * with too many queues to count. */
static void test_an_unsettled_list_has_every_hard_graph(void **unused) {
    (void)unused;
    static const struct {
        int n;
        const char *flags, *ceiling;
    } cases[] = {{4, NULL, "19/24"},   {5, NULL, "0.9"},        {6, NULL, "34/45"},
                 {6, NULL, "0.87"},    {7, NULL, "247/315"},    {7, NULL, "0.86"},
                 {8, NULL, "0.78"},    {8, NULL, "0.83"},       {9, "-t", "0.83"},
                 {10, "-bD3", "0.81"}, {11, "-D2 0:6", "0.88"}, {12, "-D2 0:7", "0.88"}};
    /* Under the sanitizers, the larger ones would take half a minute. */
    int most = getenv("RH_SANITIZED") ? 7 : RH_SMALL_MAX;
    for (size_t k = 0; k < RH_COUNT(cases) && cases[k].n <= most; k++) {
        tabled t;
        tabled_init(&t, cases[k].n, cases[k].flags, cases[k].n - 2, cases[k].ceiling);
        rh_unsettled *list = rh_unsettled_new(t.options, cases[k].n);
        comparison c = {&t, list, rh_states_new(t.options), 0, 0};
        require(list && c.states);
        assert_ok(rh_unsettled_fill(list, t.options, t.table, &t.thresholds));
        assert_ok(rh_unsettled_finish(list));
        assert_ok(rh_geng(&t.graphs, &(rh_geng_hooks){NULL, compare, &c}));
        assert_true(c.hard >= 2); /* the graph without edges is always one */
        if (!cases[k].flags)
            assert_in_range(rh_unsettled_count(list), c.hard, (c.hard + c.graphs) / 2);
        rh_states_free(c.states);
        rh_unsettled_free(list);
        tabled_clear(&t);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_forms_are_canonical),
        cmocka_unit_test(test_augmenting_vertices_are_those_that_a_pendant_edge_helps),
        cmocka_unit_test(test_a_table_counts_the_orders_with_one_vertex_last),
        cmocka_unit_test(test_two_vertices_last_prove_nothing_false),
        cmocka_unit_test(test_an_unsettled_list_has_every_hard_graph)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
