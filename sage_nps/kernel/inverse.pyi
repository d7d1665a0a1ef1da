from array import array

from sage_nps.kernel.rows import Poll

def unsort(shape: tuple[int, ...], ranks: array, hooks: array, poll: Poll = ...) -> array: ...
