r"""
The Novelli--Pak--Stoyanovskii bijection

:func:`~sage_nps.nps_sort` defines the algorithm, and :func:`~sage_nps.nps_bijection` the
hook tableau.

- ``maps`` -- the sort, the bijection and its inverse; ``words`` has them for partitions
- ``trace``, ``inverse_trace`` -- a run and its inverse, step by step; ``steps`` has what they share
- ``hook_tableaux`` -- their class, and their enumeration by ``mixed_radix`` numbers
- ``sampling`` -- uniform standard tableaux; ``arrays`` collects samples of any kind
- ``heat_map`` -- a tableau as a picture
- ``sorting`` -- the calls of the kernel that these share
"""
