// The lines under a word: its morphemes, and the gloss and the category of each.

/** Each item with the mark that joins it to the one before. A dash is one item. @param {string} line */
export const itemsOf = (line) => (/^[-=~]*$/.test(line) ? [line] : line.split(/(?=[-=~])/));

/** @param {string} item */
export const bare = (item) => item.replace(/^[-=~](?=.)/, "");

/** What is unknown, or only a guess from the translation. @param {string} item */
export const isOpen = (item) => /^(\*\*\*$|\?[\p{L}\p{N}])/u.test(bare(item));

/** A guess from the translation that a person confirms is one no more. @param {string} line */
export const confirmed = (line) => line.replace(/(?<=^|[-=~])\?(?=[\p{L}\p{N}])/gu, "");

/** The gloss with one item changed, and with an item for each morpheme. @param {string} cut @param {string} gloss @param {number} index @param {string} item */
export function withItem(cut, gloss, index, item) {
  const items = itemsOf(gloss).map(bare);
  items[index] = item;
  return itemsOf(cut)
    .map((morpheme, at) => morpheme.slice(0, morpheme.length - bare(morpheme).length) + (items[at] || "***"))
    .join("");
}

/**
 * What an edit of one word's gloss means for another word: the same change to the same morphemes.
 * @param {{cut: string, gloss: string}} edited @param {string} typed @param {{cut: string, gloss: string}} other
 */
export function likewise(edited, typed, other) {
  const [forms, before, after] = [edited.cut, edited.gloss, typed].map((line) => itemsOf(line).map(bare));
  if (other.cut === edited.cut) return typed;
  return itemsOf(other.cut).reduce((gloss, morpheme, index) => {
    const at = forms.findIndex((form, each) => form === bare(morpheme) && before[each] !== after[each]);
    return at < 0 || after.length !== forms.length ? gloss : withItem(other.cut, gloss, index, after[at]);
  }, other.gloss);
}
