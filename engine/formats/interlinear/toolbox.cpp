// Toolbox and Shoebox texts: a field a line, each after a marker such as \tx.
#include <map>
#include <span>

#include "engine/core/base/lists.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/interlinear/interlinear.hpp"
#include "engine/formats/interlinear/toolbox_lines.hpp"
#include "engine/formats/parsing/parser.hpp"

namespace cotag {
namespace {

constexpr std::string_view own_tags = "cotag-tags";

// Empty for a line that goes on from the one before.
std::string_view marker_of(std::string_view line) {
  if (!line.starts_with('\\')) return {};
  const std::string_view marker = line.substr(1, std::min(line.find_first_of(" \t"), line.size()) - 1);
  return marker.find_first_of("\\{[") == npos ? marker : std::string_view();
}

std::string toolbox_announcement(const Input& input) {
  size_t lines = 0;
  size_t marked = 0;
  for (const std::string_view line : input.sample) {
    if (strip_blanks(line).empty()) continue;
    if (lines++ == 0 && line.starts_with("\\_sh")) return "it starts with \\_sh";
    const std::string_view marker = marker_of(line);
    marked += !marker.empty() && (is_letter(marker[0]) || is_beyond_ascii(marker[0])) ? 1 : 0;
    if (marked == 0) return "";
  }
  return marked > 1 && marked * 2 > lines ? "its lines start with markers such as \\tx" : "";
}

class ToolboxParser : public WholeFileParser {
 public:
  ToolboxParser(Input& input, Builder& builder)
      : WholeFileParser(input, builder), tiers_(input, builder), utterances_(input, builder) {}

  // A record, or a line of text where there are none.
  bool add_more() override {
    Utterance open;
    std::vector<Bundle> bundles;
    for (; next_ < fields_.size(); ++next_) {
      const Field& field = fields_[next_];
      if (is_among(field.marker, "ref id") || (field.marker == text_ && !has_records_)) {
        if (!open.text.empty()) break;
        open.translation.clear();
      }
      const std::string value = with_single_spaces(field.value);
      if (field.marker == (has_records_ ? "ref" : "id")) open.id = value;
      if (field.marker == "id" && has_records_ && has_texts_) builder_.begin_document(value);
      if (field.marker == translation_) open.translation = with_single_spaces(open.translation + ' ' + value);
      for (const auto& [markers, key] :
           {std::pair("ELANParticipant speaker sp spk", "speaker"), std::pair("ELANBegin", "start_time"),
            std::pair("ELANEnd", "end_time")}) {
        if (is_among(field.marker, markers) && !value.empty()) open.metadata.emplace_back(key, value);
      }
      if (field.marker == text_) bundles.push_back(add_bundle(next_, open));
    }
    utterances_.add(open, [bundles = std::move(bundles)](const PieceWords& words, Splice& splice) {
      add_lines(bundles, words, splice);
    });
    return next_ < fields_.size();
  }

 private:
  struct Field {
    std::string_view marker;
    std::string value;
    uint32_t line = 0;
    size_t begin = 0;
    size_t end = 0;

    bool is_own() const { return marker.starts_with(own_tier_prefix); }
    BundleLine in_bundle() const { return {value, marker.size()}; }
  };

  void parse(std::string_view text) override {
    size_t begin = 0;
    for (uint32_t number = 1; !text.empty(); ++number) {
      const std::string_view line = take_line(text);
      if (const std::string_view marker = marker_of(line); !marker.empty()) {
        fields_.push_back(
            {marker, std::string(line.substr(std::min(line.size(), marker.size() + 2))), number, begin});
      } else if (!fields_.empty() && !strip_blanks(line).empty()) {
        fields_.back().value.append(" ").append(line);
      }
      if (!fields_.empty() && !strip_blanks(line).empty()) fields_.back().end = begin + line.size();
      begin += line.size() + 1;
    }
    choose_markers();
    if (reads_morphemes_) find_layouts();
    has_records_ = std::ranges::count(fields_, "ref", &Field::marker) > 0;
    has_texts_ = std::ranges::count(fields_, "id", &Field::marker) > 1;
    std::vector<std::string_view> texts;
    for (const Field& field : fields_) {
      if (field.marker == text_ && tags_.empty() && !reads_morphemes_) texts.push_back(field.value);
    }
    utterances_.look_at(texts);
  }

