from sage_nps.kernel.rows import Poll

def convolution_residues(
    shape: tuple[int, ...],
    primes: tuple[int, ...],
    poll: Poll = ...,
    variant: str | None = ...,
) -> list[int]: ...
