# Lets a loop without the GIL answer signals and report its progress.

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t


cdef struct Watch:
    int64_t steps
    void* poll  # borrowed: None, or a callable that takes the fraction done and may raise
    double done


cdef inline Watch watching(object poll) noexcept:
    return Watch(0, <void*> poll, 0)


cdef inline int report(Watch* watch) except -1 with gil:
    watch.steps = 0
    PyErr_CheckSignals()
    if <object> watch.poll is not None:
        (<object> watch.poll)(watch.done)
    return 0


cdef inline int tick(Watch* watch, int64_t steps) except -1 nogil:
    # A step is a few nanoseconds, so the GIL is taken some tens of times a second.
    watch.steps += steps
    if watch.steps > 1 << 23:
        report(watch)
    return 0
