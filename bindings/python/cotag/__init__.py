"""Grows a part-of-speech or name tagger from a few labelled sentences and unlabelled text.

    model = cotag.bootstrap("labelled.conllu", "text.txt")
    model.tag(["The", "ferry", "left", "."])

Keyword options are those of `cotag COMMAND --help`, with `_` for `-`. Notes and warnings go to the logger
"cotag". The extras are in `cotag.nltk`, `cotag.spacy` and `cotag.dask`.
"""

from ._library import library as _c
from .commands import Result, run, verify
from .corpus import Corpus
from .counts import Counts
from .errors import Error, InputError, PluginError, UsageError
from .labelling import Labelling
from .learning import Loop, Round, bootstrap, train
from .model import Model, load
from .plugins import SelectorPlugin, TaggerPlugin
from .views import LentTagger, Selection, Sentence, Training
from .words import Span, Word

__version__: str = _c.cotag_version().decode()

__all__ = [
    "Corpus",
    "Counts",
    "Error",
    "InputError",
    "Labelling",
    "LentTagger",
    "Loop",
    "Model",
    "PluginError",
    "Result",
    "Round",
    "Selection",
    "SelectorPlugin",
    "Sentence",
    "Span",
    "TaggerPlugin",
    "Training",
    "UsageError",
    "Word",
    "bootstrap",
    "load",
    "run",
    "train",
    "verify",
]
