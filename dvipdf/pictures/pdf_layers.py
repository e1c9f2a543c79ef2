"""The layers (optional content) of an included PDF file, fixed as a viewer first shows them.

The catalogue records which layers are off, and it is not copied with a page. So hidden content is removed
from the page, and the rest becomes ordinary content (ISO 32000-1, 8.11).
"""

from __future__ import annotations

import pikepdf
from pikepdf import Array, Dictionary, Name, Operator, Stream

from dvipdf.hints import Any, Final

_DEEPEST_EXPRESSION: Final = 32
_PAINTS_PATH: Final = frozenset(["S", "s", "f", "F", "f*", "B", "B*", "b", "b*"])
_PAINTS_OBJECT: Final = frozenset(["Do", "sh", "INLINE IMAGE"])
_SHOWS_TEXT: Final = frozenset(["Tj", "TJ", "'", '"'])
_INVISIBLE: Final = 3  # the text rendering mode


def _listed(value: Any) -> list[Any]:
    items: Any = value if isinstance(value, Array) else [value]
    return [item for item in items if item is not None]


def _dictionaries(value: Any) -> list[Any]:
    return [item for item in _listed(value) if isinstance(item, Dictionary)]


def entry_at(owner: Any, *keys: str) -> Any:
    """The value at the end of a chain of keys, or None."""
    for key in keys:
        owner = owner.get(key) if isinstance(owner, (Dictionary, Stream)) else None
    return owner


def _members(resources: Any, category: str) -> list[Any]:
    named = entry_at(resources, category)
    return [value for _, value in named.items()] if isinstance(named, Dictionary) else []


