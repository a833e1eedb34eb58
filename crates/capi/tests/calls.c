/* Calls all of libdomino. With a point file and a number, also checks that DPseparator reaches that violation. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "domino.h"

#define CHECK(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))

static int prism[] = {0, 1, 1, 2, 0, 2, 3, 4, 4, 5, 3, 5, 0, 3, 1, 4, 2, 5};
static double fractional[] = {0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1, 1, 1};
static double tour[] = {1, 1, 0, 1, 1, 0, 1, 0, 1};
static double loops[] = {1, 1, 1, 1, 1, 1, 0, 0, 0};

/* Marks a set's nodes, and frees it. */
static void take(int nodes, char *part, int *set, int size, char mark) {
    CHECK(size > 0 && size < nodes);
    for (int i = 0; i < size; i++) {
        CHECK(set[i] >= 0 && set[i] < nodes && part[set[i]] == 0);
        part[set[i]] = mark;
    }
    free(set);
}

/* The largest violation that DPseparator finds, computed here from the sets; 0 without cuts. */
static double largest_violation(int nodes, int edges, int *ends, double *x) {
    int count, *dominoes, **a_sizes, **b_sizes, *handle_sizes, ***a, ***b, **handles;
    CHECK(DPseparator(nodes, edges, ends, x, &count, &dominoes, &a_sizes, &b_sizes, &handle_sizes, &a, &b, &handles, NULL) == 0);
    CHECK(count > 0 || !(dominoes || a_sizes || b_sizes || handle_sizes || a || b || handles));
    char *part = malloc(nodes + 1), *in_f = malloc(edges + 1);
    double largest = 0;
    for (int i = 0; i < count; i++) {
        CHECK(dominoes[i] % 2 == 1);
        double violation = 3 * dominoes[i] + 1;
        take(nodes, memset(part, 0, nodes), handles[i], handle_sizes[i], 1);
        for (int e = 0; e < edges; e++) in_f[e] = part[ends[2 * e]] != part[ends[2 * e + 1]];
        for (int j = 0; j < dominoes[i]; j++) {
            CHECK(a_sizes[i][j] + b_sizes[i][j] < nodes);
            take(nodes, memset(part, 0, nodes), a[i][j], a_sizes[i][j], 1);
            take(nodes, part, b[i][j], b_sizes[i][j], 2);
            for (int e = 0; e < edges; e++) {
                int u = part[ends[2 * e]], v = part[ends[2 * e + 1]];
                violation -= (u != v) * x[e];
                in_f[e] ^= u * v == 2;
            }
        }
        for (int e = 0; e < edges; e++) violation -= in_f[e] * x[e];
        CHECK(violation > 0);
        largest = fmax(largest, violation);
        free(a[i]), free(b[i]), free(a_sizes[i]), free(b_sizes[i]);
    }
    free(dominoes), free(a_sizes), free(b_sizes), free(handle_sizes), free(a), free(b), free(handles), free(part), free(in_f);
    return largest;
}

static void concorde_calls(void) {
    CHECK(largest_violation(6, 9, prism, fractional) == 1);
    CHECK(largest_violation(6, 9, prism, tour) == 0);
    CHECK(largest_violation(6, 9, prism, loops) == 0);
    CHECK(largest_violation(0, 0, NULL, NULL) == 0);
    int count = 7;
    CHECK(DPseparator(6, 9, prism, tour, &count, NULL, NULL, NULL, NULL, NULL, NULL, NULL, "boss") == 1 && count == 0);

    /* A loop, a repeat and a loose edge, then K(3,3) at the indices 2 and 4 to 11, then another loose edge. */
    int ends[] = {1, 1, 6, 0, 0, 3, 3, 0, 0, 4, 0, 5, 1, 3, 1, 4, 1, 5, 2, 3, 2, 4, 2, 5, 6, 7};
    CHECK(DPfindBadEdge(8, 13, ends, NULL) == 11 && DPfindBadEdge(8, 11, ends, NULL) == 11);
    CHECK(DPfindBadEdge(6, 9, prism, fractional) == 9 && DPfindBadEdgeK(6, 9, prism, 5) == 9);
    int bad = DPfindBadEdgeK(8, 13, ends, 5);
    CHECK(bad == 2 || (bad >= 4 && bad <= 11));
    CHECK(DPfindBadEdge(5, 9, prism, NULL) == -1 && DPfindBadEdgeK(6, 9, NULL, 5) == -1 && DPfindBadEdgeK(6, -1, prism, 5) == -1);
}

static void plain_calls(void) {
    domino_options options = domino_default_options();
    options.threads = 2, options.seed = 9, options.time_limit = 600;
    domino_cuts found, again;
    CHECK(domino_separate(6, 9, prism, fractional, &options, &found) == 0 && found.exact && found.count == 1);
    CHECK(found.cuts[0].kind == DOMINO_BLOSSOM && found.cuts[0].violation == 1 && found.cuts[0].domino_count == 3);
    found.cuts[0].handle.size--;
    CHECK(domino_tighten(6, 9, prism, fractional, 1, found.cuts, NULL, &again) == 0 && again.count == 1 && again.cuts[0].violation == 1);
    domino_free_cuts(&again);
    found.cuts[0].handle.nodes[0] = 99;
    CHECK(domino_tighten(6, 9, prism, fractional, 1, found.cuts, NULL, &again) == 1 && strstr(domino_last_error(), "node 99"));
    domino_free_cuts(&again), domino_free_cuts(&found), domino_free_cuts(&found), domino_free_cuts(NULL);

    double broken[9] = {NAN};
    CHECK(domino_separate(6, 9, prism, broken, NULL, &found) == 1 && found.count == 0 && strstr(domino_last_error(), "NaN"));
    CHECK(domino_separate(6, 9, prism, NULL, NULL, &found) == 1 && domino_separate(6, 9, prism, tour, NULL, NULL) == 1);
    options.threads = -1;
    CHECK(domino_separate(6, 9, prism, tour, &options, &found) == 1);
    CHECK(domino_separate(6, 9, prism, loops, NULL, &found) == 0 && found.cuts[0].kind == DOMINO_SUBTOUR && !*domino_last_error());
    domino_free_cuts(&found);
}

static void point_file(const char *path, double wanted) {
    FILE *file = fopen(path, "r");
    int nodes, edges;
    CHECK(file && fscanf(file, "%d %d", &nodes, &edges) == 2);
    int *ends = malloc(2 * edges * sizeof *ends);
    double *x = malloc(edges * sizeof *x);
    for (int e = 0; e < edges; e++) CHECK(fscanf(file, "%d %d %lf", &ends[2 * e], &ends[2 * e + 1], &x[e]) == 3);
    CHECK(largest_violation(nodes, edges, ends, x) >= wanted);
    free(ends), free(x), fclose(file);
}

int main(int argc, char **argv) {
    concorde_calls();
    plain_calls();
    if (argc == 3) point_file(argv[1], atof(argv[2]));
    puts("libdomino: all C calls behave");
    return 0;
}
