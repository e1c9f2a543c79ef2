"""The advice for a file that a special names and that is not found."""

from __future__ import annotations

import re


def where_to_put(name: str, variable: str = "TEXPICTS") -> str:
    """Say where the file would be found. `variable` holds the search path for its kind."""
    if re.match(r"[/\\]|[A-Za-z]:[/\\]", name):
        return "put it at that path, or correct the name in the document"
    if "/" not in name:
        return f"put it beside the DVI file, or add its folder to {variable}"
    advice = "put it at that path from the DVI file's folder"
    # As in kpathsea, a name that starts with ./ or ../ is not sought along the search path.
    return advice if name.startswith(("./", "../")) else f"{advice}, or from a folder in {variable}"
