"""Virtual memory (PLRM 3.7): arrays, dictionaries, the dictionary stack, and what `restore` must undo."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.budget import Budget, PostScriptLimits
from dvipdf.postscript.errors import PostScriptError, too_deep
from dvipdf.postscript.objects import GLOBAL_EPOCH, STALE, UNLIMITED, Array, Dict, Name
from dvipdf.postscript.operands import Operands

if TYPE_CHECKING:
    from mypy_extensions import i64

MISSING: Final = object()  # None is PostScript's null
PERMANENT_DICTIONARIES: Final = 3
_FEW_ENTRIES: Final = 12  # opening a dictionary with more is quicker if all cached values are dropped
_RECENT_NAMES: Final = 2048  # a power of two


def _slot(key: object) -> i64:
    address: i64 = id(key)
    return (address >> 4) & (_RECENT_NAMES - 1)


@final
class Snapshot:
    """A save object. It holds the old contents of whatever changed while it was the newest save."""

    def __init__(self, outer_epoch: int, allocates_globally: bool, packing: bool) -> None:
        self.outer_epoch = outer_epoch
        self.allocates_globally = allocates_globally
        self.packing = packing
        self.dictionaries: list[tuple[Dict, dict[object, object], int, int]] = []
        self.arrays: dict[Array, list[object]] = {}
        self.graphics: object = None

    def type_name(self) -> str:
        return "savetype"


class Memory(Operands):
    """The interpreter's composite objects and dictionary stack.

    Each `save` starts a new epoch. The first time that an array or a dictionary changes in an epoch, its old
    contents go into that save's Snapshot, and `restore` puts them back.
    """

    def __init__(self, limits: PostScriptLimits) -> None:
        super().__init__(Budget(limits))
        self.limits = limits
        self.epoch = 0  # of the newest save
        self.allocation_epoch = 0  # that of new objects
        self.packing = False
        self.snapshots: list[Snapshot] = []
        self._epochs_used = 0
        self._names: Final[dict[object, Name]] = {}
        self.systemdict = Dict({}, GLOBAL_EPOCH)
        self.globaldict = Dict({}, GLOBAL_EPOCH)
        self.userdict = Dict({})
        self.dictionaries = [self.systemdict, self.globaldict, self.userdict]
        for each in self.dictionaries:
            each.open_count = 1
        self.current = self.userdict  # the top of the dictionary stack
        self.generation: i64 = 0  # counting it up drops the cached value of every name
        self.era: i64 = 0  # counting it up drops every trace
        # The names that were defined lately, by the address of their text, which is quicker than its hash.
        self._recent: Final = [self.name("")] * _RECENT_NAMES

    def name(self, text: str) -> Name:
        """The executable name for `text`. A literal name is simply a `str`."""
        name = self._names.get(text)
        if name is None:
            name = self._names[text] = Name(text, self.systemdict)
        return name

    def new_array(self, items: list[object], executable: bool = False) -> Array:
        return Array(items, self.allocation_epoch, executable)

    def new_dict(self, entries: dict[object, object] | None = None) -> Dict:
        return Dict({} if entries is None else entries, self.allocation_epoch)

    def allocates_globally(self) -> bool:
        return self.allocation_epoch == GLOBAL_EPOCH

    def allocate_globally(self, choice: bool) -> None:
        self.allocation_epoch = GLOBAL_EPOCH if choice else self.epoch

    def recent_name(self, key: object) -> Name | None:
        """The name with the text `key`, if it can be found quickly because it was defined lately."""
        name = self._recent[_slot(key)]
        return name if name.text is key else None

    def define(self, name: Name, value: object) -> None:
        """Do the work of `def`.

        The name's cache alone changes if the current dictionary holds it and needs no copy for `restore`.
        """
        target = self.current
        is_cached = name.holder is target and name.generation == self.generation
        if is_cached and target.access == UNLIMITED and target.epoch >= self.epoch:
            name.value = value
            if not name.is_unwritten:
                target.write_later(name)
        else:
            self.put(target, name.text, value)

    def put(self, target: Dict, key: object, value: object) -> None:
        """Store an entry in a writable dictionary. `key` must come from `to_key`."""
        if target.access < UNLIMITED:
            raise PostScriptError("invalidaccess")
        self.force_put(target, key, value)

    def force_put(self, target: Dict, key: object, value: object) -> None:
        """Store an entry, even in a read-only dictionary."""
        if target.epoch < self.epoch:
            self.journal(target)
        target.entries[key] = value
        if target is not self.current:
            if target.open_count:
                self._forget(key)
        elif (name := self._names.get(key)) is not None:
            self._remember(name, target, value)
            self._recent[_slot(key)] = name

    def remove(self, target: Dict, key: object) -> None:
        if key in target.entries:
            self.force_put(target, key, None)
            del target.entries[key]
            self._forget(key)

    def journal(self, target: Dict) -> None:
        """Keep the contents of `target` for `restore`. Call this before any change but `put` and `remove`."""
        if target.epoch < self.epoch:
            self.budget.charge(40 * len(target.entries))
            old = (target, target.entries.copy(), target.epoch, target.access)
            self.snapshots[-1].dictionaries.append(old)
            target.epoch = self.epoch

    def store(self, target: Array, index: int, values: list[object]) -> None:
        """Overwrite the elements from `index` on."""
        start = self.prepare_to_store(target, index, len(values))
        target.items[start : start + len(values)] = values

    def prepare_to_store(self, target: Array, index: int, count: int) -> int:
        """Check and journal a change of `count` elements, and return where they start in `target.items`."""
        if target.access < UNLIMITED:
            raise PostScriptError("invalidaccess")
        if index < 0 or index + count > target.length:
            raise PostScriptError("rangecheck")
        self.prepare_to_change(target)
        return target.start + index

    def prepare_to_change(self, target: Array) -> None:
        """Drop the traces if one has read `target`, and keep its elements for `restore`, once in a save."""
        owner = target.owner()
        self._drop_traces_of(owner)
        if owner.epoch < self.epoch and owner.kept_in != self.epoch:
            if owner not in self.snapshots[-1].arrays:
                self.budget.charge(8 * len(owner.items))
                self.snapshots[-1].arrays[owner] = owner.items.copy()
            owner.kept_in = self.epoch

    def watch(self, procedure: Array) -> None:
        """Note that a trace relies on the procedure's items."""
        procedure.owner().watched_in = self.era

    def _drop_traces_of(self, owner: Array) -> None:
        if owner.watched_in == self.era:
            self.era += 1

    def holder_of(self, key: object) -> Dict | None:
        """Search the dictionary stack for the dictionary that defines a key (PLRM 3.4)."""
        dictionaries = self.dictionaries
        index = len(dictionaries)
        while index > 0:
            index -= 1
            if dictionaries[index].has(key):
                return dictionaries[index]
        return None

    def lookup(self, key: object) -> object:
        """The value of a key on the dictionary stack, or MISSING."""
        name = self._names.get(key)
        if name is not None:
            return self.value_of(name)
        holder = self.holder_of(key)
        return MISSING if holder is None else holder.entries[key]

    def immediate_value(self, text: str) -> object:
        """The object that the token //text stands for (PLRM 3.12.2)."""
        value = self.lookup(text)
        if value is MISSING:
            raise PostScriptError("undefined", f"//{text}")
        return value

    def value_of(self, name: Name) -> object:
        """The value of a name on the dictionary stack, or MISSING.

        A cached value holds while its dictionary is open. Whatever could hide or change the value either
        updates that one name or starts a new generation.
        """
        if name.generation == self.generation and name.holder.open_count > 0:
            return name.value
        return self._search(name)

    def _search(self, name: Name) -> object:
        holder = self.holder_of(name.text)
        if holder is None:
            return MISSING
        self._remember(name, holder, holder.entries[name.text])
        return name.value

    def _remember(self, name: Name, holder: Dict, value: object) -> None:
        if name.is_unwritten:
            name.holder.write_back()
        name.value = value
        name.holder = holder
        name.generation = self.generation

    def _forget(self, key: object) -> None:
        name = self._names.get(key)
        if name is not None:
            name.generation = STALE

    def begin(self, target: Dict) -> None:
        if len(self.dictionaries) > self.limits.depth:
            raise PostScriptError("dictstackoverflow")
        if target is not self.current:
            self._forget_keys_of(target)
        target.open_count += 1
        self.dictionaries.append(target)
        self.current = target

    def _forget_keys_of(self, target: Dict) -> None:
        if target.size() > _FEW_ENTRIES:
            self.generation += 1
        elif target.size():
            for key in target.entries:
                self._forget(key)

    def end(self) -> None:
        if len(self.dictionaries) <= PERMANENT_DICTIONARIES:
            raise PostScriptError("dictstackunderflow")
        closed = self.dictionaries.pop()
        closed.open_count -= 1
        self.current = self.dictionaries[-1]
        if closed.open_count > 0 and closed is not self.current:
            self.generation += 1  # it is still open lower down, where other dictionaries may hide it

    def set_dictionaries(self, dictionaries: list[Dict]) -> None:
        """Return to a dictionary stack that was copied earlier."""
        if dictionaries == self.dictionaries:
            return
        for each in self.dictionaries:
            each.open_count = 0
        for each in dictionaries:
            each.open_count += 1
        self.dictionaries[:] = dictionaries
        self.current = dictionaries[-1]
        self.generation += 1

    def save_memory(self) -> Snapshot:
        if len(self.snapshots) > self.limits.depth:
            raise too_deep(self.limits.depth, "saves")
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
                self.generation += 1
            for array, old_items in newest.arrays.items():
                self._drop_traces_of(array)
                array.items[:] = old_items
            newest.dictionaries.clear()
            newest.arrays.clear()
            if newest is snapshot:
                break
        self.epoch = snapshot.outer_epoch
        self.packing = snapshot.packing
        self.allocate_globally(snapshot.allocates_globally)