  // The named marker, or else the commonest of those whose name has that role.
  std::string_view marker_for(const std::string& named, TierRole role, bool needed) const {
    std::map<std::string_view, size_t> counts;
    std::vector<std::string> names;
    const std::string_view wanted = std::string_view(named).substr(named.starts_with('\\') ? 1 : 0);
    for (const Field& field : fields_) {
      const bool may_be_read = !field.is_own() || (!wanted.empty() && !input_.gives_back);
      if (!strip_blanks(field.value).empty() && !field.marker.starts_with('_') && may_be_read)
        ++counts[field.marker];
    }
    std::pair<std::string_view, size_t> best;
    for (const auto& each : counts) {
      names.emplace_back(each.first);
      if ((wanted.empty() ? role_of_tier(each.first) == role : each.first == wanted) &&
          each.second > best.second)
        best = each;
    }
    if (best.second == 0 && needed) refuse_tier(input_, wanted.empty() ? "tx" : wanted, names);
    return best.first;
  }

  void choose_markers() {
    const std::string& named = tiers_.words.empty() ? tiers_.text : tiers_.words;
    if (named.empty()) text_ = marker_for("", TierRole::words, false);
    if (text_.empty()) text_ = marker_for(named, TierRole::text, true);
    tags_ = marker_for(tiers_.tags, TierRole::tags, !tiers_.tags.empty() && !input_.expects_text());
    const bool has_own = !input_.gives_back && std::ranges::count(fields_, own_tags, &Field::marker) > 0;
    if (reads_own_tiers(input_, has_own, !tags_.empty())) tags_ = own_tags;
    const auto named_or_usual = [&](const std::string& name, TierRole role) {
      return marker_for(name, role, !name.empty() && input_.teaches());
    };
    morphemes_ = named_or_usual(tiers_.morphemes, TierRole::morphemes);
    glosses_ = named_or_usual(tiers_.gloss, TierRole::gloss);
    translation_ = named_or_usual(tiers_.translation, TierRole::translation);
    reads_morphemes_ = reads_morphemes(input_, !morphemes_.empty());
    // As the SIGMORPHON shared task has it. Elsewhere that marker may mean anything.
    if (reads_morphemes_ && translation_.empty()) translation_ = marker_for("l", TierRole::translation, false);
    input_.add_fact(fmt::format("text in \\{}", text_));
    if (!tags_.empty()) input_.add_fact(fmt::format("tags in \\{}", tags_));
  }

  // The MorphemeLine of a field, or npos. One that the whole file leaves empty is told by its name.
  size_t line_of(const Field& field) const {
    const std::array markers{morphemes_, glosses_, tags_ == own_tags || morphemes_.empty() ? "" : tags_};
    const size_t by_role = index_in(
        std::array{TierRole::morphemes, TierRole::gloss, TierRole::tags},
        strip_blanks(field.value).empty() && !field.is_own() ? role_of_tier(field.marker) : TierRole::unknown);
    return by_role != npos && markers.at(by_role).empty() ? by_role : index_in(markers, field.marker);
  }

  void find_layouts() {
    StyleVote vote;
    std::vector<const Field*> firsts;
    const Field* text = nullptr;
    for (const Field& field : fields_) {
      if (field.marker == text_) text = &field;
      if (text == nullptr || strip_blanks(field.value).empty() || line_of(field) == npos) continue;
      if (field.marker == morphemes_ || morphemes_.empty()) vote.add(text->value, field.value);
      if (std::ranges::count(firsts, field.marker, &Field::marker) == 0) firsts.push_back(&field);
    }
    for (uint32_t rank = 0; rank < firsts.size(); ++rank) {
      const size_t line = line_of(*firsts[rank]);
      const LineLayout& layout = layouts_.at(line).emplace(vote.layout(firsts[rank]->marker, rank + 1));
      builder_.document().columns[builder_.column(morpheme_layers.at(line))].layout = layout.store();
    }
  }

