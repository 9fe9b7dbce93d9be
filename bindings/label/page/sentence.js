// A sentence on the screen: each word, with a cell for each layer under it.
import { cellOf, isDoubtfulWord, valueIn } from "./cells.js";
import { classes, directionOf, make } from "./dom.js";
import { factsOf } from "./tagsets.js";
import { textOf, tokenAt } from "./words.js";

const spokenStates = {
  set: "",
  guess: "guessed",
  doubt: "doubtful",
  stale: "given with the old tag",
  blank: "no tag",
  unsure: "not sure",
  unasked: "",
};
const colourCount = 7;

/** @param {Word[]} words @param {number} index @param {Layer} layer @param {Layer} first */
export function cellFor(words, index, layer, first) {
  const { value, state } = cellOf(words[index], layer);
  const { kind } = layer;
  let text = value === "_" ? "none" : value;
  let spoken = text;
  let shape = "";
  if (kind === "spans") {
    const type = value.slice(2);
    /** @param {number} at */
    const valueAt = (at) => (words[at] ? cellOf(words[at], layer).value : "");
    const opens = value.startsWith("B-") || valueAt(index - 1).slice(2) !== type;
    const colour = layer.tags.findIndex(({ name }) => name === type) % colourCount;
    shape = type
      ? classes(`name c${colour}`, opens && "opens", valueAt(index + 1) !== `I-${type}` && "closes")
      : "outside";
    text = opens ? type : "";
    spoken = type
      ? `${opens ? "starts" : "continues"} ${type}`
      : value && (layer.name === "names" ? "no name" : "none");
  }
  if (state === "unsure") text = "not sure";
  // A long list of features may break after each.
  const pieces = text.split(/(?<=\|)/).flatMap((piece, at) => (at > 0 ? [make("wbr"), piece] : [piece]));
  const isListed = state === "guess" && valueIn(words[index].guesses, layer)?.by === "dictionary";
  const element = make(
    "span",
    { class: classes("cell", kind, state, shape, isListed && "listed-value") },
    make("bdi", {}, ...pieces),
  );
  const title = layer !== first && state !== "unasked" && factsOf(layer).title;
  return {
    element,
    spoken: [title, spoken, isListed ? "by the dictionary" : spokenStates[state]].filter(Boolean).join(" "),
  };
}

/**
 * Fills `holder`, and returns the elements of the words.
 * @param {HTMLElement} holder @param {Word[]} words @param {Layer[]} layers
 */
export function layOut(holder, words, layers) {
  const partly = words.some((word) => !word.ask);
  const elements = words.map((word, index) => {
    const cells = layers.map((layer) => cellFor(words, index, layer, layers[0]));
    const element = make(
      "span",
      {
        class: classes("word", isDoubtfulWord(word) && "unsure-word", partly && (word.ask ? "asked" : "aside")),
      },
      make(
        "bdi",
        { class: "form", dir: /\p{L}/u.test(word.form) ? "auto" : directionOf(textOf(words)) },
        word.form,
      ),
      ...cells.map((cell) => cell.element),
    );
    element.dataset.spoken = [
      word.form,
      isDoubtfulWord(word) && "perhaps split wrongly",
      ...cells.map((cell) => cell.spoken),
    ]
      .filter(Boolean)
      .join(", ");
    return element;
  });
  const tokens = [];
  for (let index = 0; index < words.length;) {
    const { end, form } = tokenAt(words, index);
    const written = make("bdi", { class: "written", "aria-hidden": "true" }, form);
    const members = elements.slice(index, end);
    tokens.push(
      members.length > 1 ? make("span", { class: "token", role: "none" }, written, ...members) : members[0],
    );
    index = end;
  }
  holder.dir = directionOf(textOf(words));
  holder.classList.toggle("running", layers.length === 1 && layers[0].kind === "spans");
  holder.classList.toggle("ranged", tokens.length < words.length);
  holder.replaceChildren(...tokens);
  return elements;
}
