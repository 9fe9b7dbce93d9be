// A sentence while it is being labelled. Guesses stay apart from labels until `answer` confirms them.
import { takesNone } from "./tagsets.js";

/** A guess below this is marked. On the Wolof training set that is 3 words in 10, and 3 of 4 wrong guesses. */
const sureEnough = 0.6;

/** @typedef {"set" | "guess" | "doubt" | "blank" | "unsure" | "unasked"} CellState */

/**
 * A layer may have any name, even one that every object answers to, such as "constructor".
 * @template Value @param {Partial<Record<string, Value>> | undefined} values @param {Layer} layer
 */
const valueIn = (values, { name }) => (values && Object.hasOwn(values, name) ? values[name] : undefined);

/** @param {Word} word @param {Layer} layer @returns {{value: string, state: CellState}} */
export function cellOf(word, layer) {
  const label = valueIn(word.labels, layer);
  const guess = valueIn(word.guesses, layer);
  if (label) return { value: label, state: "set" };
  // What rests on the word's class is in doubt with it.
  if (word.unsure?.some((name) => name === layer.name || name === layer.reads?.[0]))
    return { value: "", state: "unsure" };
  if (!word.ask) return { value: "", state: "unasked" };
  if (guess) return { value: guess.value, state: guess.confidence < sureEnough ? "doubt" : "guess" };
  const usual = { tags: takesNone(layer) ? "_" : "", spans: "O", bundles: "_", rewrites: word.form }[
    layer.kind
  ];
  return { value: usual, state: usual ? "guess" : "blank" };
}

/** Whether the splitter is unsure that this is a word, and nobody has labelled it since. @param {Word} word */
export const isDoubtfulWord = (word) =>
  (word.split_confidence ?? 1) < sureEnough && !Object.values(word.labels).some(Boolean);

/** The words [first, end) of the written token that this word is in. @param {Word[]} words @param {number} index */
export function tokenAt(words, index) {
  const first = words.findIndex((word, at) => at + (word.parts ?? 1) > index);
  return { first, end: first + (words[first].parts ?? 1), form: words[first].token ?? words[first].form };
}

/** @param {Word[]} words */
export function textOf(words) {
  let text = "";
  for (let at = 0; at < words.length;) {
    const { form, end } = tokenAt(words, at);
    text += form + (words[end - 1].touches ? "" : " ");
    at = end;
  }
  return text.trimEnd();
}

// Beside one of these, a cut makes two tokens. Between other letters it makes words of one token, as in Hebrew.
const endsToken =
  /[\p{P}\p{S}\p{N}\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}\p{sc=Yi}]/u;

/**
 * The words that a token becomes.
 * @param {string} token @param {string[]} forms @returns {Word[]}
 */
function wordsFor(token, forms) {
  /** @type {Word[]} */
  const words = forms.map((form) => ({ form, labels: {} }));
  let left = token;
  const areTokens = words.every((word, index) => {
    if (!left.startsWith(word.form)) return false;
    left = left.slice(word.form.length);
    word.touches = left === left.trimStart();
    left = left.trimStart();
    if (index === words.length - 1) return left === "";
    return !word.touches || endsToken.test([...word.form].at(-1) + ([...left][0] ?? ""));
  });
  if (!areTokens) Object.assign(words[0], { token, parts: words.length });
  return words;
}

export class Draft {
  /** @type {{words: Word[], cursor: number}[]} */
  #history = [];
  cursor = 0;
  /** The other end of the selection. */
  anchor = 0;
  /** Which layer the keys go to. */
  row = 0;

  /** @param {Sentence} sentence @param {Layer[]} layers */
  constructor(sentence, layers) {
    this.sentence = sentence;
    this.layers = layers;
    const firsts = [
      this.words.findIndex((_, index) => this.#isDoubt(index)),
      this.words.findIndex((word) => word.ask),
      0,
    ];
    this.moveTo(firsts.find((index) => index >= 0) ?? 0);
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
    return ["blank", "doubt"].includes(this.cell(index).state) || isDoubtfulWord(this.words[index]);
  }

  /** @param {number} index */
  moveTo(index, extending = false) {
    this.cursor = Math.max(0, Math.min(index, this.words.length - 1));
    if (!extending) this.anchor = this.cursor;
  }

  /** Goes round the sentence, forward or back. @param {1 | -1} step */
  moveToDoubt(step) {
    const count = this.words.length;
    const round = this.words.map((_, taken) => (this.cursor + step * (taken + 1) + count) % count);
    const found = round.find((index) => this.#isDoubt(index));
    if (found !== undefined) this.moveTo(found);
  }

  /** The cells that have neither a label nor a guess. */
  blanks() {
    return this.layers.flatMap((layer, row) =>
      this.words.flatMap((_, index) => (this.cell(index, layer).state === "blank" ? [{ row, index }] : [])),
    );
  }

  #remember() {
    this.#history.push({ words: structuredClone(this.words), cursor: this.cursor });
  }

  /** Returns whether there was an edit to take back. */
  undo() {
    const before = this.#history.pop();
    if (!before) return false;
    this.sentence.words = before.words;
    this.moveTo(before.cursor);
    return true;
  }

  /** @param {number} index @param {string | null} value Null is "not sure". */
  #put(index, value) {
    const word = this.words[index];
    const { name } = this.layer;
    word.unsure = (word.unsure ?? []).filter((other) => other !== name);
    if (value === null) word.unsure.push(name);
    word.labels[name] = value ?? undefined;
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
      const { labels = {}, guesses, unsure } = structuredClone(same) ?? {};
      Object.assign(word, { labels, guesses, unsure, ask: true, asked: old[0].asked ?? "chosen" });
    }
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

  /** Takes guesses for the words that splitting or joining has left without. @param {Word[]} guessed */
  adopt(guessed) {
    if (guessed.length !== this.words.length) return;
    this.words.forEach((word, index) => {
      if (word.form === guessed[index].form) word.guesses ??= guessed[index].guesses;
    });
  }

  /** The sentence with all that is shown on it as labels. @returns {Sentence} */
  answer() {
    const words = this.words.map(({ ask, guesses, split_confidence, ...word }, index) => {
      const shown = this.layers.map((layer) => [layer.name, this.cell(index, layer).value || undefined]);
      return { ...word, labels: { ...word.labels, ...Object.fromEntries(shown) } };
    });
    return { ...this.sentence, words };
  }
}
