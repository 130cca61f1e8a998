"""Changes to radios and talkgroups. Each is stored as only the keys that were set, and laid over the file."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from pydantic import ValidationError

from trunking.actions import administration as actions
from trunking.errors import BadInput
from trunking.events.administration import RadioChanged, TalkgroupChanged
from trunking.files.problems import Problem, explain
from trunking.fleetmap import model
from zonectl.administration.terms import Terms
from zonectl.stored import Value

if TYPE_CHECKING:
    from zonectl.controller import Controller

E = TypeVar("E", model.Radio, model.Talkgroup)
Keys = dict[str, Any]


class Provisioning(ABC, Generic[E]):
    """A stored change has `keys`, whether the entry was `added`, and `until` when it is disabled."""

    KIND: ClassVar[str]  # also the key by which actions name an entry
    NAME: ClassVar[str]

    def __init__(self, controller: Controller, entry_type: type[E], listed: dict[int, E]) -> None:
        self.controller: Controller = controller
        self.directory = controller.directory
        self.names = controller.plan.names
        self._type: type[E] = entry_type
        self._listed: dict[int, E] = listed
        self._terms: Terms[int] = Terms(controller, self._end_term)

    @abstractmethod
    def _number(self, ref: int | str) -> int: ...

    @abstractmethod
    def _taken(self, number: int) -> bool: ...

    @abstractmethod
    def _blank(self, number: int, added: bool) -> E | None:
        """What stands in for an entry that the file does not list."""

    @abstractmethod
    def _problems(self, entry: E) -> Iterator[Problem]: ...

    @abstractmethod
    def _apply(self, number: int, entry: E | None) -> None:
        """None takes the change away."""

    @abstractmethod
    def _announce(self, number: int) -> None: ...

    def _base(self, number: int, added: bool) -> E | None:
        return self._listed.get(number) or self._blank(number, added)

    def _merge(self, base: E, keys: Keys) -> E:
        try:
            entry = self._type.model_validate(base.model_dump(exclude_unset=True) | keys)
        except ValidationError as error:
            raise BadInput(*map(str, explain(error, self._type))) from None
        if problems := list(self._problems(entry)):
            raise BadInput(*map(str, problems))
        return entry

    # Actions.

    def add(self, action: actions.Change) -> None:
        self.controller.running()
        number = getattr(action, self.KIND)
        if self._taken(number):
            raise BadInput(f"{self.KIND} ID {number} is in use already")
        self._commit(number, {"added": True, "keys": self._keys_of(action), "until": None})

    def change(self, action: actions.Change) -> None:
        number, stored = self._find(action)
        if not (keys := self._keys_of(action)):
            raise BadInput(f"{action.do} needs something to change")
        self._commit(number, {**stored, "keys": stored["keys"] | keys})

    def disable(self, action: actions.DisableRadio | actions.DisableTalkgroup) -> None:
        self._set_enabled(action, False, self._terms.end_of(action.duration))

    def enable(self, action: actions.Change) -> None:
        self._set_enabled(action, True, None)

    def revert(self, action: actions.Change) -> None:
        self.controller.running()
        number = self._number(getattr(action, self.KIND))
        if self.controller.stored.get(self.KIND, number) is None:
            raise BadInput(f"{self.KIND} {number} has no stored changes")
        if base := self._listed.get(number):
            self._merge(base, {})  # its old name may be another's by now
        self._store(number, None, None)

    def _keys_of(self, action: actions.Change) -> Keys:
        return action.model_dump(mode="json", exclude_unset=True, exclude={"do", "by", self.KIND})

    def _find(self, action: actions.Change) -> tuple[int, Value]:
        self.controller.running()
        number = self._number(getattr(action, self.KIND))
        stored = self.controller.stored.get(self.KIND, number) or {"added": False, "keys": {}, "until": None}
        if self._base(number, stored["added"]) is None:
            raise BadInput(f"there is no {self.KIND} {number}")
        return number, stored

    def _set_enabled(self, action: actions.Change, enabled: bool, until: float | None) -> None:
        number, stored = self._find(action)
        self._commit(number, {**stored, "keys": stored["keys"] | {"enabled": enabled}, "until": until})

    def _end_term(self, number: int) -> None:
        stored = self.controller.stored.get(self.KIND, number)
        assert stored is not None
        keys = {key: value for key, value in stored["keys"].items() if key != "enabled"}
        change = {**stored, "keys": keys, "until": None} if keys or stored["added"] else None
        self._store(number, change, self._sound_part(number, change, []) if change else None)

    def _commit(self, number: int, change: Value) -> None:
        """Only what is new is checked: a key that the file has since made wrong must not block the rest."""
        base, before = self._base(number, change["added"]), self.controller.stored.get(self.KIND, number)
        assert base is not None
        old = before["keys"] if before else {}
        new = {key: value for key, value in change["keys"].items() if key not in old or old[key] != value}
        self._merge((before and self._sound_part(number, before, [])) or base, new)
        self._store(number, change, self._sound_part(number, change, []))

    def _store(self, number: int, change: Value | None, entry: E | None) -> None:
        self.controller.stored.put(self.KIND, number, change)
        self._terms.set(number, change["until"] if change else None)
        self._apply(number, entry)
        self._announce(number)

    # After a restart, when the file may have been edited.

    def restore(self) -> list[str]:
        """Says what it had to set aside."""
        changes = {int(key): change for key, change in self.controller.stored.all(self.KIND).items()}
        warnings: list[str] = []
        for number, change in changes.items():
            # Old names are given up first, since another change may have taken one.
            if self.NAME in change["keys"] and (base := self._listed.get(number)):
                self._apply(number, base.model_copy(update={self.NAME: str(number)}))
        for number, change in changes.items():
            self._apply(number, self._sound_part(number, change, warnings))
            self._terms.set(number, change["until"])
            self._announce(number)
        return warnings

    def _sound_part(self, number: int, change: Value, warnings: list[str]) -> E | None:
        entry = self._base(number, change["added"])
        if entry is None:
            warnings.append(
                f"{self.KIND} {number} has left the fleetmap, so its stored changes are set aside"
            )
            return None
        try:
            return self._merge(entry, change["keys"])
        except BadInput:
            pass
        for key, value in sorted(change["keys"].items(), key=lambda item: item[0] != self.NAME):
            try:
                entry = self._merge(entry, {key: value})
            except BadInput as error:
                warnings.append(f"{self.KIND} {number}: its stored {key} is set aside: {error}")
        return entry


class Radios(Provisioning[model.Radio]):
    KIND, NAME = "radio", "alias"

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, model.Radio, controller.plan.radios)
        self._consoles = {console.id: console.name for console in controller.plan.fleetmap.consoles}
        controller.on(actions.AddRadio, self.add)
        controller.on(actions.ChangeRadio, self.change)
        controller.on(actions.DisableRadio, self.disable)
        controller.on(actions.EnableRadio, self.enable)
        controller.on(actions.RevertRadio, self.revert)

    def _number(self, ref: int | str) -> int:
        return self.names.radio(ref)

    def _taken(self, number: int) -> bool:
        return number in self._listed or number in self.directory.changed_radios or number in self._consoles

    def _blank(self, number: int, added: bool) -> model.Radio | None:
        if number in self._consoles:
            return None
        if added:
            return model.Radio(id=number)
        return model.Radio(id=number, data=True) if self.directory.is_simulated(number) else None

    def _problems(self, entry: model.Radio) -> Iterator[Problem]:
        yield from self.controller.references.radio(entry)
        holder = self.names.radios.get(entry.alias) if entry.alias else None
        if entry.alias and holder and holder != entry.id:
            other = self.directory.radio(holder)
            held = self._consoles.get(holder) or (other and other.alias) or ""
            if held.casefold() == entry.alias.casefold():
                yield Problem(("alias",), f"{held} is already used by {holder}")

    def _apply(self, number: int, entry: model.Radio | None) -> None:
        if entry:
            self.directory.changed_radios[number] = entry
        else:
            self.directory.changed_radios.pop(number, None)
        self.names.radios.rename(number, entry.alias if entry else None)
        zone = self.controller.zone
        if zone and (unit := zone.processor.mobility.units.get(number)):
            zone.processor.mobility.review(unit)

    def _announce(self, number: int) -> None:
        entry, node = self.directory.radio(number), self.controller
        node.emit(
            RadioChanged(node.now, number, entry.alias if entry else None, bool(entry and entry.enabled))
        )


class Talkgroups(Provisioning[model.Talkgroup]):
    KIND, NAME = "talkgroup", "name"

    def __init__(self, controller: Controller) -> None:
        super().__init__(controller, model.Talkgroup, controller.plan.talkgroups)
        self._conventional = {channel.name.casefold() for channel in controller.plan.fleetmap.conventional}
        controller.on(actions.AddTalkgroup, self.add)
        controller.on(actions.ChangeTalkgroup, self.change)
        controller.on(actions.DisableTalkgroup, self.disable)
        controller.on(actions.EnableTalkgroup, self.enable)
        controller.on(actions.RevertTalkgroup, self.revert)

    def _number(self, ref: int | str) -> int:
        return self.names.talkgroup(ref)

    def _taken(self, number: int) -> bool:
        return self.directory.talkgroup(number) is not None

    def _blank(self, number: int, added: bool) -> model.Talkgroup | None:
        return model.Talkgroup(id=number, name=str(number)) if added else None

    def _problems(self, entry: model.Talkgroup) -> Iterator[Problem]:
        yield from self.controller.references.talkgroup(entry)
        # The file's names stay taken after a change of name, because radios are programmed with them.
        holder = self.names.talkgroups.get(entry.name) or entry.id
        if holder != entry.id:
            yield Problem(("name",), f"{entry.name} is already used by talkgroup {holder}")
        if entry.name.casefold() in self._conventional:
            yield Problem(("name",), f"{entry.name} is already used by a conventional channel")

    def _apply(self, number: int, entry: model.Talkgroup | None) -> None:
        # One that is taken away is disabled first, so that its members are told.
        gone = model.Talkgroup(id=number, name=str(number), enabled=False)
        self.directory.change_talkgroup(entry or self._listed.get(number) or gone)
        self.names.talkgroups.rename(number, entry.name if entry else None)
        if zone := self.controller.zone:
            zone.processor.review_talkgroup(number)
        if entry is None:
            del self.directory.changed_talkgroups[number]

    def _announce(self, number: int) -> None:
        entry, node = self.directory.talkgroup(number), self.controller
        node.emit(
            TalkgroupChanged(node.now, number, entry.name if entry else None, bool(entry and entry.enabled))
        )
