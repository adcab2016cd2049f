/* Runs the destructors of C++'s thread_local objects, of which HiGHS has one, while those objects still exist.
 *
 * MinGW's runtime frees their storage first, so the end of each thread that has solved can corrupt the heap.
 * Windows calls the callbacks of fibre-local storage before any of that. The linker's --wrap sends registrations here. */
#include <stdlib.h>
#include <windows.h>

struct destructor {
    void (*run)(void *);
    void *object;
    struct destructor *next;
};

static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
static DWORD slot = FLS_OUT_OF_INDEXES;

static void WINAPI run_all(void *list) {
    for (struct destructor *first = list, *next; first; first = next) {
        next = first->next;
        first->run(first->object);
        free(first);
    }
}

static BOOL WINAPI take_slot(INIT_ONCE *self, void *parameter, void **context) {
    slot = FlsAlloc(run_all);
    return slot != FLS_OUT_OF_INDEXES;
}

int __wrap___cxa_thread_atexit(void (*run)(void *), void *object, void *module) {
    struct destructor *added = InitOnceExecuteOnce(&once, take_slot, NULL, NULL) ? malloc(sizeof *added) : NULL;
    if (!added) {
        return -1;
    }
    *added = (struct destructor){run, object, FlsGetValue(slot)};
    return FlsSetValue(slot, added) ? 0 : -1;
}
