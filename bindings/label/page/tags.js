// Adding, renaming and merging tags, and asking for lemmas and features.
import { counted, fill, make, speak } from "./dom.js";
import { attempt, request, setStatus, status } from "./server.js";
import { kindOf, layerFacts, withKeys } from "./tagsets.js";

/** A row of a layer's table. `old` is null for a new tag. @typedef {{old: Tag | null, inputs: HTMLInputElement[]}} Row */

/** @param {Tag | null} old @returns {Row} */
function rowFor(old) {
  const of = old ? old.name : "a new tag";
  const inputs = [
    make("input", { value: old?.key, "aria-label": `Key of ${of}`, maxlength: 2, class: "key" }),
    make("input", {
      value: old?.name,
      "aria-label": `Name of ${of}`,
      dir: "auto",
      placeholder: !old && "A new tag",
    }),
    make("input", { value: old?.help, "aria-label": `Help for ${of}`, dir: "auto" }),
  ];
  return { old, inputs };
}

/** What the rows ask for, with each change in words. @param {LayerName} layer @param {Row[]} rows */
function readRows(layer, rows) {
  /** @type {Tag[]} */
  const tags = [];
  /** @type {Rename[]} */
  const renames = [];
  const notes = [];
  const typed = rows.map(({ old, inputs }) => {
    const [key, name, help] = inputs.map((input) => input.value.trim());
    return { old, tag: { name, help, key: key.toLowerCase() } };
  });
  for (const row of typed) {
    const { old, tag } = row;
    const namesakes = typed.filter((other) => other.tag.name === tag.name);
    const keeper = namesakes.find((other) => other.old?.name === tag.name) ?? namesakes[0];
    if (tag.name && row === keeper) tags.push(tag);
    if (tag.name && !old && row === keeper) notes.push(`Adds ${tag.name}.`);
    if (!old || old.name === tag.name) continue;
    if (tag.name) renames.push({ layer, from: old.name, to: tag.name });
    const labels = counted(old.count ?? 0, "label");
    if (!tag.name) notes.push(`Removes ${old.name}.`);
    else
      notes.push(
        row === keeper
          ? `Renames ${old.name} to ${tag.name}.`
          : `Merges ${old.name} (${labels}) into ${tag.name}.`,
      );
  }
  return { layer: { name: layer, tags: withKeys(tags) }, renames, notes };
}

/** @implements {View} */
export class TagsView {
  element = make("form", {
    class: "card",
    submit: (event) => (event.preventDefault(), this.#save()),
    input: () =>
      fill(
        this.#notes,
        this.#read()
          .flatMap(({ notes }) => notes)
          .join(" "),
      ),
  });
  /** @type {{name: LayerName, rows: Row[]}[]} */
  #tables = [];
  /** @type {{name: LayerName, box: HTMLInputElement}[]} */
  #extras = [];
  #notes = make("span", { role: "status" });
  #change = 0;

  show() {
    this.#change = status.change;
    this.#tables = status.layers
      .filter((layer) => kindOf(layer) !== "text")
      .map(({ name, tags }) => ({ name, rows: [...withKeys(tags), null].map(rowFor) }));
    /** @type {LayerName[]} */
    const offered = status.layers.some((layer) => kindOf(layer) === "tags") ? ["lemma", "feats"] : [];
    this.#extras = offered.map((name) => ({
      name,
      box: make("input", { type: "checkbox", checked: status.layers.some((layer) => layer.name === name) }),
    }));
    this.#notes.textContent = "";
    fill(
      this.element,
      make("h1", {}, "Tags"),
      make(
        "p",
        { class: "soft" },
        "To merge a tag into another, give it the other’s name. To remove one that no label has, clear its name.",
      ),
      ...this.#tables.map(({ name, rows }) => this.#table(name, rows)),
      make(
        "p",
        { class: "tools" },
        ...this.#extras.map(({ name, box }) =>
          make("label", {}, box, ` Ask for ${layerFacts[name].title.toLowerCase()}`),
        ),
      ),
      make(
        "p",
        { class: "tools footing" },
        make("button", { class: "primary" }, "Save the changes"),
        this.#notes,
      ),
    );
  }

  /** @param {LayerName} name @param {Row[]} rows */
  #table(name, rows) {
    const heads = ["Key", "Name", "Help", "Labels"].map((title) => make("th", { scope: "col" }, title));
    // The row for a new tag is shown first, where it is seen.
    const lines = [...rows.slice(-1), ...rows.slice(0, -1)].map(({ old, inputs }) =>
      make(
        "tr",
        {},
        ...inputs.map((input) => make("td", {}, input)),
        make("td", {}, old && (old.count ?? 0).toLocaleString("en")),
      ),
    );
    const caption = make("caption", { class: this.#tables.length === 1 && "unseen" }, layerFacts[name].title);
    return make(
      "table",
      { class: "tag-table" },
      caption,
      make("thead", {}, make("tr", {}, ...heads)),
      make("tbody", {}, ...lines),
    );
  }

  #read() {
    return this.#tables.map(({ name, rows }) => readRows(name, rows));
  }

  #save() {
    const tables = this.#read();
    const extras = this.#extras.filter(({ box }) => box.checked).map(({ name }) => ({ name, tags: [] }));
    const layers = [...tables.map(({ layer }) => layer), ...extras];
    return attempt("save", async () => {
      setStatus(
        await request("tags", {
          change: this.#change,
          layers,
          renames: tables.flatMap(({ renames }) => renames),
        }),
      );
      this.show();
      this.#notes.textContent = "Saved. Undo, on the Label screen, takes it back.";
      speak(this.#notes.textContent);
      this.element.querySelector("button")?.focus();
    });
  }
}
