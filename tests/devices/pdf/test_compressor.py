"""Streams come back whole and in order, with a second process, without one, and when it dies."""

import errno
import os
import random
import signal
import sys
import zlib

import pytest

from dvipdf.devices.pdf.compressor import Compressor

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux gets a second process")

_CHOOSE = random.Random(1)
TEXTS = [b"", *(b"%d " % number * _CHOOSE.randrange(9000) for number in range(120))]
# These fill both pipes at once.
NOISE = [_CHOOSE.randbytes(700_000) for _ in range(30)]


@pytest.fixture
def children(monkeypatch):
    """The processes that are forked, on a machine that seems to have two processors."""
    forked, fork = [], os.fork

    def noting_fork():
        forked.append(fork())
        return forked[-1]

    monkeypatch.setattr(os, "fork", noting_fork)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1})
    return forked


def compressed(streams, may_fork, after_each=lambda count: None):
    compressor, results = Compressor(6, may_fork), []
    for count, data in enumerate(streams):
        compressor.add(data)
        while compressor.is_full():
            results.append(compressor.take())
        after_each(count)
    results += [compressor.take() for _ in streams[len(results) :]]
    compressor.close()
    return results


@pytest.mark.parametrize("streams", [TEXTS, NOISE], ids=["text", "noise"])
def test_a_second_process_gives_the_same_bytes_and_leaves_nothing_behind(children, streams):
    files = os.listdir("/proc/self/fd")
    results = compressed(streams, may_fork=True)
    assert [zlib.decompress(result) for result in results] == streams
    assert results == compressed(streams, may_fork=False)
    (child,) = children
    assert not os.path.exists(f"/proc/{child}")
    assert len(os.listdir("/proc/self/fd")) <= len(files)


@pytest.mark.parametrize("fatal", ["SIGKILL", "SIGINT"])
@pytest.mark.parametrize("when", [30, 47, 119])
def test_no_stream_is_lost_when_the_process_dies(children, when, fatal):
    def kill(count):
        if count == when:
            os.kill(children[0], getattr(signal, fatal))

    assert [zlib.decompress(result) for result in compressed(TEXTS, True, kill)] == TEXTS


def test_no_stream_is_lost_when_no_process_can_be_started(children, monkeypatch):
    def refuse():
        raise OSError(errno.EAGAIN, "too many processes")

    monkeypatch.setattr(os, "fork", refuse)
    assert [zlib.decompress(result) for result in compressed(TEXTS, True)] == TEXTS


def test_a_short_document_gets_no_process(children):
    compressed([b"text " * 1000] * 40, may_fork=True)
    assert children == []
