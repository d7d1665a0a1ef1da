r"""
Loops modulo primes

The conventions of :mod:`sage_nps.kernel` hold, and two more:

- ``primes`` is a tuple of values of ``fourier_primes``, and there is a result for each;
- ``variant`` forces one of ``field.variants()``, for tests. By default the fastest that
  the processor can run is used. The Python versions ignore it.
"""
