#include "engine/core/corpus/span_schemes.hpp"

#include <array>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {
namespace {

struct Letters {
  std::string_view name;
  char inside;
  char last;
  char single;
};

// In the order of Scheme.
constexpr std::array<Letters, 5> schemes{{
    {"IOB1", 'I', 'I', 'B'},
    {"IOB2", 'I', 'I', 'B'},
    {"BIOES", 'I', 'E', 'S'},
    {"BILOU", 'I', 'L', 'U'},
    {"BMES", 'M', 'E', 'S'},
}};

bool opens(const SpanTag& tag) { return has("BSU", tag.role); }
bool closes(const SpanTag& tag) { return has("ELSU", tag.role); }

bool continues(const SpanTag& before, const SpanTag& tag) {
  return tag.in_span() && !opens(tag) && before.in_span() && !closes(before) && before.type == tag.type;
}

// The edges of a sentence are outside.
SpanTag tag_at(std::span<const SpanTag> sentence, size_t index) {
  return index < sentence.size() ? sentence[index] : SpanTag{SpanTag::outside, {}};
}

bool is_stray(const SpanTag& before, const SpanTag& tag) {
  return tag.in_span() && !opens(tag) && before.role != SpanTag::unknown && !continues(before, tag);
}

}  // namespace

Scheme scheme_named(std::string_view name) {
  const std::string lower = ascii_lower(name);
  if (lower.empty() || lower == "bio") return Scheme::iob2;
  if (lower == "iobes") return Scheme::bioes;
  std::vector<std::string> names;
  for (const Letters& each : schemes) {
    names.push_back(ascii_lower(each.name));
    if (names.back() == lower) return static_cast<Scheme>(names.size() - 1);
  }
  fail(Fault::usage, "--scheme {} is not known. Choose from: {}.", shown(name), join(names, ", "));
}

std::string_view scheme_name(Scheme scheme) { return schemes[static_cast<size_t>(scheme)].name; }

std::optional<SpanTag> parse_span_tag(std::string_view tag) {
  constexpr std::string_view roles = "BIESLUM";
  if (tag.empty()) return SpanTag{};
  if (tag == "O") return SpanTag{SpanTag::outside, {}};
  if (tag.size() < 3) return std::nullopt;
  if (has(roles, tag[0]) && has("-_", tag[1])) return SpanTag{tag[0], tag.substr(2)};
  if (has(roles, tag.back()) && has("-_", tag[tag.size() - 2]))
    return SpanTag{tag.back(), tag.substr(0, tag.size() - 2)};
  return std::nullopt;
}

void SchemeEvidence::add(std::span<const SpanTag> sentence) {
  for (size_t at = 0; at < sentence.size(); ++at) {
    const SpanTag& tag = sentence[at];
    if (!tag.in_span()) continue;
    const SpanTag before = tag_at(sentence, at - 1);
    if (!has(roles_, tag.role)) roles_ += tag.role;
    if (opens(tag) && before.type != tag.type) ++opened_by_begin_;
    if (is_stray(before, tag)) ++opened_by_inside_;
  }
}

Scheme SchemeEvidence::scheme() const {
  if (has(roles_, 'M')) return Scheme::bmes;
  if (has(roles_, 'L') || has(roles_, 'U')) return Scheme::bilou;
  if (has(roles_, 'E') || has(roles_, 'S')) return Scheme::bioes;
  return opened_by_inside_ > opened_by_begin_ ? Scheme::iob1 : Scheme::iob2;
}

std::vector<size_t> SchemeEvidence::faults(std::span<const SpanTag> sentence) const {
  std::vector<size_t> found;
  if (opened_by_inside_ > opened_by_begin_) return found;
  const bool marks_ends = scheme() != Scheme::iob2;
  for (size_t at = 0; at < sentence.size(); ++at) {
    const SpanTag& tag = sentence[at];
    const SpanTag after = tag_at(sentence, at + 1);
    const bool left_open =
        marks_ends && tag.in_span() && !closes(tag) && after.role != SpanTag::unknown && !continues(tag, after);
    if (left_open || is_stray(tag_at(sentence, at - 1), tag)) found.push_back(at);
  }
  return found;
}

void to_iob2(std::span<SpanTag> sentence) {
  SpanTag before{SpanTag::outside, {}};
  for (SpanTag& tag : sentence) {
    const bool begins = opens(tag) || is_stray(before, tag);
    before = tag;
    if (tag.in_span()) tag.role = begins ? 'B' : 'I';
  }
}

void from_iob2(std::span<SpanTag> sentence, Scheme scheme) {
  const Letters& letters = schemes[static_cast<size_t>(scheme)];
  for (size_t at = 0; at < sentence.size(); ++at) {
    SpanTag& tag = sentence[at];
    if (!tag.in_span()) continue;
    const SpanTag before = tag_at(sentence, at - 1);
    const SpanTag after = tag_at(sentence, at + 1);
    // Beside an unknown tag, the letter that claims least.
    const bool goes_on = after.role == SpanTag::unknown || continues(tag, after);
    if (tag.role != 'B') {
      tag.role = goes_on ? letters.inside : letters.last;
    } else if (scheme == Scheme::iob1) {
      tag.role = before.type == tag.type || before.role == SpanTag::unknown ? 'B' : 'I';
    } else if (!goes_on) {
      tag.role = letters.single;
    }
  }
}

std::vector<TaggedSpan> spans_in(const std::vector<std::string_view>& tags) {
  std::vector<SpanTag> parsed;
  parsed.reserve(tags.size());
  for (const std::string_view tag : tags) parsed.push_back(parse_span_tag(tag).value_or(SpanTag{}));
  to_iob2(parsed);
  std::vector<TaggedSpan> spans;
  for (size_t word = 0; word < parsed.size(); ++word) {
    if (!parsed[word].in_span()) continue;
    if (parsed[word].role != 'I' || spans.empty() || spans.back().end != word)
      spans.push_back({word, word, parsed[word].type});
    ++spans.back().end;
  }
  return spans;
}

}  // namespace cotag
