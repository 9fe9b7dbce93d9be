// The layers, the tags that are offered at the start, and the keys that set tags.

/** @param {string[][]} rows @returns {Tag[]} */
const tagsOf = (rows) => rows.map(([key, name, help]) => ({ name, help, key }));

const universalTags = tagsOf([
  ["n", "NOUN", "a thing, being or idea: tree, joy"],
  ["m", "PROPN", "a name: Mara, Bergen"],
  ["p", "PRON", "stands for a noun: she, who"],
  ["d", "DET", "says which one: the, this, every"],
  ["j", "ADJ", "describes a noun: old, green"],
  ["u", "NUM", "a number: three, 1998"],
  ["v", "VERB", "an action or state: run, know"],
  ["x", "AUX", "tense, mood or copula: will, is"],
  ["b", "ADV", "how, when or where: very, here"],
  ["a", "ADP", "preposition or postposition: in"],
  ["c", "CCONJ", "joins equals: and, or"],
  ["s", "SCONJ", "opens a clause: if, because"],
  ["t", "PART", "another function word: not, ’s"],
  ["i", "INTJ", "an exclamation: oh, hello"],
  [".", "PUNCT", "punctuation: . , ( ?"],
  ["y", "SYM", "a symbol: %, +, €"],
  ["z", "X", "none of these, or unanalysed"],
]);

const usualNameTypes = tagsOf([
  ["p", "PER", "a person"],
  ["o", "ORG", "an organization"],
  ["l", "LOC", "a place"],
]);

/**
 * `question` asks for a layer's tags, and `usual` are offered. `about` says what to type in a layer without tags.
 * @typedef {{title: string, kind: Kind, question?: string, usual?: Tag[], about?: string}} Facts
 * @type {Map<string, Facts>}
 */
export const wellKnown = new Map([
  ["upos", { title: "Parts of speech", kind: "tags", question: "Which tags?", usual: universalTags }],
  ["xpos", { title: "Language-specific tags", kind: "tags", question: "Which language-specific tags?" }],
  ["names", { title: "Names", kind: "spans", question: "Which types of name?", usual: usualNameTypes }],
  ["lemma", { title: "Lemma", kind: "rewrites", about: "Each word’s dictionary form." }],
  ["feats", { title: "Features", kind: "bundles", about: "Case, number, tense and the like." }],
  ["morphemes", { title: "Morphemes", kind: "morphemes", about: "Part them with -, or = for a clitic." }],
  ["gloss", { title: "Gloss", kind: "morphemes", about: "One for each morpheme. Tab offers the known ones." }],
  ["mpos", { title: "Categories", kind: "morphemes", about: "One for each morpheme." }],
]);

/** Those that a layer of your own may have. @type {Partial<Record<Kind, string>>} */
export const aboutKinds = {
  tags: "A tag on each word, or none.",
  spans: "Stretches of words, each with a type.",
  bundles: "Any features on each word.",
  rewrites: "Each word in another spelling.",
};

/** @param {Layer} layer @returns {Facts} */
export const factsOf = ({ name, kind }) =>
  wellKnown.get(name) ?? {
    title: name,
    kind,
    question: `Which ${kind === "spans" ? "types" : "tags"} for ${name}?`,
    about: aboutKinds[kind],
  };

/** A layer without tags yet. A well-known name has its own kind. @param {string} name @param {Kind} kind @returns {Layer} */
export const newLayer = (name, kind = "tags") => ({ name, kind: wellKnown.get(name)?.kind ?? kind, tags: [] });

/** Whether its values are typed, and not chosen among tags. @param {Layer} layer */
export const isTyped = ({ kind }) => kind !== "tags" && kind !== "spans";

/** @param {Layer} layer */
export const lacksTags = (layer) => !isTyped(layer) && layer.tags.length === 0;

/** Whether "_" is a label in a layer of tags, for a word that has none. @param {Layer} layer */
export const takesNone = ({ name, kind }) => kind === "tags" && !wellKnown.has(name);

/** These layers, and then lemmas and features if there are tags for them to go with. @param {Layer[]} layers */
export function withOffers(layers) {
  const offers = layers.some(({ kind }) => kind === "tags") ? ["lemma", "feats"] : [];
  const lacking = offers.filter((name) => !layers.some((layer) => layer.name === name));
  return [...layers, ...lacking.map((name) => newLayer(name))];
}

const listMarks = /[,\t，、،]/;

/**
 * A line is one tag with help after a colon or in a second cell, or tags with commas or tabs between them, or
 * one tag. Only a sole line without any of these is cut at its spaces.
 * @param {string} typed @returns {Tag[]}
 */
