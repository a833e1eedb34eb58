/* Separates two triangles of half edges that are joined by three whole edges. */
#include <stdio.h>

#include "domino.h"

int main(void) {
    const int ends[] = {0, 1, 1, 2, 0, 2, 3, 4, 4, 5, 3, 5, 0, 3, 1, 4, 2, 5};
    const double x[] = {0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1, 1, 1};
    domino_options options = domino_default_options();
    options.time_limit = 10;

    domino_cuts found;
    if (domino_separate(6, 9, ends, x, &options, &found) != 0) {
        fprintf(stderr, "%s\n", domino_last_error());
        return 1;
    }
    for (int i = 0; i < found.count; i++) {
        const domino_cut *cut = &found.cuts[i];
        printf("violation %g: a handle of %d nodes and %d dominoes\n", cut->violation, cut->handle.size, cut->domino_count);
    }
    domino_free_cuts(&found);
    return 0;
}