class Layers:
    """The visibility of a file's layers. `remarks` collects what the user should know about them."""

    def __init__(self, pdf: pikepdf.Pdf) -> None:
        self.remarks: list[str] = []
        self._pdf = pdf
        self._configuration = entry_at(pdf.Root, "/OCProperties", "/D")
        self._shown = self._states("/View")
        self._printed = self._states("/Print")
        self._fixed: set[tuple[int, int]] = set()
        self._verdicts: dict[tuple[int, int], bool] = {}

    def _states(self, event: str) -> dict[tuple[int, int], bool]:
        """Whether each group is on, for viewing or for printing (8.11.4.5)."""
        configuration = self._configuration
        groups = _dictionaries(entry_at(self._pdf.Root, "/OCProperties", "/OCGs"))
        states = {group.objgen: entry_at(configuration, "/BaseState") != Name.OFF for group in groups}
        for key, is_on in (("/ON", True), ("/OFF", False)):
            states.update({group.objgen: is_on for group in _dictionaries(entry_at(configuration, key))})
        for application in _dictionaries(entry_at(configuration, "/AS")):
            if application.get("/Event") not in ("/View", event):
                continue
            for group in _dictionaries(application.get("/OCGs")):
                categories = map(str, _listed(application.get("/Category")))
                advice = [entry_at(group, "/Usage", category, category + "State") for category in categories]
                if any(state is not None for state in advice):
                    states[group.objgen] = Name.OFF not in advice
        intents = _listed(entry_at(configuration, "/Intent")) or [Name.View]
        for group in groups:
            own = _listed(group.get("/Intent")) or [Name.View]
            if Name.All not in intents and not any(intent in intents for intent in own):
                states[group.objgen] = True  # a group of another intent hides nothing
        return states

    def shows(self, control: Any) -> bool:
        """Whether content shows that belongs to `control`: a group, a membership dictionary, or None."""
        if not isinstance(control, Dictionary):
            return True
        self._verdicts = {}
        if control.get("/Type") != Name.OCMD:
            return self._holds(control, 0)
        if isinstance(control.get("/VE"), Array):
            return self._holds(control.VE, 0)
        states = [self._holds(group, 0) for group in _dictionaries(control.get("/OCGs"))]
        verdicts = {"/AllOn": all(states), "/AnyOff": not all(states), "/AllOff": not any(states)}
        return not states or verdicts.get(str(control.get("/P")), any(states))

    def _holds(self, expression: Any, depth: int) -> bool:
        """Evaluate a group or a visibility expression (ISO 32000-1, 8.11.2.2)."""
        if isinstance(expression, Dictionary):
            is_shown = self._shown.get(expression.objgen, True)
            if is_shown != self._printed.get(expression.objgen, True):
                outcome = "screen only; it will print too" if is_shown else "print only; it is left out"
                self.remarks.append(f"the layer {str(expression.get('/Name', ''))!r} is for {outcome}")
            return is_shown
        if not isinstance(expression, Array) or len(expression) < 2 or depth > _DEEPEST_EXPRESSION:
            raise ValueError("a layer's visibility expression is malformed")
        if expression.is_indirect and expression.objgen in self._verdicts:
            return self._verdicts[expression.objgen]
        operator, *operands = _listed(expression)
        states = [self._holds(operand, depth + 1) for operand in operands]
        verdict = (
            not any(states) if operator == Name.Not else any(states) if operator == Name.Or else all(states)
        )
        self._verdicts[expression.objgen] = verdict
        return verdict

    def fix(self, owner: Any) -> None:
        """Change a page or a form, and all that it paints, so that nothing in it depends on a layer."""
        waiting = [(owner, None)] if self._configuration is not None else []
        while waiting:
            current, inherited = waiting.pop()
            if current.objgen in self._fixed:
                continue
            self._fixed.add(current.objgen)
            if isinstance(current, Stream) and "/OC" in current:
                if not self.shows(current.OC):
                    _empty(current)
                    continue
                del current["/OC"]
            if current.get("/Subtype") == Name.Image:
                continue
            resources = current.get("/Resources", inherited)
            if _members(resources, "/Properties"):
                self._fix_content(current, resources.Properties)
            inner = [*_members(resources, "/XObject"), *_members(resources, "/Pattern")]
            inner += [entry_at(state, "/SMask", "/G") for state in _members(resources, "/ExtGState")]
            waiting += [(stream, resources) for stream in inner if isinstance(stream, Stream)]

    def _fix_content(self, owner: Any, properties: Any) -> None:
        operations = self._visible_operations(pikepdf.parse_content_stream(owner), properties)
        if operations is None:
            return
        content = pikepdf.unparse_content_stream(operations)
        if isinstance(owner, Stream):
            owner.write(content)
        else:
            owner.Contents = self._pdf.make_stream(content)

    def _visible_operations(self, operations: Any, properties: Any) -> list[Any] | None:
        """The operations with hidden painting removed, or None if they use no layer.

        Hidden content still changes the graphics state, so those operators are kept.
        """
        kept: list[Any] = []
        marks: list[tuple[bool, bool]] = []  # open marked content: (is a layer, is hidden)
        modes: list[Any] = [0]  # the text rendering mode, at each level of q
        uses_layers = False
        hidden_text: list[int] = []  # indexes in `kept` of hidden text that no visible text follows yet
        for operation in operations:
            operator, operands = str(operation.operator), operation.operands
            is_hidden = bool(marks) and marks[-1][1]
            if operator in ("BDC", "BMC"):
                is_layer = len(operands) == 2 and operands[0] == Name.OC
                control = operands[1] if is_layer else None
                control = properties.get(control) if isinstance(control, Name) else control
                marks.append((is_layer, is_hidden or not self.shows(control)))
                uses_layers |= is_layer
                if is_layer or is_hidden:
                    continue
            elif operator == "EMC" and marks:
                if marks.pop()[0] or is_hidden:
                    continue
            elif operator == "q":
                modes.append(modes[-1])
            elif operator == "Q" and len(modes) > 1:
                modes.pop()
            elif operator == "Tr" and len(operands) == 1:
                modes[-1] = operands[0]
            elif is_hidden and operator in _PAINTS_OBJECT:
                continue
            elif is_hidden and operator in _PAINTS_PATH:
                operation = ([], Operator("n"))
            elif is_hidden and operator in _SHOWS_TEXT:
                # Shown invisibly, because visible text may go on from where it ends.
                if operator in ("Tj", "TJ"):
                    hidden_text.append(len(kept))
                kept += [([_INVISIBLE], Operator("Tr")), operation]
                operation = ([modes[-1]], Operator("Tr"))
            elif operator in _SHOWS_TEXT:
                hidden_text.clear()
            elif operator in ("ET", "Td", "TD", "Tm", "T*"):
                # No visible text depends on this hidden text, so remove it, or a search would find it.
                for place in hidden_text:
                    kept[place : place + 3] = [None] * 3
                hidden_text.clear()
            kept.append(operation)
        return [operation for operation in kept if operation is not None] if uses_layers else None


def _empty(xobject: Any) -> None:
    """Make an image or a form into a form that paints nothing."""
    xobject.write(b"")
    for key in set(xobject.keys()) - {"/Length"}:
        del xobject[key]
    xobject.Subtype, xobject.BBox, xobject.Resources = Name.Form, [0, 0, 1, 1], Dictionary()
