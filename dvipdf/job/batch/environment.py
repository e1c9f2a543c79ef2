"""The part of the caller's environment that goes with a batch, wherever its documents are converted.

Only variables that bear on a conversion are sent, since the rest may hold passwords.
"""

from __future__ import annotations

import os
import platform
import re

from dvipdf.records import NamedTuple
from dvipdf.texmf.kinds import KINDS

_PREFIXES = (
    *{name for kind in KINDS.values() for name in kind.variables},
    *("TEXMF", "VARTEXFONTS", "OSFONTDIR", "KPSE_", "MKTEX", "MT_", "DVIPDF_TRACEBACK", "SOURCE_DATE_EPOCH"),
)
# These describe a machine and its user, so another machine keeps its own.
_LOCAL = (
    *("PATH", "HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA", "TMPDIR", "DVIPDF_CACHE"),
    *("XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_DATA_DIRS"),
)


class Environment(NamedTuple):
    """The caller's environment variables that affect a conversion, in a form that can be sent to a worker."""

    machine: str
    variables: dict[str, str]

    @staticmethod
    def of_caller() -> Environment:
        names = [name for name in os.environ if name.startswith(_PREFIXES)]
        # A search path may refer to any other variable.
        for name in names:
            used = re.findall(r"\$\{?(\w+)", os.environ[name])
            names += [other for other in used if other in os.environ and other not in names]
        names += [name for name in _LOCAL if name in os.environ]
        return Environment(platform.node(), {name: os.environ[name] for name in names})

    def for_worker(self) -> dict[str, str]:
        """This process's environment, with the caller's variables in the place of its own."""
        is_local = self.machine == platform.node()

        def is_callers(name: str) -> bool:
            return is_local if name in _LOCAL else name.startswith(_PREFIXES) or name in self.variables

        own = {name: value for name, value in os.environ.items() if not is_callers(name)}
        return own | {name: value for name, value in self.variables.items() if is_callers(name)}
