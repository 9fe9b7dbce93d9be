// Toolbox and Shoebox texts: a field a line, each after a marker such as \tx.
#include <map>
#include <span>

#include "engine/core/text/characters.hpp"
#include "engine/formats/interlinear/interlinear.hpp"
#include "engine/formats/parsing/parser.hpp"

namespace cotag {
namespace {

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
  ToolboxParser(Input& input, Builder& builder) : WholeFileParser(input, builder), tiers_(input, builder) {}

 private:
  struct Field {
    std::string_view marker;
    std::string value;
    uint32_t line = 0;
    BundleLine in_bundle() const { return {value, marker.size()}; }
  };

  void parse(std::string_view text) override {
    for (uint32_t number = 1; !text.empty(); ++number) {
      const std::string_view line = take_line(text);
      if (const std::string_view marker = marker_of(line); !marker.empty()) {
        fields_.push_back({marker, std::string(line.substr(std::min(line.size(), marker.size() + 2))), number});
      } else if (!fields_.empty() && !strip_blanks(line).empty()) {
        fields_.back().value.append(" ").append(line);
      }
    }
    choose_markers();
    std::vector<Utterance> utterances;
    const bool has_records = std::ranges::count(fields_, "ref", &Field::marker) > 0;
    const bool has_texts = std::ranges::count(fields_, "id", &Field::marker) > 1;
    Utterance open;
    const auto close = [&] {
      if (!open.text.empty()) utterances.push_back(std::exchange(open, {}));
      open.translation.clear();
    };
    for (size_t index = 0; index < fields_.size(); ++index) {
      const Field& field = fields_[index];
      if (is_among(field.marker, "ref id") || (field.marker == text_ && !has_records)) close();
      if (field.marker == (has_records ? "ref" : "id")) open.id = with_single_spaces(field.value);
      if (field.marker == "id" && has_records && has_texts) open.opens_document = true;
      if (field.marker == translation_)
        open.translation = with_single_spaces(open.translation + ' ' + field.value);
      if (field.marker == text_) add_bundle(index, open);
    }
    close();
    add_utterances(input_, utterances, builder_);
  }

  // The named marker, or else the commonest of those whose name has that role.
  std::string_view marker_for(const std::string& named, TierRole role, bool needed) const {
    std::map<std::string_view, size_t> counts;
    std::vector<std::string> names;
    const std::string_view wanted = std::string_view(named).substr(named.starts_with('\\') ? 1 : 0);
    for (const Field& field : fields_) {
      if (!strip_blanks(field.value).empty() && !field.marker.starts_with('_')) ++counts[field.marker];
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
    morphemes_ = marker_for("", TierRole::morphemes, false);
    glosses_ = marker_for("", TierRole::gloss, false);
    translation_ = marker_for("", TierRole::translation, false);
    input_.add_fact(fmt::format("text in \\{}", text_));
    if (!tags_.empty()) input_.add_fact(fmt::format("tags in \\{}", tags_));
  }

  // Tags and glosses are one for each morpheme where there are morphemes.
  static std::optional<std::vector<Cluster>> items_under(const Field& text, const Field* field,
                                                         const std::vector<Cluster>& morphemes) {
    if (field == nullptr) return std::vector<Cluster>(morphemes.size());
    const Cluster items = split_at_blanks(field->value);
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

  void add_bundle(size_t index, Utterance& utterance) const {
    const Field& text = fields_[index];
    if (utterance.text.empty()) utterance.line = text.line;
    utterance.text = with_single_spaces(utterance.text + ' ' + text.value);
    std::map<std::string_view, const Field*> under;  // the first of each marker
    std::vector<const Field*> further;
    for (const Field& field : std::span(fields_).subspan(index + 1)) {
      if (field.marker == text_ || is_among(field.marker, "ref id")) break;
      under.emplace(field.marker, &field);
      if (field.marker != tags_ && is_further_layer(input_, field.marker)) further.push_back(&field);
    }
    if (tags_.empty() && further.empty()) return;
    const Cluster words = split_at_blanks(text.value);
    const std::vector<Cluster> nothing(words.size());
    const auto morphemes = items_under(text, under[morphemes_], nothing).value_or(nothing);
    const auto glosses = items_under(text, under[glosses_], morphemes).value_or(nothing);
    const Field* tag_line = under[tags_];
    const auto tags = items_under(text, tag_line, morphemes);
    if (!tags && !input_.expects_text()) {
      input_.flaw(tag_line->line,
                  "these tags do not line up with the words above them, so they are read as unknown. "
                  "Put each under its word.");
    }
    std::map<std::string, std::vector<Cluster>> lines;
    for (const Field* field : further)
      lines.emplace(field->marker, items_under(text, field, morphemes).value_or(nothing));
    for (size_t word = 0; word < words.size(); ++word) {
      std::string gloss;
      for (const std::string_view part : glosses[word])
        gloss.append(gloss.empty() || has("-=", gloss.back()) || has("-=", part[0]) ? "" : ".").append(part);
      const std::string_view tag = tags ? tag_of_stem((*tags)[word], morphemes[word]) : "";
      Word made{.form = std::string(words[word]),
                .labels = {{"", std::string(tag)}, {gloss_column, gloss}},
                .line = text.line};
      for (const auto& [marker, items] : lines) made.labels[marker] = tag_of_stem(items[word], morphemes[word]);
      add_written_word(std::move(made), utterance);
    }
  }

  Tiers tiers_;
  std::vector<Field> fields_;
  std::string_view text_;
  std::string_view tags_;
  std::string_view morphemes_;
  std::string_view glosses_;
  std::string_view translation_;
};

}  // namespace

extern const Format toolbox_format{
    "toolbox", "shoebox sfm", "", "Toolbox", toolbox_announcement, make_parser<ToolboxParser>, nullptr};

}  // namespace cotag
