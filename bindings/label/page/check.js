// The words that are most likely wrong, a screen at a time.
import { fill, make } from "./dom.js";
import { inTurn } from "./edits.js";
import { Lines } from "./lines.js";
import { rightnessOf } from "./progress.js";
import { request } from "./server.js";

/** As corpus.css has it. */
const lineHeight = 30;

/** @implements {View} */
export class CheckView {
  #summary = make("p", { class: "soft", role: "status" });
  /** @type {Lines} */
  #lines;
  #isTurning = false;

  /** @param {(line: Line) => void} openInText */
  constructor(openInText) {
    this.#lines = new Lines({
      openInText,
      checked: true,
      reload: () => this.show(),
      tools: () => [
        { title: "The rest are right", shown: "Enter", keys: ["Enter"], run: () => this.#confirm() },
      ],
      hint: () =>
        this.#lines.items.length > 0
          ? "Go to each wrong line, and press the right tag’s key. Enter confirms all the others."
          : "Nothing is left to check in this layer.",
    });
    this.element = make(
      "section",
      { class: "card work" },
      make("div", { class: "bar" }, make("h1", {}, "Most likely wrong"), this.#summary),
      this.#lines.element,
      this.#lines.desk.element,
    );
  }

  async show() {
    await inTurn(async () => {
      const layer = this.#lines.desk.layer.name;
      // With the palette's height, or else a guess at it.
      const room = this.#lines.element.clientHeight - (this.#lines.items.length > 0 ? 0 : 110);
      const most = Math.max(5, Math.min(30, Math.floor(room / lineHeight)));
      this.#lines.take(await request("check", { layer, most }));
      this.#lines.focus();
      const { corpus } = await request("progress", { layer, only: "corpus" });
      fill(
        this.#summary,
        corpus
          ? rightnessOf(corpus, this.#lines.desk.layer)
          : "No tagger has learned this layer yet. Label some words first.",
      );
    });
  }

  async #confirm() {
    const lines = this.#lines;
    if (this.#isTurning) return;
    const isDone = lines.items.every(({ seen }) => seen);
    this.#isTurning = true;
    const saved = await lines.confirm(lines.items.filter(({ seen }) => seen));
    if (saved && isDone) await this.show();
    else if (saved) lines.move("End", false);
    this.#isTurning = false;
  }
}
