// The line under the sentence where a token is split, or a lemma or features are typed.
import { directionOf, fill, make } from "./dom.js";
import { tokenAt } from "./draft.js";
import { layerFacts } from "./tagsets.js";

/**
 * @typedef {object} Edit
 * @property {string} title
 * @property {string} help
 * @property {string} value
 * @property {[number, number]} selected
 * @property {(value: string, caret: number) => string} apply Returns what is wrong, or "".
 */

/** @param {import("./draft.js").Draft} draft @returns {Edit} */
export function splitting(draft) {
  const { first, end, form } = tokenAt(draft.words, draft.cursor);
  const value = draft.words
    .slice(first, end)
    .map((word) => word.form)
    .join(" ");
  // A combining mark stays with its letter.
  const caret = value.match(/^.\p{M}*/u)?.[0].length ?? 0;
  return {
    title: "Words",
    help: "Enter cuts at the caret. Or type spaces, and respell the words if they are written otherwise, as in de le for du.",
    value,
    selected: [caret, caret],
    apply(typed, at) {
      const untouched = typed === value && !/\s/.test(value);
      const forms = (untouched ? `${typed.slice(0, at)} ${typed.slice(at)}` : typed).trim().split(/\s+/);
      return draft.split(forms) ? "" : `Give two words or more, or ${form} as it is written.`;
    },
  };
}

/** Features in the order of CoNLL-U, with spaces taken for bars. @param {string} typed */
function tidyFeatures(typed) {
  const features = typed
    .replace(/\s*=\s*/g, "=")
    .split(/[|\s]+/)
    .filter(Boolean);
  if (features.every((feature) => feature.includes("=")))
    features.sort((one, other) => (one.toLowerCase() < other.toLowerCase() ? -1 : 1));
  return features.join("|") || "_";
}

/** @param {import("./draft.js").Draft} draft @returns {Edit} */
export function typing(draft) {
  const features = draft.layer.name === "feats";
  const { value: shown } = draft.cell(draft.cursor);
  const value = features && shown === "_" ? "" : shown || (features ? "" : draft.words[draft.cursor].form);
  return {
    title: layerFacts[draft.layer.name].title,
    help: features
      ? "Such as Case=Nom Number=Sing. Leave it empty for none."
      : "The form that a dictionary lists.",
    value,
    selected: [value.length, value.length],
    apply(typed) {
      draft.set(features ? tidyFeatures(typed) : typed.trim() || null);
      return "";
    },
  };
}

/** @param {HTMLElement} holder @param {Edit} edit @param {(applied: boolean) => void} closed */
export function openEditor(holder, edit, closed) {
  const help = make(
    "span",
    { id: "editor-help", class: "soft", "aria-live": "polite" },
    edit.help,
    " Esc goes back.",
  );
  const input = make("input", {
    id: "editor",
    dir: directionOf(edit.value),
    value: edit.value,
    autocomplete: "off",
    spellcheck: "false",
    "aria-describedby": "editor-help",
    /** @param {KeyboardEvent} event */
    keydown(event) {
      // An input method takes these keys for itself.
      if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
      event.preventDefault();
      event.stopPropagation();
      const applied = event.key === "Enter";
      const wrong = applied ? edit.apply(input.value, input.selectionStart ?? 0) : "";
      if (wrong) help.textContent = wrong;
      else closed(applied);
    },
  });
  fill(holder, make("label", { for: "editor" }, edit.title), input, help);
  input.focus();
  input.setSelectionRange(...edit.selected);
}
