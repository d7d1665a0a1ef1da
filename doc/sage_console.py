"""A Sphinx extension that highlights examples with Sage's prompts."""

from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic


class SageConsoleLexer(RegexLexer):
    name = "Sage console"
    tokens = {
        "root": [
            (r"(sage: |\.\.\.\.: ?)(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


def setup(app):
    app.add_lexer("sage-console", SageConsoleLexer)
