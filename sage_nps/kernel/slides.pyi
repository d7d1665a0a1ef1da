from array import array

from sage_nps.kernel.rows import Poll

def sort(
    shape: tuple[int, ...],
    ranks: array,
    order: array,
    record: bool = ...,
    poll: Poll = ...,
) -> tuple[array, array | None, int]: ...
