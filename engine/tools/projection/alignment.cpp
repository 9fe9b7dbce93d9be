#include "engine/tools/projection/alignment.hpp"

#include <unicode/uchar.h>

#include <algorithm>
#include <charconv>
#include <cotag/sdk/spelling.hpp>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/bytes/lines.hpp"

namespace cotag {
namespace {

class Growth {
 public:
  Growth(const Links& start, Links candidates) : candidates_(std::move(candidates)) {
    for (const Link& link : candidates_) {
      sources_.resize(std::max<size_t>(sources_.size(), link.source + 1));
      targets_.resize(std::max<size_t>(targets_.size(), link.target + 1));
    }
    for (const Link& link : start) add(link);
  }

  Links grow() {
    for (size_t before = 0; before != links_.size();) {
      before = links_.size();
      for (const Link& link : candidates_) {
        if ((!sources_[link.source] || !targets_[link.target]) && has_neighbour(link)) add(link);
      }
    }
    for (const Link& link : candidates_) {
      if (!sources_[link.source] && !targets_[link.target]) add(link);
    }
    return links_;
  }

 private:
  void add(Link link) {
    links_.insert(std::upper_bound(links_.begin(), links_.end(), link), link);
    sources_[link.source] = targets_[link.target] = true;
  }

  bool has_neighbour(Link link) const {
    const auto before = [](uint32_t position) { return std::max(position, 1U) - 1; };
    for (auto other = std::lower_bound(links_.begin(), links_.end(), Link{before(link.source), 0});
         other != links_.end() && other->source <= link.source + 1; ++other) {
      if (other->target >= before(link.target) && other->target <= link.target + 1) return true;
    }
    return false;
  }

  Links candidates_;
  Links links_;
  std::vector<bool> sources_;
  std::vector<bool> targets_;
};

std::optional<Link> parse_link(std::string_view text) {
  Link link;
  const char* const end = text.data() + text.size();
  const auto first = std::from_chars(text.data(), end, link.source);
  if (first.ec != std::errc() || first.ptr == end || *first.ptr != '-') return std::nullopt;
  const auto second = std::from_chars(first.ptr + 1, end, link.target);
  if (second.ec != std::errc() || second.ptr != end) return std::nullopt;
  return link;
}

Links parse_links(std::string line, const std::string& place) {
  constexpr size_t most_shown = 24;
  std::replace(line.begin(), line.end(), '\t', ' ');
  Links links;
  for (const std::string& item : split(line, ' ')) {
    if (item.empty()) continue;
    const std::optional<Link> link = parse_link(item);
    if (!link) {
      fail(Fault::input, "{}: {} is not a link. Write links as 0-0 1-2: the source word, then the target word.",
           place, item.size() > most_shown ? "a long word here" : "'" + item + "'");
    }
    links.push_back(*link);
  }
  std::sort(links.begin(), links.end());
  links.erase(std::unique(links.begin(), links.end()), links.end());
  return links;
}

void check_range(const Links& links, const ParallelText& text, uint32_t pair, const std::string& place) {
  const uint32_t sources = text.source.view().length(pair);
  const uint32_t targets = text.target.view().length(pair);
  for (const Link& link : links) {
    if (link.source < sources && link.target < targets) continue;
    fail(Fault::input,
         "{}: the link {}-{} is out of range: the source sentence has {} and the target sentence has {}. Links "
         "count from 0, source first, over the same words that the aligner saw.",
         place, link.source, link.target, counted(sources, "word"), targets);
  }
}

// 0 when there is none.
uint32_t first_space(std::string_view word) {
  for (size_t at = 0; at < word.size();) {
    const uint32_t character = sdk::next_character(word, at);
    if (u_isspace(static_cast<UChar32>(character)) != 0) return character;
  }
  return 0;
}

// Aligners in Python split at any Unicode space, and the links after it are then off by one.
void warn_of_inner_spaces(const Runtime& runtime, const Corpus& side) {
  const Sentences text = side.view();
  std::vector<uint32_t> spaces(text.type_count());
  for (WordId word = 0; word < spaces.size(); ++word) spaces[word] = first_space(text.spelling(word));
  std::string first;
  size_t sentences = 0;
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    const std::span<const WordId> words = text.words(sentence);
    const auto found = std::find_if(words.begin(), words.end(), [&](WordId word) { return spaces[word] != 0; });
    if (found == words.end() || sentences++ > 0) continue;
    first = fmt::format("{}: {} has a no-break or other space (U+{:04X}) in it", side.place(sentence),
                        shown(text.spelling(*found)), spaces[*found]);
  }
  if (sentences == 0) return;
  runtime.warn(
      fmt::format("{}. cotag counts one word, but eflomal splits there, so the links of {} may be shifted. "
                  "Make such spaces "
                  "plain ones, or delete them, and align again.",
                  first, counted(sentences, "sentence")));
}

}  // namespace

Links symmetrize(const Links& forward, const Links& backward, Symmetrization how) {
  Links both;
  std::set_intersection(forward.begin(), forward.end(), backward.begin(), backward.end(),
                        std::back_inserter(both));
  if (how == Symmetrization::intersect) return both;
  Links either;
  std::set_union(forward.begin(), forward.end(), backward.begin(), backward.end(), std::back_inserter(either));
  return how == Symmetrization::unite ? either : Growth(both, std::move(either)).grow();
}

Alignment read_alignment(const Runtime& runtime, const std::string& path, const ParallelText& text) {
  const auto place = [&](size_t row) { return fmt::format("{}:{}", path, row + 1); };
  warn_of_inner_spaces(runtime, text.source);
  warn_of_inner_spaces(runtime, text.target);
  Lines lines(runtime, open_bytes(runtime, path), path, "");
  Alignment by_row;
  for (std::string_view line; lines.next(line);) {
    runtime.stop_if_cancelled();
    by_row.push_back(parse_links(std::string(line), place(by_row.size())));
  }
  while (by_row.size() > text.row_count && by_row.back().empty()) by_row.pop_back();
  if (by_row.size() > text.row_count || by_row.size() <= text.rows.back()) {
    fail(Fault::input,
         "{} has {} and the parallel text has {}. Give a line for each pair, even one without links.", path,
         counted(lines.number(), "line"), text.row_count);
  }
  Alignment alignment(text.size());
  for (uint32_t pair = 0; pair < text.size(); ++pair) {
    alignment[pair] = std::move(by_row[text.rows[pair]]);
    check_range(alignment[pair], text, pair, place(text.rows[pair]));
  }
  return alignment;
}

std::string format_alignment(const Runtime& runtime, const Alignment& alignment, const ParallelText& text) {
  std::string out;
  uint32_t row = 0;
  for (uint32_t pair = 0; pair < text.size(); ++pair) {
    runtime.stop_if_cancelled();
    out.append(text.rows[pair] - std::exchange(row, text.rows[pair]), '\n');
    for (const Link& link : alignment[pair]) {
      if (&link != alignment[pair].data()) out += ' ';
      out += fmt::format("{}-{}", link.source, link.target);
    }
  }
  return out.append(text.row_count - row, '\n');
}

}  // namespace cotag
