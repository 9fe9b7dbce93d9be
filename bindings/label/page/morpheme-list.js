// Each morpheme with its gloss, by frequency, so that a gloss can be changed everywhere.
import { classes, counted, fill, make } from "./dom.js";
import { inTurn, save, undo } from "./edits.js";
import { request } from "./server.js";

const pageLength = 100;
const hint =
  "Type a new gloss, and Enter changes it everywhere. Enter alone shows the uses, and Ctrl+Z undoes.";

/** @implements {View} */
export class MorphemeListView {
  /** @type {ListedMorpheme[]} */
  #list = [];
  #count = 0;
  #from = 0;
  #cursor = 0;
  #showUses;
  #search = make("input", {
    "aria-label": "Search the morphemes and glosses",
    placeholder: "Search both lines",
    dir: "auto",
    input: () => this.#turnTo(0),
    keydown: (/** @type {KeyboardEvent} */ event) =>
      ["Enter", "ArrowDown"].includes(event.key) && !event.isComposing && this.#gloss.focus(),
  });
  #summary = make("b", { role: "status" });
  #rows = make("div", {
    id: "morphemes",
    class: "word-list scrolled",
    role: "listbox",
    "aria-label": "Morphemes",
  });
  #gloss = make("input", {
    id: "new-gloss",
    dir: "auto",
    autocomplete: "off",
    spellcheck: "false",
    "aria-controls": "morphemes",
    keydown: (/** @type {KeyboardEvent} */ event) => this.#press(event),
  });
  #message = make("span", { role: "status" }, hint);
  element = make(
    "section",
    { class: "card work" },
    make("h1", { class: "unseen" }, "Morphemes"),
    make(
      "div",
      { class: "bar" },
      this.#search,
      this.#summary,
      make("button", { class: "chip why", click: () => this.#turn(-1) }, "Earlier"),
      make("button", { class: "chip", click: () => this.#turn(1) }, "Later"),
    ),
    this.#rows,
    make("p", { class: "line" }, make("label", { for: "new-gloss" }, "New gloss"), this.#gloss, this.#message),
  );

  /** @param {(values: Record<string, string>) => void} showUses */
  constructor(showUses) {
    this.#showUses = showUses;
  }

  async show() {
    await this.#turnTo(this.#from, this.#cursor);
    this.#gloss.focus();
  }

  /** @param {number} from */
  #turnTo(from, cursor = 0) {
    return inTurn(async () => {
      const reply = await request("morphemes", { search: this.#search.value.trim(), from, most: pageLength });
      [this.#list, this.#count, this.#from] = [reply.morphemes, reply.count, from];
      this.#moveTo(cursor);
    });
  }

  /** @param {1 | -1} step */
  #turn(step) {
    const from = this.#from + step * pageLength;
    if (from >= 0 && from < this.#count) this.#turnTo(from);
    this.#gloss.focus();
  }

  /** @param {ListedMorpheme} morpheme @param {string} to */
  #change(morpheme, to) {
    const { form, gloss } = morpheme;
    const [list, from, cursor] = [this.#list, this.#from, this.#cursor];
    const restore = () => {
      [morpheme.gloss, this.#list, this.#from] = [gloss, list, from];
      this.#moveTo(cursor);
    };
    save("regloss", { form, gloss, to }, restore, () => {
      morpheme.gloss = to;
      this.#message.textContent = `${morpheme.labels > 0 ? `Changed ${counted(morpheme.labels, "label")}` : "Entered"}. The guesses follow as the tagger learns.`;
      this.#moveTo(cursor + 1);
    });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const morpheme = this.#list[this.#cursor];
    const typed = this.#gloss.value.trim();
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, Escape: 0 }[event.key];
    if (event.isComposing) return;
    if (step !== undefined) this.#moveTo(this.#cursor + step);
    else if (event.repeat) return;
    else if (event.key === "Enter" && morpheme && typed) this.#change(morpheme, typed);
    else if (event.key === "Enter" && morpheme)
      this.#showUses({ morphemes: morpheme.form, ...(morpheme.gloss !== "***" && { gloss: morpheme.gloss }) });
    else if (typed) return;
    else if (event.key === "z" && (event.ctrlKey || event.metaKey))
      undo((text) => (this.#message.textContent = text));
    else if (["<", ">"].includes(event.key)) this.#turn(event.key === ">" ? 1 : -1);
    else if (event.key === "/") this.#search.select();
    else return;
    event.preventDefault();
  }

  /** @param {number} wanted */
  #moveTo(wanted) {
    this.#cursor = Math.max(0, Math.min(wanted, this.#list.length - 1));
    this.#gloss.value = "";
    this.#summary.textContent =
      (this.#count > pageLength ? `${this.#from + 1} to ${this.#from + this.#list.length} of ` : "") +
      counted(this.#count, "morpheme");
    const rows = this.#list.map(({ form, gloss, count, labels }, at) =>
      make(
        "div",
        {
          id: `morpheme-${at}`,
          class: classes("listed", at === this.#cursor && "cursor"),
          role: "option",
          "aria-selected": `${at === this.#cursor}`,
          pointerdown: (/** @type {PointerEvent} */ event) => (
            event.preventDefault(),
            this.#gloss.focus(),
            this.#moveTo(at)
          ),
        },
        make("span", { class: "soft count" }, `${count.toLocaleString("en")}×`),
        make("bdi", { class: "target" }, form),
        make(
          "bdi",
          { class: classes("cell morphemes", gloss === "***" ? "doubt" : labels > 0 ? "set" : "guess") },
          gloss,
        ),
        labels > 0 && make("span", { class: "soft" }, counted(labels, "label")),
      ),
    );
    fill(this.#rows, ...rows);
    this.#gloss.setAttribute("aria-activedescendant", rows[this.#cursor]?.id ?? "");
    rows[this.#cursor]?.scrollIntoView({ block: "nearest" });
  }
}
