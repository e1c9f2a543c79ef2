"""Virtual memory (PLRM 3.7): arrays, dictionaries, the dictionary stack, and what `restore` must undo."""

from __future__ import annotations

from typing import Final, final

from dvipdf.postscript.budget import Budget, Limits
from dvipdf.postscript.errors import BudgetError, PostScriptError
from dvipdf.postscript.objects import GLOBAL_EPOCH, UNLIMITED, Array, Dict, Name, Operator
from dvipdf.postscript.operands import Operands

MISSING: Final = object()  # None is PostScript's null
PERMANENT_DICTIONARIES: Final = 3


@final
class Snapshot:
    """A save object. It holds the old contents of whatever changed while it was the newest save."""

    def __init__(self, outer_epoch: int, allocates_globally: bool, packing: bool) -> None:
        self.outer_epoch = outer_epoch
        self.allocates_globally = allocates_globally
        self.packing = packing
        self.dictionaries: list[tuple[Dict, dict[object, object], int, int]] = []
        self.arrays: dict[int, tuple[list[object], list[object]]] = {}
        self.graphics: object = None

    def type_name(self) -> str:
        return "savetype"


class Memory(Operands):
    """The interpreter's composite objects and dictionary stack.

    Each `save` starts a new epoch. The first time that an array or a dictionary changes in an epoch, its old
    contents go into that save's Snapshot, and `restore` puts them back.
    """

    def __init__(self, limits: Limits) -> None:
        super().__init__()
        self.limits = limits
        self.budget = Budget(limits)
        self.epoch = 0  # of the newest save
        self.allocation_epoch = 0  # that of new objects
        self.packing = False
        self.snapshots: list[Snapshot] = []
        self._epochs_used = 0
        self._names: dict[str, Name] = {}
        self.systemdict = Dict({}, GLOBAL_EPOCH)
        self.globaldict = Dict({}, GLOBAL_EPOCH)
        self.userdict = Dict({})
        self.dictionaries = [self.systemdict, self.globaldict, self.userdict]
        self.scopes = [each.entries for each in reversed(self.dictionaries)]  # in the order of search
        for each in self.dictionaries:
            each.opened = True
        self._hidden: set[object] = set()  # keys of systemdict that an opened dictionary has redefined

    def name(self, text: str) -> Name:
        """The executable name for `text`. A literal name is simply a `str`."""
        name = self._names.get(text)
        if name is None:
            name = self._names[text] = Name(text)
            value = self.systemdict.entries.get(text)
            if type(value) is Operator and text not in self._hidden:
                name.builtin = value
        return name

    def new_array(self, items: list[object], executable: bool = False) -> Array:
        return Array(items, self.allocation_epoch, executable)

    def new_dict(self, entries: dict[object, object] | None = None) -> Dict:
        return Dict({} if entries is None else entries, self.allocation_epoch)

    def allocates_globally(self) -> bool:
        return self.allocation_epoch == GLOBAL_EPOCH

    def allocate_globally(self, choice: bool) -> None:
        self.allocation_epoch = GLOBAL_EPOCH if choice else self.epoch

    def put(self, target: Dict, key: object, value: object) -> None:
        """Store an entry in a writable dictionary. `key` must come from `to_key`."""
        if target.access < UNLIMITED:
            raise PostScriptError("invalidaccess")
        self.force_put(target, key, value)

    def force_put(self, target: Dict, key: object, value: object) -> None:
        """Store an entry, even in a read-only dictionary."""
        if target.epoch < self.epoch:
            self.journal(target)
        if target.opened and key in self.systemdict.entries:
            self._hide(key)
        target.entries[key] = value

    def remove(self, target: Dict, key: object) -> None:
        if key in target.entries:
            self.force_put(target, key, None)
            del target.entries[key]

    def journal(self, target: Dict) -> None:
        """Keep the contents of `target` for `restore`. Call this before any change but `put` and `remove`."""
        if target.epoch < self.epoch:
            self.budget.charge(40 * len(target.entries))
            old = (target, target.entries.copy(), target.epoch, target.access)
            self.snapshots[-1].dictionaries.append(old)
            target.epoch = self.epoch

    def store(self, target: Array, index: int, values: list[object]) -> None:
        """Overwrite the elements from `index` on."""
        if target.access < UNLIMITED:
            raise PostScriptError("invalidaccess")
        if index < 0 or index + len(values) > target.length:
            raise PostScriptError("rangecheck")
        if target.epoch < self.epoch:
            self.journal_array(target)
        start = target.start + index
        target.items[start : start + len(values)] = values

    def journal_array(self, target: Array) -> None:
        if target.epoch < self.epoch and id(target.items) not in self.snapshots[-1].arrays:
            self.budget.charge(8 * len(target.items))
            self.snapshots[-1].arrays[id(target.items)] = (target.items, target.items.copy())

    def lookup(self, key: object) -> object:
        """Search the dictionary stack for a key, and return its value or MISSING."""
        for scope in self.scopes:
            if key in scope:
                return scope[key]
        return MISSING

    def begin(self, target: Dict) -> None:
        if len(self.dictionaries) > self.limits.depth:
            raise PostScriptError("dictstackoverflow")
        if not target.opened:
            target.opened = True
            builtins = self.systemdict.entries
            for key in target.entries:
                if key in builtins:
                    self._hide(key)
        self.dictionaries.append(target)
        self.scopes.insert(0, target.entries)

    def end(self) -> None:
        if len(self.dictionaries) <= PERMANENT_DICTIONARIES:
            raise PostScriptError("dictstackunderflow")
        self.dictionaries.pop()
        del self.scopes[0]

    def set_dictionaries(self, dictionaries: list[Dict]) -> None:
        """Return to a dictionary stack that was copied earlier."""
        self.dictionaries[:] = dictionaries
        self.scopes[:] = [each.entries for each in reversed(dictionaries)]

    def _hide(self, key: object) -> None:
        self._hidden.add(key)
        if type(key) is str and key in self._names:
            self._names[key].builtin = None

    def save_memory(self) -> Snapshot:
        if len(self.snapshots) > self.limits.depth:
            raise BudgetError(f"it nests more than {self.limits.depth} saves")
        snapshot = Snapshot(self.epoch, self.allocates_globally(), self.packing)
        self.snapshots.append(snapshot)
        self._epochs_used += 1
        self.epoch = self._epochs_used
        self.allocate_globally(snapshot.allocates_globally)
        return snapshot

    def restore_memory(self, snapshot: Snapshot) -> None:
        """Undo the changes made since `snapshot`.

        Newer objects stay usable, where a printer raises an error.
        """
        while True:
            newest = self.snapshots.pop()
            for target, entries, epoch, access in newest.dictionaries:
                target.entries.clear()
                target.entries.update(entries)
                target.epoch = epoch
                target.access = access
            for items, old_items in newest.arrays.values():
                items[:] = old_items
            newest.dictionaries.clear()
            newest.arrays.clear()
            if newest is snapshot:
                break
        self.epoch = snapshot.outer_epoch
        self.packing = snapshot.packing
        self.allocate_globally(snapshot.allocates_globally)
