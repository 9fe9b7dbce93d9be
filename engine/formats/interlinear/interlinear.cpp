#include "engine/formats/interlinear/interlinear.hpp"

#include <fmt/ranges.h>

#include <array>
#include <functional>

#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/terms/layer_names.hpp"
#include "engine/formats/text/running_text.hpp"

namespace cotag {
namespace {

// In the order in which they decide: "word-pos" has tags, and "phrase-gls" is no text.
constexpr std::array<std::pair<TierRole, std::string_view>, 8> usual_tier_names{{
    {TierRole::other,
     "ref id segnum note notes nt comment comments cm title source cf hn type confidence phone phones phoneme "
     "phonemes syllable syllables"},
    {TierRole::translation,
     "ft f fte ftn free translation translations trans trl tf lit traduction traducción tradução traduzione "
     "übersetzung"},
    {TierRole::tags, "ps p pos upos xpos msa rx wps tag tags wordclass partofspeech"},
    {TierRole::gloss, "ge g gl gls gloss glosses"},
    {TierRole::lemma, "lemma lemmas"},
    {TierRole::morphemes, "mb m morph morphs morpheme morphemes"},
    {TierRole::words, "word words wd wrd mot token tokens tok"},
    {TierRole::text,
     "tx t text txt orth orthography transcription transcript trs utterance utterances phrase "
     "sentence sentences speech"},
}};

std::vector<Cluster> joined_by_hyphens(const Cluster& items) {
  std::vector<Cluster> clusters;
  for (const std::string_view item : items) {
    if (clusters.empty() || !(has("-=", item.front()) || has("-=", clusters.back().back().back())))
      clusters.emplace_back();
    clusters.back().push_back(item);
  }
  return clusters;
}

// Toolbox itself counts bytes, and people count what they see.
enum class Measure { bytes, characters, width };

std::vector<size_t> columns_of(const BundleLine& line, const Cluster& items, Measure measure, bool indented) {
  std::vector<size_t> columns;
  size_t column = indented ? line.indent : 0;
  size_t at = 0;
  for (const std::string_view item : items) {
    while (line.value.data() + at < item.data()) {
      const size_t before = at;
      const bool is_mark = (char_properties(sdk::next_character(line.value, at)) & COTAG_CHAR_MARK) != 0;
      column += measure == Measure::bytes ? at - before : measure == Measure::width && is_mark ? 0 : 1;
    }
    columns.push_back(column);
  }
  return columns;
}

// The first item under a word starts where the word does. With `joins`, one space does not part two of them.
std::optional<std::vector<Cluster>> by_columns(const std::vector<size_t>& starts, const Cluster& items,
                                               const std::vector<size_t>& columns, bool joins) {
  std::vector<Cluster> clusters(starts.size());
  for (size_t index = 0; index < items.size(); ++index) {
    const auto after = std::ranges::upper_bound(starts, columns[index]);
    if (after == starts.begin()) return std::nullopt;
    Cluster& cluster = clusters[static_cast<size_t>(after - starts.begin() - 1)];
    if (cluster.empty() && after[-1] != columns[index]) return std::nullopt;
    const bool goes_on = !cluster.empty() && joins &&
                         items[index].data() == cluster.back().data() + cluster.back().size() + 1 &&
                         !is_affix(items[index]) && !is_affix(cluster.back());
    goes_on ? void(cluster.back() = {cluster.back().data(), items[index].data() + items[index].size()})
            : cluster.push_back(items[index]);
  }
  return clusters;
}

// Field orthographies use the others as letters, or to join morphemes.
bool stands_apart(std::string_view character) {
  return (first_properties(character) & COTAG_CHAR_PUNCTUATION) != 0 &&
         !is_among(character, "' ’ ‘ : - _ * @ # % & / \\ · ‐ ‑");
}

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
    if ((items.size() > 3 && equals == npos) ||
        !is_among(role, "text words tags morphemes gloss translation")) {
      fail(Fault::usage,
           "--tiers {} is not understood. Give TEXT, or TEXT,TAGS, or names such as text=tx,words=wd,tags=ps. "
           "There are also morphemes, gloss and translation.",
           shown(input.options.tiers));
    }
    (role == "text"          ? text
     : role == "words"       ? words
     : role == "morphemes"   ? morphemes
     : role == "gloss"       ? gloss
     : role == "translation" ? translation
                             : tags) = trim(std::string_view(items[index]).substr(equals + 1));
  }
  if (role_of_tier(tags) != TierRole::tags) builder.document().tag_heading = tags.substr(0, tags.find('@'));
}

