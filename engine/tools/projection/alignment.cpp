#include "engine/tools/projection/alignment.hpp"

#include <unicode/uchar.h>

#include <algorithm>
#include <charconv>
#include <cotag/sdk/spelling.hpp>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/bytes/lines.hpp"

namespace cotag {
namespace {

void check_lengths(const ParallelSide& source, const ParallelSide& target) {
  // Empty lines at the end of the longer file shift nothing.
  const uint32_t shorter = std::min(source.row_count, target.row_count);
  if (source.rows.back() < shorter && target.rows.back() < shorter) return;
  fail(Fault::input,
       "the two sides differ in length: {} has {} and {} has {}. Each line (or sentence, in a tagged format) "
       "must translate the one at the same place in the other file; an empty line stands for a missing one.",
       source.corpus.name(), source.row_count, target.corpus.name(), target.row_count);
}

bool has_neighbour(Link link, const Links& links) {
  const auto before = [](uint32_t position) { return std::max(position, 1U) - 1; };
  for (auto other = std::ranges::lower_bound(links, Link{before(link.source), 0});
       other != links.end() && other->source <= link.source + 1; ++other) {
    if (other->target >= before(link.target) && other->target <= link.target + 1) return true;
  }
  return false;
}

Links grown(const Links& start, const Links& candidates) {
  if (candidates.empty()) return {};
  std::vector<bool> sources(candidates.back().source + 1);
  std::vector<bool> targets(std::ranges::max(candidates, {}, &Link::target).target + 1);
  Links links;
  const auto add = [&](Link link) {
    links.insert(std::ranges::upper_bound(links, link), link);
    sources[link.source] = targets[link.target] = true;
  };
  for (const Link& link : start) add(link);
  for (size_t before = 0; before != links.size();) {
    before = links.size();
    for (const Link& link : candidates) {
      if ((!sources[link.source] || !targets[link.target]) && has_neighbour(link, links)) add(link);
    }
  }
  for (const Link& link : candidates) {
    if (!sources[link.source] && !targets[link.target]) add(link);
  }
  return links;
}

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
  std::ranges::replace(line, '\t', ' ');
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
  std::ranges::sort(links);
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
  for (const char32_t character : code_points(word)) {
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
    const auto found = std::ranges::find_if(words, [&](WordId word) { return spaces[word] != 0; });
    if (found == words.end() || sentences++ > 0) continue;
    first = fmt::format("{}: {} has a no-break or other space (U+{:04X}) in it", side.place(sentence),
                        shown(text.spelling(*found)), spaces[*found]);
  }
  if (sentences == 0) return;
  runtime.warn(
      fmt::format("{}. cotag counts one word, but eflomal splits there, so the links of {} may be shifted. "
                  "Make such spaces plain ones, or delete them, and align again.",
                  first, counted(sentences, "sentence")));
}

}  // namespace

ParallelText ParallelText::pair_up(const ParallelSide& source, const ParallelSide& target) {
  check_lengths(source, target);
  std::vector<uint32_t> rows;
  std::ranges::set_intersection(source.rows, target.rows, std::back_inserter(rows));
  if (rows.empty()) {
    fail(Fault::input, "no line has text in both {} and {}. Check that they are line for line translations.",
         source.corpus.name(), target.corpus.name());
  }
  const auto paired = [&](const ParallelSide& side) {
    std::vector<uint32_t> sentences;
    sentences.reserve(rows.size());
    for (const uint32_t row : rows)
      sentences.push_back(std::ranges::lower_bound(side.rows, row) - side.rows.begin());
    Corpus corpus = side.corpus.subset(sentences);
    corpus.set_name(side.corpus.name());
    return corpus;
  };
  return {paired(source), paired(target), rows, std::min(source.row_count, target.row_count)};
}

std::vector<WordId> fold_case(const Corpus& corpus, StringTable& folded) {
  sdk::Spelling spelling(unicode());
  std::string lower;
  std::vector<WordId> ids(corpus.vocabulary().size());
  for (WordId word = 0; word < ids.size(); ++word) {
    spelling.assign(corpus.vocabulary()[word]);
    spelling.lower(lower);
    ids[word] = folded.intern(lower);
  }
  return ids;
}

Links symmetrize(const Links& forward, const Links& backward, Symmetrization how) {
  Links both;
  std::ranges::set_intersection(forward, backward, std::back_inserter(both));
  if (how == Symmetrization::intersect) return both;
  Links either;
  std::ranges::set_union(forward, backward, std::back_inserter(either));
  return how == Symmetrization::unite ? either : grown(both, either);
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
    for (const Link& link : alignment[pair])
      out += fmt::format("{}{}-{}", &link == alignment[pair].data() ? "" : " ", link.source, link.target);
  }
  return out.append(text.row_count - row, '\n');
}

}  // namespace cotag
