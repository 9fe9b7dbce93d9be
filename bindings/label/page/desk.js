// What stands under a screen of the corpus: its tools and the palette, with the keys that work them.
import { classes, fill, make, speak } from "./dom.js";
import { Draft } from "./draft.js";
import { Editor, toggled, typing } from "./editors.js";
import { undo } from "./edits.js";
import { drawPalette } from "./palette.js";
import { status } from "./server.js";
import { chordOf, factsOf, isTyped, keyShown, takesNone, withKeys } from "./tagsets.js";

/**
 * @typedef {{title: string, shown: string, keys: string[], run: () => unknown, hidden?: boolean}} Tool
 * @typedef {object} Screen
 * @property {HTMLElement} element
 * @property {() => Draft | undefined} draft The words at the cursor.
 * @property {(value: string) => unknown} give For spans it is a type, or "" for none.
 * @property {() => Tool[]} tools
 * @property {(key: string, shift: boolean) => boolean} move Returns whether that is a key for moving.
 * @property {() => string} hint
 * @property {() => void} focus
 * @property {() => unknown} layerChanged
 * @property {() => unknown} reload
 */

/** All its words show their guesses. @param {string} id @param {Word[]} words */
export const draftOfWords = (id, words) =>
  new Draft({ id, revision: 0, words: words.map((word) => ({ ...word, ask: true })) }, status.layers);