  // From an item or none under each morpheme.
  static std::optional<std::vector<Cluster>> by_words(const std::vector<Cluster>& items,
                                                      const std::vector<Cluster>& morphemes) {
    std::vector<Cluster> clusters;
    auto next = items.begin();
    for (const Cluster& word : morphemes) {
      Cluster& cluster = clusters.emplace_back();
      for (size_t count = 0; count < word.size(); ++count, ++next) {
        if (next == items.end() || next->size() > 1) return std::nullopt;
        cluster.push_back(next->empty() ? "***" : next->front());
      }
    }
    return next == items.end() ? std::optional(clusters) : std::nullopt;
  }

  // Tags and glosses are one for each morpheme where there are morphemes.
  static std::optional<std::vector<Cluster>> items_under(const Field& text, const Field* field,
                                                         const std::vector<Cluster>& morphemes,
                                                         const Field* morpheme_line = nullptr) {
    if (field == nullptr) return std::vector<Cluster>(morphemes.size());
    const Cluster items = split_at_blanks(field->value);
    if (items.empty()) return std::vector<Cluster>(morphemes.size());
    // One space may be inside an item where every morpheme has its column.
    if (const auto aligned = morpheme_line == nullptr
                                 ? std::nullopt
                                 : clusters_under(morpheme_line->in_bundle(), field->in_bundle(), true)) {
      if (auto grouped = by_words(*aligned, morphemes)) return grouped;
    }
    std::vector<Cluster> clusters;
    size_t taken = 0;
    for (const Cluster& word : morphemes) {
      if (taken + word.size() > items.size()) break;
      clusters.emplace_back(items.begin() + static_cast<ptrdiff_t>(taken),
                            items.begin() + static_cast<ptrdiff_t>(taken + word.size()));
      taken += word.size();
    }
    if (clusters.size() == morphemes.size() && taken == items.size()) return clusters;
    return clusters_under(text.in_bundle(), field->in_bundle());
  }

  Bundle add_bundle(size_t index, Utterance& utterance) const {
    const Field& text = fields_[index];
    Bundle bundle{text.value, text.end};
    if (utterance.text.empty()) utterance.line = text.line;
    utterance.text = with_single_spaces(utterance.text + ' ' + text.value);
    std::map<std::string_view, const Field*> under;  // the first of each marker
    std::vector<const Field*> further;
    std::vector<const Field*> beside;
    for (const Field& field : std::span(fields_).subspan(index + 1)) {
      if (field.marker == text_ || is_among(field.marker, "ref id")) break;
      const bool is_first = under.emplace(field.marker, &field).second;
      if (reads_morphemes_ && is_first && !field.is_own() && field.marker != translation_)
        beside.push_back(&field);
      const bool is_further = field.is_own() ? tags_ == own_tags : is_further_layer(input_, field.marker);
      if (field.marker != tags_ && field.marker != translation_ && is_further) further.push_back(&field);
      if (field.is_own()) bundle.own_lines.emplace_back(field.begin - 1, field.end);
      if (field.marker == morphemes_ || field.marker == glosses_ ||
          (field.marker == tags_ && !field.is_own()) || (reads_morphemes_ && line_of(field) != npos))
        bundle.end = field.end;
    }
    if (reads_morphemes_) bundle.glossed = glossed_bundle(text, under[morphemes_], beside);
    if (!tags_.empty() || !further.empty() || reads_morphemes_)
      add_words(text, under, further, bundle.glossed, utterance);
    return bundle;
  }

