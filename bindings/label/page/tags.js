// Adding, renaming and merging tags, and choosing the layers to ask for.
import { counted, fill, make, speak } from "./dom.js";
import { LayerForm } from "./layer-form.js";
import { request, setStatus, status } from "./server.js";
import { factsOf, isTyped, wellKnown, withKeys, withOffers } from "./tagsets.js";
import { attempt } from "./trouble.js";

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

/** What the rows ask for, with each change in words. @param {Layer} layer @param {Row[]} rows */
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
    if (tag.name) renames.push({ layer: layer.name, from: old.name, to: tag.name });
    const labels = counted(old.count ?? 0, "label");
    if (!tag.name) notes.push(`Removes ${old.name}.`);
    else
      notes.push(
        row === keeper
          ? `Renames ${old.name} to ${tag.name}.`
          : `Merges ${old.name} (${labels}) into ${tag.name}.`,
      );
  }
  // A tag keeps its key against one that is only now given the same.
  const keeps = (/** @type {Tag} */ tag) => typed.some((row) => row.tag === tag && row.old?.key === tag.key);
  const ranked = withKeys([...tags.filter(keeps), ...tags.filter((tag) => !keeps(tag))]);
  const keyed = tags.map((tag) => ranked.find(({ name }) => name === tag.name) ?? tag);
  keyed.forEach(({ name, key }, index) => {
    const wanted = tags[index].key;
    if (wanted && wanted !== key) notes.push(`${name} cannot have the key ${wanted}, and gets ${key}.`);
    if (!wanted) notes.push(`${name} gets the key ${key}.`);
  });
  return { layer: { ...layer, tags: keyed }, renames, notes };
}

/** @param {Layer} layer */
const inSentence = ({ name }) => wellKnown.get(name)?.title.toLowerCase() ?? name;

/** @implements {View} */
export class TagsView {
  element = make("form", {
    class: "card",
    submit: (event) => (event.preventDefault(), this.#save()),
    input: () => {
      this.#isEdited = true;
      fill(this.#notes, this.#read().notes.join(" "));
    },
  });
  /** @type {{layer: Layer, rows: Row[]}[]} */
  #tables = [];
  /** Every layer but the first may be left out. @type {{layer: Layer, box: HTMLInputElement}[]} */
  #further = [];
  #added = new LayerForm();
  #notes = make("span", { role: "status" });
  /** The change of tags that the form shows. */
  #change = 0;
  #isEdited = false;
  /** The last change that was undone here, and the tags that it may be made on again. @type {Requests["tags"][0] | null} */
  #undone = null;
  /** The last that was saved here. @type {Requests["tags"][0] & {number: number} | null} */
  #saved = null;

  /** What has been typed stays while the user looks at another screen. */
  show() {
    if (!this.#isEdited || this.#change !== status.tags_change) this.#draw();
  }

  refresh() {
    if (this.#change === status.tags_change || this.element.ariaBusy === "true") return;
    if (!this.#isEdited) return this.#draw();
    const click = () => this.#draw();
    if (!this.#notes.querySelector("button"))
      fill(
        this.#notes,
        "Another tab has changed the tags. ",
        make("button", { type: "button", click }, "Show them"),
      );
  }

  #draw() {
    this.#change = status.tags_change;
    this.#isEdited = false;
    const { undoable_tags: last } = status;
    const undone = this.#undone?.change === status.tags_change && this.#undone;
    this.#tables = status.layers
      .filter((layer) => !isTyped(layer))
      .map((layer) => ({ layer, rows: [...withKeys(layer.tags), null].map(rowFor) }));
    this.#further = withOffers(status.layers)
      .slice(1)
      .map((layer) => ({
        layer,
        box: make("input", { type: "checkbox", checked: status.layers.includes(layer) }),
      }));
    this.#added = new LayerForm();
    this.#notes.textContent = "";
    fill(
      this.element,
      make("h1", {}, "Tags"),
      make(
        "p",
        { class: "soft" },
        "To merge a tag into another, give it the other’s name. To remove one that no label has, clear its name.",
      ),
      ...this.#tables.map(({ layer, rows }) => this.#table(layer, rows)),
      make(
        "p",
        { class: "tools" },
        ...this.#further.map(({ layer, box }) => make("label", {}, box, ` Ask for ${inSentence(layer)}`)),
      ),
      this.#added.element,
      make(
        "p",
        { class: "tools footing" },
        make("button", { class: "primary" }, "Save the changes"),
        last !== null &&
          make(
            "button",
            {
              type: "button",
              click: (/** @type {MouseEvent} */ event) => event.detail < 2 && this.#undo(last),
            },
            "Undo the last change",
          ),
        undone && make("button", { type: "button", click: () => this.#send(undone) }, "Redo"),
        this.#notes,
      ),
    );
  }

  /** @param {Layer} layer @param {Row[]} rows */
  #table(layer, rows) {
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
    const caption = make("caption", { class: this.#tables.length === 1 && "unseen" }, factsOf(layer).title);
    return make(
      "table",
      { class: "tag-table" },
      caption,
      make("thead", {}, make("tr", {}, ...heads)),
      make("tbody", {}, ...lines),
    );
  }

  /** The layers as they are to be, with each change in words. */
  #read() {
    const dropped = this.#further.filter(({ box }) => !box.checked).map(({ layer }) => layer);
    const tables = this.#tables
      .filter(({ layer }) => !dropped.includes(layer))
      .map(({ layer, rows }) => readRows(layer, rows));
    const typed = this.#further
      .map(({ layer }) => layer)
      .filter((layer) => isTyped(layer) && !dropped.includes(layer));
    const added = this.#added.layers();
    const layers = [...tables.map(({ layer }) => layer), ...typed, ...added];
    return {
      // The rows that are typed come last.
      layers: [...layers.filter((layer) => !isTyped(layer)), ...layers.filter(isTyped)],
      renames: tables.flatMap(({ renames }) => renames),
      notes: [
        ...tables.flatMap(({ notes }) => notes),
        ...dropped
          .filter(({ name }) => status.layers.some((layer) => layer.name === name))
          .map((layer) => `Stops asking for ${inSentence(layer)}.`),
        ...added.map(({ name }) => `Adds the layer ${name}.`),
      ],
    };
  }

  /** @param {() => Promise<string>} work Gives what to say. */
  async #alone(work) {
    if (this.element.ariaBusy === "true") return;
    this.element.ariaBusy = "true";
    await attempt("save", async () => {
      const said = await work();
      this.#draw();
      this.#notes.textContent = said;
      speak(said);
      this.element.querySelector("button")?.focus({ preventScroll: true });
    });
    this.element.ariaBusy = "false";
  }

  /** @param {Requests["tags"][0]} wanted @param {string[]} notes */
  #send(wanted, notes = []) {
    return this.#alone(async () => {
      setStatus(await request("tags", wanted));
      this.#saved = { ...wanted, number: status.tags_change };
      return ["Saved.", ...notes].join(" ");
    });
  }

  #save() {
    const { layers, renames, notes } = this.#read();
    if (this.#isEdited) return this.#send({ change: this.#change, layers, renames }, notes);
  }

  /** @param {number} of */
  #undo(of) {
    return this.#alone(async () => {
      setStatus((await request("undo", { of })).status);
      this.#undone = this.#saved?.number === of ? { ...this.#saved, change: status.tags_change } : null;
      return "The change is undone. Your answers since then stay.";
    });
  }
}