export class Desk {
  /** Which layer the keys go to. */
  row = 0;
  #screen;
  /** The first of a tag's two keys. */
  #pending = "";
  #message = "";
  #isEditing = false;
  /** What the guesses on the screen have learned: a change, or 0 if not all. */
  #learned = 0;
  #line = make("p", { class: "line" });
  #toolbar = make("div", { class: "tools" });
  #palette = make("div", { class: "palette", role: "group", "aria-label": "Tags" });
  #layers = make("span", { class: "switch", role: "group", "aria-label": "Layer" });
  #newer = make(
    "button",
    { class: "newer", "aria-keyshortcuts": "Shift+g", click: () => this.#run(() => this.#screen.reload()) },
    "Show newer guesses",
    make("kbd", { "aria-hidden": "true" }, "⇧G"),
  );
  element = make(
    "div",
    { class: "desk" },
    make("div", { class: "bar" }, this.#layers, this.#line, this.#newer),
    this.#toolbar,
    this.#palette,
  );

  /** @param {Screen} screen */
  constructor(screen) {
    this.#screen = screen;
    document.addEventListener("keydown", (event) => this.#press(event));
  }

  get layer() {
    return status.layers[(this.row = Math.min(this.row, status.layers.length - 1))];
  }

  /** @param {About} reply */
  loaded({ change, current }) {
    this.#learned = current ? change : 0;
    this.refresh();
  }

  /** Nothing changes under the hand, so newer guesses are only offered. */
  refresh() {
    this.#newer.classList.toggle("offered", status.learned && this.#learned !== status.change);
  }

  /** @param {string} message */
  say(message) {
    this.#message = message;
    speak(message);
    this.draw();
  }

  /** @param {number} row */
  chooseLayer(row) {
    if (!status.layers[row] || row === this.row) return;
    this.row = row;
    this.#screen.layerChanged();
  }

  /** Opens the editor on a copy of the word, so that Esc leaves no trace. @param {(draft: Draft) => import("./editors.js").Edit} editOf @param {(copy: Draft) => unknown} done */
  edit(editOf, done) {
    const draft = this.#screen.draft();
    if (!draft) return;
    const copy = draftOfWords("", [structuredClone(draft.words[draft.cursor])]);
    copy.row = this.row;
    this.#isEditing = true;
    const closed = () => this.#run(() => done(copy));
    new Editor(this.#line, copy, editOf(copy), { typed: () => {}, closed });
  }

  /** @param {boolean} replaces */
  #type(replaces) {
    this.edit(
      (copy) => (replaces ? { ...typing(copy), selected: [0, typing(copy).value.length] } : typing(copy)),
      (copy) => {
        const { value, state } = copy.cell(0, this.layer);
        return !copy.isUntouched && state === "set" && this.#screen.give(value);
      },
    );
  }

  /** @returns {Tool[]} */
  #tools() {
    const { layer } = this;
    const none = layer.kind === "spans" ? "" : "_";
    return [
      ...this.#screen.tools(),
      ...(isTyped(layer) ? [{ title: "Edit", shown: "F2", keys: ["F2"], run: () => this.#type(false) }] : []),
      ...(layer.kind === "spans" || takesNone(layer)
        ? [
            {
              title: layer.name === "names" ? "No name" : "None",
              shown: "-",
              keys: ["-"],
              run: () => this.#screen.give(none),
            },
          ]
        : []),
      {
        title: "Undo",
        shown: "⌫",
        keys: ["Backspace", "Control+z"],
        run: () => undo((message) => this.say(message)),
      },
      { title: "", shown: "", keys: ["Shift+g"], run: () => this.#screen.reload(), hidden: true },
    ];
  }

  /** @param {() => unknown} action */
  #run(action) {
    this.#message = this.#pending = "";
    this.#isEditing = false;
    this.#screen.focus();
    action();
    this.draw();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const target = /** @type {Element} */ (event.target);
    const isTheirs =
      target.matches("input, select") ||
      (target.matches("a, button, summary") && ["Enter", " "].includes(event.key));
    if (!this.element.isConnected || isTheirs) return;
    const { chord, types } = chordOf(event, this.layer);
    if (!chord) return;
    // The key itself goes on to the editor.
    if (types) return this.#run(() => this.#type(true));
    const tool = this.#tools().find(({ keys }) => keys.includes(chord));
    if (this.#pending && ["Backspace", "Escape"].includes(chord)) this.#run(() => {});
    // A key that is held down must not label word after word.
    else if (tool) event.repeat || this.#run(tool.run);
    else if (this.#screen.move(chord, event.shiftKey)) this.#run(() => {});
    else if (chord.length === 1 && !isTyped(this.layer)) event.repeat || this.#tagKey(this.#pending + chord);
    else return;
    event.preventDefault();
  }

  /** @param {string} keys */
  #tagKey(keys) {
    const tag = withKeys(this.layer.tags).find(({ key }) => key.startsWith(keys));
    this.#run(() => {
      if (!tag) this.say(`No tag has the key ${keys}.`);
      else if (tag.key === keys) this.#screen.give(tag.name);
      else this.#pending = keys;
    });
  }

  draw() {
    const draft = this.#screen.draft();
    const layers = status.layers.map((layer, row) =>
      make(
        "button",
        { "aria-pressed": `${layer === this.layer}`, click: () => this.#run(() => this.chooseLayer(row)) },
        factsOf(layer).title,
      ),
    );
    fill(this.#layers, ...layers);
    this.#layers.hidden = layers.length < 2;
    if (!this.#isEditing)
      fill(this.#line, make("b", {}, this.#message), " ", this.#message.length < 30 && this.#screen.hint());
    const tools = this.#tools()
      .filter(({ hidden }) => !hidden)
      .map(({ title, shown, keys, run }) =>
        make(
          "button",
          {
            class: classes(keys[0] === "Enter" && "primary"),
            "aria-keyshortcuts": keys.join(" "),
            click: (/** @type {MouseEvent} */ event) => event.detail < 2 && this.#run(run),
          },
          title,
          make("kbd", { "aria-hidden": "true" }, keyShown(shown, this.layer)),
        ),
      );
    fill(this.#toolbar, ...tools);
    this.#toolbar.hidden = this.#palette.hidden = !draft;
    if (!draft) return;
    draft.row = this.row;
    drawPalette(this.#palette, draft, this.#pending, (name) =>
      this.#run(() =>
        this.#screen.give(this.layer.kind === "bundles" ? toggled(draft.cell(draft.cursor).value, name) : name),
      ),
    );
  }
}
