// Lines of a concordance, to select and to label. Only those that have been on the screen can be.
import { cellOf } from "./cells.js";
import { Desk, draftOfWords } from "./desk.js";
import { classes, counted, directionOf, fill, glanceMilliseconds, make } from "./dom.js";
import { correct } from "./edits.js";
import { confirmed, likewise } from "./interlinear.js";
import { cellFor } from "./sentence.js";

/** @typedef {{line: Line, draft: import("./draft.js").Draft, first: number, seen: boolean, selected: boolean}} Item */

/**
 * @typedef {object} Owner
 * @property {() => unknown} reload
 * @property {() => string} hint
 * @property {() => import("./desk.js").Tool[]} tools
 * @property {(line: Line) => void} openInText
 * @property {boolean} [checked] Its lines were not picked by the person for being wrong.
 */

export class Lines {
  /** @type {Item[]} */
  items = [];
  #cursor = 0;
  #shownAt = 0;
  #owner;
  element = make("div", {
    class: "lines scrolled",
    role: "listbox",
    tabindex: 0,
    "aria-label": "Lines",
    "aria-multiselectable": "true",
    scroll: () => this.#noteSeen(),
  });
  /** @type {Desk} */
  desk = new Desk(this);

  /** @param {Owner} owner */
  constructor(owner) {
    this.#owner = owner;
  }

  /** @param {About & {lines: Line[]}} reply */
  take(reply) {
    this.items = reply.lines.map((line) => ({
      line,
      draft: draftOfWords(line.id, line.words),
      first: line.first,
      seen: false,
      selected: false,
    }));
    this.#cursor = this.element.scrollTop = 0;
    this.#shownAt = performance.now();
    this.desk.loaded(reply);
    this.draw();
  }

  hint = () => this.#owner.hint();
  reload = () => this.#owner.reload();
  layerChanged = () => this.#owner.reload();

  focus() {
    this.element.focus({ preventScroll: true });
  }

