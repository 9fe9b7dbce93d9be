// Labels that deserve a second look.
import { counted, fill, inContext, make } from "./dom.js";
import { inTurn } from "./edits.js";
import { Merging } from "./merging.js";
import { request, status } from "./server.js";
import { factsOf } from "./tagsets.js";
import { downloadTable } from "./take-away.js";

/** @implements {View} */
export class ReviewView {
  element = make("div", { class: "review" });
  #shown = "";
  /** Where the keyboard was, for coming back from a sentence. */
  #place = -1;
  #merging = new Merging(() => {
    this.#place = this.#buttons().findIndex((button) => button === document.activeElement);
    this.#shown = "";
    return this.show();
  });

  /** @param {(place: Place) => void} open @param {(line: Line) => void} read */
  constructor(open, read) {
    this.open = open;
    this.read = read;
  }

  async show() {
    await this.#draw();
    const buttons = this.#buttons();
    buttons[Math.min(this.#place, buttons.length - 1)]?.focus();
  }

  /** A list is not reordered under someone who is going through it. */
  async refresh() {
    if (!this.element.querySelector("button:focus, button:hover, input:focus")) await this.#draw();
  }

  #buttons() {
    return [...this.element.querySelectorAll("button")];
  }

  /** @param {Use & Place} use @param {import("./dom.js").Child[]} remarks */
  #item(use, ...remarks) {
    const click = () => {
      this.#place = this.#buttons().indexOf(button);
      this.open(use);
    };
    const layer = status.layers.slice(1).find(({ name }) => name === use.layer);
    const said = make("span", { class: "remarks" }, layer && `${factsOf(layer).title}: `, ...remarks);
    const button = make("button", { click }, inContext(use), said);
    return make("li", {}, button);
  }

  async #draw() {
    const review = await request("review", {});
    if (JSON.stringify(review) === this.#shown) return;
    this.#shown = JSON.stringify(review);
    /** @param {string} name */
    const tag = (name) => make("bdi", { class: "tag" }, name === "_" ? "none" : name);
    /** @param {string} title @param {string} remark @param {string} none @param {HTMLElement[]} items */
    const section = (title, remark, none, items) =>
      make(
        "section",
        { class: "card" },
        make("h2", {}, title),
        make("p", { class: "soft" }, items.length > 0 ? remark : none),
        make("ul", {}, ...items),
      );
    const doubted = review.doubted.map((use) =>
      this.#item(
        use,
        "You said ",
        tag(use.label),
        ". It expected ",
        tag(use.guess),
        `, ${Math.round(100 * use.confidence)}% sure.`,
      ),
    );
    const twoWays = review.two_ways.flatMap(({ labelled, layer }) => {
      const [usual, ...others] = labelled;
      return others.flatMap(({ label, count, uses }) =>
        uses.map((use) =>
          this.#item(
            { ...use, layer },
            tag(label),
            ` here${count > 1 ? ` and ${counted(count - 1, "more time")}` : ""}, but `,
            tag(usual.label),
            ` ${counted(usual.count, "time")}.`,
          ),
        ),
      );
    });
    const notes = review.notes.map((note) => {
      const form = note.words.map((word) => word.form + (word.touches ? "" : " ")).join("");
      const said = make("bdi", { class: "remarks" }, note.text);
      return make(
        "li",
        {},
        make("button", { click: () => this.read(note) }, inContext({ ...note, form }), said),
      );
    });
    const saveNotes = make(
      "button",
      { click: () => inTurn(() => downloadTable({ what: "notes" })) },
      "Download the notes",
    );
    const waiting = review.current ? "None so far." : "Your labels are being checked.";
    fill(
      this.element,
      make("h1", { class: "unseen" }, "Review"),
      section(
        "Labels that the model doubts",
        "Each was hidden from a tagger that learned the others. Open one to mend or confirm it.",
        waiting,
        doubted,
      ),
      section(
        "Words labelled in two ways",
        "Both may be right. These are the rarer ways.",
        "None so far.",
        twoWays,
      ),
      review.unsure.length > 0 &&
        section(
          "Words that you were not sure of",
          "They have no label yet.",
          "",
          review.unsure.map((use) => this.#item(use)),
        ),
      notes.length > 0 &&
        section("Your notes", "Open one in its text.", "", [...notes, make("li", {}, saveNotes)]),
      this.#merging.draw(review),
    );
  }
}
