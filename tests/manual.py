"""Running a page of the manual as its reader would, block by block, in one folder.

A block whose first line is a comment with a file's name is saved as that file. `pycon` blocks are
doctests. In a `console` block each `$` line is run, and what follows it must be in its output.
"""

import doctest
import re
import shlex

FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
_BLOCK = re.compile(r"(?ms)^```(\w*)\n(.*?)^```")
_FILE = re.compile(r"(?:\{#|#|//) ([\w./]+\.(?:j2|toml|mod))\b")


def follow(page, cli, write):
    """Gives the number of blocks that were run or saved."""
    names, count = {"__name__": "manual"}, 0
    for language, text in _BLOCK.findall(page.read_text("utf-8")):
        if file := _FILE.match(text):
            write(file[1], text)
        elif language == "python":
            exec(compile(text, str(page), "exec"), names)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            report = []
            doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append, clear_globs=False)
            assert not report, "".join(report)
            names = test.globs
        elif language == "console":
            for part in re.split(r"(?m)^\$ ", text.replace("\\\n", ""))[1:]:
                _run(cli, *part.partition("\n")[::2])
        else:
            continue
        count += 1
    return count


def _run(cli, command, shown):
    program, *arguments = shlex.split(command, comments=True)
    assert program == "pydynare-carbon"
    status, output, errors = cli(*arguments)
    assert status == ("exits 1" in command), errors
    printed = errors + output
    assert doctest.OutputChecker().check_output(f"...{shown.strip()}...", printed, FLAGS), printed
