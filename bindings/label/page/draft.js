// A sentence while it is being labelled. Guesses stay apart from labels until `answer` confirms them.
import { cellOf, isDoubtfulWord, valueIn } from "./cells.js";
import { confirmed, itemsOf } from "./interlinear.js";
import { textOf, tokenAt, wordsFor } from "./words.js";

/**
 * New words stay in the span that the words before a split or a join were in.
 * @param {Layer} layer @param {Word[]} old Those that are gone come first. @param {Word[]} heirs
 */
function passOnSpan(layer, old, heirs) {
  const source = old.find((word) => cellOf(word, layer).value.length > 1) ?? old[0];
  const label = valueIn(source.labels, layer);
  const guess = valueIn(source.guesses, layer);
  heirs.forEach((word, index) => {
    const inherited = (/** @type {string} */ value) => (index > 0 ? value.replace(/^B-/, "I-") : value);
    if (label) word.labels[layer.name] = inherited(label);
    if (guess && guess.value !== "O")
      word.guesses = { ...word.guesses, [layer.name]: { ...guess, value: inherited(guess.value) } };
  });
}

/** @typedef {{words: Word[], cursor: number, row: number}} Moment */

export class Draft {
  /** @type {Moment[]} */
  #history = [];
  /** What has been undone. @type {Moment[]} */
  #future = [];
  /** It had edits before the history began. */
  #wasEdited = false;
  /** How it was before the tags changed, until the next edit. @type {{sentence: Sentence, since: number} | null} */
  #unfollowed = null;
  /** @type {string} */
  key = crypto.randomUUID();
  cursor = 0;
  /** The other end of the selection. */
  anchor = 0;
  /** Which layer the keys go to. */
  row = 0;
  /** What stands in the editor, while that is open. @type {Typed | null} */
  typed = null;
  /** An edit has left words without guesses. */
  wantsGuesses = false;

  /** @param {Sentence} sentence @param {Layer[]} layers @param {Origin} origin @param {number} since The change of tags that it knows. */
  constructor(sentence, layers, origin = "new", since = 0) {
    this.sentence = sentence;
    this.layers = layers;
    this.origin = origin;
    this.since = since;
    for (const word of this.words) {
      const tag = valueIn(word.labels, layers[0]);
      const resting = this.#resting().filter((layer) => valueIn(word.labels, layer));
      if (tag && resting.length > 0) word.stored = { tag, layers: resting.map(({ name }) => name) };
    }
    const isOpen = (/** @type {Layer} */ layer) =>
      this.words.some((word) => word.ask && !valueIn(word.labels, layer));
    if (origin === "earlier") this.row = Math.max(0, layers.findIndex(isOpen));
    const firsts = [
      this.words.findIndex((_, index) => this.#isDoubt(index)),
      this.words.findIndex((word) => word.ask),
      0,
    ];
    this.moveTo(firsts.find((index) => index >= 0) ?? 0);
  }

  /** @returns {KeptDraft} */
  toJSON() {
    const { key, sentence, layers, origin, since, cursor, anchor, row, typed } = this;
    return { key, sentence, layers, origin, since, cursor, anchor, row, typed, edited: this.#isEdited };
  }

  /** @param {KeptDraft} kept */
  static from({ edited, ...kept }) {
    const draft = Object.assign(new Draft(structuredClone(kept.sentence), kept.layers), kept);
    draft.#wasEdited = edited;
    return draft;
  }

  get #isEdited() {
    return this.#wasEdited || this.#history.length > 0;
  }

  get isUntouched() {
    return !this.#isEdited && !this.typed;
  }

  /** Whether cotag asked for it, and will again unless it is answered or skipped. */
  get isQuestion() {
    return (this.sentence.revision === 0 && this.origin !== "#texts") || this.origin === "earlier";
  }

  /** The layers whose values rest on the word's class. */
  #resting() {
    return this.layers.filter((layer) => layer.reads?.[0] === this.layers[0].name);
  }

