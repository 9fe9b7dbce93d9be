// Written tokens, and the words that they stand for.

/** The words [first, end) of the written token that this word is in. @param {Word[]} words @param {number} index */
export function tokenAt(words, index) {
  const first = words.findIndex((word, at) => at + (word.parts ?? 1) > index);
  return { first, end: first + (words[first].parts ?? 1), form: words[first].token ?? words[first].form };
}

/** @param {Word[]} words */
export function textOf(words) {
  let text = "";
  for (let at = 0; at < words.length;) {
    const { form, end } = tokenAt(words, at);
    text += form + (words[end - 1].touches ? "" : " ");
    at = end;
  }
  return text.trimEnd();
}

// Beside one of these, a cut makes two tokens. Between other letters it makes words of one token, as in Hebrew.
const endsToken =
  /[\p{P}\p{S}\p{N}\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}\p{sc=Yi}]/u;

/**
 * The words that a token becomes.
 * @param {string} token @param {string[]} forms @returns {Word[]}
 */
export function wordsFor(token, forms) {
  /** @type {Word[]} */
  const words = forms.map((form) => ({ form, labels: {} }));
  let left = token;
  const areTokens = words.every((word, index) => {
    if (!left.startsWith(word.form)) return false;
    left = left.slice(word.form.length);
    word.touches = left === left.trimStart();
    left = left.trimStart();
    if (index === words.length - 1) return left === "";
    return !word.touches || endsToken.test([...word.form].at(-1) + ([...left][0] ?? ""));
  });
  if (!areTokens) Object.assign(words[0], { token, parts: words.length });
  return words;
}
