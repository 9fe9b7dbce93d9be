// The model, the labels and the tagged pool as files, and a box that tags any text.
import { counted, fill, make } from "./dom.js";
import { layOut } from "./sentence.js";
import { attempt, exported, request, status } from "./server.js";

/** @param {Blob} blob @param {string} name */
function download(blob, name) {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {"model" | "labels" | "pool"} what @param {string} title @param {import("./dom.js").Child[]} about */
function offer(what, title, ...about) {
  const formats = status.formats.map(({ name, title: shown }) =>
    make("option", { value: name, selected: name === "conllu" }, shown),
  );
  const format =
    what === "model" ? null : make("select", { "aria-label": `Format of ${title.toLowerCase()}` }, ...formats);
  const state = make("span", { class: "soft", role: "status" });
  const click = async () => {
    if (state.textContent) return;
    const extension = status.formats.find(({ name }) => name === format?.value)?.extension;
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
  return make(
    "section",
    { class: "card" },
    make("h2", {}, title),
    make("p", { class: "soft" }, ...about),
    make("p", { class: "tools" }, button, format, state),
  );
}

/** @implements {View} */
export class TakeAwayView {
  element = make("div");
  #tagged = make("div", { class: "tagged" });
  #box = make("textarea", { id: "box", rows: 3, dir: "auto", maxlength: 20000, input: () => this.#tagSoon() });
  #timer = 0;

  show() {
    fill(
      this.element,
      make("h1", { class: "unseen" }, "Take away"),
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
          `${counted(status.pool_words, "word")} with the model’s guesses, and your labels where you gave them.`,
        ),
      ),
      make(
        "section",
        { class: "card" },
        make("h2", {}, make("label", { for: "box" }, "Try it on any text")),
        this.#box,
        this.#tagged,
      ),
    );
    this.#tagSoon();
  }

  #tagSoon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => attempt("tag", () => this.#tag()), 150);
  }

  async #tag() {
    const text = this.#box.value;
    const { sentences } = text.trim() ? await request("tag", { text }) : { sentences: [] };
    if (text !== this.#box.value) return;
    const shown = sentences.map(({ words }) => {
      const holder = make("p", { class: "sentence" });
      layOut(
        holder,
        words.map((word) => ({ ...word, ask: true })),
        status.layers,
      );
      return holder;
    });
    fill(this.#tagged, ...shown);
  }
}
