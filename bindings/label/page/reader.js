// A text in its order, where any word can be corrected in place.
import { cellOf, valueIn } from "./cells.js";
import { Desk, draftOfWords } from "./desk.js";
import { classes, fill, glanceMilliseconds, make } from "./dom.js";
import { correct, inTurn, save } from "./edits.js";
import { movementFor } from "./moving.js";
import { layOut } from "./sentence.js";
import { request, status } from "./server.js";
import { remarksOn } from "./surroundings.js";

const pageLength = 30;

/** @typedef {{sentence: SentenceOfText, draft: import("./draft.js").Draft, first: 0, element: HTMLElement, words: HTMLElement[]}} Row */

export class Reader {
  /** @type {Row[]} */
  #rows = [];
  /** The first and the cursor's sentence, as numbers in the corpus. */
  #first = 0;
  #at = 0;
  #word = 0;
  /** @type {TextFacts | undefined} */
  #text;
  #arrivedAt = 0;
  #open;
  #heading = make("div", { class: "bar" });
  #page = make("div", {
    class: "page scrolled",
    role: "listbox",
    tabindex: 0,
    "aria-label": "Words of the text",
  });
  /** @type {Desk} */
  desk = new Desk(this);
  element = make("section", { class: "card work reader" }, this.#heading, this.#page, this.desk.element);

  /** @param {(place: Place) => void} open @param {() => void} leave */
  constructor(open, leave) {
    this.#open = open;
    this.leave = leave;
  }

  get #row() {
    return /** @type {Row | undefined} */ (this.#rows[this.#at - this.#first]);
  }

  draft = () => this.#row?.draft;
  focus = () => this.#page.focus({ preventScroll: true });
  reload = () => inTurn(() => this.#load());
  layerChanged = () => this.#moveTo(this.#at);
  hint = () => "Blue is yours, grey a guess, and yellow a doubt. A key corrects the word and saves it.";

  /** For the next load. @param {number} at @param {number} word */
  aimAt(at, word) {
    [this.#first, this.#at, this.#word] = [at - 2, at, word];
  }

  async #load() {
    const reply = await request("text", {
      at: this.#at,
      before: Math.max(0, Math.min(this.#at - this.#first, pageLength - 1)),
      most: pageLength,
    });
    this.#text = reply.text;
    this.#first = reply.sentences[0].at;
    this.#rows = reply.sentences.map((sentence) => ({
      sentence,
      draft: draftOfWords(sentence.id, sentence.words),
      first: 0,
      element: make("div"),
      words: [],
    }));
    for (const row of this.#rows) this.#drawRow(row);
    const { scrollTop } = this.#page;
    fill(this.#page, ...this.#rows.map(({ element }) => element));
    this.#page.scrollTop = scrollTop;
    this.#arrivedAt = performance.now();
    this.desk.loaded(reply);
    this.#moveTo(this.#at, this.#word);
    this.focus();
  }

  /** @param {number} at @param {number} [word] */
  #moveTo(at, word) {
    const text = this.#text;
    if (!text || at < text.at || at >= text.at + text.sentences) return false;
    const left = this.#row;
    if (at !== this.#at) this.#arrivedAt = performance.now();
    this.#at = at;
    const row = this.#row;
    if (!row) {
      [this.#first, this.#word] = [at < this.#first ? at - pageLength + 3 : at - 2, word ?? 0];
      return (this.reload(), true);
    }
    if (word !== undefined) row.draft.moveTo(word);
    this.#word = row.draft.cursor;
    if (left) this.#drawRow(left);
    this.#drawRow(row);
    this.#drawHeading(text);
    this.desk.draw();
    row.element.scrollIntoView({ block: "nearest" });
    row.words[row.draft.cursor].scrollIntoView({ block: "nearest" });
    return true;
  }

  /** @param {string} key @param {boolean} shift */
  move(key, shift) {
    const row = this.#row;
    if (!row) return false;
    const { draft } = row;
    const pages = { PageDown: 5, PageUp: -5 }[key];
    const text = /** @type {TextFacts} */ (this.#text);
    if (pages)
      return this.#moveTo(Math.max(text.at, Math.min(this.#at + pages, text.at + text.sentences - 1)), 0);
    if (key === " ") return (this.#moveToDoubt(shift ? -1 : 1), true);
    const direction = row.words[0].closest("[dir]")?.getAttribute("dir") ?? "ltr";
    const movement = movementFor(key, shift, row.words, direction);
    if (!movement) return false;
    const before = [draft.cursor, (draft.row = this.desk.row)];
    movement(draft);
    this.desk.row = draft.row;
    const isStuck = key.startsWith("Arrow") && !shift && before[0] === draft.cursor && before[1] === draft.row;
    const goesOn = key === "ArrowDown" || key === (direction === "rtl" ? "ArrowLeft" : "ArrowRight");
    if (isStuck && ["ArrowDown", "ArrowUp"].includes(key))
      this.desk.row = goesOn ? 0 : status.layers.length - 1;
    if (!isStuck || !this.#moveTo(this.#at + (goesOn ? 1 : -1), goesOn || key === "ArrowUp" ? 0 : Infinity))
      this.#moveTo(this.#at);
    return true;
  }

  /** @param {1 | -1} step */
  #moveToDoubt(step) {
    const places = this.#rows.flatMap(({ sentence, draft }) =>
      draft.words.map((word, index) => ({
        at: sentence.at,
        index,
        state: cellOf(word, this.desk.layer).state,
      })),
    );
    if (step < 0) places.reverse();
    const here = places.findIndex(({ at, index }) => at === this.#at && index === this.#word);
    const found = places.slice(here + 1).find(({ state }) => ["doubt", "blank"].includes(state));
    if (found) this.#moveTo(found.at, found.index);
    else if (!this.#moveTo(places[places.length - 1].at + step, 0))
      this.desk.say("No further word is in doubt.");
  }

  /** @param {(draft: import("./draft.js").Draft) => unknown} edit */
  #correct(edit) {
    const row = this.#row;
    if (!row) return;
    const [at, word] = [this.#at, this.#word];
    row.draft.row = this.desk.row;
    const restored = () => (this.#rows.includes(row) ? this.#moveTo(at, word) : this.#reloadAt(at, word));
    correct([row], edit, { restored, say: (message) => this.desk.say(message) });
    this.#moveTo(at);
    // What rests on a corrected class is guessed anew, for this word alone.
    if (!row.draft.wantsGuesses) return;
    row.draft.wantsGuesses = false;
    inTurn(async () => {
      const { sentence } = await request("guess", { sentence: row.draft.sentence });
      if (row.draft.adopt(sentence.words)) this.#drawRow(row);
    });
  }

  /** @param {number} at @param {number} word */
  #reloadAt(at, word) {
    if (!this.#rows[at - this.#first]) this.#first = at - 2;
    [this.#at, this.#word] = [at, word];
    return this.#load();
  }

  /** @param {string} value */
  give(value) {
    this.#correct((draft) =>
      draft.layer.name === "morphemes" ? draft.analyse({ morphemes: value }) : draft.set(value),
    );
  }

  #confirm() {
    if (performance.now() - this.#arrivedAt < glanceMilliseconds)
      return this.desk.say("This has only just come. Look at it, and press again.");
    this.#correct((draft) =>
      draft.answer().words.forEach(({ labels }, at) => {
        const word = draft.words[at];
        // In a row that the person is not at, a placeholder is no more than that.
        for (const layer of draft.layers)
          if (layer.name === this.desk.layer.name || valueIn(word.guesses, layer))
            word.labels[layer.name] = labels[layer.name];
      }),
    );
    if (!this.#moveTo(this.#at + 1, 0)) this.desk.say("That was the last sentence of this text.");
  }

  /** @param {number} word */
  #cut(word) {
    const row = this.#row;
    if (!row) return;
    const [at, cursor] = [this.#at, this.#word];
    const place = { id: row.sentence.id, at, word, form: row.draft.words[word].form };
    const length = this.#rows[at - this.#first - 1]?.draft.words.length ?? 0;
    save(
      "cut",
      place,
      () => this.#reloadAt(at, cursor),
      () => (word > 0 ? this.#reloadAt(at + 1, 0) : this.#reloadAt(at - 1, length)),
    );
  }

  /** @param {boolean} onWord */
  #note(onWord) {
    const row = this.#row;
    if (!row) return;
    const { id, notes } = row.sentence;
    const [word, form] = onWord ? [this.#word, row.draft.words[this.#word].form] : [null, ""];
    const old = notes.find((note) => note.word === word && note.form === form);
    const value = old?.text ?? "";
    /** @param {string} text */
    const apply = (text) => {
      row.sentence.notes = [
        ...notes.filter((note) => note !== old),
        ...(text.trim() ? [{ word, form, text }] : []),
      ];
      save(
        "note",
        { id, word: word ?? 0, form, text },
        () => ((row.sentence.notes = notes), this.#drawRow(row)),
      );
      return "";
    };
    const title = onWord ? `Note on ${form}` : "Note on the sentence";
    this.desk.edit(
      () => ({
        kind: "value",
        title,
        help: "An empty one is taken away.",
        value,
        selected: [value.length, value.length],
        apply,
      }),
      () => this.#drawRow(row),
    );
  }

  /** @returns {import("./desk.js").Tool[]} */
  tools() {
    const split = () =>
      this.#word > 0 ? this.#cut(this.#word) : this.desk.say("A sentence starts here already.");
    return [
      { title: "Confirm the sentence", shown: "Enter", keys: ["Enter"], run: () => this.#confirm() },
      { title: "New sentence here", shown: "⇧S", keys: ["Shift+s"], run: split },
      { title: "Join to the last", shown: "⇧J", keys: ["Shift+j"], run: () => this.#cut(0) },
      {
        title: "Split words",
        shown: "⇧O",
        keys: ["Shift+o"],
        run: () => inTurn(async () => this.#open({ at: this.#at, word: this.#word })),
      },
      { title: "Note", shown: "⇧N", keys: ["Shift+n"], run: () => this.#note(true) },
      { title: "Sentence note", shown: "⇧M", keys: ["Shift+m"], run: () => this.#note(false) },
      { title: "", shown: "", keys: ["Shift+t"], run: () => this.leave(), hidden: true },
    ];
  }

  /** @param {TextFacts} text */
  #drawHeading({ title, metadata, at, sentences }) {
    fill(
      this.#heading,
      make(
        "button",
        { class: "chip", "aria-keyshortcuts": "Shift+t", click: () => this.leave() },
        "All texts",
        make("kbd", { "aria-hidden": "true" }, "⇧T"),
      ),
      make("h1", {}, make("bdi", {}, title)),
      make(
        "span",
        { class: "remarks facts" },
        ...Object.entries(metadata).map(([key, value]) => make("bdi", {}, `${key}: ${value}`)),
      ),
      make("span", { class: "why" }, `sentence ${this.#at - at + 1} of ${sentences.toLocaleString("en")}`),
      this.#first > at &&
        make("button", { class: "chip", click: () => this.#moveTo(this.#first - 1, 0) }, "Earlier"),
      this.#first + this.#rows.length < at + sentences &&
        make(
          "button",
          { class: "chip", click: () => this.#moveTo(this.#first + this.#rows.length, 0) },
          "Later",
        ),
    );
  }

  /** @param {PointerEvent} event @param {Row} row */
  #point(event, { sentence, draft, words }) {
    const target = /** @type {Node} */ (event.target);
    const index = words.findIndex((word) => word.contains(target));
    const extending = (event.shiftKey || event.type === "pointermove") && sentence.at === this.#at;
    if (
      index < 0 ||
      (event.type === "pointermove" && (event.buttons !== 1 || !extending || index === draft.cursor))
    )
      return;
    event.preventDefault();
    const row = [...words[index].querySelectorAll(".cell")].findIndex((cell) => cell.contains(target));
    if (row >= 0 && !extending) this.desk.row = row;
    draft.moveTo(index, extending);
    this.focus();
    this.#moveTo(sentence.at);
  }

  /** @param {Row} row */
  #drawRow(row) {
    const { sentence, draft, element } = row;
    const isHere = sentence.at === this.#at;
    const point = (/** @type {PointerEvent} */ event) => this.#point(event, row);
    const holder = make("div", { class: "sentence", role: "group", pointerdown: point, pointermove: point });
    row.words = layOut(holder, draft.words, draft.layers);
    row.words.forEach((word, index) => {
      word.id = `word-${sentence.at}-${index}`;
      word.setAttribute("role", "option");
      word.setAttribute("aria-label", word.dataset.spoken ?? "");
      word.setAttribute(
        "aria-selected",
        `${isHere && index >= draft.selection.first && index < draft.selection.end}`,
      );
      word.classList.toggle(
        "noted",
        sentence.notes.some((note) => note.word === index),
      );
    });
    element.className = classes("row", isHere && "here", sentence.opens_paragraph && "opens");
    const number = make("span", { class: "number remarks" }, `${sentence.at - (this.#text?.at ?? 0) + 1}`);
    fill(element, number, make("div", {}, holder, ...remarksOn(sentence)));
    if (!isHere) return;
    const current = row.words[draft.cursor];
    current.classList.add("cursor");
    if (draft.layers.length > 1) current.querySelectorAll(".cell")[this.desk.row]?.classList.add("active");
    this.#page.setAttribute("aria-activedescendant", current.id);
  }
}
