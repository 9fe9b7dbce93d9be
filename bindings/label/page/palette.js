// What stands around the sentence: the bar above it, and the tags under it.
import { classes, fill, make } from "./dom.js";
import { factsOf, withKeys } from "./tagsets.js";

/** @typedef {import("./draft.js").Draft} Draft */
/** @typedef {"sentence" | "word"} Unit */

/** @type {Partial<Record<Origin, string>>} */
const reasons = {
  earlier: "an earlier sentence that lacks something",
  "taken back": "taken back, and not saved",
  contested: "also answered in another tab",
  "#review": "from the review",
  "#texts": "from its text",
  "#answers": "one of your answers",
  "#label": "one of your answers",
};

/**
 * @param {HTMLElement} holder @param {{unit: Unit}} mode @param {Draft | null} draft
 * @param {(unit: Unit) => void} choose
 */
export function drawBar(holder, mode, draft, choose) {
  /** @param {Unit} unit @param {string} title */
  const choice = (unit, title) =>
    make("button", { "aria-pressed": `${mode.unit === unit}`, click: () => choose(unit) }, title);
  const drawn = draft?.words.some((word) => word.ask && word.asked === "random");
  const why =
    reasons[draft?.origin ?? "new"] ??
    (drawn ? "drawn at random, for the estimate" : "chosen to teach the most");
  const rows = (draft?.layers ?? []).map((layer) =>
    make("span", { class: classes("badge", layer === draft?.layer && "chosen") }, factsOf(layer).title),
  );
  const choices = [choice("sentence", "Sentences"), choice("word", "Single words")];
  fill(
    holder,
    make("span", { class: "switch", role: "group", "aria-label": "Ask about" }, ...choices),
    make("kbd", { title: "Shift+W changes between them" }, "⇧W"),
    ...(rows.length > 1 ? rows : []),
    draft && make("span", { class: "why" }, why),
  );
}

/**
 * @param {HTMLElement} holder @param {Draft} draft @param {string} pending The first of a tag's two keys.
 * @param {(tag: string) => void} choose
 */
export function drawPalette(holder, draft, pending, choose) {
  const { value } = draft.cell(draft.cursor);
  // The second click of a double one would go to the next word.
  const clicking = (/** @type {string} */ name) => (/** @type {MouseEvent} */ event) =>
    event.detail < 2 && choose(name);
  const shown = draft.layer.kind === "spans" ? value.slice(2) : value;
  const buttons = withKeys(draft.layer.tags).map(({ name, help, key }) =>
    make(
      "button",
      {
        class: classes(name === shown && "chosen", !key.startsWith(pending) && "passed"),
        title: help,
        click: clicking(name),
      },
      make("kbd", {}, key),
      make("bdi", { class: "tag" }, name),
      make("bdi", { class: "help" }, help),
    ),
  );
  const features = (draft.layer.features ?? []).map((name) =>
    make(
      "button",
      { class: value.split("|").includes(name) && "chosen", click: clicking(name) },
      make("bdi", {}, name),
    ),
  );
  fill(holder, ...buttons, ...features);
  holder.classList.toggle("terse", !draft.layer.tags.some((tag) => tag.help));
}
