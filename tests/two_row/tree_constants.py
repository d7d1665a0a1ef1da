"""The numbers in a closed form, which the tests of both kinds of proof change one by one."""

from sage_nps.two_row.formulas.trees import subexpressions


def constants(tree):
    found = [part for part in subexpressions(tree) if part.kind == "number"]
    for part in subexpressions(tree):
        if part.kind == "call":
            found += constants(part.label.body)
    return list(dict.fromkeys(found))
