// A word in another spelling, such as its lemma. A tag is the edit script that turns the one into the other.
#include <cotag/sdk/edit_script.hpp>

#include "engine/core/layers/kind.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

// Most values start or end as their words do.
bool fits_rewrites(const Document& document, const Annotation& labels) {
  int64_t lead = 0;
  for (size_t word = 0; word < labels.ids.size(); ++word) {
    if (labels[word].empty() || labels[word] == no_value) continue;
    const std::string form = lower_case(document.word(word));
    const std::string value = lower_case(labels[word]);
    const size_t shared = (form.size() + 1) / 2;
    lead += value.starts_with(form.substr(0, shared)) || value.ends_with(form.substr(form.size() - shared))
                ? 1
                : -1;
  }
  return lead > 0;
}

void settle_rewrites(const Document& document, Annotation& labels) {
  for (size_t word = 0; word < labels.ids.size(); ++word) {
    if (labels[word] == no_value && document.word(word) != no_value) labels.ids[word] = 0;
  }
}

Annotation encode_rewrites(const LayerInput& input, const Annotation& values) {
  // In bytes. Comparing longer ones would take long, and teach nothing.
  constexpr size_t longest = 400;
  Annotation tags;
  for (size_t word = 0; word < values.ids.size(); ++word) {
    const std::string_view value = values[word];
    const std::string_view written = input.document.word(word);
    if (value.empty() || written.size() > longest || value.size() > longest || has(value, '\t')) continue;
    const std::string form = composed_if_different(written).value_or(std::string(written));
    tags.set(word, sdk::EditScript::between(unicode(), form, value).name());
  }
  return tags;
}

void decode_rewrites(const LayerInput& /*input*/, const Sentences& units, const Tagging& tagging,
                     Annotation& values) {
  decode_each_word(units, tagging, values, [](std::string_view word, std::string_view tag) {
    const std::optional<sdk::EditScript> script = sdk::EditScript::named(tag);
    if (!script) return std::string(word);
    const std::string cased = sdk::EditScript::in_case(unicode(), word, script->casing);
    // An address has no endings, whatever it ends in.
    const bool is_whole = script->old_start.size() + script->old_end.size() == cased.size();
    return is_address(word) && !is_whole ? cased : script->apply(cased).value_or(std::string(word));
  });
}

}  // namespace

extern const Kind rewrites_kind{.name = kinds::rewrites,
                                .fits = fits_rewrites,
                                .settle = settle_rewrites,
                                .encode = encode_rewrites,
                                .decode = decode_rewrites};

}  // namespace cotag
