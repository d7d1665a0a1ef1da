from array import array

from sage_nps.kernel.rows import Poll

def average_residues(
    shape: tuple[int, ...],
    primes: tuple[int, ...],
    by_pairs: bool,
    poll: Poll = ...,
    variant: str | None = ...,
) -> list[int]: ...
def coefficient_residues(
    shape: tuple[int, ...],
    primes: tuple[int, ...],
    by_pairs: bool,
    poll: Poll = ...,
    variant: str | None = ...,
) -> list[array]: ...
