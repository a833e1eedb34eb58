/* libdomino: domino-parity cuts for the TSP. Generated from crates/capi/src; do not edit. */

#ifndef DOMINO_H
#define DOMINO_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#define DOMINO_SUBTOUR 0

#define DOMINO_BLOSSOM 1

#define DOMINO_COMB 2

#define DOMINO_PARITY 3

/**
 * Start from `domino_default_options()`.
 */
typedef struct domino_options {
  /**
   * The most cuts to return. Default 500.
   */
  int max_cuts;
  /**
   * 0, the default, uses all cores. The cuts do not depend on it.
   */
  int threads;
  /**
   * Default 0.001.
   */
  double min_violation;
  /**
   * In seconds; the best cuts so far are returned. 0, the default, is no limit.
   */
  double time_limit;
  /**
   * Default 1.
   */
  uint64_t seed;
} domino_options;

/**
 * Nodes, counted from 0.
 */
typedef struct domino_set {
  int size;
  int *nodes;
} domino_set;

typedef struct domino_halves {
  struct domino_set a;
  struct domino_set b;
} domino_halves;

/**
 * With no dominoes, the subtour constraint of the handle. With dominoes, the handle may be empty.
 */
typedef struct domino_cut {
  /**
   * DOMINO_SUBTOUR, DOMINO_BLOSSOM, DOMINO_COMB or DOMINO_PARITY.
   */
  int kind;
  double violation;
  struct domino_set handle;
  int domino_count;
  struct domino_halves *dominoes;
} domino_cut;

/**
 * Cuts, most violated first.
 */
typedef struct domino_cuts {
  int count;
  struct domino_cut *cuts;
  /**
   * 1 if no domino-parity inequality is more violated than the first cut.
   */
  int exact;
} domino_cuts;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Finds up to 500 violated cuts with dominoes, on all cores. Cut i has `(*domino_counts)[i]` dominoes; domino j has
 * the halves `(*a_sets)[i][j]` and `(*b_sets)[i][j]`, of sizes `(*a_sizes)[i][j]` and `(*b_sizes)[i][j]`. The handle
 * `(*handles)[i]` has `(*handle_sizes)[i]` nodes, and is neither empty nor everything. `boss_name` is ignored.
 *
 * Returns 0, with or without cuts, or 1 for bad arguments. Without cuts the pointers are null.
 *
 * # Safety
 * `ends` has two nodes and `x` one value for each edge. The caller frees every array, at every level, with `free`.
 */
int DPseparator(int nodes,
                int edge_count,
                int *ends,
                double *x,
                int *cut_count,
                int **domino_counts,
                int ***a_sizes,
                int ***b_sizes,
                int **handle_sizes,
                int ****a_sets,
                int ****b_sets,
                int ***handles,
                const char *boss_name);

/**
 * The index of the first edge whose addition breaks planarity, `edge_count` if none does, or -1 for bad arguments.
 * The edges come heaviest first, so `x` is not read.
 *
 * # Safety
 * `ends` has two nodes for each edge.
 */
int DPfindBadEdge(int nodes, int edge_count, int *ends, double *x);

/**
 * The index of an edge on a Kuratowski subgraph, `edge_count` if the graph is planar, or -1 for bad arguments.
 * Of the subgraph's last `k` edges it is the one whose ends have the fewest neighbours, so that repeated contraction
 * does not make one node swallow the rest.
 *
 * # Safety
 * `ends` has two nodes for each edge.
 */
int DPfindBadEdgeK(int nodes, int edge_count, int *ends, int k);

struct domino_options domino_default_options(void);

/**
 * Finds violated subtour and domino-parity cuts. Edge i joins `ends[2i]` and `ends[2i + 1]`, and has the value `x[i]`.
 * `options` may be null. Returns 0 and fills `result`, or returns 1 and empties it.
 *
 * # Safety
 * The arrays must be as long as stated. Free the result with `domino_free_cuts`.
 */
int domino_separate(int nodes,
                    int edge_count,
                    const int *ends,
                    const double *x,
                    const struct domino_options *options,
                    struct domino_cuts *result);

/**
 * Adjusts the `given` cuts to the point, and returns those that end up violated. Their kinds and violations are not
 * read. Otherwise as `domino_separate`.
 *
 * # Safety
 * The arrays must be as long as stated. Free the result with `domino_free_cuts`.
 */
int domino_tighten(int nodes,
                   int edge_count,
                   const int *ends,
                   const double *x,
                   int given_count,
                   const struct domino_cut *given,
                   const struct domino_options *options,
                   struct domino_cuts *result);

/**
 * Frees what a result holds, and empties it. Null and empty results are fine.
 *
 * # Safety
 * The result must be as `domino_separate` or `domino_tighten` left it, but for the order and values of its nodes.
 */
void domino_free_cuts(struct domino_cuts *result);

/**
 * Why this thread's last call failed, or an empty string. It stays valid until the thread's next call.
 */
const char *domino_last_error(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* DOMINO_H */
