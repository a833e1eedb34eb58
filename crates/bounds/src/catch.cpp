// HiGHS lets C++ exceptions out of its C interface, and one that reached Rust would end the program.
#include <new>

// Returns 0 once `run` returns, 1 if it ran out of memory, and 2 for any other exception.
extern "C" int domino_run_catching(int (*run)(void *), void *highs) {
    try {
        run(highs);
        return 0;
    } catch (const std::bad_alloc &) {
        return 1;
    } catch (...) {
        return 2;
    }
}
