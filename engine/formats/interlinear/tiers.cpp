#include "engine/formats/interlinear/tiers.hpp"

#include <array>

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {
namespace {

// In the order in which they decide: "word-pos" has tags, and "phrase-gls" is no text.
constexpr std::array<std::pair<TierRole, std::string_view>, 8> usual_tier_names{{
    {TierRole::other, "ref id segnum note notes nt comment comments cm title source cf hn type confidence"},
    {TierRole::translation, "ft f fte ftn free translation translations trans trl tf lit"},
    {TierRole::tags, "ps p pos upos xpos msa rx wps tag tags wordclass partofspeech"},
    {TierRole::gloss, "ge g gl gls gloss glosses"},
    {TierRole::lemma, "lemma lemmas"},
    {TierRole::morphemes, "mb m morph morphs morpheme morphemes"},
    {TierRole::words, "word words wd wrd mot token tokens tok"},
    {TierRole::text,
     "tx t text txt orth orthography transcription transcript trs utterance utterances phrase "
     "sentence sentences speech"},
}};

}  // namespace

Tiers::Tiers(Input& input, Builder& builder) : words(input.options.word_column) {
  input.follows_tiers = input.follows_column = input.follows_word_column = true;
  // These two only say what kind of tags are meant.
  if (!is_among(ascii_lower(input.options.column), "upos xpos")) tags = input.options.column;
  const std::vector<std::string> items =
      input.options.tiers.empty() ? std::vector<std::string>() : split(input.options.tiers, ',');
  for (size_t index = 0; index < items.size(); ++index) {
    const size_t equals = items[index].find('=');
    const std::string role = equals != npos              ? std::string(trim(items[index].substr(0, equals)))
                             : index == 0                ? "text"
                             : index + 1 == items.size() ? "tags"
                                                         : "words";
    if (items.size() > 3 || !is_among(role, "text words tags")) {
      fail(Fault::usage,
           "--tiers {} is not understood. Give TEXT, or TEXT,TAGS, or names such as text=tx,words=wd,tags=ps.",
           shown(input.options.tiers));
    }
    (role == "text"    ? text
     : role == "words" ? words
                       : tags) = trim(std::string_view(items[index]).substr(equals + 1));
  }
  if (role_of_tier(tags) != TierRole::tags) builder.document().tag_heading = tags.substr(0, tags.find('@'));
}

bool is_further_layer(const Input& input, std::string_view tier) {
  const auto& named = input.options.layers;
  return input.wants_layer(tier) &&
         (role_of_tier(tier) == TierRole::unknown || std::count(named.begin(), named.end(), "all") == 0);
}

void refuse_tier(const Input& input, std::string_view name, std::vector<std::string> names) {
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  input.refuse(1, "there is no tier {} with anything in it. Name the right one with --tiers. {}", shown(name),
               names.empty() ? "" : suggest_name(name, names));
}

TierRole role_of_tier(std::string_view name) {
  name = name.substr(0, name.find('@'));
  if (name.size() > 2 && name.back() == 'T' && is_lower(name[name.size() - 2])) name.remove_suffix(1);
  std::string spaced = ascii_lower(name);
  std::replace_if(
      spaced.begin(), spaced.end(), [](char byte) { return !is_letter(byte) && !is_beyond_ascii(byte); }, ' ');
  if (has(spaced, "part of speech")) return TierRole::tags;
  std::vector<std::string_view> parts = split_at_blanks(spaced);
  // One letter among other parts is a speaker's.
  if (parts.size() > 1) std::erase_if(parts, [](std::string_view part) { return part.size() == 1; });
  // FLEx ends a name with the code of a language, which may spell anything.
  if (parts.size() > 2 && is_among(parts[parts.size() - 2], "txt gls pos msa")) parts.pop_back();
  for (const auto& usual : usual_tier_names) {
    if (std::any_of(parts.begin(), parts.end(),
                    [&](std::string_view part) { return is_among(part, usual.second); }))
      return usual.first == TierRole::gloss && has(spaced, "phrase") ? TierRole::translation : usual.first;
  }
  return TierRole::unknown;
}

bool is_affix(std::string_view morpheme) {
  return !morpheme.empty() && (has("-=", morpheme.front()) || has("-=", morpheme.back()));
}

bool is_left_open(std::string_view value) {
  return value.find_first_not_of("*_") == npos || value == "???" || value == "<Not Sure>";
}

}  // namespace cotag