  GlossedBundle glossed_bundle(const Field& text, const Field* morphemes,
                               const std::vector<const Field*>& beside) const {
    const std::vector<Cluster> nothing(split_at_blanks(text.value).size());
    const auto forms = items_under(text, morphemes, nothing);
    GlossedBundle bundle{.layouts = layouts_, .number = text.line};
    const auto add = [&](const Field& field, size_t line, const std::optional<std::vector<Cluster>>& cells) {
      AlignedLine& made =
          bundle.lines.emplace_back(AlignedLine{std::string(field.marker), field.begin, field.end, line});
      for (size_t word = 0; cells && word < nothing.size(); ++word) {
        made.cells.emplace_back((*cells)[word].begin(), (*cells)[word].end());
        std::array<Cluster, 3> items{forms ? (*forms)[word] : Cluster()};
        if (line != npos) items.at(line) = (*cells)[word];
        made.values.push_back(line == npos ? "" : joined_lines(items).at(line));
      }
      if (!cells && line < category_line && input_.teaches())
        input_.flaw(field.line,
                    "these items do not line up with the words above them, so they are read as unknown. Put "
                    "each under its word.");
    };
    std::vector<Cluster> words;
    for (const std::string_view word : split_at_blanks(text.value)) words.push_back({word});
    add(text, npos, words);
    for (const Field* field : beside) {
      const size_t line = line_of(*field);
      const bool is_free =
          line == npos && (morphemes == nullptr || role_of_tier(field->marker) == TierRole::other ||
                           role_of_tier(field->marker) == TierRole::translation);
      add(*field, line,
          field == morphemes ? forms
          : is_free          ? std::nullopt
                             : items_under(text, field, forms.value_or(nothing), morphemes));
    }
    return bundle;
  }

  void add_words(const Field& text, std::map<std::string_view, const Field*>& under,
                 const std::vector<const Field*>& further, const GlossedBundle& glossed,
                 Utterance& utterance) const {
    const Cluster words = split_at_blanks(text.value);
    const std::vector<Cluster> nothing(words.size());
    const auto morphemes = items_under(text, under[morphemes_], nothing).value_or(nothing);
    const Field* morpheme_line = under[morphemes_];
    const auto glosses = items_under(text, under[glosses_], morphemes, morpheme_line).value_or(nothing);
    const Field* tag_line = under[tags_];
    const auto tags = tags_ == own_tags ? items_under(text, tag_line, nothing)
                                        : items_under(text, tag_line, morphemes, morpheme_line);
    if (!tags && !input_.expects_text()) {
      input_.flaw(tag_line->line,
                  "these tags do not line up with the words above them, so they are read as unknown. "
                  "Put each under its word.");
    }
    std::map<std::string, std::vector<Cluster>> lines;
    for (const Field* field : further)
      lines.emplace(field->marker.substr(field->is_own() ? own_tier_prefix.size() : 0),
                    items_under(text, field, field->is_own() ? nothing : morphemes).value_or(nothing));
    for (size_t word = 0; word < words.size(); ++word) {
      std::string gloss;
      for (const std::string_view part : glosses[word])
        gloss.append(gloss.empty() || has("-=", gloss.back()) || has("-=", part[0]) ? "" : ".").append(part);
      const std::string_view tag = tags ? tag_of_stem((*tags)[word], morphemes[word]) : "";
      Word made{.form = std::string(words[word]),
                .labels = {{"", std::string(tag)}, {gloss_column, gloss}},
                .line = text.line};
      for (const auto& [marker, items] : lines) made.labels[marker] = tag_of_stem(items[word], morphemes[word]);
      MorphemeLines analysis;
      for (const AlignedLine& line : glossed.lines) {
        if (line.line != npos && !line.values.empty()) analysis.at(line.line) = line.values[word];
      }
      if (reads_morphemes_) set_lines(analysis, made);
      add_written_word(std::move(made), utterance);
    }
  }

  Tiers tiers_;
  Utterances utterances_;
  std::vector<Field> fields_;
  size_t next_ = 0;
  bool has_records_ = false;
  bool has_texts_ = false;
  bool reads_morphemes_ = false;
  std::array<std::optional<LineLayout>, 3> layouts_;
  std::string_view text_;
  std::string_view tags_;
  std::string_view morphemes_;
  std::string_view glosses_;
  std::string_view translation_;
};

}  // namespace

extern const Format toolbox_format{"toolbox",
                                   "shoebox sfm",
                                   "sfm tbt toolbox",
                                   "Toolbox",
                                   toolbox_announcement,
                                   make_parser<ToolboxParser>,
                                   nullptr,
                                   false,
                                   true};

}  // namespace cotag
