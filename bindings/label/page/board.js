// The sentence, its tools and the palette of tags, with what each key and click does to them.
import { fill, make, speak } from "./dom.js";
import { openEditor, splitting, toggled, typing } from "./editors.js";
import { movementFor } from "./moving.js";
import { drawBar, drawPalette } from "./palette.js";
import { layOut } from "./sentence.js";
import { attempt } from "./server.js";
import { isTyped, pressedKey, takesNone, withKeys } from "./tagsets.js";
import { showUses } from "./uses.js";

/** @typedef {import("./draft.js").Draft} Draft */
/** @typedef {{title: string, shown: string, keys: string[], run: (draft: Draft) => unknown}} Tool */

const typingHint = "Type to replace this, or press F2 to edit it. ↑ and ↓ change the row.";
const hints = {
  tags: "Press a tag’s key. The arrows move, and Space goes to the next doubt.",
  spans:
    "Select words with Shift and the arrows, or by dragging, and press their key. Space goes to the next doubt.",
  bundles: typingHint,
  rewrites: typingHint,
};

export class Board {
  /** @type {Draft | null} */
  draft = null;
  #owner;
  /** The first of a tag's two keys. */
  #pending = "";
  #message = "";
  #usesOpen = false;
  #editing = false;
  /** @type {HTMLElement[]} */
  #words = [];
  #top = make("div", { class: "bar" });
  #sentence = make("div", {
    class: "sentence",
    role: "listbox",
    tabindex: 0,
    "aria-label": "Words of the sentence",
    "aria-orientation": "horizontal",
    "aria-multiselectable": "true",
    "aria-describedby": "hint",
  });
  #line = make("p", { id: "hint", class: "line" });
  #toolbar = make("div", { class: "tools" });
  #palette = make("div", { class: "palette", role: "group", "aria-label": "Tags" });
  #uses = make("div", { class: "card two", hidden: true });
  element = make(
    "div",
    { class: "board" },
    make("h1", { class: "unseen" }, "Label"),
    make("section", { class: "card" }, this.#top, this.#sentence, this.#line, this.#toolbar),
    this.#palette,
    this.#uses,
  );

  /** @param {import("./label.js").LabelView} owner */
  constructor(owner) {
    this.#owner = owner;
    document.addEventListener("keydown", (event) => this.#press(event));
    this.#sentence.addEventListener("pointerdown", (event) => this.#point(event, event.shiftKey));
    this.#sentence.addEventListener("pointermove", (event) => event.buttons === 1 && this.#point(event, true));
  }

  /** @param {Draft | null} draft @param {string} message */
  take(draft, message) {
    this.draft = draft;
    this.#pending = "";
    this.#message = message;
    this.#editing = false;
    this.draw();
  }

  /** @param {string} message */
  say(message) {
    this.#message = message;
    speak(message);
    this.draw();
  }

  focus() {
    this.#sentence.focus({ preventScroll: true });
  }

  /** @returns {Tool[]} */
  #tools() {
    const owner = this.#owner;
    const layer = this.draft?.layer;
    const mayHaveNone = layer && (layer.kind === "spans" || takesNone(layer));
    /** @type {Tool} */
    const none = {
      title: layer?.name === "names" ? "No name" : "None",
      shown: "-",
      keys: ["-", "Delete"],
      run: (draft) => this.#set(draft, draft.layer.kind === "spans" ? "" : "_"),
    };
    return [
      { title: "Accept", shown: "Enter", keys: ["Enter"], run: (draft) => owner.accept(draft) },
      ...(mayHaveNone ? [none] : []),
      { title: "Not sure", shown: "?", keys: ["?"], run: (draft) => this.#set(draft, null) },
      { title: "Split", shown: "⇧S", keys: ["Shift+s"], run: (draft) => this.#edit(draft, splitting(draft)) },
      { title: "Join", shown: "⇧J", keys: ["Shift+j"], run: (draft) => this.#join(draft) },
      { title: "Uses", shown: "=", keys: ["=", "Shift+u"], run: () => (this.#usesOpen = !this.#usesOpen) },
      { title: "Skip", shown: "⇧K", keys: ["Shift+k"], run: (draft) => owner.skip(draft) },
      {
        title: "Undo",
        shown: "⌫",
        keys: ["Backspace", "Control+z"],
        run: (draft) => draft.undo() || owner.undo(),
      },
    ];
  }

  /** @param {Draft} draft @param {string | null} value */
  #set(draft, value) {
    const asked = draft.words.filter((word) => word.ask);
    const isAll = asked.length === 1 && asked[0] === draft.words[draft.cursor] && draft.layers.length === 1;
    draft.set(value);
    speak(value === null ? "not sure" : ["", "_"].includes(value) ? "none" : value);
    // A question about one word is answered by its one key.
    if (isAll && this.#owner.unit === "word" && draft.layer.kind === "tags") this.#owner.accept(draft);
  }

  /** A word may have several features, so the cursor stays on it. @param {Draft} draft @param {string} name */
  #choose(draft, name) {
    if (draft.layer.kind !== "bundles") return this.#set(draft, name);
    const { cursor } = draft;
    draft.set(toggled(draft.cell(cursor).value, name));
    draft.moveTo(cursor);
  }

  /** @param {Draft} draft */
  #join(draft) {
    if (draft.join()) this.#owner.guessAgain(draft);
    else this.say("No word follows this one.");
  }

  /** @param {Draft} draft @param {import("./editors.js").Edit} edit */
  #edit(draft, edit) {
    this.#editing = true;
    openEditor(this.#line, edit, (applied) => {
      this.#editing = false;
      if (applied) this.#owner.guessAgain(draft);
      this.draw();
      this.focus();
    });
  }

  /** @param {(draft: Draft) => unknown} action */
  #act(action) {
    if (!this.draft || this.#owner.busy) return;
    this.#message = this.#pending = "";
    this.#editing = false;
    this.focus();
    action(this.draft);
    // What is being saved is drawn when the reply comes.
    if (!this.#owner.busy) this.draw();
  }

  /** @param {PointerEvent} event @param {boolean} extending */
  #point(event, extending) {
    const target = /** @type {Node} */ (event.target);
    const index = this.#words.findIndex((word) => word.contains(target));
    if (index < 0 || (extending && index === this.draft?.cursor)) return;
    event.preventDefault();
    const row = [...this.#words[index].querySelectorAll(".cell")].findIndex((cell) => cell.contains(target));
    this.#act((draft) => {
      draft.moveTo(index, extending);
      if (row >= 0 && !extending) draft.row = row;
      if (row >= 0 && !extending && isTyped(draft.layer)) this.#edit(draft, typing(draft));
    });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const elsewhere = event.target !== this.#sentence && event.target !== document.body;
    if (!this.element.isConnected || elsewhere) return;
    const key = pressedKey(event);
    const control = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    const chord = (control ? "Control+" : event.shiftKey && /^[a-z]$/.test(key) ? "Shift+" : "") + key;
    if (!this.draft) return void (["Backspace", "Control+z"].includes(chord) && this.#owner.undo());
    if (event.altKey && !event.getModifierState("AltGraph")) return;
    if (isTyped(this.draft.layer) && !control && (key === "F2" || /^[\p{L}\p{N}]$/u.test(event.key))) {
      // The letter itself goes on to the editor, in place of what was there.
      const edit = typing(this.draft);
      return this.#act((draft) =>
        this.#edit(draft, key === "F2" ? edit : { ...edit, selected: [0, edit.value.length] }),
      );
    }
    const tool = this.#tools().find(({ keys }) => keys.includes(chord));
    const action =
      tool?.run ??
      movementFor(chord, event.shiftKey, this.#words, this.#sentence.dir) ??
      this.#tagKey(this.draft, chord);
    if (chord === "Escape") this.#usesOpen = false;
    if (chord === "Shift+w") this.#owner.setUnit(this.#owner.unit === "word" ? "sentence" : "word");
    if (!action) return;
    event.preventDefault();
    // A key that is held down must not confirm or undo sentence after sentence.
    if (!event.repeat || chord.startsWith("Arrow")) this.#act(action);
  }

  /** @param {Draft} draft @param {string} key */
  #tagKey(draft, key) {
    if (key.length > 1) return undefined;
    const keys = this.#pending + key;
    const tag = withKeys(draft.layer.tags).find((each) => each.key.startsWith(keys));
    if (!tag) return () => this.say(`No tag has the key ${keys}.`);
    return tag.key === keys ? () => this.#set(draft, tag.name) : () => (this.#pending = keys);
  }

  draw() {
    const { draft } = this;
    drawBar(this.#top, this.#owner, draft, (unit) => (this.focus(), this.#owner.setUnit(unit)));
    this.#toolbar.hidden = this.#palette.hidden = !draft;
    this.#uses.hidden = !draft || !this.#usesOpen;
    if (!draft) {
      this.#sentence.replaceChildren();
      return fill(
        this.#line,
        "All of the pool is labelled. Take away the model, or start cotag with more text in --pool.",
      );
    }
    this.#drawSentence(draft);
    if (!this.#editing)
      fill(this.#line, make("b", {}, this.#message), " ", this.#message.length < 10 && hints[draft.layer.kind]);
    const tools = this.#tools().map(({ title, shown, keys, run }) =>
      make(
        "button",
        {
          class: keys[0] === "Enter" && "primary",
          "aria-keyshortcuts": keys.join(" "),
          click: () => this.#act(run),
        },
        title,
        make("kbd", { "aria-hidden": "true" }, shown),
      ),
    );
    fill(this.#toolbar, ...tools);
    drawPalette(this.#palette, draft, this.#pending, (tag) => this.#act((each) => this.#choose(each, tag)));
    this.element.classList.toggle("with-uses", this.#usesOpen);
    if (this.#usesOpen) this.#drawUses(draft);
    else delete this.#uses.dataset.form;
  }

  /** @param {Draft} draft */
  #drawSentence(draft) {
    const { first, end } = draft.selection;
    this.#words = layOut(this.#sentence, draft.words, draft.layers);
    this.#words.forEach((word, index) => {
      word.id = `word-${index}`;
      word.setAttribute("role", "option");
      word.setAttribute("aria-label", word.dataset.spoken ?? "");
      word.setAttribute("aria-selected", `${index >= first && index < end}`);
    });
    const current = this.#words[draft.cursor];
    current.classList.add("cursor");
    if (draft.layers.length > 1) current.querySelectorAll(".cell")[draft.row].classList.add("active");
    this.#sentence.setAttribute("aria-activedescendant", current.id);
    if (current.isConnected) current.scrollIntoView({ block: "nearest" });
  }

  /** @param {Draft} draft */
  #drawUses(draft) {
    const { form } = draft.words[draft.cursor];
    if (this.#uses.dataset.form === form) return;
    this.#uses.dataset.form = form;
    attempt("uses", async () =>
      speak(await showUses(this.#uses, form, () => this.#uses.dataset.form === form)),
    );
  }
}
