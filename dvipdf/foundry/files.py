"""Writes several files so that a failure leaves every older one as it was."""

from collections.abc import Mapping

from dvipdf.job.target import Outputs


def write_files(files: Mapping[str, bytes]) -> None:
    outputs = Outputs()
    try:
        for path, data in files.items():
            outputs.open(path).write(data)
        outputs.commit()
    finally:
        outputs.discard()
