// All answers, the latest first, to be opened again.
import { counted, directionOf, fill, make } from "./dom.js";
import { request, status } from "./server.js";
import { attempt } from "./trouble.js";
import { textOf } from "./words.js";

const pageLength = 50;

/** Its words, each with its label of the first layer. @param {Sentence} sentence */
function glossed({ words }) {
  const [{ name, kind }] = status.layers;
  const glosses = words.map(({ form, labels }) => {
    const label = Object.hasOwn(labels, name) ? (labels[name] ?? "") : "";
    const shown = kind !== "spans" ? label : label.startsWith("I-") ? "…" : label.slice(2);
    return make("span", {}, make("bdi", {}, form), " ", make("bdi", { class: "remarks" }, shown), " ");
  });
  return make("span", { class: "glossed", dir: directionOf(textOf(words)) }, ...glosses);
}

/** @implements {View} */
export class AnswersView {
  #search = make("input", {
    "aria-label": "Search your answers",
    placeholder: "Search their text",
    dir: "auto",
    input: () => ((this.#most = pageLength), attempt("load", () => this.show())),
  });
  #count = make("span", { class: "soft", role: "status" });
  #list = make("ul");
  #more = make(
    "button",
    { click: () => ((this.#most += pageLength), attempt("load", () => this.show())) },
    "Show more",
  );
  element = make(
    "div",
    { class: "review answers" },
    make(
      "section",
      { class: "card" },
      make("h1", {}, "Your answers"),
      make("p", { class: "tools" }, this.#search, this.#count),
      this.#list,
      make("p", { class: "tools" }, this.#more),
    ),
  );
  #most = pageLength;
  #change = 0;

  /** @param {(place: Place) => void} open */
  constructor(open) {
    this.open = open;
  }

  /** A list is not reordered under someone who is going through it. */
  async refresh() {
    if (this.#change !== status.change && !this.#list.querySelector(":focus, :hover")) await this.show();
  }

  async show() {
    const search = this.#search.value;
    this.#change = status.change;
    const { count, sentences } = await request("answers", { search: search.trim(), most: this.#most });
    if (search !== this.#search.value) return;
    this.#count.textContent = `${counted(count, "sentence")}, the latest first. Open one to mend it.`;
    this.#more.hidden = count === sentences.length;
    const items = sentences.map((sentence) => {
      const isBare = sentence.words.every(({ labels }) => Object.keys(labels).length === 0);
      const remark = isBare ? "No labels" : sentence.from_seed && "From a seed";
      const click = () => this.open({ id: sentence.id });
      return make(
        "li",
        {},
        make("button", { click }, glossed(sentence), remark && make("span", { class: "remarks" }, remark)),
      );
    });
    fill(this.#list, ...items);
  }
}
