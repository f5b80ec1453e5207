"""The command line: arguments in, one library call, output printed."""

import gc
import io
import sys
import traceback
from collections.abc import Sequence
from typing import NoReturn

import click

from ..dynare.errors import DynareError, ModSyntaxError
from ..errors import Error, InputError
from .commands import commands


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Exit 0 on success, 1 when a solve or a comparison failed, 2 for bad input."""
    # The default threshold spends a tenth of a short command on collections that free nothing.
    gc.set_threshold(100_000)
    given = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        status = commands.main(given, "pydynare-carbon", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        status = error.exit_code
    except (click.Abort, KeyboardInterrupt):
        click.echo("Interrupted.", err=True)
        status = 130
    except Exception as error:
        _tell(error, debug="--debug" in given)
        status = 2 if isinstance(error, InputError | ModSyntaxError) else 1
    sys.stdout.flush()
    gc.freeze()
    sys.exit(status or 0)


def _tell(error: Exception, debug: bool) -> None:
    log = error.log if isinstance(error, DynareError) else ""
    if debug:
        click.echo(log, err=True, nl=False)
        traceback.print_exception(error)
    elif isinstance(error, Error):
        click.echo(f"Error: {error}", err=True)
        if log and type(error) is DynareError:
            click.echo("--debug shows Dynare's log.", err=True)
    else:
        click.echo(f"Error: {type(error).__name__}: {error}\n--debug shows where.", err=True)
