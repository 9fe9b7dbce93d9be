#include "engine/core/corpus/tagset.hpp"

#include <algorithm>
#include <set>

#include "engine/core/base/error.hpp"
#include "engine/core/base/limits.hpp"

namespace cotag {
namespace {

bool are_iob2(const std::vector<std::string>& names) {
  return std::any_of(names.begin(), names.end(), is_span_tag) &&
         std::all_of(names.begin(), names.end(),
                     [](const auto& name) { return name == "O" || is_span_tag(name); });
}

}  // namespace

bool is_span_tag(std::string_view name) {
  return name.size() > 2 && (name.starts_with("B-") || name.starts_with("I-"));
}

bool are_composite(const std::vector<std::string>& names) {
  // With fewer tags, each has examples enough of its own.
  constexpr size_t fewest = 64;
  const std::set<std::string> distinct(names.begin(), names.end());
  const auto is_long = [](const std::string& name) {
    return name.size() >= 5 || name.find_first_of("|;") != std::string::npos;
  };
  return distinct.size() >= fewest && !are_iob2(names) &&
         2 * static_cast<size_t>(std::count_if(distinct.begin(), distinct.end(), is_long)) > distinct.size();
}

Tagset::Tagset(std::vector<std::string> names) {
  const bool spans = are_iob2(names);
  if (spans) {
    for (const std::string& name : std::vector(names)) {
      if (is_span_tag(name)) names.insert(names.end(), {"B" + name.substr(1), "I" + name.substr(1)});
    }
    names.emplace_back("O");
  }
  std::sort(names.begin(), names.end());
  for (const std::string& name : names) names_.intern(name);
  if (size() > limits::tags) {
    fail(Fault::input, "there are {} different tags, and the limit is {}. Is --column the column of tags?",
         size(), limits::tags);
  }
  // O sorts last, so every type is counted by the time it comes.
  for (Tag tag = 0; spans && tag < size(); ++tag) {
    const std::string_view each = name(tag);
    const bool outside = each == "O";
    span_roles_.push_back(outside ? COTAG_SPAN_OUTSIDE : each[0] == 'B' ? COTAG_SPAN_BEGIN : COTAG_SPAN_INSIDE);
    span_types_.push_back(static_cast<uint16_t>(outside ? types_.size() : types_.intern(each.substr(2))));
  }
}

std::vector<std::string> Tagset::names() const {
  std::vector<std::string> all;
  for (Tag tag = 0; tag < size(); ++tag) all.emplace_back(name(tag));
  return all;
}

Tag Tagset::find(std::string_view name) const {
  const uint32_t id = names_.find(name);
  return id == StringTable::absent ? no_tag : static_cast<Tag>(id);
}

void Tagset::mend(std::span<Tag> sentence) const {
  if (!are_spans()) return;
  const sdk::Tags tags = view();
  Tag before = no_tag;
  for (Tag& tag : sentence) {
    if (!tags.may_follow(before, tag)) tag = tags.span_tag(COTAG_SPAN_BEGIN, tags.span_type(tag));
    before = tag;
  }
}

cotag_tagset Tagset::raw() const {
  return {sizeof(cotag_tagset), names_.view(), types_.size(), span_roles_.data(), span_types_.data()};
}

}  // namespace cotag
