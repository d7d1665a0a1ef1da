from sage_nps.kernel.rows import Poll

def shifted_residues(
    shape: tuple[int, ...],
    primes: tuple[int, ...],
    poll: Poll = ...,
    variant: str | None = ...,
) -> list[int]: ...
