// The line under the sentence where a token is split, or a value such as a lemma or features is typed.
import { directionOf, fill, make } from "./dom.js";
import { tokenAt } from "./draft.js";
import { factsOf } from "./tagsets.js";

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
    help: "Enter cuts at the caret. Or type the words with spaces, such as “de le” for “du”.",
    value,
    selected: [caret, caret],
    apply(typed, at) {
      const untouched = typed === value && !/\s/.test(value);
      const forms = (untouched ? `${typed.slice(0, at)} ${typed.slice(at)}` : typed).trim().split(/\s+/);
      return draft.split(forms) ? "" : `Give two words or more, or ${form} as it is written.`;
    },
  };
}

/** The one known feature whose value starts so, as `nom` gives Case=Nom. @param {string} typed @param {string[]} known */
function completed(typed, known) {
  const valueOf = (/** @type {string} */ feature) => feature.toLowerCase().split("=")[1] ?? "";
  const exact = known.filter((feature) => valueOf(feature) === typed.toLowerCase());
  const matches =
    exact.length > 0 ? exact : known.filter((feature) => valueOf(feature).startsWith(typed.toLowerCase()));
  return matches.length === 1 ? matches[0] : typed;
}

/** Features in the order of CoNLL-U, with spaces taken for bars. @param {string} typed @param {string[]} known */
function tidyFeatures(typed, known) {
  const parts = typed
    .replace(/\s*=\s*/g, "=")
    .split(/[|\s]+/)
    .filter(Boolean);
  const all = parts.map((part) => completed(part, known));
  // A later value of an attribute takes the place of an earlier one.
  const features = [...new Map(all.map((feature) => [feature.split("=")[0], feature])).values()];
  if (features.every((feature) => feature.includes("=")))
    features.sort((one, other) => (one.toLowerCase() < other.toLowerCase() ? -1 : 1));
  return features.join("|") || "_";
}

/** @param {import("./draft.js").Draft} draft @returns {Edit} */
export function typing(draft) {
  const features = draft.layer.kind === "bundles";
  const { value: shown } = draft.cell(draft.cursor);
  const value = features && shown === "_" ? "" : shown || (features ? "" : draft.words[draft.cursor].form);
  return {
    title: factsOf(draft.layer).title,
    help: features
      ? "Such as Case=Nom Number=Sing, or “nom sing” once you have used those."
      : (factsOf(draft.layer).about ?? ""),
    value,
    selected: [value.length, value.length],
    apply(typed) {
      const known = draft.layer.features ?? [];
      const label = features ? tidyFeatures(typed, known) : typed.trim() || null;
      const unclear =
        features && known.length > 0 && label?.split("|").find((part) => part !== "_" && !part.includes("="));
      if (unclear) return `“${unclear}” is not the start of one known value. Write it as Name=Value.`;
      draft.set(label);
      return "";
    },
  };
}

/** The word's features with this one added, or taken out if it is there. @param {string} label @param {string} feature */
export function toggled(label, feature) {
  const others = label.split("|").filter((each) => each !== feature && each !== "_");
  return tidyFeatures([...others, label.split("|").includes(feature) ? "" : feature].join("|"), []);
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
