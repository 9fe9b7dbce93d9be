// What the values in a column say about its purpose.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/text/look.hpp"
#include "engine/formats/detect/profile.hpp"
#include "engine/formats/terms/tag_names.hpp"

namespace cotag {

// Strong evidence overrules a caller who expects text. Weak evidence is enough when nothing is expected.
enum class Evidence { none, weak, strong };

// For an input that has the shape of a labelled format.
inline bool convinces(Evidence evidence, Expect expect) {
  return expect == Expect::labelled || evidence >= (expect == Expect::text ? Evidence::strong : Evidence::weak);
}

struct TagEvidence {
  Evidence evidence = Evidence::none;
  std::string_view reason = "labels are expected";
};

struct Column {
  explicit Column(std::vector<std::string_view> all);

  size_t size() const { return values.size(); }
  // Of the values that are filled in; 0 when none is.
  template <class Test>
  double share(const Test& test) const {
    size_t passing = 0;
    for (const auto& [value, count] : counts) passing += test(value) ? count : 0;
    return ratio(passing, filled);
  }

  bool is_numeric() const;
  // 1, 2, 3, 1, 2: the numbers of words or of rows.
  bool counts_up() const;
  // 1, 1, 1, 2, 2, or the same with only the first of each filled in: the ids of sentences or documents.
  bool has_runs() const;
  // Such as the name of a source or a speaker. Words do not repeat for rows on end.
  bool is_steady() const;
  // Such as "1-2", "s1_w2" and offsets.
  bool holds_ids() const;
  bool holds_sentences() const;
  bool holds_spans() const;
  bool holds_chunks() const;
  bool holds_universal_tags() const { return share(is_universal_tag) > shares::nearly_all; }
  bool holds_features() const;
  bool holds_lemmas_of(const Column& words) const;
  bool could_be_tags_of(const Column& words) const;
  // Whether these look like the tags of the words beside them.
  TagEvidence weigh_as_tags_of(const Column& words) const;

  std::vector<std::string_view> values;
  std::map<std::string_view, size_t> counts;  // without placeholders
  size_t filled = 0;
};

// The rows of a sample. Each column is profiled when it is first asked for, after which no row is added.
class Grid {
 public:
  // With an empty value for each row that is too short.
  const Column& operator[](size_t index) const;

  std::vector<std::vector<std::string>> rows;

 private:
  mutable std::map<size_t, std::unique_ptr<Column>> columns_;
};

}  // namespace cotag
