#include "engine/layers/lemmas/scripts.hpp"

#include <cotag/sdk/edit_script.hpp>

#include "engine/text/characters.hpp"
#include "engine/text/unicode.hpp"

namespace cotag {
namespace {

std::string_view lemma_meaning(std::string_view word, std::string_view value, bool /*has_class*/) {
  return value == "_" && word != "_" ? "" : value;
}

std::string encode_lemma(std::string_view word, std::string_view lemma, const Earlier& /*earlier*/) {
  // In bytes. Comparing longer ones would take long, and teach nothing.
  constexpr size_t longest = 400;
  if (word.size() > longest || lemma.size() > longest || has(lemma, '\t')) return "";
  return sdk::EditScript::between(unicode(), word, lemma).name();
}

std::string decode_lemma(std::string_view word, std::string_view tag) {
  const std::optional<sdk::EditScript> script = sdk::EditScript::named(tag);
  if (!script) return std::string(word);
  return script->apply(sdk::EditScript::in_case(unicode(), word, script->casing)).value_or(std::string(word));
}

}  // namespace

const Codec lemma_codec{.name = "lemma",
                        .recipe = "lemma",
                        .reads_features = true,
                        .meaning = lemma_meaning,
                        .encode = encode_lemma,
                        .decode = decode_lemma};

}  // namespace cotag
