// A second person's copy: taking it in, and settling where the two differ.
import { counted, inContext, make } from "./dom.js";
import { save, undo } from "./edits.js";
import { status } from "./server.js";
import { factsOf } from "./tagsets.js";

/** The server takes no longer request. */
const mostBytes = 1_000_000;

export class Merging {
  #said = make("span", { role: "status" });
  #redraw;

  /** @param {() => Promise<unknown>} redraw */
  constructor(redraw) {
    this.#redraw = redraw;
  }

  /** @param {File | undefined} file */
  async #merge(file) {
    if (!file) return;
    const body = { journal: await file.text(), name: file.name };
    if (new Blob([JSON.stringify(body)]).size > mostBytes)
      this.#said.textContent =
        "That is too long for the page. Start cotag again, with --merge and that project’s folder.";
    else
      save("merge", body, this.#redraw, ({ summary }) => ((this.#said.textContent = summary), this.#redraw()));
  }

  /** @param {Review["differences"][number]} difference */
  #item(difference) {
    const { id, word, form, layer, label, other } = difference;
    /** @param {string} verb @param {string} value */
    const choice = (verb, value) => {
      const words = [{ id, word, form, labels: { [layer]: value } }];
      const click = (/** @type {MouseEvent} */ event) =>
        event.detail < 2 && save("correct", { words }, this.#redraw, this.#redraw);
      return make("button", { click }, verb, make("bdi", { class: "tag" }, value));
    };
    return make(
      "li",
      { class: "difference" },
      inContext(difference),
      make("span", { class: "tools" }, choice("Keep yours", label), choice("Take theirs", other)),
    );
  }

  /** @param {Review} review */
  draw({ agreement, differences, difference_count }) {
    /** @type {HTMLInputElement} */
    const file = make("input", { type: "file", accept: ".jsonl", change: () => this.#merge(file.files?.[0]) });
    const figures = agreement.map(({ layer, words, share, kappa }) => {
      const { title } = factsOf(status.layers.find(({ name }) => name === layer) ?? status.layers[0]);
      const beyondChance = kappa === null ? "" : `, and Cohen’s kappa is ${kappa.toFixed(2)}`;
      return make(
        "p",
        {},
        `${title}: you agreed on ${share.toFixed(1)}% of ${counted(words, "word")}${beyondChance}.`,
      );
    });
    const takeBack = make(
      "button",
      { click: () => undo((message) => (this.#said.textContent = message)) },
      "Undo",
    );
    return make(
      "section",
      { class: "card merging" },
      make("h2", {}, "A second person"),
      make(
        "p",
        { class: "soft" },
        "Their copy fills in the labels that you lack. Where the two differ, yours stay until you choose.",
      ),
      make(
        "p",
        { class: "tools" },
        make("label", {}, "Merge their project.jsonl ", file),
        (figures.length > 0 || this.#said.textContent) && takeBack,
      ),
      make("p", {}, this.#said),
      ...figures,
      figures.length > 0 && make("h3", {}, `${counted(difference_count, "difference")} left`),
      make("ul", {}, ...differences.map((difference) => this.#item(difference))),
    );
  }
}
