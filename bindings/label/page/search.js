// A concordance of the whole corpus.
import { counted, fill, make } from "./dom.js";
import { inTurn } from "./edits.js";
import { Lines } from "./lines.js";
import { request, status } from "./server.js";
import { downloadTable } from "./take-away.js";
import { isTyped } from "./tagsets.js";

const pageLength = 100;
const orders = {
  text: "in the text’s order",
  left: "by the words before",
  right: "by the words after",
  doubt: "by doubt",
};

/** @implements {View} */
export class SearchView {
  #query = make("input", {
    class: "query",
    "aria-label": "A word, or a query",
    dir: "auto",
    spellcheck: "false",
    keydown: (/** @type {KeyboardEvent} */ event) =>
      event.key === "Enter" && !event.isComposing && this.#start(),
  });
  #sort = make(
    "select",
    { "aria-label": "Order", change: () => this.#turnTo(0) },
    ...Object.entries(orders).map(([value, title]) => make("option", { value }, title)),
  );
  #unchecked = make("input", { type: "checkbox", change: () => this.#turnTo(0) });
  #summary = make("div", { class: "bar", role: "status" });
  /** @type {Lines} */
  #lines;
  /** What was last searched, which the box may no longer say. */
  #text = "";
  /** @type {string | undefined} */
  #value;
  #from = 0;
  #count = 0;
  #tagsChange = 0;
  #layer = "";

  /** @param {(line: Line) => void} openInText */
  constructor(openInText) {
    this.#lines = new Lines({
      openInText,
      reload: () => this.#turnTo(this.#from),
      tools: () => this.#tools(),
      hint: () => this.#hint(),
    });
    const go = make("button", { click: () => this.#start() }, "Search");
    this.element = make(
      "section",
      { class: "card work" },
      make("h1", { class: "unseen" }, "Search"),
      make(
        "div",
        { class: "bar" },
        this.#query,
        go,
        this.#sort,
        make("label", {}, this.#unchecked, " only unchecked"),
      ),
      this.#summary,
      this.#lines.element,
      this.#lines.desk.element,
    );
  }

  async show() {
    const [{ name, tags }] = status.layers;
    this.#query.placeholder = `A word, or a query such as [word="un.*" & ${name}="${tags[0]?.name ?? "ka"}"] []`;
    if (this.#text) await this.#turnTo(this.#from);
    else this.#query.focus();
    this.#lines.draw();
  }

  refresh() {
    if (this.#text) this.#lines.desk.refresh();
  }

  /** Leads here, to the words that have these values. @param {Record<string, string>} values @param {number} row */
  showUses(values, row) {
    const tests = Object.entries(values).map(
      ([name, value]) => `${name}=="${value.replace(/["\\]/g, "\\$&")}"`,
    );
    this.#text = this.#query.value = `[${tests.join(" & ")}]`;
    this.#value = undefined;
    this.#from = 0;
    this.#lines.desk.row = row;
    location.hash = "#search";
  }

  #start() {
    this.#text = this.#query.value.trim();
    this.#value = undefined;
    if (this.#text) this.#turnTo(0);
  }

  #hint() {
    return this.#lines.items.length > 0
      ? `${isTyped(this.#lines.desk.layer) ? "Typing" : "A tag’s key"} corrects the line, or all that are selected. Space selects.`
      : 'Type words, or CQL: [] is any word, "…" a regular expression, %c ignores case, and @ marks the word to correct.';
  }

  /** @returns {import("./desk.js").Tool[]} */
  #tools() {
    const turn = (/** @type {number} */ from) => from >= 0 && from < this.#count && this.#turnTo(from);
    const hidden = this.#count <= pageLength;
    // Lines that have got another value are no longer among those that are counted.
    const gone = () =>
      this.#lines.items.filter(({ draft, line }) => {
        const { value, state } = draft.cell(line.word - line.first);
        return (
          (this.#unchecked.checked && state === "set") || (this.#value !== undefined && value !== this.#value)
        );
      }).length;
    return [
      { title: "Confirm", shown: "Enter", keys: ["Enter"], run: () => this.#lines.confirm() },
      {
        title: "Earlier",
        shown: "<",
        keys: ["<"],
        run: () => turn(Math.max(0, this.#from - pageLength)),
        hidden,
      },
      { title: "Later", shown: ">", keys: [">"], run: () => turn(this.#from + pageLength - gone()), hidden },
      { title: "", shown: "", keys: ["/"], run: () => this.#query.select(), hidden: true },
    ];
  }

  #wanted() {
    const { name } = this.#lines.desk.layer;
    if (name !== this.#layer || this.#tagsChange !== status.tags_change) this.#value = undefined;
    [this.#layer, this.#tagsChange] = [name, status.tags_change];
    return {
      query: this.#text,
      layer: name,
      sort: this.#sort.value,
      value: this.#value,
      unchecked: this.#unchecked.checked,
    };
  }

  /** @param {number} from */
  #turnTo(from) {
    return inTurn(async () => {
      if (!this.#text) return;
      let reply = await request("search", { ...this.#wanted(), from, most: pageLength });
      if (from > 0 && reply.lines.length === 0)
        reply = await request("search", { ...this.#wanted(), from: (from = 0), most: pageLength });
      [this.#from, this.#count] = [from, reply.count];
      const values = reply.values
        .slice(0, isTyped(this.#lines.desk.layer) ? 6 : undefined)
        .map(({ value, count }) =>
          make(
            "button",
            {
              class: "chip",
              "aria-pressed": `${value === this.#value}`,
              title: "Show only these",
              click: () => ((this.#value = value === this.#value ? undefined : value), this.#turnTo(0)),
            },
            make("bdi", { class: "tag" }, ["", "_"].includes(value) ? "none" : value),
            count.toLocaleString("en"),
          ),
        );
      const part = reply.count > pageLength ? `${from + 1} to ${from + reply.lines.length} of ` : "";
      const download = () => inTurn(() => downloadTable({ what: "hits", ...this.#wanted() }));
      fill(
        this.#summary,
        make("b", {}, reply.count > 0 ? part + counted(reply.count, "hit") : "No hits"),
        ...values,
        reply.count > 0 && make("button", { class: "chip why", click: download }, "Download the hits"),
      );
      this.#lines.take(reply);
      if (reply.count > 0) this.#lines.focus();
    });
  }
}
