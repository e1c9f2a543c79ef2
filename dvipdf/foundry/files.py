"""Writes several files so that a failure leaves every older one as it was."""

from collections.abc import Iterable, Mapping

from dvipdf.job.target import Outputs


def write_files(files: Mapping[str, bytes], inputs: Iterable[str] = ()) -> None:
    """Write all the files or none. Nothing is written if one would replace any of the `inputs`."""
    outputs = Outputs()
    try:
        for path, data in files.items():
            outputs.open(path).write(data)
        outputs.commit(inputs)
    finally:
        outputs.discard()
