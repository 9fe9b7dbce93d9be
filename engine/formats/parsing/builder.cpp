#include "engine/formats/parsing/builder.hpp"

#include <array>
#include <bit>
#include <cstring>
#include <span>

#include "engine/core/base/limits.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/formats/terms/layer_names.hpp"

namespace cotag {
namespace {

// A passage is large enough to be worth a thread's time, and small enough to stay in the cache.
constexpr size_t passage_words = 64'000;
// Too short to be given to other threads, each of which holds its own word types in memory.
constexpr size_t short_passage_words = 8'000;
constexpr size_t passage_bytes = size_t{4} << 20U;
constexpr size_t longest_whole_document = 5;  // in passages

struct Block {
  uint64_t blanks;  // one bit for each byte that is blank or lies past the end
  bool is_ascii;
};

// Of the first 64 bytes.
Block scan(std::string_view text) {
  std::array<uint64_t, 8> block{};
  if (text.size() >= sizeof block) {
    std::memcpy(block.data(), text.data(), sizeof block);
  } else {
    text.copy(reinterpret_cast<char*>(block.data()), text.size());
  }
  constexpr uint64_t ones = 0x0101010101010101ULL;
  uint64_t bits = 0;
  uint64_t all = 0;
#pragma GCC unroll 8
  for (size_t index = 0; index < block.size(); ++index) {
    const uint64_t eight =
        std::endian::native == std::endian::little ? block[index] : __builtin_bswap64(block[index]);
    const uint64_t above_space = ((eight & 0x7F * ones) + (0x7F - ' ') * ones) | eight;
    bits |= ((~above_space >> 7U & ones) * 0x0102040810204080ULL >> 56U) << (8 * index);
    all |= eight;
  }
  return {bits, (all & 0x80 * ones) == 0};
}

// Leaves the first `count` items in `head`, and gives the others to `rest`.
template <class Items>
void move_rest(Items& head, size_t count, Items& rest) {
  count = std::min(count, head.size());
  rest.assign(head.begin() + static_cast<ptrdiff_t>(count), head.end());
  head.resize(count);
}

// For a slice that has moved to the front by so many bytes.
void shift(Document::Slice& slice, uint32_t bytes) {
  slice.offset = slice.length == 0 ? 0 : slice.offset - bytes;
}

void shift(Document::Details& details, uint32_t bytes) {
  for (Document::Slice* part : {&details.id, &details.comments, &details.rows}) shift(*part, bytes);
}

// Leaves the values of the first `words` in `head`, and gives the others.
Annotation cut_after(size_t words, Annotation& head) {
  Annotation rest(head.name);
  rest.layout = head.layout;
  for (size_t word = words; word < head.ids.size(); ++word) rest.set(word - words, head[word]);
  head.ids.resize(std::min(words, head.ids.size()));
  return rest;
}

// The ranges, labels and details of a passage that has been cut after so many words and bytes.
void move_annotations(Document& head, uint32_t words, uint32_t bytes, Document& rest) {
  const auto cut = std::ranges::lower_bound(head.ranges, words, {}, &Document::Range::first);
  move_rest(head.ranges, static_cast<size_t>(cut - head.ranges.begin()), rest.ranges);
  for (Document::Range& range : rest.ranges) {
    range = {range.first - words, range.end - words, range.written};
    shift(range.written, bytes);
  }
  rest.tags = cut_after(words, head.tags);
  rest.columns.clear();
  for (Annotation& column : head.columns) rest.columns.push_back(cut_after(words, column));
  move_rest(head.asked, words, rest.asked);
  move_rest(head.details, head.size(), rest.details);
  for (Document::Details& details : rest.details) shift(details, bytes);
  sum_up_details(head);
}

}  // namespace

void Builder::name_tags(std::string_view heading) {
  if (heading.empty() || heading == heading_) return;
  heading_ = heading;
  const bool has_morphemes = contains(input_.options.layers, morpheme_layers[morpheme_line]);
  const std::string layer = canonical_column(has_morphemes ? morpheme_column(heading) : heading);
  const bool is_known = is_known_layer(layer) && !is_morpheme_layer(layer);
  if (is_known) document_.tags.name = layer;
  if (!is_known && rank_as_tags(heading) == 0) document_.tag_heading = layer;
}

Builder::Slice Builder::store(std::string_view text, uint32_t line) {
  const size_t offset = document_.text.size();
  if (offset + text.size() - (text_ends_.empty() ? 0 : text_ends_.back()) > limits::line_bytes + 1) {
    input_.refuse(line, "no sentence has ended for {} MB, which is the limit. Is --format right?",
                  limits::line_bytes >> 20U);
  }
  document_.text.append(text);
  return {static_cast<uint32_t>(offset), static_cast<uint32_t>(text.size())};
}

void Builder::check_word(size_t length, uint32_t line) const {
  if (length <= limits::word_bytes) return;
  input_.refuse(line, "a word or tag is longer than {} KB, which is the limit. Take it out, or split it.",
                limits::word_bytes >> 10U);
}

void Builder::check_sentence(uint32_t line) const {
  if (open_words() <= limits::sentence_words) return;
  input_.refuse(line, "this sentence has more than {} words, which is the limit. Mark where sentences end.",
                with_commas(limits::sentence_words));
}

void Builder::add(std::string_view word, std::string_view tag, uint32_t line) {
  const Slice stored = store(word, line);
  add_stored(stored, document_.at(store(tag, line)), line);
}

void Builder::add_stored(Slice word, std::string_view tag, uint32_t line) {
  check_word(std::max<size_t>(word.length, tag.size()), line);
  if (open_words() == 0) open_line_ = line;
  // A tag pasted from a web page may bring a no-break space along.
  tag = strip_no_break_spaces(tag);
  if (tag != no_value) document_.tags.set(document_.words.size(), tag);
  // A slow stream may have tokenized lines, which need no line for each word, among the raw ones.
  for (uint32_t sentence = 0; document_.word_lines.size() < document_.words.size(); ++sentence) {
    document_.word_lines.resize(document_.sentence_starts[sentence + 1], document_.sentence_lines[sentence]);
  }
  document_.words.push_back(word);
  document_.word_lines.push_back(line);
  check_sentence(open_line_);
}

void Builder::add_tokenized_line(std::string_view text, uint32_t line, std::string_view id) {
  const uint32_t base = store(text, line).offset;
  document_.text += '\n';
  std::string plain;
  bool ascii_so_far = true;
  auto& words = document_.words;
  uint64_t blank_before = 1;
  // The edges of words alternate: a start, then an end. One may be left over for the next block.
  std::array<uint32_t, 65> edges;
  size_t count = 0;
  for (size_t at = 0; at <= text.size();) {
    const auto [blanks, is_ascii] = scan(text.substr(at));
    // Most lines are spared the search.
    if (!is_ascii && std::exchange(ascii_so_far, false) && has(text, ideographic_space)) {
      text = plain = with_plain_spaces(text);
      continue;
    }
    for (uint64_t bits = blanks ^ (blanks << 1U | blank_before); bits != 0; bits &= bits - 1) {
      edges[count++] = base + static_cast<uint32_t>(at + static_cast<size_t>(std::countr_zero(bits)));
    }
    blank_before = blanks >> 63U;
    at += 64;
    if (count == 0) continue;
    if (count > 1) check_word(edges[1] - edges[0], line);
    for (size_t edge = 0; edge + 1 < count; edge += 2)
      words.push_back({edges[edge], edges[edge + 1] - edges[edge]});
    edges[0] = edges[count - 1];
    count %= 2;
    check_sentence(line);
  }
  if (open_words() == 0) return;
  open_line_ = line;
  open_.source = Document::Source::tokenized_text;
  if (!id.empty()) open_.id = store(id, line);
  if (!document_.word_lines.empty()) document_.word_lines.resize(words.size(), line);
  end_sentence();
}

size_t Builder::column(std::string_view name) {
  if (contains(input_.options.layers, morpheme_layers[morpheme_line])) name = morpheme_column(name);
  const Annotation& column = document_.column(name);
  const auto index = static_cast<size_t>(&column - document_.columns.data());
  if (index == keeps_none_.size())
    keeps_none_.push_back(!is_morpheme_layer(name) && (is_open_layer(name) || input_.wants_layer(name)));
  return index;
}

void Builder::set_value(size_t column, std::string_view value) {
  document_.columns[column].set(document_.words.size() - 1,
                                value != no_value || keeps_none_[column] ? value : "");
}

void Builder::set_asked(Asked asked) {
  document_.asked.resize(document_.words.size());
  document_.asked.back() = asked;
}

void Builder::add_range(size_t first, size_t end, Slice written) {
  const size_t start = document_.sentence_starts.back();
  document_.ranges.push_back(
      {static_cast<uint32_t>(start + first), static_cast<uint32_t>(start + end), written});
}

bool Builder::place_in(Slice text) {
  const uint32_t first = document_.sentence_starts.back();
  auto first_range = document_.ranges.end();
  while (first_range != document_.ranges.begin() && (first_range - 1)->first >= first) --first_range;
  const auto walk = [&](bool moves) {
    std::string_view left = document_.at(text);
    auto range = first_range;
    for (uint32_t word = first; word < document_.words.size();) {
      const bool in_range = range != document_.ranges.end() && range->first == word;
      Slice& token = in_range ? range->written : document_.words[word];
      word = in_range ? range++->end : word + 1;
      while (!left.starts_with(document_.at(token))) {
        if (gap_length(left) == 0) return false;
        left.remove_prefix(gap_length(left));
      }
      if (moves) token.offset = text.end() - static_cast<uint32_t>(left.size());
      left.remove_prefix(token.length);
    }
    return without_leading_gap(left).empty();
  };
  if (!walk(false)) return false;
  open_.source = Document::Source::split_text;
  return walk(true);
}

void Builder::end_sentence() {
  if (open_words() == 0) return;
  if (pending_) document_.begin_document(*std::exchange(pending_, std::nullopt));
  document_.sentence_starts.push_back(static_cast<uint32_t>(document_.words.size()));
  document_.sentence_lines.push_back(open_line_);
  text_ends_.push_back(static_cast<uint32_t>(document_.text.size()));
  const bool is_kept = std::exchange(keeps_open_, false);
  sorts_.push_back(open_.source != Document::Source::raw_text ? Sort::split
                   : is_kept                                  ? Sort::raw_sentence
                                                              : Sort::raw);
  if (source_change_ == 0 && sorts_.back() != sorts_[0]) source_change_ = document_.size() - 1;
  document_.details.push_back(std::exchange(open_, {}));
}

void Builder::begin_document(std::string_view id) {
  end_sentence();
  if (!pending_ || !id.empty()) pending_ = {std::string(id)};
  has_documents_ = true;
  describe({});
}

void Builder::begin_record(std::string id, Document::Metadata metadata) {
  end_sentence();
  if (id.empty() || input_.options.presegmented) return describe(std::move(metadata));
  describe({});
  const bool is_record = !pending_ || pending_->is_record;
  pending_ = {std::move(id), std::move(metadata), is_record};
}

// A part that has got no sentence gives way to the next.
Document::Part& Builder::next_part() {
  const uint32_t offset = text_ends_.empty() ? 0 : text_ends_.back();
  std::vector<Document::Part>& parts = document_.parts;
  return !parts.empty() && parts.back().offset == offset ? parts.back()
                                                         : parts.emplace_back(Document::Part{offset});
}

void Builder::describe(Document::Metadata metadata) {
  if (!metadata.empty() || (!document_.parts.empty() && !document_.parts.back().metadata.empty()))
    next_part().metadata = std::move(metadata);
}

void Builder::begin_piece() {
  if (input_.gives_back) piece_begin_ = static_cast<uint32_t>(document_.text.size());
}

void Builder::end_piece(Annotate annotate) {
  if (!input_.gives_back) return;
  const auto end = static_cast<uint32_t>(document_.text.size());
  pieces_.push_back({std::exchange(piece_begin_, std::nullopt).value_or(end), end, std::move(annotate)});
}

uint32_t Builder::due() const {
  uint32_t count = source_change_ > 0 ? source_change_ : full_count();
  if (count == 0 || (pieces_.empty() && !piece_begin_)) return count;
  // A piece is not cut, and then a passage may have sentences of two sorts.
  const auto is_inside_piece = [&](uint32_t offset) {
    const auto after = std::ranges::upper_bound(pieces_, offset, {}, &Piece::text_end);
    return after != pieces_.end() ? after->text_begin < offset : piece_begin_.value_or(offset) < offset;
  };
  while (count <= finished() && is_inside_piece(text_ends_[count - 1])) ++count;
  return count <= finished() ? count : 0;
}

uint32_t Builder::full_count() const {
  if (finished() < 2) return 0;
  const size_t fullness =
      std::max(document_.sentence_starts.back() / (is_frugal_ ? short_passage_words : passage_words),
               text_ends_.back() / passage_bytes);
  if (fullness == 0) return 0;
  if (!document_.document_starts.empty() && document_.document_starts.back() > 0)
    return document_.document_starts.back();
  // One sentence stays, so that the file's last lines always have a passage to be in.
  return !has_documents_ || is_frugal_ || fullness >= longest_whole_document ? finished() - 1 : 0;
}

// The part that is cut goes on in the next passage.
void Builder::move_parts(Document& head, uint32_t bytes) {
  const auto cut = std::ranges::lower_bound(head.parts, bytes, {}, &Document::Part::offset);
  move_rest(head.parts, static_cast<size_t>(cut - head.parts.begin()), document_.parts);
  std::vector<Document::Part>& rest = document_.parts;
  for (Document::Part& part : rest) part.offset -= bytes;
  if (!head.parts.empty() && !head.parts.back().metadata.empty() && (rest.empty() || rest[0].offset > 0))
    rest.insert(rest.begin(), {0, false, head.parts.back().metadata});
}

std::vector<Piece> Builder::take(uint32_t sentences, bool last, Document& out) {
  // The swap lets the buffers of an earlier passage serve again.
  std::swap(out, document_);
  const uint32_t words = out.sentence_starts[sentences];
  const uint32_t bytes = last ? static_cast<uint32_t>(out.text.size()) : text_ends_[sentences - 1];
  out.keeps_sentences = contains(std::span(sorts_).first(sentences), Sort::raw_sentence);
  sorts_.erase(sorts_.begin(), sorts_.begin() + sentences);
  move_parts(out, bytes);
  const auto documents = std::ranges::lower_bound(out.document_starts, sentences) - out.document_starts.begin();
  move_rest(out.text, bytes, document_.text);
  move_rest(out.words, words, document_.words);
  move_rest(out.headers, static_cast<size_t>(documents), document_.headers);
  move_rest(out.word_lines, words, document_.word_lines);
  move_rest(out.sentence_starts, sentences, document_.sentence_starts);
  out.sentence_starts.push_back(words);
  move_rest(out.sentence_lines, sentences, document_.sentence_lines);
  move_rest(out.document_starts, static_cast<size_t>(documents), document_.document_starts);
  text_ends_.erase(text_ends_.begin(), text_ends_.begin() + sentences);

  for (Slice& word : document_.words) word.offset -= bytes;
  move_annotations(out, words, bytes, document_);
  shift(open_, bytes);
  const auto change = std::ranges::find_if(sorts_, [&](Sort each) { return each != sorts_[0]; });
  source_change_ = change == sorts_.end() ? 0 : static_cast<uint32_t>(change - sorts_.begin());
  for (uint32_t& start : document_.sentence_starts) start -= words;
  for (uint32_t& start : document_.document_starts) start -= sentences;
  for (uint32_t& end : text_ends_) end -= bytes;
  document_.file = out.file;
  document_.tag_heading = out.tag_heading;
  document_.guesses.clear();
  document_.original.reset();
  document_.source_end.reset();
  document_.conllu_columns = out.conllu_columns;
  document_.first_character = out.first_character;
  if (document_.first_character) *document_.first_character += count_characters(out.text);

  std::vector<Piece> taken;
  taken.swap(pieces_);
  move_rest(taken,
            static_cast<size_t>(std::ranges::upper_bound(taken, bytes, {}, &Piece::text_end) - taken.begin()),
            pieces_);
  for (Piece& piece : pieces_)
    piece = {piece.text_begin - bytes, piece.text_end - bytes, std::move(piece.annotate)};
  if (piece_begin_) *piece_begin_ -= bytes;
  return taken;
}

}  // namespace cotag
