// All that the tokenizer and the learner of habits know of English. Each list has spaces between its words.
#pragma once

#include <array>
#include <string_view>

namespace cotag::english {

// Models do not store these three, so a change to them splits text otherwise for every model.
// Abbreviations that their shape does not give away.
inline constexpr std::string_view abbreviations =
    "Prof Capt Gen Gov Sen Rev Inc Corp Co Ave Feb Aug Sept Oct Nov Dec etc vs";
// A short name without any of these letters, such as "Mrs", is an abbreviation.
inline constexpr std::string_view vowels = "AEIOUYaeiouy";
// Capitals that are words, not initials.
inline constexpr std::string_view capital_words = "I";

// The rest counts only where a seed bears it out, and a model stores the outcome.
// A seed without this word is in another language.
inline constexpr std::string_view commonest_word = "the";
// These are always split alike, so a small seed that splits one splits all.
inline constexpr std::string_view enclitics = "n't 's 'm 're 've 'll 'd";
// The one enclitic that starts before its apostrophe.
inline constexpr std::string_view negation = "n't";
// The Penn Treebank's rule for the negation comes with these splits.
inline constexpr std::array<std::string_view, 4> fused_words{"can not", "gon na", "wan na", "got ta"};
// What may be written close after a number.
inline constexpr std::string_view units = "am pm k m km cm mm kg g lb lbs oz ft mph gb mb min";

}  // namespace cotag::english
