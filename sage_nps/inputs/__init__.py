r"""
What users pass, turned into plain shapes, ranks and options
"""
