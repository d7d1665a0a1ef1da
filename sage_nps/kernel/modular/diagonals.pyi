from array import array

from sage_nps.kernel.rows import Poll

def diagonal_residues(
    shape: tuple[int, ...],
    primes: tuple[int, ...],
    content: int,
    poll: Poll = ...,
    variant: str | None = ...,
) -> list[array]: ...
