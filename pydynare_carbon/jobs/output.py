"""How every job ends: tables and a report, put in a folder if one is wanted."""

import contextlib
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from .. import checks
from ..batch.folder import Folder, claim, default_folder
from ..batch.results import Results
from ..dynare.engine import pool
from ..errors import Error
from ..report.document import Report


@dataclass(frozen=True)
class Output:
    """Where results go: to `folder`, or else to one of their own if `always`, or nowhere."""

    folder: str | os.PathLike[str] | None = None
    overwrite: bool = False
    figures: bool = True
    always: bool = False

    @contextlib.contextmanager
    def claim(self, name: str, manifest: dict[str, Any]) -> Iterator[Folder | None]:
        """Lock the folder, before any solving, so that a refusal costs nothing."""
        if self.folder is None and not self.always:
            yield None
            return
        own = default_folder(f"{manifest['command']}-{name}", manifest)
        path = own if self.folder is None else checks.path("out", self.folder)
        with claim(path, manifest, self.overwrite) as folder:
            yield folder

    def finish(
        self,
        folder: Folder | None,
        manifest: dict[str, Any],
        tables: Mapping[str, pd.DataFrame],
        report: Report,
        files: Mapping[str, bytes] | None = None,
    ) -> "Outcome":
        """Store everything."""
        if folder is not None:
            folder.commit(tables, report.files(manifest, self.figures) | dict(files or {}))
        return Outcome(Results(tables, manifest, folder.path if folder else None), report)


@dataclass(frozen=True)
class Outcome:
    """The numbers, and the account of them."""

    results: Results
    report: Report
    #: What stopped a run whose earlier steps are the results.
    error: Error | None = None


def versions() -> dict[str, str]:
    """The versions of Dynare and Octave here."""
    with pool.shared().lease() as engine:
        return engine.versions
