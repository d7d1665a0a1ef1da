from array import array

from sage_nps.kernel.rows import Poll

def shifted_hook_walk(shape: tuple[int, ...], key: array, poll: Poll = ...) -> array: ...
