"""The package as the README installs it on each Sage, through each way to start Sage."""

import json

import pexpect
from environments import CHECKOUT

EXAMPLE = (
    "import sage_nps; print(Partition([4,4,2]).nps_average_complexity(), sage_nps.kernel.COMPILED)"
)
COLOUR_OR_SPACE = r"(?:\x1b\[[\d;]*m|\s)"
NOTEBOOK = """
import json, sys, nbclient, nbformat
cells = [nbformat.v4.new_code_cell(source) for source in json.loads(sys.argv[1])]
notebook = nbformat.v4.new_notebook(cells=cells)
nbclient.NotebookClient(notebook, kernel_name=sys.argv[2], timeout=600).execute()
print(json.dumps([cell.outputs for cell in notebook.cells]))
"""


def test_command(user):
    assert user.run("sage", "-c", EXAMPLE).stdout == "95/12 True\n"


def test_upstream_keeps_its_packages_and_takes_a_wheel(upstream):
    [added] = upstream.packages() ^ upstream.before
    assert added.replace("-", "_").startswith("sage_nps==")
    upstream.run("pip", "uninstall", "--yes", "sage_nps")
    upstream.run("pip", "wheel", "--quiet", "--wheel-dir", "dist", CHECKOUT)
    upstream.install(*upstream.folder.glob("dist/sage_nps-*.whl"))
    assert upstream.packages() ^ upstream.before == {added}
    test_command(upstream)


def test_script(user):
    (user.folder / "study.sage").write_text(f"{EXAMPLE}\nprint(sage_nps.nps_sort([[2^70, 1/2]]))\n")
    assert user.run("sage", "study.sage").stdout == f"95/12 True\n[[1/2, {2**70}]]\n"


def test_prompt_with_init_file(user):
    init = user.folder / "dot_sage" / "init.sage"
    init.parent.mkdir(exist_ok=True)
    init.write_text("import sage_nps\n")
    variables = {**user.variables, "PAGER": "cat", "PROMPT_TOOLKIT_NO_CPR": "1"}
    # With plain "xterm" the pager starts curses, which fails on the wheels for any object.
    variables["TERM"] = "xterm-256color"
    prompt = pexpect.spawn(
        "sage", cwd=user.folder, env=variables, timeout=120, dimensions=(60, 160)
    )
    try:
        prompt.expect("sage: ?")
        prompt.send("shape = Partition([4, 4, 2]); 6 * 7007\r")
        prompt.expect("42042")
        prompt.expect("sage: ?")
        prompt.send("shape.nps_av\t")
        prompt.expect("erage_complexity")
        prompt.send("()\r")
        prompt.expect("95/12")
        prompt.expect("sage: ?")
        prompt.send("shape.nps_simulate?\r")
        prompt.expect(rf"nps_simulate{COLOUR_OR_SPACE}*\({COLOUR_OR_SPACE}*samples")
        prompt.expect(r"Sort\s+uniformly\s+random")
        prompt.expect(r"File:.*simulation\.py")
    finally:
        prompt.close(force=True)
        init.unlink()


def test_notebook(user):
    cells = {
        EXAMPLE: "95/12 True",
        "trace = Tableau([[4, 2], [3, 1]]).nps_trace(); trace": '"image/png"',
        "trace[3]": '"image/png"',
        "trace.plot(convention='Russian')": '"image/png"',
        "trace[1:3]": '"image/png"',
        "trace.animate(delay=200)": "image/gif",
        "Partition([4, 4, 2]).nps_simulate(100).plot()": '"image/png"',
        "sage_nps.limit_shape.staircase().plot(legend_label='A')": '"image/png"',
        "sage_nps.nps_trace([range(99, 0, -1)])": "slides that move",
        "sage_nps.runtime.workers._QUIET_SECONDS = 0": "",
        "Partition([9]).nps_simulate(9)": "simulating [",
    }
    for expected, outputs in zip(cells.values(), outputs_of(user, cells)):
        assert expected in outputs


def test_pythons_kernel(user):
    cells = ["import sage_nps; trace = sage_nps.nps_trace([[4, 2], [3, 1]]); trace", "trace[1:3]"]
    assert all('"image/png"' in outputs for outputs in outputs_of(user, cells, "python3"))


def test_the_first_lecture(user, request):
    notebook = json.loads((CHECKOUT / "doc" / "first_lecture.ipynb").read_text())
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    assert not any(cell["outputs"] or cell["execution_count"] for cell in cells)
    # Debian's nbclient does not speak the old protocol of Debian's own ipywidgets.
    has_slider = request.node.callspec.params["user"] != "debian"
    cells = [cell for cell in cells if has_slider or "@interact\n" not in cell["source"]]
    kernel = notebook["metadata"]["kernelspec"]["name"]
    outputs = outputs_of(user, ["".join(cell["source"]) for cell in cells], kernel)
    assert sum('"image/png"' in each for each in outputs) == 7
    assert sum("widget-view" in each for each in outputs) == has_slider
    assert sum("(34/15, 4)" in each for each in outputs) == 2 and "0.36317" in outputs[-1]


def outputs_of(user, cells, kernel="sagemath"):
    """Run the cells, and return the output of each. An error or a warning fails."""
    printed = user.run("python", "-c", NOTEBOOK, json.dumps(list(cells)), kernel).stdout
    outputs = [json.dumps(each) for each in json.loads(printed)]
    assert not [each for each in outputs if '"stderr"' in each]
    return outputs