  /** With its cursor on what a key labels: the marked word, or for spans all that was found. @param {Item} item */
  #aimed({ draft, line }) {
    draft.row = this.desk.row;
    draft.moveTo(draft.layer.kind === "spans" ? draft.words.length - 1 : line.word - line.first);
    if (draft.layer.kind === "spans") draft.moveTo(0, true);
    return draft;
  }

  draft() {
    return this.items[this.#cursor] && this.#aimed(this.items[this.#cursor]);
  }

  #noteSeen() {
    const { top, bottom } = this.element.getBoundingClientRect();
    [...this.element.children].forEach((element, at) => {
      const box = element.getBoundingClientRect();
      const middle = (box.top + box.bottom) / 2;
      if (box.height > 0 && middle > Math.max(top, 0) && middle < Math.min(bottom, innerHeight))
        this.items[at].seen = true;
    });
  }

  /** The selection, or else the line at the cursor. */
  #chosen() {
    const selected = this.items.filter((item) => item.selected);
    return selected.length > 0 ? selected : this.items.slice(this.#cursor, this.#cursor + 1);
  }

  /** @param {Item[]} items @param {(draft: import("./draft.js").Draft) => unknown} edit @param {string} message */
  #label(items, edit, message) {
    if (performance.now() - this.#shownAt < glanceMilliseconds)
      return void this.desk.say("This has only just come. Look at it, and press again.");
    const [all, cursor] = [this.items, this.#cursor];
    const restored = () => {
      [this.items, this.#cursor] = [all, cursor];
      this.#moveTo(cursor);
    };
    for (const item of items) this.#aimed(item);
    const saving = correct(items, edit, {
      restored,
      say: (text) => this.desk.say(text),
      checked: this.#owner.checked,
    });
    for (const item of items) item.selected = false;
    this.#moveTo(this.items.indexOf(items[items.length - 1]) + 1);
    this.desk.say(`${message} ${counted(items.length, "line")}.`);
    return saving;
  }

  /** @param {string} value */
  give(value) {
    const here = this.draft();
    if (!here) return;
    const { name, kind } = here.layer;
    if (kind !== "morphemes") return void this.#label(this.#chosen(), (draft) => draft.set(value), "Labelled");
    // The other lines may be other words, which share only some morphemes with this one.
    /** @param {import("./draft.js").Draft} draft */
    const linesOf = (draft) => ({ cut: draft.lineOf("morphemes"), gloss: draft.lineOf(name) });
    const [edited, { form }] = [linesOf(here), here.words[here.cursor]];
    /** @param {import("./draft.js").Draft} draft */
    const lineFor = (draft) =>
      name !== "morphemes"
        ? likewise(edited, value, linesOf(draft))
        : draft.words[draft.cursor].form === form
          ? value
          : draft.lineOf(name);
    const reached = this.#chosen().filter(
      (item) => item.draft === here || lineFor(this.#aimed(item)) !== item.draft.lineOf(name),
    );
    this.#label(reached, (draft) => draft.analyse({ [name]: lineFor(draft) }), "Labelled");
  }

  confirm(items = this.#chosen()) {
    if (items.length === 0) return;
    /** @param {import("./draft.js").Draft} draft */
    const keep = ({ words, layer, lines, selection }) => {
      for (const word of words.slice(selection.first, selection.end)) {
        for (const each of layer.kind === "morphemes" ? lines : [layer]) {
          const { value } = cellOf(word, each);
          if (value) word.labels[each.name] = each.kind === "morphemes" ? confirmed(value) : value;
        }
      }
    };
    return this.#label(items, keep, "Confirmed");
  }

  /** @param {(item: Item) => boolean} wanted */
  #select(wanted) {
    this.#noteSeen();
    const found = this.items.filter(wanted);
    const seen = found.filter((item) => item.seen);
    for (const item of this.items) item.selected = seen.includes(item);
    this.draw();
    const rest =
      seen.length < found.length
        ? ` Scroll to see the other ${found.length - seen.length}, and select again.`
        : "";
    this.desk.say(`Selected ${counted(seen.length, "line")}.${rest}`);
  }

  /** @returns {import("./desk.js").Tool[]} */
  tools() {
    /** @param {Item} item */
    const likeness = (item) => {
      const draft = this.#aimed(item);
      return `${draft.words[draft.cursor].form.toLowerCase()} ${draft.cell(draft.cursor).value}`;
    };
    const here = () => this.items[this.#cursor];
    return [
      ...this.#owner.tools(),
      { title: "Select all", shown: "Ctrl+A", keys: ["Control+a"], run: () => this.#select(() => true) },
      {
        title: "Select the like",
        shown: "=",
        keys: ["="],
        run: () => this.#select((item) => likeness(item) === likeness(here())),
      },
      {
        title: "In its text",
        shown: "⇧T",
        keys: ["Shift+t"],
        run: () => here() && this.#owner.openInText(here().line),
      },
    ];
  }

  /** @param {number} at */
  #moveTo(at) {
    this.#cursor = Math.max(0, Math.min(at, this.items.length - 1));
    this.draw();
    this.element.children[this.#cursor]?.scrollIntoView({ block: "nearest" });
    this.#noteSeen();
  }

  /** @param {string} key @param {boolean} shift */
  move(key, shift) {
    const here = this.items[this.#cursor];
    if (["ArrowLeft", "ArrowRight"].includes(key))
      return (this.desk.chooseLayer(this.desk.row + (key === "ArrowRight" ? 1 : -1)), true);
    const screenful = Math.floor(this.element.clientHeight / (this.element.children[0]?.clientHeight || 1)) - 1;
    const step = {
      ArrowDown: 1,
      ArrowUp: -1,
      " ": 1,
      PageDown: screenful,
      PageUp: -screenful,
      Home: -Infinity,
      End: Infinity,
      Escape: 0,
    }[key];
    if (step === undefined || !here) return false;
    const extending = shift && key.startsWith("Arrow");
    if (key === " " || extending) here.selected = extending || !here.selected;
    if (extending) (this.items[this.#cursor + step] ?? here).selected = true;
    for (const item of key === "Escape" ? this.items : []) item.selected = false;
    this.#moveTo(this.#cursor + step);
    return true;
  }

  /** @param {MouseEvent} event @param {number} at */
  #click(event, at) {
    event.preventDefault();
    this.#noteSeen();
    const [from, to] = [Math.min(at, this.#cursor), Math.max(at, this.#cursor)];
    for (const item of event.shiftKey ? this.items.slice(from, to + 1) : []) item.selected = item.seen;
    if (event.ctrlKey || event.metaKey || /** @type {Element} */ (event.target).matches(".tick"))
      this.items[at].selected = !this.items[at].selected;
    this.focus();
    this.#moveTo(at);
  }

  /** @param {Item} item @param {number} at */
  #drawLine(item, at) {
    const { before, after } = item.line;
    const { words, layer, lines, selection } = this.#aimed(item);
    const found = words.flatMap(({ form, touches }, index) => [
      make("bdi", { class: index >= selection.first && index < selection.end && "target" }, form),
      !touches && " ",
    ]);
    const cells = words
      .slice(selection.first, selection.end)
      .flatMap((_, index) =>
        (layer.kind === "morphemes" ? lines : [layer]).map((each) =>
          cellFor(words, selection.first + index, each, layer),
        ),
      );
    const isNone = layer.kind === "spans" && cells.every(({ element }) => !element.textContent);
    const state = cellOf(words[selection.first], layer).state;
    return make(
      "div",
      {
        id: `line-${at}`,
        class: classes("hit", at === this.#cursor && "cursor"),
        role: "option",
        "aria-selected": `${item.selected}`,
        "aria-label": [
          words.map(({ form }) => form).join(" "),
          ...cells.map(({ spoken }) => spoken),
          `after ${before}`,
          `before ${after}`,
        ].join(", "),
        pointerdown: (event) => this.#click(event, at),
      },
      make("span", { class: "tick" }),
      make("span", { class: "before" }, make("span", {}, before)),
      make("span", { class: "found" }, ...found),
      make(
        "span",
        { class: "value" },
        ...(isNone
          ? [
              make(
                "span",
                { class: `cell ${state}` },
                cells[0].spoken.split(" ").includes("continues")
                  ? `…${cellOf(words[0], layer).value.slice(2)}`
                  : "none",
              ),
            ]
          : cells.map(({ element }) => element).filter(({ textContent }, index) => textContent || index === 0)),
      ),
      make("span", { class: "after" }, after),
    );
  }

  draw() {
    this.element.dir = directionOf(
      this.items.map(({ line }) => line.before + line.words[0].form + line.after).join(""),
    );
    fill(this.element, ...this.items.map((item, at) => this.#drawLine(item, at)));
    this.element.setAttribute("aria-activedescendant", this.items.length > 0 ? `line-${this.#cursor}` : "");
    this.desk.draw();
    this.#noteSeen();
  }
}
