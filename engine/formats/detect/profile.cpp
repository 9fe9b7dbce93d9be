#include "engine/formats/detect/profile.hpp"

namespace cotag {
namespace {

struct ElementUse {
  bool among_words = false;
  bool structural = false;  // it is closed, has attributes, or has a line to itself
  size_t depth = 0;
  size_t lines_inside = 0;
};
using ElementUses = std::map<std::string_view, ElementUse>;

// Returns whether the line has more than elements.
bool note_elements(std::string_view line, ElementUses& uses) {
  constexpr size_t most_names = 64;
  const std::string_view words = Markup().without_any(line).content;
  for (size_t at = line.find('<'); at != npos; at = line.find('<', at + 1)) {
    const auto element = element_at(line.substr(at));
    if (!element || (uses.size() == most_names && !uses.contains(element->name))) continue;
    ElementUse& use = uses[element->name];
    const char* const start = line.data() + at;
    use.among_words = use.among_words || (start >= words.data() && start < words.data() + words.size());
    use.structural = use.structural || element->is_plainly_markup() ||
                     (words.empty() && Markup().break_at(*element) != Break::none);
    if (!element->closes && !element->is_empty) ++use.depth;
    if (element->closes && start < words.data()) use.depth -= std::min<size_t>(use.depth, 1);
  }
  for (auto& [name, use] : uses) use.lines_inside += use.depth > 0 && !words.empty() ? 1 : 0;
  for (size_t at = line.find("</", static_cast<size_t>(words.data() - line.data())); at != npos;
       at = line.find("</", at + 1)) {
    const auto element = element_at(line.substr(at));
    if (element && uses.contains(element->name)) uses[element->name].depth = 0;
  }
  return !words.empty();
}

void find_markup(Profile& profile) {
  ElementUses uses;
  size_t lines = 0;
  for (const std::string_view line : profile.input.sample) lines += note_elements(line, uses) ? 1 : 0;
  const bool names_sentences = std::ranges::any_of(
      uses, [](const auto& each) { return is_among(ascii_lower(each.first), sentence_elements); });
  for (const auto& [name, use] : uses) {
    if (!use.structural || use.among_words) continue;
    profile.markup.present = true;
    profile.markup.at_edges.emplace(name);
    if (!has("?!", name[0])) profile.elements.emplace(name);
    // An element around a name or a phrase leaves most words out.
    if (!names_sentences &&
        (ratio(use.lines_inside, lines) >= shares::majority || is_among(name, "head title seg u l")))
      profile.markup.around_sentences.emplace(name);
  }
}

}  // namespace

Profile::Profile(Input& sampled) : input(sampled) {
  const auto has_bracket = [](std::string_view line) { return has(line, '<'); };
  if (input.options.format != "text" && std::ranges::any_of(input.sample, has_bracket)) find_markup(*this);
  for (const std::string_view line : input.sample) {
    const std::string_view content = strip_blanks(markup.strip(line).content);
    gaps += content.empty() && !lines.empty() && !lines.back().empty() ? 1 : 0;
    lines.push_back(content);
    if (!content.empty()) filled_lines.push_back(content);
  }
  constexpr size_t most_lines_counted = 200;
  for (const char separator : {'\t', ',', ';', '|'}) {
    size_t counted = 0;
    size_t cut = 0;
    for (size_t index = 0; index < lines.size() && counted < most_lines_counted; ++index) {
      const std::string_view line = input.sample[index];
      const bool has_it = has(line, separator);
      if (lines[index].empty() || (!has_it && (has("#<", line[0]) || line.starts_with(document_mark))))
        continue;
      ++counted;
      cut += has_it ? 1 : 0;
    }
    cut_by[separator] = ratio(cut, counted);
  }
}

}  // namespace cotag
