"""Fails if modules of dvipdf import each other in a circle at run time, also from inside functions."""

import sys
from graphlib import CycleError, TopologicalSorter

import grimp


def main() -> str | None:
    graph = grimp.build_graph("dvipdf", exclude_type_checking_imports=True, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in sorted(graph.modules)}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return "a circle of imports: " + " -> ".join(reversed(error.args[1]))
    return None


if __name__ == "__main__":
    sys.exit(main())
