// The model, the labels and the tagged pool as files, and a box that tags any text.
import { counted, fill, make } from "./dom.js";
import { layOut } from "./sentence.js";
import { capitalized, exported, request, status } from "./server.js";
import { factsOf } from "./tagsets.js";
import { attempt } from "./trouble.js";

/** Of the box. More would take the browser long to lay out. */
const mostCharacters = 20_000;

/** @param {Requests["losses"][1]} losses */
function warningOf({ layers, marks, refusal }) {
  const titles = status.layers.filter(({ name }) => layers.includes(name)).map((layer) => factsOf(layer).title);
  const lost = [...titles, ...(marks ? ["which labels are yours"] : [])];
  return refusal ? capitalized(refusal) : lost.length > 0 ? `This format leaves out: ${lost.join(", ")}.` : "";
}

/** @param {Blob} blob @param {string} name */
function download(blob, name) {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Requests["table"][0]} wanted */
export async function downloadTable(wanted) {
  const { text } = await request("table", wanted);
  download(new Blob([text], { type: "text/csv" }), `${status.name}-${wanted.what}.csv`);
}

/** @param {"model" | "labels" | "pool"} what @param {string} title @param {import("./dom.js").Child[]} about */
function offer(what, title, ...about) {
  const offered = what === "pool" ? status.pool_formats : status.formats;
  const formats = offered.map(({ name, title: shown }) =>
    make("option", { value: name, selected: name === "conllu" }, shown),
  );
  const warning = make("p", { class: "warning", role: "status" });
  const change = () =>
    attempt("losses", async () => {
      if (!format || what === "model") return;
      const to = format.value;
      button.disabled = true;
      const losses = await request("losses", { what, to }).finally(() => (button.disabled = false));
      if (to !== format.value) return;
      warning.textContent = warningOf(losses);
      button.disabled = losses.refusal !== null;
    });
  /** @type {HTMLSelectElement | null} */
  const format =
    what === "model"
      ? null
      : make("select", { "aria-label": `Format of ${title.toLowerCase()}`, change }, ...formats);
  // Interlinear text belongs in the file that it came from.
  if (format && what === "pool" && status.layers[0].kind === "morphemes") format.value = "same";
  const state = make("span", { class: "soft", role: "status" });
  const click = async () => {
    if (state.textContent) return;
    const extension = offered.find(({ name }) => name === format?.value)?.extension;
    const name = format
      ? `${status.name}-${what === "pool" ? "tagged" : what}.${extension}`
      : `${status.name}.cotag`;
    state.textContent = what === "labels" ? "Writing…" : "Training…";
    await attempt("export", async () => download(await exported(what, format?.value ?? "cotag"), name));
    state.textContent = "";
  };
  const button = make(
    "button",
    { class: "primary", click, "aria-label": `Download ${title.toLowerCase()}` },
    "Download",
  );
  change();
  return make(
    "section",
    { class: "card" },
    make("h2", {}, title),
    make("p", { class: "soft" }, ...about),
    warning,
    make("p", { class: "tools" }, button, format, state),
  );
}

/** @implements {View} */
export class TakeAwayView {
  element = make("div");
  #tagged = make("div", { class: "tagged" });
  #box = make("textarea", { id: "box", rows: 3, dir: "auto", input: () => this.#tagSoon() });
  #state = make("p", { class: "soft", role: "status" });
  #timer = 0;
  /** The model was still being trained when the box was last tagged. */
  #waits = false;

  /** @param {() => number} countDrafts */
  constructor(countDrafts) {
    this.countDrafts = countDrafts;
  }

  show() {
    const drafts = this.countDrafts();
    fill(
      this.element,
      make("h1", { class: "unseen" }, "Take away"),
      drafts > 0 &&
        make(
          "p",
          { class: "card" },
          `The downloads lack your edits of ${counted(drafts, "sentence")}. Accept that under Label first.`,
        ),
      make(
        "div",
        { class: "three" },
        offer(
          "model",
          "The model",
          "Trained once more, with the whole pool. Use it with ",
          make("code", {}, "cotag tag -m"),
          ".",
        ),
        offer(
          "labels",
          "Your labels",
          `${counted(status.labels, "label")} in ${counted(status.sentences, "sentence")}, and no guess that you did not confirm.`,
        ),
        offer(
          "pool",
          "The pool, tagged",
          `${counted(status.pool_words, "word")} with the model’s guesses, and your labels where you gave them, marked as yours.`,
        ),
      ),
      make(
        "section",
        { class: "card" },
        make("h2", {}, make("label", { for: "box" }, "Try it on any text")),
        this.#box,
        this.#state,
        this.#tagged,
      ),
    );
    this.#tagSoon();
  }

  async refresh() {
    if (this.#waits) await attempt("tag", () => this.#tag());
  }

  #tagSoon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => attempt("tag", () => this.#tag()), 150);
  }

  async #tag() {
    const text = this.#box.value;
    const characters = [...text];
    const start = characters.slice(0, mostCharacters).join("");
    this.#waits = false;
    const { sentences, current } = text.trim()
      ? await request("tag", { text: start, full: true })
      : { sentences: [], current: true };
    if (text !== this.#box.value) return;
    this.#waits = !current;
    const cut = `Only the first ${counted(mostCharacters, "character")} of ${characters.length.toLocaleString("en")} are tagged here. For all, download the model.`;
    this.#state.textContent = !current
      ? "Training the model that you will download…"
      : start !== text
        ? cut
        : "";
    const shown = sentences.map(({ words }) => {
      const holder = make("p", { class: "sentence" });
      layOut(
        holder,
        words.map((word) => ({ ...word, ask: true })),
        status.layers.filter(({ name }) => Object.hasOwn(words[0].guesses ?? {}, name)),
      );
      return holder;
    });
    fill(this.#tagged, ...shown);
  }
}
