import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

from dvipdf import convert_many
from dvipdf.job.batch import pool
from dvipdf.job.convert import Converter
from dvipdf.job.settings import settings_from_options
from tests.support.commands import page_count, rules_dvi, wait_until
from tests.support.machine import bare_machine, put
from tests.support.systems import IS_WINDOWS, named_pipe


@pytest.fixture
def work(tmp_path, monkeypatch):
    folder = bare_machine(tmp_path, monkeypatch)
    for pages, name in enumerate("bc", 1):
        put(folder / f"{name}.dvi", rules_dvi(pages))
    return folder


def processes(count):
    return ProcessPoolExecutor(count, get_context("spawn"))


@pytest.mark.parametrize("make_executor", [ThreadPoolExecutor, processes])
def test_any_executor_gives_the_bytes_of_a_single_conversion(work, monkeypatch, make_executor):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1")
    with make_executor(1) as executor:
        outcomes = convert_many(["c", work / "b.dvi"], "out", executor=executor, paper="a5")
    assert [(outcome.status, outcome.pages) for outcome in outcomes] == [("converted", 2), ("converted", 1)]
    Converter(settings_from_options(paper="a5")).convert("b.dvi", "b.pdf")
    assert (work / "out/b.pdf").read_bytes() == (work / "b.pdf").read_bytes()


def test_a_broken_executor_costs_nothing(work):
    with processes(1) as executor:
        executor.submit(os._exit, 1)
        outcomes = convert_many(work, executor=executor, jobs=1)
    assert [outcome.status for outcome in outcomes] == ["converted", "converted"]


def test_a_document_that_hangs_is_given_up(work):
    named_pipe(work / "a.dvi")
    (outcome,) = convert_many("a.dvi", timeout=0.5)
    assert (outcome.status, outcome.error) == ("failed", f"{work}/a.dvi: gave up after 0.5 s")


def test_a_document_that_runs_too_long_is_given_up_and_leaves_no_partial_file(work):
    put(work / "a.dvi", rules_dvi(1, [b"ps: {} loop"]))
    (outcome,) = convert_many("a.dvi", timeout=3)
    assert outcome.error == f"{work / 'a.dvi'}: gave up after 3 s"
    assert sorted(os.listdir(work)) == ["a.dvi", "b.dvi", "c.dvi"]


def test_a_dead_worker_costs_only_its_document_and_leaves_no_partial_file(work, monkeypatch):
    put(work / "a.dvi", rules_dvi(20_000))
    started, start = [], pool.subprocess.Popen

    def start_and_note(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(pool.subprocess, "Popen", start_and_note)
    with ThreadPoolExecutor(1) as aside:
        batch = aside.submit(convert_many, work, "out", jobs=1)
        wait_until(lambda: list(work.glob("out/.*")))
        started[0].kill()
    assert f"its worker died ({'status 1' if IS_WINDOWS else 'signal 9'})" in batch.result()[0].error
    assert sorted(os.listdir(work / "out")) == ["b.pdf", "c.pdf"]
    assert len(started) == 2


def test_two_sources_do_not_share_an_output(work):
    put(work / "b.xdv", rules_dvi(5))
    first, second = convert_many(["b.dvi", "b.xdv"], jobs=1)
    assert (first.status, second.status, page_count(work / "b.pdf")) == ("converted", "failed", 1)
    assert [outcome.status for outcome in convert_many("b.dvi")] == ["skipped"]
