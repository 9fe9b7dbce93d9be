// The ways of writing spans as tags. The engine itself knows only IOB2.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cotag {

enum class Scheme { iob1, iob2, bioes, bilou, bmes };

// In any case; empty for IOB2. Refuses a name that it does not know.
Scheme scheme_named(std::string_view name);
std::string_view scheme_name(Scheme scheme);

struct SpanTag {
  static constexpr char outside = 'O';
  static constexpr char unknown = '_';

  char role = unknown;  // or a letter of any scheme
  std::string_view type;

  bool in_span() const { return role != outside && role != unknown; }
  // Such as "B-PER" or "O"; empty when unknown.
  std::string name() const {
    return in_span() ? std::string{role, '-'}.append(type) : role == outside ? "O" : "";
  }
};

// Takes "O", "B-PER", "B_PER", "PER-B" and, as unknown, an empty tag.
std::optional<SpanTag> parse_span_tag(std::string_view tag);

// What the tags of an input have shown of their scheme.
class SchemeEvidence {
 public:
  void add(std::span<const SpanTag> sentence);
  Scheme scheme() const;
  // Where the sentence breaks the rules of that scheme.
  std::vector<size_t> faults(std::span<const SpanTag> sentence) const;

 private:
  std::string roles_;
  size_t opened_by_begin_ = 0;
  size_t opened_by_inside_ = 0;
};

// From any scheme. A tag that continues nothing opens a span, as in the CoNLL scorer; after an unknown tag
// it is left as it is.
void to_iob2(std::span<SpanTag> sentence);
void from_iob2(std::span<SpanTag> sentence, Scheme scheme);

// The words [first, end) of a sentence.
struct TaggedSpan {
  size_t first = 0;
  size_t end = 0;
  std::string_view type;
};

// From tags in any scheme. One that is unknown, or of another kind, is outside.
std::vector<TaggedSpan> spans_in(const std::vector<std::string_view>& tags);

}  // namespace cotag
