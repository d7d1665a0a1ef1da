"""Sphinx settings. The build also draws the figures."""

import inspect
import re
import runpy
import sys
from pathlib import Path

import sage_nps  # isort: skip  (starts Sage)

from sage.misc.sagedoc import skip_TESTS_block
from sphinx.util.nodes import make_refnode

from sage_nps.runtime.interrupts import without_first_input

HERE = Path(__file__).parent
sys.path.append(str(HERE))

project = "sage_nps"
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
extensions += ["sphinx_copybutton", "benchmark_tables", "sage_console"]
default_role = "math"
exclude_patterns = ["_build"]
autodoc_typehints = "none"
autodoc_member_order = "bysource"
add_module_names = False
highlight_language = "sage-console"
copybutton_prompt_text = r"sage: |\.\.\.\.: ?"
copybutton_prompt_is_regexp = True
copybutton_exclude = ".linenos"
html_title = "sage_nps"
html_show_copyright = False
html_theme = "furo"
toc_object_entries_show_parents = "hide"
html_static_path = ["static"]
html_css_files = ["manual.css"]


def draw_figures(app):
    (HERE / "_figures").mkdir(exist_ok=True)
    for file in sorted((HERE / "figures").glob("*.py")):
        for name, draw in runpy.run_path(str(file), run_name=file.stem).items():
            if inspect.isfunction(draw) and draw.__module__ == file.stem and name[0] != "_":
                draw().save(str(HERE / "_figures" / f"{name}.png"))


def link_function_to_method(app, env, node, text):
    """A function is documented once, as the method that it also is."""
    name = node["reftarget"].removeprefix("sage_nps.")
    if name.startswith("nps_") and hasattr(sage_nps, name):
        for owner in ("tableau.Tableau", "partition.Partition"):
            entry = env.get_domain("py").objects.get(f"sage.combinat.{owner}.{name}")
            if entry:
                return make_refnode(app.builder, node["refdoc"], entry.docname, entry.node_id, text)
    return None


def tidy_docstring(app, what, name, obj, options, lines):
    """Drop what is there for the doctests alone, and a module's title, which the page has."""
    text = skip_TESTS_block("\n".join(lines[2:] if what == "module" else lines))
    lines[:] = [*re.sub("<BLANKLINE>|  # indirect doctest", "", text).splitlines(), ""]


def name_the_owner(app, what, name, obj, options, lines):
    """A method's shape or filling is the object that it is called on, and no argument."""
    if what == "method" and name.startswith("sage.combinat."):
        lines[:] = without_first_input(obj, "\n".join(lines)).split("\n")


def setup(app):
    app.connect("autodoc-process-docstring", tidy_docstring)
    app.connect("autodoc-process-docstring", name_the_owner)
    app.connect("builder-inited", draw_figures)
    app.connect("missing-reference", link_function_to_method)
