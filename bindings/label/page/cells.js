// What a word shows in a layer.
import { isOpen, itemsOf } from "./interlinear.js";
import { takesNone } from "./tagsets.js";

/** A guess below this is marked. */
const sureEnough = 0.6;

/** @typedef {"set" | "guess" | "doubt" | "stale" | "blank" | "unsure" | "unasked"} CellState */

/**
 * A layer may have any name, even one that every object answers to, such as "constructor".
 * @template Value @param {Partial<Record<string, Value>> | undefined} values @param {Layer} layer
 */
export const valueIn = (values, { name }) => (values && Object.hasOwn(values, name) ? values[name] : undefined);

/** @param {Word} word @param {Layer} layer @returns {{value: string, state: CellState}} */
export function cellOf(word, layer) {
  const label = valueIn(word.labels, layer);
  const guess = valueIn(word.guesses, layer);
  const restsOn = layer.reads?.[0] ?? "";
  const isStale = word.stored?.layers.includes(layer.name) && word.labels[restsOn] !== word.stored.tag;
  if (label) return { value: label, state: isStale ? "stale" : "set" };
  // What rests on the word's class is in doubt with it.
  if (word.unsure?.some((name) => name === layer.name || name === restsOn))
    return { value: "", state: "unsure" };
  if (!word.ask) return { value: "", state: "unasked" };
  if (guess) {
    const isUnknown = layer.kind === "morphemes" && itemsOf(guess.value).some(isOpen);
    return { value: guess.value, state: guess.confidence < sureEnough || isUnknown ? "doubt" : "guess" };
  }
  const usual = {
    tags: takesNone(layer) ? "_" : "",
    spans: "O",
    bundles: "_",
    rewrites: word.form,
    morphemes: layer.name === "morphemes" || !/\p{L}/u.test(word.form) ? word.form : "",
  }[layer.kind];
  if (layer.kind === "morphemes" && !/[\p{L}\p{N}]/u.test(word.form)) return { value: usual, state: "guess" };
  // No tagger stands behind it.
  return { value: usual, state: usual ? "doubt" : "blank" };
}

/** Whether the splitter is unsure that this is a word, and nobody has labelled it since. @param {Word} word */
export const isDoubtfulWord = (word) =>
  (word.split_confidence ?? 1) < sureEnough && !Object.values(word.labels).some(Boolean);