bool is_further_layer(const Input& input, std::string_view tier) {
  return input.wants_layer(tier) && !(input.wants_morphemes() && is_morpheme_layer(morpheme_column(tier))) &&
         (role_of_tier(tier) == TierRole::unknown || !contains(input.options.layers, "all"));
}

void refuse_tier(const Input& input, std::string_view name, std::vector<std::string> names) {
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  input.refuse(1, "there is no tier {} with anything in it. Name the right one with --tiers. {}", shown(name),
               names.empty() ? "" : suggest_name(name, names));
}

TierRole role_of_tier(std::string_view name) {
  name = name.substr(0, name.find('@'));
  if (name.size() > 2 && name.back() == 'T' && is_lower(name[name.size() - 2])) name.remove_suffix(1);
  std::string spaced = ascii_lower(name);
  std::ranges::replace_if(
      spaced, [](char byte) { return !is_letter(byte) && !is_beyond_ascii(byte); }, ' ');
  if (has(spaced, "part of speech")) return TierRole::tags;
  std::vector<std::string_view> parts = split_at_blanks(spaced);
  // One letter among other parts is a speaker's.
  if (parts.size() > 1) std::erase_if(parts, [](std::string_view part) { return part.size() == 1; });
  // FLEx ends a name with the code of a language, which may spell anything.
  if (parts.size() > 2 && is_among(parts[parts.size() - 2], "txt gls pos msa")) parts.pop_back();
  for (const auto& usual : usual_tier_names) {
    if (std::ranges::any_of(parts, [&](std::string_view part) { return is_among(part, usual.second); }))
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

std::optional<std::vector<Cluster>> clusters_under(const BundleLine& words, const BundleLine& under,
                                                   bool joins) {
  const Cluster heads = split_at_blanks(words.value);
  const Cluster items = split_at_blanks(under.value);
  if (items.empty()) return std::vector<Cluster>(heads.size());
  std::vector<Cluster> joined = joined_by_hyphens(items);
  // Without padding, columns meet only by chance.
  const bool padded =
      has(words.value, "  ") || has(under.value, "  ") || under.value.starts_with(' ') || heads.size() == 1;
  for (const Measure measure : {Measure::bytes, Measure::characters, Measure::width}) {
    for (const bool indented : {false, true}) {
      if (!padded) break;
      auto found = by_columns(columns_of(words, heads, measure, indented), items,
                              columns_of(under, items, measure, indented), joins);
      if (found && (joined.size() != heads.size() || under.value.starts_with("  ") ||
                    std::ranges::none_of(*found, &Cluster::empty)))
        return found;
    }
  }
  if (joined.size() == heads.size()) return joined;
  std::vector<Cluster> clusters;
  if (items.size() == heads.size()) {
    for (const std::string_view item : items) clusters.push_back({item});
    return clusters;
  }
  if (std::ranges::count_if(heads, std::not_fn(is_all_punctuation)) != std::ssize(joined)) return std::nullopt;
  auto next = joined.begin();
  for (const std::string_view head : heads) clusters.push_back(is_all_punctuation(head) ? Cluster() : *next++);
  return clusters;
}

std::string_view tag_of_stem(const Cluster& tags, const Cluster& morphemes) {
  for (size_t index = 0; index < tags.size(); ++index) {
    if (!is_affix(tags[index]) && (morphemes.size() != tags.size() || !is_affix(morphemes[index])))
      return tags[index];
  }
  return tags.size() == 1 ? tags[0] : std::string_view();
}

Document::Metadata spoken_by(const std::string& speaker, int64_t start, int64_t end) {
  Document::Metadata metadata;
  if (!speaker.empty()) metadata.emplace_back("speaker", speaker);
  if (start >= 0) metadata.emplace_back("start_time", fmt::format("{}.{:03}", start / 1000, start % 1000));
  if (end >= 0) metadata.emplace_back("end_time", fmt::format("{}.{:03}", end / 1000, end % 1000));
  return metadata;
}

void Utterances::add(const Utterance& utterance, Annotate annotate) {
  input_.runtime.stop_if_cancelled();
  if (utterance.words.empty() && utterance.text.empty()) return;
  builder_.begin_piece();
  Document::Metadata metadata = utterance.metadata;
  if (utterance.words.empty()) {
    const bool keeps_id = utterance.is_sentence || input_.options.presegmented || !running_.is_raw();
    if (!utterance.id.empty() && !keeps_id) metadata.emplace_back("utterance", utterance.id);
    if (!utterance.translation.empty()) metadata.emplace_back("translation", utterance.translation);
    if (utterance.is_sentence) running_.keep_whole();
    running_.set_id(utterance.id);
  }
  builder_.describe(std::move(metadata));
  utterance.words.empty() ? running_.add(utterance.text, utterance.line) : add_split(utterance);
  builder_.end_piece(std::move(annotate));
}

// These tools give punctuation no tag, and a model that has never seen one would give it a word's.
void Utterances::add_split(const Utterance& utterance) {
  const auto tag_of = [](const Word& word) {
    return is_left_open(word.label("")) ? std::string_view() : word.label("");
  };
  const bool is_seed = input_.teaches() && std::ranges::any_of(utterance.words, [&](const Word& word) {
                         return !tag_of(word).empty();
                       });
  for (const Word& word : utterance.words) {
    const bool is_mark = is_seed && is_all_punctuation(word.form);
    if (is_mark && !tag_of(word).empty()) punctuation_tag_ = tag_of(word);
    builder_.add(word.form, is_mark ? punctuation_tag_ : tag_of(word), word.line);
    // Backwards, so that the lemma's column comes before the gloss's.
    for (auto label = word.labels.rbegin(); label != word.labels.rend(); ++label) {
      // In a gloss, question marks are a person's own word on it.
      if (!label->first.empty() &&
          (is_morpheme_layer(label->first) ? !label->second.empty() : !is_left_open(label->second)))
        builder_.set_value(builder_.column(label->first), label->second, word.line);
    }
  }
  builder_.place_in(builder_.store(utterance.text, utterance.line));
  builder_.details().id = builder_.store(utterance.id, utterance.line);
  if (!utterance.translation.empty())
    builder_.details().comments =
        builder_.store("# translation = " + utterance.translation + '\n', utterance.line);
  builder_.end_sentence();
}

bool reads_own_tiers(const Input& input, bool has_own, bool has_others) {
  if (has_own && !has_others && input.teaches())
    input.note(
        "the tags in cotag-tags are guesses, and no labels. Once they are checked, give --tiers "
        "tags=cotag-tags.",
        Level::warning);
  return has_own && !has_others && !input.teaches();
}

void add_written_word(Word word, Utterance& utterance) {
  const std::string whole = word.form;
  std::vector<std::string_view> characters;
  for (size_t at = 0; at < whole.size();) {
    const size_t begin = at;
    sdk::next_character(whole, at);
    characters.push_back(std::string_view(whole).substr(begin, at - begin));
  }
  const auto first = std::ranges::find_if_not(characters, stands_apart);
  // A seed may gloss a run of marks, such as :", as itself.
  const bool is_run =
      word.labels.contains(std::string(morpheme_layers[morpheme_line])) && is_all_punctuation(whole);
  if (first == characters.end() || is_run) return utterance.words.push_back(std::move(word));
  const auto end = std::find_if_not(characters.rbegin(), characters.rend(), stands_apart).base();
  const auto add_marks = [&](auto from, auto to) {
    for (auto mark = from; mark != to; ++mark) {
      if (mark == from || *mark != mark[-1]) utterance.words.push_back({.line = word.line});
      utterance.words.back().form += *mark;
    }
  };
  add_marks(characters.begin(), first);
  word.form.assign(first->data(), end[-1].data() + end[-1].size());
  utterance.words.push_back(word);
  add_marks(end, characters.end());
}

}  // namespace cotag
