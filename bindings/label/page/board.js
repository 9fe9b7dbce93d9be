// The sentence, its tools and the palette of tags, with what each key and click does to them.
import { counted, fill, make, speak } from "./dom.js";
import { cutting, Editor, splitting, toggled, typing } from "./editors.js";
import { movementFor } from "./moving.js";
import { drawAnalyses, drawBar, drawPalette, shownAnalysis } from "./palette.js";
import { layOut } from "./sentence.js";
import { status } from "./server.js";
import { Surroundings } from "./surroundings.js";
import { chordOf, isTyped, keyShown, takesNone, withKeys } from "./tagsets.js";
import { attempt } from "./trouble.js";
import { showUses } from "./uses.js";

/** @typedef {import("./draft.js").Draft} Draft */
/** @typedef {{title: string, shown: string, keys: string[], run: (draft: Draft) => unknown, repeats?: boolean}} Tool */

const typingHint = "Type to replace this, or press F2 to edit it. ↑ and ↓ change the row.";
const hints = {
  tags: "Press a tag’s key. The arrows move, and Space goes to the next doubt.",
  spans:
    "Select words with Shift and the arrows, or by dragging, and press their key. Space goes to the next doubt.",
  bundles: typingHint,
  rewrites: typingHint,
  morphemes: "Type to replace this, or to fill in what is unknown. F2 edits it, and ↑ and ↓ change the row.",
};

export class Board {
  /** @type {Draft | null} */
  draft = null;
  #owner;
  /** The first of a tag's two keys. */
  #pending = "";
  #message = "";
  #usesOpen = false;
  /** @type {Editor | null} */
  #editor = null;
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
  #around = new Surroundings();
  #line = make("p", { id: "hint", class: "line" });
  #toolbar = make("div", { class: "tools" });
  #palette = make("div", { class: "palette", role: "group", "aria-label": "Tags" });
  #uses = make("div", { class: "card two", hidden: true });
  element = make(
    "div",
    { class: "board" },
    make("h1", { class: "unseen" }, "Label"),
    make(
      "section",
      { class: "card" },
      this.#top,
      this.#around.before,
      this.#sentence,
      this.#around.after,
      this.#line,
      this.#toolbar,
    ),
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
    this.#editor = null;
    attempt("context", () => this.#around.show(draft?.sentence.id ?? ""));
    delete this.#uses.dataset.form;
    this.draw();
    this.#scroll();
    if (this.element.isConnected) this.focus();
  }

  /** @param {string} message */
  say(message) {
    this.#message = message;
    speak(message);
    this.draw();
  }

  focus() {
    if (this.#editor) this.#editor.focus();
    else this.#sentence.focus({ preventScroll: true });
  }

  /** Only after a key, since the page must not move under the pointer. */
  #scroll() {
    this.#words[this.draft?.cursor ?? -1]?.scrollIntoView({ block: "nearest" });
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
    /** @type {Tool} */
    const takeBack = { title: "Take back", shown: "⇧B", keys: ["Shift+b"], run: () => owner.takeBack() };
    if (!this.draft) return [takeBack];
    /** @type {Tool[]} */
    const glossing = [
      { title: "Cut", shown: "-", keys: ["-"], run: (draft) => this.#edit(draft, cutting(draft)) },
      {
        title: "Other analysis",
        shown: "+",
        keys: ["+"],
        run: (draft) => this.#reanalyse(draft),
        repeats: true,
      },
    ];
    return [
      { title: "Accept", shown: "Enter", keys: ["Enter"], run: (draft) => owner.accept(draft) },
      ...(mayHaveNone ? [none] : layer?.kind === "morphemes" ? glossing : []),
      { title: "Not sure", shown: "?", keys: ["?"], run: (draft) => this.#set(draft, null) },
      { title: "Split", shown: "⇧S", keys: ["Shift+s"], run: (draft) => this.#edit(draft, splitting(draft)) },
      { title: "Join", shown: "⇧J", keys: ["Shift+j"], run: (draft) => this.#join(draft), repeats: true },
      { title: "Uses", shown: "=", keys: ["=", "Shift+u"], run: () => (this.#usesOpen = !this.#usesOpen) },
      { title: "Text", shown: "⇧T", keys: ["Shift+t"], run: (draft) => this.#read(draft) },
      {
        title: this.draft.isQuestion ? "Skip" : "Leave",
        shown: "⇧K",
        keys: ["Shift+k"],
        run: (draft) => owner.skip(draft),
      },
      {
        title: "Undo",
        shown: "⌫",
        keys: ["Backspace", "Control+z"],
        run: (draft) => this.#undo(draft),
        repeats: true,
      },
      {
        title: "Redo",
        shown: "⇧R",
        keys: ["Shift+r", "Control+y", "Control+Shift+z"],
        run: (draft) => owner.redo(draft),
        repeats: true,
      },
      takeBack,
    ];
  }

  /** @param {Draft} draft */
  #read({ cursor }) {
    const { at } = this.#around;
    if (at === undefined) this.say("This sentence is in none of the texts.");
    else this.#owner.read({ at, word: cursor });
  }

  /** @param {Draft} draft */
  #undo(draft) {
    if (!draft.undo())
      this.say("This sentence has no edit to undo. Shift+B takes back your last saved answer.");
  }

  /** @param {Draft} draft @param {string | null} value */
  #set(draft, value) {
    const asked = draft.words.filter((word) => word.ask);
    const isAll = asked.length === 1 && asked[0] === draft.words[draft.cursor] && draft.layers.length === 1;
    // A question about one word is answered by its one key.
    const answers = isAll && this.#owner.unit === "word" && draft.layer.kind === "tags";
    if (this.#owner.unit === "word" && !this.#owner.isSeen()) return;
    draft.set(value);
    speak(value === null ? "not sure" : ["", "_"].includes(value) ? "none" : value);
    if (answers) this.#owner.accept(draft);
  }

  /** A word may have several features, so the cursor stays on it. @param {Draft} draft @param {string} name */
  #choose(draft, name) {
    if (draft.layer.kind !== "bundles") return this.#set(draft, name);
    const { cursor } = draft;
    draft.set(toggled(draft.cell(cursor).value, name));
    draft.moveTo(cursor);
  }

  /** @param {Draft} draft */
  #reanalyse(draft) {
    const { analyses = [] } = draft.words[draft.cursor];
    const next = analyses[(shownAnalysis(draft) + 1) % analyses.length];
    if (!next) return this.say("No analysis of this word is known.");
    draft.analyse(next);
    speak(`${next.morphemes} ${next.gloss}`);
  }

  /** @param {Draft} draft */
  #join(draft) {
    if (!draft.join()) this.say("No word follows this one.");
  }

  /** @param {Draft} draft @param {import("./editors.js").Edit} edit */
  #edit(draft, edit) {
    this.#editor = new Editor(this.#line, draft, edit, {
      typed: () => this.#owner.keep(draft),
      closed: () => {
        this.#editor = null;
        this.#changed(draft);
        this.draw();
        this.focus();
      },
    });
  }