  get words() {
    return this.sentence.words;
  }

  get layer() {
    return this.layers[this.row];
  }

  get selection() {
    return { first: Math.min(this.cursor, this.anchor), end: Math.max(this.cursor, this.anchor) + 1 };
  }

  /** @param {number} index */
  cell(index, layer = this.layer) {
    return cellOf(this.words[index], layer);
  }

  /** @param {number} index */
  #isDoubt(index) {
    return ["blank", "doubt", "stale"].includes(this.cell(index).state) || isDoubtfulWord(this.words[index]);
  }

  /** @param {number} index */
  moveTo(index, extending = false) {
    this.cursor = Math.max(0, Math.min(index, this.words.length - 1));
    if (!extending) this.anchor = this.cursor;
  }

  /** @param {number} index @param {string} [layer] */
  pointAt(index, layer) {
    this.moveTo(index);
    this.row = Math.max(
      0,
      this.layers.findIndex(({ name }) => name === layer),
    );
  }

  /** Goes round the sentence, forward or back. @param {1 | -1} step */
  moveToDoubt(step) {
    const count = this.words.length;
    const round = this.words.map((_, taken) => (this.cursor + step * (taken + 1) + count) % count);
    const found = round.find((index) => this.#isDoubt(index));
    if (found !== undefined) this.moveTo(found);
  }

  /** @param {import("./cells.js").CellState} state */
  cellsThat(state) {
    return this.layers.flatMap((layer) =>
      this.words.flatMap((_, index) =>
        this.cell(index, layer).state === state ? [{ layer: layer.name, index }] : [],
      ),
    );
  }

  lacksGuesses() {
    return this.words.some(
      (word) =>
        word.ask && this.layers.some((layer) => !valueIn(word.guesses, layer) && !valueIn(word.labels, layer)),
    );
  }

  /** Whether its answer would say nothing. */
  isEmpty() {
    return this.answer().words.every(
      ({ labels, unsure }) => !Object.values(labels).some(Boolean) && !unsure?.length,
    );
  }

  #moment() {
    return { words: structuredClone(this.words), cursor: this.cursor, row: this.row };
  }

  #remember() {
    this.#unfollowed = null;
    this.#history.push(this.#moment());
    this.#future = [];
  }

  /** @param {Moment[]} from @param {Moment[]} to */
  #travel(from, to) {
    const moment = from.pop();
    if (!moment) return false;
    to.push(this.#moment());
    this.sentence.words = moment.words;
    this.row = moment.row;
    this.moveTo(moment.cursor);
    return true;
  }

  /** Returns whether there was an edit to take back. */
  undo() {
    return this.#travel(this.#history, this.#future);
  }

  redo() {
    return this.#travel(this.#future, this.#history);
  }

  /** @param {number} index @param {string | null} value Null is "not sure". */
  #put(index, value) {
    const word = this.words[index];
    const { name } = this.layer;
    if (this.row === 0 && value !== this.cell(index).value) {
      for (const layer of this.#resting()) delete word.guesses?.[layer.name];
      this.wantsGuesses ||= this.#resting().length > 0;
    }
    word.unsure = (word.unsure ?? []).filter((other) => other !== name);
    if (value === null) word.unsure.push(name);
    if (word.stored) word.stored.layers = word.stored.layers.filter((other) => other !== name);
    word.labels[name] = value ?? undefined;
    word.asked ??= "chosen";
  }

  /** The rows of morphemes, glosses and categories. */
  get lines() {
    return this.layers.filter(({ kind }) => kind === "morphemes");
  }

  /** @param {string} name */
  lineOf(name, index = this.cursor) {
    return this.cell(index, { name, kind: "morphemes", tags: [] }).value;
  }

  /** The words whose lines have unequal numbers of items. */
  misaligned() {
    return this.words.flatMap((_, index) => {
      const lines = this.lines.map(({ name }) => this.lineOf(name, index)).filter(Boolean);
      return new Set(lines.map((line) => itemsOf(line).length)).size > 1 ? [index] : [];
    });
  }

  /** Gives the word at the cursor these lines. Another cut drops the others. @param {Record<string, string>} given */
  analyse(given) {
    this.#remember();
    const word = this.words[this.cursor];
    const cut = given.morphemes ?? this.lineOf("morphemes");
    if (cut !== this.lineOf("morphemes")) {
      for (const { name } of this.lines) word.labels[name] = (word.guesses ??= {})[name] = undefined;
      if (!given.gloss) delete word.analyses;
      this.wantsGuesses ||= !given.gloss;
    }
    for (const { name } of this.lines) {
      const value = { ...given, morphemes: cut }[name];
      if (value) word.labels[name] = value;
      if (value) word.unsure = word.unsure?.filter((other) => other !== name);
    }
    delete word.stored;
    word.asked ??= "chosen";
  }

  /** The selection; or, for one word of a span, all of that span. */
  #target() {
    let { first, end } = this.selection;
    if (this.layer.kind !== "spans" || end - first > 1) return { first, end };
    while (first > 0 && this.cell(first).value.startsWith("I-") && this.cell(first - 1).value.length > 1)
      first--;
    while (end < this.words.length && this.cell(end).value.startsWith("I-")) end++;
    return { first, end };
  }

  /**
   * Labels the selection, and moves on.
   * @param {string | null} value Null is "not sure". For spans it is a type, or "" for none.
   */
  set(value) {
    if (this.layer.kind === "morphemes" && value !== null) {
      this.analyse({ [this.layer.name]: value });
      // A word that has been cut is glossed next.
      return this.layer.name === "morphemes" ? void this.row++ : this.moveTo(this.cursor + 1);
    }
    this.#remember();
    const spans = this.layer.kind === "spans";
    const { first, end } = this.#target();
    for (let index = first; index < end; index++) {
      const role = index === first ? "B-" : "I-";
      this.#put(index, spans && value !== null ? (value ? role + value : "O") : value);
    }
    // What is left of a span that was cut into is more likely a wrong extent than a span of its own.
    for (
      let index = end;
      spans && index < this.words.length && this.cell(index).value.startsWith("I-");
      index++
    )
      this.#put(index, value === null ? null : "O");
    this.moveTo(end);
  }

  /** @param {number} first @param {number} end @param {Word[]} words */
  #replace(first, end, words) {
    this.#remember();
    const old = this.words.slice(first, end);
    for (const word of words) {
      const same = old.find(({ form }) => form === word.form);
      const { labels = {}, guesses = {}, unsure, stored } = structuredClone(same) ?? {};
      Object.assign(word, { labels, guesses, unsure, stored, ask: true, asked: old[0].asked ?? "chosen" });
    }
    /** @param {Word[]} these @param {Word[]} others */
    const lacking = (these, others) => these.filter((word) => !others.some(({ form }) => form === word.form));
    for (const layer of this.layers.filter(({ kind }) => kind === "spans"))
      passOnSpan(layer, [...lacking(old, words), ...old], lacking(words, old));
    this.wantsGuesses = true;
    words[words.length - 1].touches = old[old.length - 1].touches;
    this.words.splice(first, end - first, ...words);
    this.moveTo(first);
  }

  /** Makes these the words of the token at the cursor. Returns whether they can be. @param {string[]} forms */
  split(forms) {
    const { first, end, form } = tokenAt(this.words, this.cursor);
    // The text itself never changes, and one word cannot be spelled otherwise than its token.
    if (forms.length < 2 && forms[0] !== form) return false;
    this.#replace(first, end, wordsFor(form, forms));
    return true;
  }

  /** Joins the selection, or the word at the cursor and the next. Returns whether there were two. */
  join() {
    const from = this.selection.first;
    const to = Math.max(this.selection.end, from + 2);
    if (to > this.words.length) return false;
    const { first, end, form } = tokenAt(this.words, from);
    if (to <= end && to - from < end - first) {
      const forms = this.words.slice(first, end).map((word) => word.form);
      forms.splice(from - first, to - from, forms.slice(from - first, to - first).join(""));
      this.#replace(first, end, wordsFor(form, forms));
      this.moveTo(from);
    } else {
      const last = tokenAt(this.words, to - 1).end;
      this.#replace(first, last, [{ form: textOf(this.words.slice(first, last)), labels: {} }]);
    }
    return true;
  }

  /** Takes guesses where there are none. Returns whether that shows. @param {Word[]} guessed @param {Sentence["glosses"]} [glosses] */
  adopt(guessed, glosses) {
    if (guessed.length !== this.words.length) return false;
    if (glosses) this.sentence.glosses = { ...this.sentence.glosses, ...glosses };
    const shown = () =>
      JSON.stringify(this.words.map((word) => this.layers.map((layer) => cellOf(word, layer))));
    const before = shown();
    const [first] = this.layers;
    this.words.forEach((word, index) => {
      for (const layer of word.form === guessed[index].form ? this.layers : []) {
        const guess = valueIn(guessed[index].guesses, layer);
        // The class may have been corrected again while the guesses were on their way.
        const basis = layer.kind === "morphemes" ? this.lines[0] : first;
        if (layer.reads?.length && cellOf(word, basis).value !== cellOf(guessed[index], basis).value) continue;
        if (guess && !valueIn(word.guesses, layer)) word.guesses = { ...word.guesses, [layer.name]: guess };
        if (layer.name === "gloss") word.analyses ??= guessed[index].analyses;
      }
    });
    return shown() !== before;
  }

  /** After a change of tags. @param {Sentence} renamed The same words. @param {Layer[]} layers @param {number} since */
  follow(renamed, layers, since) {
    this.#unfollowed = this.asEdited();
    const { name } = this.layer;
    this.words.forEach((word, index) => {
      const { labels, guesses } = renamed.words[index];
      if (word.stored && word.stored.tag === word.labels[layers[0].name])
        word.stored.tag = labels[layers[0].name] ?? "";
      Object.assign(word, { labels, guesses });
    });
    // The earlier moments have the old tags.
    this.#wasEdited = this.#isEdited;
    this.#history = [];
    this.#future = [];
    this.sentence.revision = renamed.revision;
    Object.assign(this, { layers, since });
    this.row = Math.max(
      0,
      layers.findIndex((layer) => layer.name === name),
    );
    if (this.layer.name !== name && this.typed?.kind === "value") this.typed = null;
  }

  /** With the tags of its last edit, so that a merge which is undone leaves no trace in it. */
  asEdited() {
    return this.#unfollowed ?? { sentence: structuredClone(this.sentence), since: this.since };
  }

  /** The sentence with all that is shown on it as labels. @returns {Sentence} */
  answer() {
    const words = this.words.map(({ ask, guesses, analyses, split_confidence, stored, ...word }, index) => {
      // Without a class, what would rest on it is no more than a placeholder.
      const isBlank = this.cell(index, this.layers[0]).state === "blank";
      // Nor does a word without a gloss have just one morpheme.
      const isUncut = this.lines.length > 0 && !this.lineOf("gloss", index) && !guesses?.morphemes;
      const shown = this.layers
        .filter((layer) => !isBlank || !layer.reads?.length)
        .filter((layer) => !isUncut || layer.kind !== "morphemes")
        .map((layer) => {
          const { value } = this.cell(index, layer);
          return [layer.name, (layer.kind === "morphemes" ? confirmed(value) : value) || undefined];
        });
      return { ...word, labels: { ...word.labels, ...Object.fromEntries(shown) } };
    });
    const { glosses, ...sentence } = this.sentence;
    return { ...sentence, skipped: false, words };
  }
}
