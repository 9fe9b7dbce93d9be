// The list of the corpus's texts, or one of them to read.
import { counted, fill, make } from "./dom.js";
import { inTurn } from "./edits.js";
import { Reader } from "./reader.js";
import { request } from "./server.js";

const pageLength = 100;

/** @implements {View} */
export class TextsView {
  element = make("div");
  #reader;
  #from = 0;
  #search = make("input", {
    "aria-label": "Search the titles and metadata",
    placeholder: "Search titles and metadata",
    dir: "auto",
    input: () => this.#list(0),
  });
  #count = make("span", { class: "soft", role: "status" });
  #texts = make("ul");
  #pages = make("p", { class: "tools" });
  #shelf = make(
    "div",
    { class: "review answers" },
    make(
      "section",
      { class: "card" },
      make("h1", {}, "Texts"),
      make("p", { class: "tools" }, this.#search, this.#count),
      this.#texts,
      this.#pages,
    ),
  );
  #isReading = false;

  /** @param {(place: Place) => void} open In the screen for labelling. */
  constructor(open) {
    this.#reader = new Reader(open, () => ((this.#isReading = false), this.#list(this.#from, true)));
  }

  async show() {
    if (!this.#isReading) return void (await this.#list(this.#from, true));
    fill(this.element, this.#reader.element);
    await this.#reader.reload();
  }

  refresh() {
    if (this.#isReading) this.#reader.desk.refresh();
  }

  /** Leads here, to a word of a sentence. @param {{at: number, word?: number}} place */
  read({ at, word = 0 }) {
    this.#isReading = true;
    this.#reader.aimAt(at, word);
    if (location.hash === "#texts") this.show();
    else location.hash = "#texts";
  }

  /** @param {number} from */
  #list(from, takesFocus = false) {
    return inTurn(async () => {
      const { count, texts } = await request("texts", {
        search: this.#search.value.trim(),
        from,
        most: pageLength,
      });
      this.#from = from;
      this.#count.textContent = `${counted(count, "text")}. Open one to read and correct it.`;
      const items = texts.map(({ title, metadata, at, sentences, words, checked }) => {
        const share = `${Math.floor((100 * checked) / words)}% checked`;
        const facts = Object.entries(metadata).map(([key, value]) => make("bdi", {}, `${key}: ${value}`));
        const button = make(
          "button",
          { class: "text", click: () => this.read({ at }) },
          make(
            "span",
            {},
            make("bdi", { class: "tag" }, title),
            make("span", { class: "remarks facts" }, ...facts),
          ),
          make("span", { class: "remarks" }, `${counted(sentences, "sentence")}, ${counted(words, "word")}`),
          make("progress", { max: words, value: checked, "aria-hidden": "true" }),
          make("span", { class: "remarks" }, share),
        );
        return make("li", {}, button);
      });
      fill(this.#texts, ...items);
      fill(
        this.#pages,
        from > 0 && make("button", { click: () => this.#list(from - pageLength, true) }, "Earlier"),
        from + pageLength < count &&
          make("button", { click: () => this.#list(from + pageLength, true) }, "Later"),
      );
      if (!this.#shelf.isConnected) fill(this.element, this.#shelf);
      if (takesFocus) this.#texts.querySelector("button")?.focus();
    });
  }
}