export function typedTags(typed) {
  const lines = typed
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  /** @param {string} line @returns {Tag[]} */
  const tagsIn = (line) => {
    const [, name, help] =
      line.match(/^([^,\t，、،]+?)\s*(?::\s|：|\s[-–=]\s)\s*(.+)$/) ??
      (lines.length > 1 ? line.match(/^([^\t]+)\t([^\t]+)$/) : null) ??
      [];
    if (name && help) return [{ name, help }];
    // A comma may be a tag itself.
    const words = line.split(/\s+/);
    const isSpaced = lines.length === 1 && words.every((word) => word.length === 1 || !listMarks.test(word));
    return (line.length === 1 ? [line] : isSpaced && !line.includes("\t") ? words : line.split(listMarks)).map(
      (name) => ({ name }),
    );
  };
  return lines
    .flatMap(tagsIn)
    .map((tag) => ({ ...tag, name: tag.name.trim().replace(/\s+/g, " ") }))
    .filter(
      ({ name }, index, all) => name && name !== "_" && all.findIndex((tag) => tag.name === name) === index,
    );
}

const tagKeys = [..."abcdefghijklmnopqrstuvwxyz1234567890.,"];

/** @param {string} name @param {(key: string) => boolean} isFree The name's own letters come first. */
function keyFor(name, isFree) {
  return [...name.normalize("NFD").toLowerCase(), ...tagKeys].find(
    (key) => tagKeys.includes(key) && isFree(key),
  );
}

/**
 * Gives each tag one key, or two where there are too many tags. No tag's keys start another's.
 * @param {Tag[]} tags @returns {(Tag & {key: string})[]}
 */
export function withKeys(tags) {
  /** @type {string[]} */
  const taken = [];
  /** @param {string} keys */
  const isFree = (keys) => !taken.some((other) => other.startsWith(keys) || keys.startsWith(other));
  /** @param {string | undefined} keys */
  const take = (keys) => (keys && taken.push(keys) ? keys : "");
  const single = tags.length <= tagKeys.length;
  /** @param {string} keys */
  const fits = (keys) =>
    (keys.length === 2 || (single && keys.length === 1)) && [...keys].every((key) => tagKeys.includes(key));
  const kept = tags.map(({ key = "" }) => take(fits(key) && isFree(key) ? key : ""));
  /** @param {string} name */
  const pairFor = (name) => {
    const first = keyFor(name, (key) => tagKeys.some((second) => isFree(key + second)));
    return first && first + keyFor(name.slice(1), (second) => isFree(first + second));
  };
  return tags.map((tag, index) => ({
    ...tag,
    key: kept[index] || take((single && keyFor(tag.name, isFree)) || pairFor(tag.name)),
  }));
}

/** What was pressed, in lower case. On a keyboard of another script, the Latin letter in that place. @param {KeyboardEvent} event */
export function pressedKey(event) {
  if (event.key === "؟") return "?";
  const isForeign = /^[^\x00-\x7f]+$/.test(event.key);
  if (isForeign && ["Period", "Comma"].includes(event.code)) return event.code === "Period" ? "." : ",";
  // Hebrew has / and ' in the places of Q and W, and Greek has a semicolon there.
  if (isForeign ? /^(Key|Digit).$/.test(event.code) : /^Key.$/.test(event.code) && /^[/';]$/.test(event.key))
    return event.code.slice(-1).toLowerCase();
  return event.key.length === 1 ? event.key.toLowerCase() : event.key;
}

/**
 * A key with its modifiers, or "" for one of the browser's, and whether it starts a value. In a row that is typed,
 * Shift gives a capital, so Alt takes its place.
 * @param {KeyboardEvent} event @param {Layer | undefined} layer
 */
export function chordOf(event, layer) {
  const isPlain = !event.getModifierState("AltGraph");
  const control = (event.ctrlKey || event.metaKey) && isPlain;
  const typed = layer !== undefined && isTyped(layer);
  if (event.altKey && isPlain) {
    const letter = /^[a-z]$/i.test(event.key) ? event.key : event.code.match(/^Key(.)$/)?.[1];
    return { chord: typed && letter && !control ? `Shift+${letter.toLowerCase()}` : "", types: false };
  }
  const key = pressedKey(event);
  return {
    chord: (control ? "Control+" : "") + (event.shiftKey && /^[a-z]$/.test(key) ? "Shift+" : "") + key,
    types: typed && !control && /^([\p{L}\p{N}]|Dead|Process)$/u.test(event.key),
  };
}

/** @param {string} shown @param {Layer | undefined} layer */
export const keyShown = (shown, layer) => (layer && isTyped(layer) ? shown.replace("⇧", "Alt+") : shown);

/** The tags of a seed or lexicon, with the help and keys of those that we know. @param {Layer} layer */
export function withKnownHelp(layer) {
  const known = wellKnown.has(layer.name) ? [...universalTags, ...usualNameTypes] : [];
  return layer.tags.map((tag) => ({ ...known.find(({ name }) => name === tag.name), name: tag.name }));
}
