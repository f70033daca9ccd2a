/* Ways to build and to change a weighted point whose light vertices weigh exactly 0. */
#include "search/graphs/weighted_point.h"

#include "search/local/exact_weights.h"

#include <math.h>

rh_set rh_weighted_point_heavy(const rh_weighted_point *p) {
    rh_set heavy = 0;
    for (int v = 0; v < p->graph.n; v++)
        heavy |= p->weights[v] > 0 ? rh_bit(v) : 0;
    return heavy;
}

void rh_weighted_point_renumber(rh_weighted_point *p, int v, int number) {
    const rh_weighted_point before = *p;
    int from[RH_BITGRAPH_MAX] = {0};
    for (int k = 0; k < p->graph.n; k++) {
        from[k] = k == number ? v : k + (k >= v && k < number) - (k <= v && k > number);
        p->weights[k] = before.weights[from[k]];
    }
    rh_bitgraph_select(&p->graph, &before.graph, from, p->graph.n);
}

void rh_weighted_point_drop_light(rh_weighted_point *p) {
    for (;;) {
        int lightest = rh_set_first(rh_weighted_point_heavy(p));
        for (int v = 0; v < p->graph.n; v++)
            lightest = p->weights[v] > 0 && p->weights[v] < p->weights[lightest] ? v : lightest;
        if (p->weights[lightest] >= RH_LIGHT_WEIGHT)
            return;
        p->weights[lightest] = 0;
        rh_weighted_point_renumber(p, lightest, 0);
    }
}

void rh_weighted_point_add(rh_weighted_point *p, rh_set neighbours, double weight) {
    p->weights[p->graph.n] = weight;
    rh_bitgraph_add_vertex(&p->graph, neighbours);
}

void rh_weighted_point_half_graph(rh_weighted_point *p, int n) {
    int pairs = n / 2;
    *p = (rh_weighted_point){.graph.n = n - pairs};
    /* The first half of the heavy vertices take the neighbours of the second half. Of those, the
     * ones with more neighbours are matched more often, and so are lighter. */
    int first_half = pairs / 2;
    for (int i = 0; i < pairs; i++) {
        double lighter = i < first_half ? 0 : (double)(pairs - i) / (pairs - first_half);
        rh_weighted_point_add(p, rh_set_below(i == 0 ? n - pairs : pairs - i),
                              pairs == 1 ? 1 : 1 - 0.35 * pow(lighter, 4));
    }
}

void rh_weighted_point_half_graph_with_path(rh_weighted_point *p, int n, int spare) {
    rh_weighted_point_half_graph(p, n);
    for (int k = 0; k < spare; k++) {
        rh_weighted_point_add(p, 0, 0);
        rh_weighted_point_renumber(p, n + k, n / 2 + k);
    }
    for (int v = 1; v < n / 2 + spare; v++)
        rh_bitgraph_toggle(&p->graph, v - 1, v);
}

bool rh_weighted_point_copy_pair(rh_weighted_point *p, int v, int links) {
    rh_set zeros = p->graph.adj[v] & ~rh_weighted_point_heavy(p);
    if (!zeros)
        return false;
    int u = 63 - __builtin_clzll(zeros), n = p->graph.n;
    rh_set of_u = p->graph.adj[u] ^ (links & 1 ? 0 : rh_bit(v));
    rh_set of_v = p->graph.adj[v] ^ (links & 2 ? 0 : rh_bit(u));
    rh_weighted_point_add(p, of_v, p->weights[v]);
    rh_weighted_point_add(p, of_u | rh_bit(n), 0);
    rh_weighted_point_renumber(p, n + 1, u + (links != 1));
    return true;
}

/* Makes v heavy, with about the weight of another, or else gives it weight 0. */
static void change_tier(rh_weighted_point *p, rh_random *random, int v) {
    double like = p->weights[rh_random_member(random, rh_weighted_point_heavy(p))];
    if (p->weights[v] == 0)
        p->weights[v] = like * (1 - pow(rh_random_unit(random), 3));
    else if (p->weights[v] < 1)
        p->weights[v] = 0;
}

void rh_weighted_point_change(rh_weighted_point *p, rh_random *random) {
    int n = p->graph.n, kind = rh_random_below(random, 20), v = rh_random_below(random, n);
    rh_set heavy = rh_weighted_point_heavy(p), zeros = rh_set_below(n) & ~heavy;
    if (kind < 10 && zeros) {
        /* An edge from a vertex of weight 0, mostly to a heavy one. */
        int zero = rh_random_member(random, zeros);
        int other = kind < 8 || v == zero ? rh_random_member(random, heavy) : v;
        rh_bitgraph_toggle(&p->graph, zero, other);
    } else if (kind < 15) {
        rh_graph_move(random, &p->graph);
    } else if (kind < 19) {
        rh_weighted_point_renumber(p, v, rh_random_below(random, n));
    } else {
        change_tier(p, random, v);
    }
}