  /** @param {Draft} draft */
  #changed(draft) {
    if (draft.wantsGuesses) this.#owner.guessAgain(draft);
    draft.wantsGuesses = false;
    this.#owner.keep(draft);
  }

  /** @param {(draft: Draft) => unknown} action */
  #act(action) {
    const { draft } = this;
    if (this.#owner.busy || this.#editor?.settle() === false) return;
    this.#message = this.#pending = "";
    this.#editor = null;
    this.focus();
    // The only tool without a sentence.
    if (!draft) return void this.#owner.takeBack();
    this.#changed(draft);
    action(draft);
    this.#changed(draft);
    this.draw();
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
    const target = /** @type {Element} */ (event.target);
    // A link or a button keeps only the keys that work it.
    const isTheirs =
      target.matches("input") || (target.matches("a, button") && ["Enter", " "].includes(event.key));
    if (!this.element.isConnected || isTheirs) return;
    const { chord, types } = chordOf(event, this.draft?.layer);
    if (!chord) return;
    if (!this.draft) return void (chord === "Shift+b" && !event.repeat && this.#owner.takeBack());
    const edits = ["F2", "Backspace"].includes(chord);
    if (isTyped(this.draft.layer) && (edits || types)) {
      // The key itself goes on to the editor, where a letter takes the place of what was there.
      if (this.#editor) return this.focus();
      const edit = typing(this.draft);
      const hasGap = edit.selected[0] < edit.selected[1];
      return this.#act((draft) =>
        this.#edit(draft, edits || hasGap ? edit : { ...edit, selected: [0, edit.value.length] }),
      );
    }
    if (chord === "Backspace" && this.#pending) return this.#act(() => {});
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
    this.#scroll();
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
    this.#drawTools();
    this.#palette.hidden = !draft;
    this.#uses.hidden = !draft || !this.#usesOpen;
    if (!draft) {
      this.#sentence.replaceChildren();
      const left = status.long_sentences;
      return fill(
        this.#line,
        make("b", {}, this.#message),
        " All of the pool is labelled",
        left > 0 &&
          `, but for ${counted(left, "sentence")} too long to show: give that text with a sentence a line`,
        ". Take away the model, or start cotag with more text in --pool.",
      );
    }
    this.#drawSentence(draft);
    if (draft.typed && !this.#editor)
      this.#edit(draft, (draft.typed.kind === "words" ? splitting : typing)(draft));
    if (!this.#editor)
      fill(this.#line, make("b", {}, this.#message), " ", this.#message.length < 10 && hints[draft.layer.kind]);
    if (draft.layer.kind === "morphemes")
      drawAnalyses(this.#palette, draft, (lines) => this.#act((each) => each.analyse(lines)));
    else
      drawPalette(this.#palette, draft, this.#pending, (tag) => this.#act((each) => this.#choose(each, tag)));
    this.element.classList.toggle("with-uses", this.#usesOpen);
    if (this.#usesOpen) this.#drawUses(draft);
    else delete this.#uses.dataset.form;
  }

  #drawTools() {
    const tools = this.#tools().map(({ title, shown, keys, run, repeats }) =>
      make(
        "button",
        {
          class: keys[0] === "Enter" && "primary",
          "aria-keyshortcuts": keys.join(" "),
          click: (/** @type {MouseEvent} */ event) => (repeats || event.detail < 2) && this.#act(run),
        },
        title,
        make("kbd", { "aria-hidden": "true" }, keyShown(shown, this.draft?.layer)),
      ),
    );
    fill(this.#toolbar, ...tools);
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
  }

  /** @param {Draft} draft */
  #drawUses(draft) {
    const { form } = draft.words[draft.cursor];
    if (this.#uses.dataset.form === form) return;
    this.#uses.dataset.form = form;
    attempt("uses", async () =>
      speak(
        await showUses(
          this.#uses,
          form,
          () => this.#uses.dataset.form === form,
          (use) => this.#owner.open(use),
        ),
      ),
    );
  }
}
