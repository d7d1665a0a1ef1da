"""The README's examples: "demo" runs the first, "extract FILE" writes all as doctests."""

import re
import sys
from pathlib import Path

README = Path(__file__).resolve().parents[1] / "README.md"


def examples() -> list[str]:
    blocks = re.findall(r"^```\w*\n(.*?)^```", README.read_text(), re.S | re.M)
    return [block for block in blocks if block.startswith("sage: ")]


def demo() -> None:
    import sage.all
    from sage.repl.preparse import preparse

    names = dict(vars(sage.all))
    for line in examples()[0].splitlines():
        if line.startswith("sage: "):
            print(line, flush=True)
            exec(compile(preparse(line.removeprefix("sage: ")), "README.md", "single"), names)


def extract(file: str) -> None:
    Path(file).write_text('r"""\n' + "\n".join(examples()) + '"""\n')


if __name__ == "__main__":
    {"demo": demo, "extract": extract}[sys.argv[1]](*sys.argv[2:])
