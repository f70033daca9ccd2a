/* What the unit tests share: cmocka, seeded random instances, and exact assertions. */
#ifndef RH_TESTS_UNIT_SUPPORT_H
#define RH_TESTS_UNIT_SUPPORT_H

#include "base/options.h"
#include "base/random.h"
#include "base/record.h"
#include "engines/problem.h"
#include "graph/instance.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* Fails with the library's message, and in a way that analysers know does not return. */
_Noreturn void test_fail(const char *message, const char *file, int line);
#define require(condition) ((condition) ? (void)0 : test_fail(#condition, __FILE__, __LINE__))
#define assert_ok(call) ((call) == RH_OK ? (void)0 : test_fail(rh_error(), __FILE__, __LINE__))

/* The call fails with this status, and its message contains these words. */
#define assert_fails(call, status, words) test_failure((call), status, words, __FILE__, __LINE__)
void test_failure(rh_status got, rh_status status, const char *words, const char *file, int line);

/* The rational equals the one that the text, such as "19/24", gives. */
void assert_number(const mpq_t value, const char *text);

/* `rounds` times the environment's RH_TEST_EFFORT, which is 1 by default. */
int test_rounds(int rounds);

/* Options from names and values, ended by NULL. */
rh_options *test_options(const char *name, ...);

/* The instance of a text in any format, with node weights unless they are NULL. */
rh_instance *test_instance(const char *text, const char *weights);

/* The graph of a family that has two parameters. */
rh_bitgraph test_family(const char *name, int a, int b);

/* A graph of random density: often disconnected, or with isolated vertices. */
rh_bitgraph test_random_graph(rh_random *random, int n);

/* Such a graph, with small node weights among which ties and zeros are common. */
rh_instance *test_random_instance(rh_random *random, int n);

/* The sum of Ranking's |M| over all orders of the first `shuffled` vertices, with the rest last. */
uint32_t test_plain_total(const rh_bitgraph *graph, int shuffled);

/* Requires that the weighted engine and enumeration agree on how often each vertex is matched at
 * each rank. */
void test_rank_counts_agree(const rh_problem *problem);

/* A sink that appends each record to the JSON array that is its context. */
rh_status test_collect(const rh_record *record, void *context);

#endif
