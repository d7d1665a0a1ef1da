r"""
The proofs of the formulas on two rows

Sage's symbolic ring checks those in ``symbolic``. The package's checker confirms the others:

- ``proof`` -- :class:`~sage_nps.two_row.proofs.proof.Proof`, which collects and prints the steps
- ``premises`` -- the published equations that are cited
- ``general_formula``, ``beta_sums``, ``single_sum`` -- from those to the theorem
- ``other_forms`` -- from the theorem to the other forms of the average
- ``tactics`` -- steps by telescoping and by induction

Both kinds find their recurrences with ``search``, and print with ``layout``.
"""
