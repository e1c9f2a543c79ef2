"""The start and the end of the dvipdf command's process, which together are most of a short job."""

import gc
import os
import sys


def run() -> int:
    """Run the command. This returns only if Python must shut down in its usual way."""
    gc.disable()  # importing makes many objects and no garbage
    import dvipdf.job.preload  # noqa: F401
    from dvipdf.cli.main import main

    gc.freeze()
    gc.enable()
    status = main()
    # Python would now free every object. Unless something asked to be run at exit, that is wasted work.
    if not sys.modules.keys() & {"atexit", "threading"} and not sys.flags.inspect:
        try:
            for stream in filter(None, (sys.stdout, sys.stderr)):
                stream.flush()
        except (OSError, ValueError):
            return status
        os._exit(status)
    return status
