// The line under the sentence where a token is split, or a value such as a lemma or features is typed.
import { directionOf, fill, make } from "./dom.js";
import { bare, itemsOf, withItem } from "./interlinear.js";
import { factsOf } from "./tagsets.js";
import { tokenAt } from "./words.js";

/**
 * @typedef {object} Edit
 * @property {Typed["kind"]} kind
 * @property {string} title
 * @property {string} help
 * @property {string} value
 * @property {[number, number]} selected
 * @property {(value: string, caret: number) => string} apply Returns what is wrong, or "".
 * @property {(value: string, caret: number) => [string, number] | undefined} [complete] What Tab makes of both.
 */

/** The characters of the token that the words leave out, if that is all their difference. @param {string} token @param {string[]} forms */
function leftOut(token, forms) {
  const wanted = [...forms.join("")];
  const rest = [...token.replace(/\s/g, "")].filter((each) => each !== wanted[0] || !wanted.shift());
  return wanted.length === 0 ? rest.join("") : "";
}

/** @param {import("./draft.js").Draft} draft @returns {Edit} */
export function splitting(draft) {
  const { first, end, form } = tokenAt(draft.words, draft.cursor);
  const value = draft.words
    .slice(first, end)
    .map((word) => word.form)
    .join(" ");
  const word = draft.words[draft.cursor].form;
  const start = draft.words.slice(first, draft.cursor).reduce((sum, each) => sum + each.form.length + 1, 0);
  // At its first space, or after its first letter, with which a combining mark stays.
  const caret = start + (word.match(/^\S+(?=\s)|^.\p{M}*/u)?.[0].length ?? 0);
  let doubted = "";
  return {
    kind: "words",
    title: "Words",
    help: "Enter cuts at the caret. Or type the words with spaces, such as “de le” for “du”.",
    value,
    selected: [caret, caret],
    apply(typed, at) {
      const cut = typed === value ? `${typed.slice(0, at)} ${typed.slice(at)}` : typed;
      const forms = cut.trim().split(/\s+/);
      const lost = forms.length > 1 && typed !== value && typed !== doubted && leftOut(form, forms);
      doubted = typed;
      if (lost) return `This leaves out “${lost}” of ${form}. Mend it, or press Enter again if it is meant.`;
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

/** @param {import("./draft.js").Draft} draft @param {string} morpheme */
export function knownGlosses({ sentence: { glosses = {} } }, morpheme) {
  return Object.hasOwn(glosses, bare(morpheme)) ? glosses[bare(morpheme)] : [];
}

/** A line of morphemes or of their glosses. @param {import("./draft.js").Draft} draft @returns {Edit} */
function glossing(draft) {
  const { title, about = "" } = factsOf(draft.layer);
  const { value } = draft.cell(draft.cursor);
  const cut = draft.lineOf("morphemes");
  const unknown = value.match(/\*\*\*|\?[\p{L}\p{N}][^-=~]*/u);
  const start = unknown?.index ?? value.length;
  return {
    kind: "value",
    title,
    help: about,
    value,
    selected: [start, start + (unknown?.[0].length ?? 0)],
    apply(typed) {
      const line = typed.trim().replace(/\s*([-=~])\s*/g, "$1");
      if (/\s/.test(line)) return "A space would part two words. Write a dot in its place.";
      draft.set(line || null);
      return "";
    },
    complete(typed, caret) {
      if (draft.layer.name !== "gloss") return undefined;
      const index = typed.slice(0, caret).split(/[-=~]/).length - 1;
      const known = knownGlosses(draft, itemsOf(cut)[index] ?? "");
      if (known.length === 0) return undefined;
      const now = typed.split(/[-=~]/)[index];
      const next = known.includes(now)
        ? known[(known.indexOf(now) + 1) % known.length]
        : (known.find((each) => each.toLowerCase().startsWith(now.toLowerCase())) ?? known[0]);
      const items = itemsOf(withItem(cut, typed, index, next)).slice(
        0,
        Math.max(index + 1, itemsOf(typed).length),
      );
      return [items.join(""), items.slice(0, index + 1).join("").length];
    },
  };
}

/** The word as it is written, to type its cuts into. @param {import("./draft.js").Draft} draft @returns {Edit} */
export function cutting(draft) {
  draft.row = draft.layers.indexOf(draft.lines[0]);
  const { form } = draft.words[draft.cursor];
  return {
    ...glossing(draft),
    help: "Move the caret, and type - at each cut.",
    value: form,
    selected: [form.length, form.length],
  };
}

/** @param {import("./draft.js").Draft} draft @returns {Edit} */
export function typing(draft) {
  if (draft.layer.kind === "morphemes") return glossing(draft);
  const features = draft.layer.kind === "bundles";
  const { value: shown } = draft.cell(draft.cursor);
  const value = features && shown === "_" ? "" : shown || (features ? "" : draft.words[draft.cursor].form);
  return {
    kind: "value",
    title: factsOf(draft.layer).title,
    help: features
      ? "Such as Case=Nom Number=Sing, or “nom sing” once you have used those."
      : (factsOf(draft.layer).about ?? ""),
    value,
    selected: [value.length, value.length],
    apply(typed) {
      const known = draft.layer.features ?? [];
      const label = features ? tidyFeatures(typed, known) : typed.trim() || null;
      const malformed = features && label?.split("|").find((part) => /^=|=$|=.*=/.test(part));
      if (malformed) return `“${malformed}” is not a whole feature. Write it as Name=Value.`;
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

/** The open editor. What is typed in it is part of the draft at once. */
export class Editor {
  #draft;
  #edit;
  #input;
  #help;

  /**
   * @param {HTMLElement} holder @param {import("./draft.js").Draft} draft @param {Edit} edit
   * @param {{typed: () => void, closed: () => void}} on
   */
  constructor(holder, draft, edit, on) {
    this.#draft = draft;
    this.#edit = edit;
    const text = draft.typed?.text ?? edit.value;
    const [start, end] = draft.typed ? [text.length, text.length] : edit.selected;
    draft.typed = { kind: edit.kind, text };
    this.#help = make(
      "span",
      { id: "editor-help", class: "soft", "aria-live": "polite" },
      edit.help,
      " Esc goes back.",
    );
    this.#input = make("input", {
      id: "editor",
      dir: directionOf(text),
      value: text,
      autocomplete: "off",
      spellcheck: "false",
      "aria-describedby": "editor-help",
      input: () => {
        draft.typed = { kind: edit.kind, text: this.#input.value };
        on.typed();
      },
      /** @param {KeyboardEvent} event */
      keydown: (event) => {
        if (event.key === "Tab" && !event.shiftKey) this.#complete(event);
        // An input method takes these keys for itself.
        if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
        event.preventDefault();
        event.stopPropagation();
        if (event.repeat || (event.key === "Enter" && !this.#apply())) return;
        draft.typed = null;
        on.closed();
      },
    });
    fill(holder, make("label", { for: "editor" }, edit.title), this.#input, this.#help);
    this.focus();
    this.#input.setSelectionRange(start, end);
  }

  focus() {
    this.#input.focus({ preventScroll: true });
  }

  /** @param {KeyboardEvent} event */
  #complete(event) {
    const [text, caret] = this.#edit.complete?.(this.#input.value, this.#input.selectionEnd ?? 0) ?? [];
    if (text === undefined || caret === undefined) return;
    event.preventDefault();
    this.#input.value = text;
    this.#input.setSelectionRange(caret, caret);
    this.#input.dispatchEvent(new Event("input"));
  }

  #apply() {
    const wrong = this.#edit.apply(this.#input.value, this.#input.selectionStart ?? 0);
    if (wrong) this.#help.textContent = wrong;
    return !wrong;
  }

  /** Takes what was typed, before something else is done. Returns false if that has to be mended first. */
  settle() {
    const { cursor } = this.#draft;
    if (this.#input.value !== this.#edit.value && !this.#apply()) return (this.focus(), false);
    this.#draft.moveTo(cursor);
    this.#draft.typed = null;
    return true;
  }
}
