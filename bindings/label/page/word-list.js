// Each word by frequency, with its entry in the dictionary.
import { Desk, draftOfWords } from "./desk.js";
import { classes, counted, fill, make } from "./dom.js";
import { inTurn, save } from "./edits.js";
import { request, status } from "./server.js";
import { factsOf, isTyped } from "./tagsets.js";
import { downloadTable } from "./take-away.js";

const pageLength = 100;
const valuesShown = 5;

/** @param {string} value */
const spelled = (value) => (["", "_", "O"].includes(value) ? "none" : value);

/** @implements {View} */
export class WordListView {
  /** @type {Requests["words"][1]} */
  #list = { change: 0, current: false, count: 0, words: [], closed: {} };
  #from = 0;
  #cursor = 0;
  /** The next value joins the entry, and does not replace it. */
  #adds = false;
  #showUses;
  #search = make("input", {
    "aria-label": "Search the words",
    placeholder: "Search the words",
    dir: "auto",
    input: () => this.#turnTo(0),
    keydown: (/** @type {KeyboardEvent} */ event) =>
      ["Enter", "ArrowDown"].includes(event.key) &&
      !event.isComposing &&
      (event.stopPropagation(), this.focus()),
  });
  #count = make("b", { role: "status" });
  #closing = make("div", { class: "bar" });
  #closed = make(
    "details",
    { class: "closed" },
    make("summary", {}, "Close a class to further words"),
    this.#closing,
  );
  #rows = make("div", { class: "word-list scrolled", role: "listbox", tabindex: 0, "aria-label": "Words" });
  /** @type {Desk} */
  #desk = new Desk(this);
  element = make(
    "section",
    { class: "card work" },
    make("h1", { class: "unseen" }, "Words"),
    make(
      "div",
      { class: "bar" },
      this.#search,
      this.#count,
      make(
        "button",
        {
          class: "chip why",
          click: () => inTurn(() => downloadTable({ what: "dictionary", layer: this.#desk.layer.name })),
        },
        "Download the dictionary",
      ),
    ),
    this.#closed,
    this.#rows,
    this.#desk.element,
  );

  /** @param {(form: string, row: number) => void} showUses */
  constructor(showUses) {
    this.#showUses = showUses;
  }

  async show() {
    await this.reload();
    this.focus();
  }

  refresh = () => this.#desk.refresh();
  reload = () => this.#turnTo(this.#from, this.#cursor);
  layerChanged = () => this.#draw();
  focus = () => this.#rows.focus({ preventScroll: true });
  hint = () =>
    this.#adds
      ? "Now give the value that it may have too."
      : `${isTyped(this.#desk.layer) ? "Type a value" : "Press a tag’s key"} for “always this”. For “only these”, press + before each.`;

  /** @param {number} from */
  #turnTo(from, cursor = 0) {
    return inTurn(async () => {
      this.#list = await request("words", { search: this.#search.value.trim(), from, most: pageLength });
      this.#from = from;
      this.#desk.loaded(this.#list);
      this.#moveTo(cursor);
    });
  }

  draft() {
    const word = this.#list.words[this.#cursor];
    if (!word) return undefined;
    const { name, kind } = this.#desk.layer;
    const value = word.entries[name]?.[0] ?? word.values[name]?.[0]?.value ?? "";
    const guess = {
      value: kind === "spans" && !/^(O$|[BI]-)/.test(value) ? `B-${value}` : value,
      confidence: 1,
    };
    return draftOfWords("", [{ form: word.form, labels: {}, guesses: value ? { [name]: guess } : {} }]);
  }

  /** @param {string[]} values */
  #enter(values, step = 0) {
    const [list, from, cursor] = [this.#list, this.#from, this.#cursor];
    const { form, entries } = list.words[cursor];
    const layer = this.#desk.layer.name;
    const before = entries[layer];
    entries[layer] = values;
    this.#adds = false;
    save("enter", { layer, form, values }, () => {
      entries[layer] = before;
      [this.#list, this.#from] = [list, from];
      this.#moveTo(cursor);
    });
    this.#moveTo(cursor + step);
  }

  /** @param {string} given */
  give(given) {
    const value = given || "O";
    const word = this.#list.words[this.#cursor];
    if (!word) return;
    if (!this.#adds) return this.#enter([value], 1);
    const values = word.entries[this.#desk.layer.name] ?? [];
    this.#enter(values.includes(value) ? values.filter((each) => each !== value) : [...values, value]);
  }

  /** @returns {import("./desk.js").Tool[]} */
  tools() {
    const word = this.#list.words[this.#cursor];
    const turn = (/** @type {number} */ from) => from >= 0 && from < this.#list.count && this.#turnTo(from);
    const hidden = this.#list.count <= pageLength;
    return [
      {
        title: "Its uses",
        shown: "Enter",
        keys: ["Enter"],
        run: () => word && this.#showUses(word.form, this.#desk.row),
      },
      { title: "Add or drop a value", shown: "+", keys: ["+"], run: () => (this.#adds = !this.#adds) },
      { title: "No entry", shown: "Del", keys: ["Delete"], run: () => word && this.#enter([]) },
      { title: "Earlier", shown: "<", keys: ["<"], run: () => turn(this.#from - pageLength), hidden },
      { title: "Later", shown: ">", keys: [">"], run: () => turn(this.#from + pageLength), hidden },
      { title: "", shown: "", keys: ["/"], run: () => this.#search.select(), hidden: true },
    ];
  }

  /** @param {string} key */
  move(key) {
    if (["ArrowLeft", "ArrowRight"].includes(key))
      return (this.#desk.chooseLayer(this.#desk.row + (key === "ArrowRight" ? 1 : -1)), true);
    const step = {
      ArrowDown: 1,
      ArrowUp: -1,
      " ": 1,
      PageDown: 10,
      PageUp: -10,
      Home: -Infinity,
      End: Infinity,
      Escape: 0,
    }[key];
    if (step === undefined) return false;
    this.#adds = false;
    this.#moveTo(this.#cursor + step);
    return true;
  }

  /** @param {number} at */
  #moveTo(at) {
    this.#cursor = Math.max(0, Math.min(at, this.#list.words.length - 1));
    this.#draw();
    this.#rows.children[this.#cursor]?.scrollIntoView({ block: "nearest" });
  }

  /** @param {ListedWord} word @param {Layer} layer */
  #drawValues({ values, entries }, layer) {
    const entry = entries[layer.name] ?? [];
    const counts = (values[layer.name] ?? []).filter(({ value }) => value).slice(0, valuesShown);
    return make(
      "span",
      { class: classes("values", layer === this.#desk.layer && "active"), title: factsOf(layer).title },
      entry.length > 0 &&
        make(
          "span",
          { class: "cell set" },
          entry.length > 1 ? "only " : "always ",
          make("bdi", {}, entry.map(spelled).join(", ")),
        ),
      ...counts.map(({ value, count }) =>
        make(
          "span",
          { class: "cell guess" },
          make("bdi", { class: "tag" }, spelled(value)),
          ` ${count.toLocaleString("en")}`,
        ),
      ),
    );
  }

  #drawClosing() {
    const { name: layer, tags } = this.#desk.layer;
    const { closed } = this.#list;
    const boxes = tags.map(({ name }) => {
      const change = () => {
        const before = closed[layer] ?? [];
        const now = (closed[layer] = box.checked ? [...before, name] : before.filter((each) => each !== name));
        save("close", { layer, tags: now }, () => ((closed[layer] = before), this.#draw()));
      };
      const box = make("input", { type: "checkbox", checked: closed[layer]?.includes(name), change });
      return make("label", {}, box, " ", make("bdi", {}, name));
    });
    this.#closed.hidden = boxes.length === 0;
    fill(
      this.#closing,
      ...boxes,
      make("span", { class: "soft" }, "Only words that have the tag by your label or entry can then get it."),
    );
  }

  #draw() {
    const { words, count } = this.#list;
    this.#count.textContent =
      (count > pageLength ? `${this.#from + 1} to ${this.#from + words.length} of ` : "") +
      counted(count, "word");
    const rows = words.map((word, at) =>
      make(
        "div",
        {
          id: `listed-${at}`,
          class: classes("listed", at === this.#cursor && "cursor"),
          role: "option",
          "aria-selected": `${at === this.#cursor}`,
          pointerdown: (/** @type {PointerEvent} */ event) => (
            event.preventDefault(),
            this.focus(),
            this.#moveTo(at)
          ),
        },
        make("span", { class: "soft count" }, word.count.toLocaleString("en")),
        make("bdi", { class: "target" }, word.form),
        ...status.layers.map((layer) => this.#drawValues(word, layer)),
      ),
    );
    fill(this.#rows, ...rows);
    this.#rows.setAttribute("aria-activedescendant", rows[this.#cursor]?.id ?? "");
    this.#drawClosing();
    this.#desk.draw();
  }
}
