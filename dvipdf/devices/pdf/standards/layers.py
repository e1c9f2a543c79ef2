"""The rules for optional content (ISO 19005-2, section 6.9)."""

from __future__ import annotations

from dvipdf.devices.pdf.standards.findings import Findings
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.values import entries_of, followed, items_of


def legal_layers(given: Value, findings: Findings) -> Dictionary:
    """The catalogue's OCProperties, in which each configuration has a name and orders all layers or none."""
    properties = entries_of(given)
    groups = properties.get("OCGs")
    configurations = [
        entries_of(item) for item in (properties.get("D"), *items_of(properties.get("Configs")))
    ]
    names: list[Value] = []
    for number, configuration in enumerate(configurations, 1):
        if not configuration.get("Name") or configuration["Name"] in names:
            configuration["Name"] = b"Configuration %d" % number
        names.append(configuration["Name"])
        if not findings.standard.is_pdfa_4 and items_of(configuration.pop("AS", None)):
            findings.mended("layers that switch by themselves", "they print as they are shown")
        order = configuration.get("Order")
        if isinstance(order, list) and isinstance(groups, list):
            ordered = _identities(order)
            configuration["Order"] = [
                *order,
                *[group for group in groups if id(followed(group)) not in ordered],
            ]
    return {**properties, "D": configurations[0], "Configs": list(configurations[1:]) or None}


def _identities(order: list[Value]) -> set[int]:
    found: set[int] = set()
    waiting = list(order)
    while waiting:
        item = followed(waiting.pop())
        if isinstance(item, list) and id(item) not in found:
            waiting += item
        found.add(id(item))
    return found
