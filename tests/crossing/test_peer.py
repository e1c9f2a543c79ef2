"""Generated documents come out as they do from the driver that they were compiled for."""

import pytest

import dvipdf
from tests.crossing.looks import difference, link_targets, looks_of, save_evidence
from tests.crossing.peer_pages import SIZE, has_true_link_areas, random_pages
from tests.crossing.routes import ROUTES, typeset_pages
from tests.crossing.seeds import SEEDS, chance_for

PAGES = 100


def faults(route, dvi, peer, sources, **options):
    """A line for each warning, and for each page that is not as in the peer's PDF file."""
    ours = dvi.with_name("ours.pdf")
    found = [str(warning) for warning in dvipdf.convert(dvi, ours, **options).warnings]
    looks = zip(looks_of(ours), looks_of(peer), strict=True)
    targets = zip(link_targets(ours), link_targets(peer), strict=True)
    for number, (source, pair, (our_targets, their_targets)) in enumerate(
        zip(sources, looks, targets, strict=True), 1
    ):
        fault = difference(*pair)
        if fault is None or (fault == "links" and not has_true_link_areas(route, source)):
            fault = "targets" if our_targets != their_targets else None
        if fault:
            found.append(
                f"{fault}: {source}: see {save_evidence(dvi.with_name(f'page-{number}.png'), *pair)}"
            )
    return found


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("route", ROUTES)
def test_pages_look_and_link_as_from_the_routes_own_driver(tmp_path, route, seed):
    sources = random_pages(route, PAGES, chance_for(seed, route))
    dvi = typeset_pages(tmp_path, route, sources, SIZE)
    found = faults(route, dvi, ROUTES[route].driver(dvi), sources)
    assert not found, "\n".join(found)


def test_the_oracle_sees_a_shift_a_tint_a_lost_link_and_a_wrong_target(tmp_path):
    source = r"\href{https://example.org/a}{Link} \textcolor[rgb]{0.5,0.5,0.7}{\rule{40pt}{40pt}}"
    dvi = typeset_pages(tmp_path, "dvipdfmx", [source], SIZE)
    peer = ROUTES["dvipdfmx"].driver(dvi)

    def seen(**options):
        return [line.partition(":")[0] for line in faults("dvipdfmx", dvi, peer, [source], **options)]

    assert seen() == []
    assert seen(offset="1.5bp,0bp") == ["ink"]
    assert seen(colors="gray") == ["colour"]
    assert seen(links=False) == ["links"]
    assert seen(paper_size="262bp,220bp") == ["size"]
    dvi.write_bytes(dvi.read_bytes().replace(b"example.org/a", b"example.org/b"))
    assert seen() == ["targets"]
