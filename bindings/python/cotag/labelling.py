"""A labelling project, for a front end or a script of your own."""

from __future__ import annotations

import json
import threading
from collections.abc import Iterable, Mapping
from ctypes import byref, c_int
from typing import Any, Callable, Literal, TypeVar

from ._context import make_options
from ._library import AnyPath, Handle, Scoped, c_text, call, library, saved_bytes
from .commands import Result, prepare, read_result
from .errors import UsageError
from .model import Model, load

_T = TypeVar("_T")

Json = dict[str, Any]


class Labelling:
    """Makes or opens the project in a folder, with the options of `cotag label`. Its inputs are paths.

    Nobody else can open the project until this is closed, as at the end of a `with`. Threads may share it.
    Sentences and replies are the JSON of docs/programming/label-api.md.
    """

    def __init__(self, project: AnyPath, **options: Any) -> None:
        self._context, how = prepare({"project": project, **options})
        self._idle = threading.Condition()
        self._calls = 0
        self._closed = False
        self._handle = self._context.run(
            lambda: Handle.make("labelling", library.cotag_labelling_open, self._context.handle, how)
        )

    def __enter__(self) -> Labelling:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Waits for the calls of other threads, and lets go of the project. Every change is saved already."""
        with self._idle:
            self._closed = True
            self._idle.wait_for(lambda: self._calls == 0)
            self._handle.__exit__()

    def request(self, name: str, /, **arguments: object) -> Result:
        """The whole reply to any request."""
        texts = c_text(name), json.dumps(arguments).encode()

        def ask() -> Result:
            with Scoped.make("result", library.cotag_labelling_request, self._handle, *texts) as reply:
                return read_result(reply)

        return self._run(ask)

    def status(self) -> Result:
        """The layers with their tags, the counts, and the estimate."""
        return self.request("status")

    def tags(
        self,
        layers: Iterable[Mapping[str, Any]] | None = None,
        *,
        renames: Iterable[Mapping[str, str]] = (),
        change: int | None = None,
    ) -> Result:
        """Sets all layers, and gives the status. The first call starts the project.

        A layer is as {"name": "chunk", "kind": "spans", "tags": ["NP"]}, where a tag is a name or a dict.
        Without `layers` they stay as the options and files have made them. With `change`, it is refused if the
        tags have changed since that one.
        """
        now = self.status()
        spelled = [
            {**layer, "tags": [{"name": tag} if isinstance(tag, str) else tag for tag in layer.get("tags", ())]}
            for layer in (now["layers"] if layers is None else layers)
        ]
        seen = now["change"] if change is None else change
        return self.request("tags", change=seen, layers=spelled, renames=list(renames))

    def next(
        self, unit: Literal["sentence", "word"] | None = None, *, aim: Literal["model", "corpus"] = "model"
    ) -> Json | None:
        """The sentence to label next, with guesses, or None when the pool is used up.

        For the model, that is what teaches the most, by default a whole sentence. For the corpus, it is what is
        most likely wrong, by default one word.
        """
        sentence: Json | None = self.request("next", aim=aim, **({"unit": unit} if unit else {}))["sentence"]
        return sentence

    def open(self, id: str) -> Json:
        """A sentence that has an answer."""
        return dict(self.request("open", id=id)["sentence"])

    def guess(self, sentence: Json, *, since: int | None = None) -> Json:
        """The sentence with guesses for its words, which may be split or labelled anew.

        With `since`, its labels follow the changes of tags after that change.
        """
        more = {} if since is None else {"since": since}
        return dict(self.request("guess", sentence=sentence, **more)["sentence"])

    def answer(self, sentence: Json) -> Result:
        """Stores the `labels` of its words. `["saved"]` is false if it has had another answer meanwhile."""
        return self.request("answer", sentence=sentence)

    def undo(self, change: int | None = None, *, of: int | None = None) -> Result:
        """Takes back the answer or change of tags whose number is `of`, and leaves the later ones.

        Without `of` it takes back the last one, and with `change` only if that is the last of all.
        """
        if of is not None:
            return self.request("undo", of=of)
        return self.request("undo", change=self.status()["change"] if change is None else change)

    def answers(self, search: str = "", most: int = 50) -> list[Json]:
        """The stored sentences whose text has `search` in it, the latest first."""
        return list(self.request("answers", search=search, most=most)["sentences"])

    def keep(self, key: str, draft: object) -> None:
        """Keeps unfinished work, as any JSON, in the project. None drops it."""
        self.request("keep", key=key, draft=draft)

    def drafts(self) -> Json:
        """What has been kept, by its key."""
        return dict(self.request("drafts")["drafts"])

    def uses(self, form: str) -> Result:
        """How a word was labelled, and its uses in the pool."""
        return self.request("uses", form=form)

    def search(self, query: str, **options: object) -> Result:
        """The `lines` of the corpus that have these words, or that fit a query in CQL."""
        return self.request("search", query=query, **options)

    def correct(self, words: Iterable[Mapping[str, Any]]) -> Result:
        """Gives words `labels`, as one step of undo. Each has the `id`, `word` and `form` of a line."""
        return self.request("correct", words=list(words))

    def enter(self, form: str, values: Iterable[str], *, layer: str | None = None) -> Result:
        """Lets all uses of a word have only these values. None takes its entry out of the dictionary."""
        return self.request("enter", form=form, values=list(values), **({"layer": layer} if layer else {}))

    def progress(self) -> Result:
        """The learning curve, and how right the `corpus` is.

        Unless it is `["current"]`, call `learn` and ask again.
        """
        return self.request("progress")

    def review(self) -> Result:
        """Labels that deserve a second look. Unless it is `["current"]`, call `learn` and ask again."""
        return self.request("review")

    def tag(self, text: str) -> list[Json]:
        """The sentences of raw text, with guesses. For those of the finished model, use `model`."""
        return list(self.request("tag", text=text)["sentences"])

    def losses(self, what: Literal["labels", "pool"], to: str) -> Result:
        """What an export in that format would lack."""
        return self.request("losses", what=what, to=to)

    def learn(self, *, once: bool = False) -> bool:
        """Learns from the answers so far, or does only the most urgent piece of that. False if all was done."""

        def step() -> bool:
            worked = c_int()
            call(library.cotag_labelling_learn, self._handle, byref(worked))
            return bool(worked.value)

        worked = self._run(step)
        while worked and not once and self._run(step):
            pass
        return worked

    def model(self) -> Model:
        """The model, trained as `bootstrap` would train it from the labels and the pool."""
        return load(self.export("model"), **self._context.settings)

    def export(self, what: Literal["model", "labels", "pool"], to: str | None = None) -> bytes:
        """The file of the model, the labels or the tagged pool. `to` is a format, by default CoNLL-U."""
        how = make_options({"what": what, "to": to})
        return self._run(lambda: saved_bytes(library.cotag_labelling_export, self._handle, how))

    def _run(self, work: Callable[[], _T]) -> _T:
        # Counted on the working thread, which may outlast a second Ctrl-C.
        def counted() -> _T:
            with self._idle:
                if self._closed:
                    raise UsageError("the project is closed. Open it again.")
                self._calls += 1
            try:
                return work()
            finally:
                with self._idle:
                    self._calls -= 1
                    self._idle.notify_all()

        return self._context.run(counted)
