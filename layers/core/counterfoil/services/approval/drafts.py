"""One change to a document, in the making. Every route family edits through it, so all obey the same rules."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any

from counterfoil.domain.access.actor import Actor
from counterfoil.domain.approval.version import FieldChange, VersionAction
from counterfoil.domain.documents.collection import Permission
from counterfoil.domain.documents.document import Decision
from counterfoil.domain.documents.page import Page, Word
from counterfoil.domain.errors import CounterfoilError, invalid
from counterfoil.domain.invoice import comparison
from counterfoil.domain.invoice.catalogue import FLAT_PATHS
from counterfoil.domain.invoice.corrections import correct, field_to_correct, plain, set_untyped
from counterfoil.domain.invoice.paths import custom_path
from counterfoil.export.flat import structured_fields
from counterfoil.services.access import rights
from counterfoil.services.approval import versions
from counterfoil.services.suppliers import lessons
from counterfoil.store.change import Change
from counterfoil.store.documents.records import Contents, Revision
from counterfoil.store.store import Store

MAX_UNTYPED_FIELDS = 100
UNREADABLE = 0.3
"""The confidence of a field whose corrected words no longer give a value."""


class Draft:
    """Make it inside a `@retried` use case, since it commits only if the document is as it was read."""

    def __init__(self, store: Store, actor: Actor, document_id: str, version: int | None) -> None:
        self._store, self._actor, self._catalogue = store, actor, actor.tenant.catalogue
        contents = rights.contents(store, actor, document_id, Permission.EDITOR)
        self.was, self.checks = contents.parsed()
        self.document, self._before = contents.document, contents.document.snapshot()
        self.document.require_version(version)
        self.extraction, self.markup = (
            self.was.extraction.model_copy(deep=True),
            self.was.markup.model_copy(deep=True),
        )
        self.changes: list[FieldChange] = []
        self._text_sha256 = self.was.version.text_sha256
        self._decision: Decision | None = None

    @cached_property
    def pages(self) -> list[Page]:
        """As they were read, without corrections."""
        return [
            one.page
            for one in self._store.pages.first(self._actor.scope, self.document.id, self.document.page_count)
        ]

    def word(self, field: str, word_id: str, page_index: int | None = None) -> Word:
        found = self._words.get(word_id)
        if found is None or page_index not in (None, found[0]):
            where = "document" if page_index is None else "page"
            raise invalid(field, f"{word_id[:40]!r} is not a token of this {where}")
        return found[1]

    def correct_fields(self, fields: Mapping[str, Any]) -> None:
        """A value may be `{"token_ids": [...]}`, to take it from those words."""
        pointed = {
            path: value["token_ids"]
            for path, value in fields.items()
            if isinstance(value, dict) and "token_ids" in value
        }
        found = {path: self._pointed_at(path, ids) for path, ids in pointed.items()}
        self._set(
            {**fields, **{path: value for path, (value, _) in found.items()}},
            {path: one[1] for path, one in found.items()},
        )

    def correct_flat(self, flat: Mapping[str, str | None]) -> None:
        """Clients send back what they were shown, so a value that is as it was is no correction."""
        shown = structured_fields(self.was.extraction.invoice) | self.was.extraction.custom_fields
        paths = FLAT_PATHS | {name: field.path for name, field in self._catalogue.custom.items()}
        typed = {name: (value or "").strip() for name, value in flat.items()}
        differing = {name: value for name, value in typed.items() if value != shown.get(name, "")}
        known = {paths[name]: value for name, value in differing.items() if name in paths}
        self._set({path: self._leniently(path, value) for path, value in known.items()})
        before = dict(self.extraction.custom_fields)
        for name, value in differing.items():
            if name not in paths:
                set_untyped(self.extraction, name, value)
        if len(self.extraction.custom_fields.keys() - paths.keys()) > MAX_UNTYPED_FIELDS:
            raise invalid(
                "structured_fields", f"a document may have at most {MAX_UNTYPED_FIELDS} fields of your own"
            )
        self.changes += comparison.between(before, self.extraction.custom_fields, custom_path(""))

    def correct_words(self, corrections: Mapping[str, str], page_index: int | None) -> None:
        earlier = dict(self.markup.words)
        for word_id, text in corrections.items():
            self.markup.correct(self.word("corrections.token_id", word_id, page_index), text)
        if was := self._corrected_since(earlier):
            self.changes += comparison.between(was, {id: corrections[id] for id in was}, "tokens.")
            self._follow(was)

    def retype(self, text: str) -> None:
        earlier, old = dict(self.markup.words), self.markup.text(self.pages)
        self.markup.retype(self.pages, text)
        self.changes.append(FieldChange(path=comparison.TEXT_PATH, old=old, new=text))
        self._follow(self._corrected_since(earlier))

    def go_back_to(self, number: int) -> Revision:
        """Takes an earlier version's data. The decision, and what has been reviewed, stay as they are."""
        target = self._store.documents.at(self._actor.scope, self.document, number)
        self.changes += versions.differences(self._store, self._actor, self.was, target)
        self.extraction, self._text_sha256 = target.extraction, target.version.text_sha256
        self.markup = target.markup.model_copy(update={"reviewed": self.markup.reviewed})
        return target

    def decide(self, decision: Decision, notes: str) -> None:
        self.document.decide(decision, self._actor.user_id, notes)
        self._decision = decision

    def commit(
        self,
        action: VersionAction = "edited",
        notes: str = "",
        steps: tuple[int | None, int | None] | None = None,
    ) -> Contents:
        """`steps` are the versions that undo and redo lead to. Without it, an edit can be undone."""
        store, actor, change, last = self._store, self._actor, Change(), self.was.version
        undo_to, redo_to = steps or ((last.version, None) if self.changes else (last.undo_to, last.redo_to))
        version = versions.new(actor, self._decision or action, self._text_sha256, self.changes, notes)
        version.undo_to, version.redo_to = undo_to, redo_to
        revision = Revision(self.document, version, self.extraction, self.markup)
        contents = versions.add(store, actor, change, revision, self._before)
        store.commit(change, actor.scope)
        is_repeat = self._before.approved_version == last.version and not self.changes
        if self._decision == "approved" and not is_repeat:
            lessons.learn(store, actor, revision)
        return contents

    @cached_property
    def _words(self) -> dict[str, tuple[int, Word]]:
        return {word.id: (page.index, word) for page in self.pages for word in page.words}

    def _set(self, fields: Mapping[str, Any], evidence: Mapping[str, Any] | None = None) -> None:
        self.extraction, changes = correct(self.extraction, fields, evidence, self._catalogue)
        self.changes += changes

    def _corrected_since(self, earlier: Mapping[str, str]) -> dict[str, str]:
        """Each word that now reads differently, with how it read."""
        differing = [
            id for id in {**earlier, **self.markup.words} if earlier.get(id) != self.markup.words.get(id)
        ]
        return {id: earlier.get(id, self._words[id][1].text) for id in differing if id in self._words}

    def _follow(self, was: Mapping[str, str]) -> None:
        from counterfoil.learning.pointing import follow_words

        self._text_sha256 = self._store.pages.save_text(
            self._actor.scope, self.document.id, self.markup.text(self.pages)
        )
        corrected = [self.markup.applied_to(page) for page in self.pages]
        for path, (value, evidence) in follow_words(self.extraction, corrected, was, self._catalogue).items():
            with suppress(CounterfoilError):
                if value is not None:
                    self._set({path: plain(value)}, {path: evidence})
                    continue
            self.extraction.confidence[path] = UNREADABLE
            self.extraction.provenance.pop(path, None)
            self.extraction.evidence[path].note = "Its words were corrected, and no longer give this value."

    def _pointed_at(self, path: str, ids: object) -> tuple[Any, Any]:
        from counterfoil.learning.pointing import is_month_first, value_at
        from counterfoil.learning.spots import evidence_of

        if not isinstance(ids, list) or not ids or not all(isinstance(id, str) for id in ids):
            raise invalid(path, "token_ids must be a list of token ids")
        self.word(path, ids[0])
        page = self.markup.applied_to(self.pages[self._words[ids[0]][0]])
        wanted = {self.word(path, id, page.index).id for id in ids}
        field = field_to_correct(self.extraction, path, self._catalogue)
        value = value_at(page, wanted, field, is_month_first(self.extraction))
        if value is None:
            raise invalid(path, "those words are not one value of this field's kind")
        return plain(value), evidence_of(page.index, [word for word in page.words if word.id in wanted], "")

    def _leniently(self, path: str, typed: str) -> object:
        """Flat fields are strings, as people write them: `$1,250.00`, or `15 March 2026`."""
        from counterfoil.learning.pointing import unambiguous
        from counterfoil.learning.spots import is_in_figures

        field = self._catalogue[path]
        try:
            return plain(field.parse(typed, path)) if typed else None
        except CounterfoilError:
            value = unambiguous(typed, field) if is_in_figures(field) else None
            if value is None:
                raise
            return plain(value)
