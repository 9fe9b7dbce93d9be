// What is wrong, above the page, for as long as it is so.
import { part } from "./dom.js";

/** About the whole program, and not one screen. They are shown last, and in this order. */
const lasting = ["learning", "drafts", "waiting", "stopped"];

/** By the kind of work. @type {Map<string, string>} */
const troubles = new Map();

function drawTroubles() {
  const sources = [...troubles.keys()].sort((one, other) => lasting.indexOf(one) - lasting.indexOf(other));
  const text = [...new Set(sources.map((source) => troubles.get(source)))].join(" ");
  if (part("#trouble").textContent !== text) part("#trouble").textContent = text;
}

/** @param {string} source @param {string} text Empty when all is well. */
export function setTrouble(source, text) {
  if (text) troubles.set(source, text);
  else troubles.delete(source);
  drawTroubles();
}

export function forgetTroublesOfScreen() {
  for (const source of troubles.keys()) if (!lasting.includes(source)) troubles.delete(source);
  drawTroubles();
}

/**
 * Shows a failure until the same kind of work succeeds.
 * @param {string} source @param {() => unknown} work
 */
export async function attempt(source, work) {
  try {
    await work();
    setTrouble(source, "");
    return true;
  } catch (failure) {
    setTrouble(source, (failure instanceof Error ? failure.message : `${failure}`).trim());
    return false;
  }
}

/** @param {string} consequence */
export const failsWith = (consequence) => (/** @type {Error} */ failure) => {
  throw new Error(`${consequence} ${failure.message}`);
};
