#include "engine/formats/vectors/vector_file.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "engine/core/base/error.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/bytes/lines.hpp"
#include "engine/learning/vectors/induction.hpp"

namespace cotag {
namespace {

// The bytes of a source as they are, a stretch or a line at a time.
class ByteWindow {
 public:
  explicit ByteWindow(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}

  // At least `count` bytes, unless the file ends. They last until the next call.
  std::string_view ahead(size_t count) {
    while (bytes_.size() - begin_ < count && !ended_) {
      bytes_.erase(0, std::exchange(begin_, 0));
      const size_t got = source_->read(block_.data(), block_.size());
      bytes_.append(block_, 0, got);
      ended_ = got == 0;
    }
    return std::string_view(bytes_).substr(begin_);
  }
  void skip(size_t count) { begin_ += count; }

  // Empty at the end of the file; else with its line end.
  std::string_view line() {
    std::string_view seen = ahead(1);
    while (!ended_ && !has(seen, '\n') && seen.size() <= limits::line_bytes) seen = ahead(2 * seen.size());
    seen = seen.substr(0, std::min(seen.find('\n'), seen.size()) + 1);
    if (seen.size() > limits::line_bytes) throw BadBytes("this line is far too long. Is it the right file?");
    skip(seen.size());
    return seen;
  }

  std::unique_ptr<ByteSource> rest() { return bytes_in_memory(bytes_.substr(begin_), std::move(source_)); }

 private:
  std::unique_ptr<ByteSource> source_;
  std::string block_ = std::string(size_t{64} << 10U, '\0');
  std::string bytes_;
  size_t begin_ = 0;
  bool ended_ = false;
};

constexpr size_t longest_vector = 4096;
constexpr double largest_value = 1e9;
// Holds the header and the first row of any file whose form is to be told.
constexpr size_t sample_bytes = size_t{256} << 10U;

bool has_control(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    const uint32_t character = sdk::next_character(text, at);
    if (character < ' ' || (character >= 0x7F && character < 0xA0)) return true;
  }
  return false;
}

bool is_printable(std::string_view text) { return find_invalid_utf8(text) == npos && !has_control(text); }

// Not counting the first field, which is the word.
size_t closing_numbers(const std::vector<std::string_view>& fields) {
  size_t count = 0;
  while (count + 1 < fields.size() && parse_number(fields[fields.size() - 1 - count])) ++count;
  return count;
}

class RowReader {
 public:
  RowReader(const Runtime& runtime, const std::string& path, const VectorListener& listener)
      : runtime_(runtime), path_(path), listener_(listener) {}

  void read() {
    try {
      std::string compression;
      ByteWindow bytes(decompressed(runtime_, open_bytes(runtime_, path_), compression));
      read_any_form(bytes);
    } catch (const BadBytes& fault) {
      fail(Fault::input, "{}: {}", place(), fault.what());
    }
    if (rows_ < promised_) {
      fail(Fault::input, "{} has {}, and its first line says {}. Copy the file again, or correct that line.",
           path_, counted(rows_, "vector"), with_commas(promised_));
    }
    // Some words end in a number, as "route 66" does, but not most.
    if (2 * overlong_rows_ >= rows_ && overlong_rows_ > 0) fail(Fault::input, "{}", first_overlong_);
    if (rows_ == skipped_) fail(Fault::input, "{}", fault("there is no vector of a usable word"));
    if (skipped_ == 0) return;
    runtime_.warn(fmt::format(
        "{}: skipped {} with a space, a control character or a character cut short. This is the first.",
        first_skipped_, counted(skipped_, "word")));
  }

 private:
  void read_any_form(ByteWindow& bytes) {
    const std::string_view head = bytes.ahead(sample_bytes).substr(0, sample_bytes);
    if (head.starts_with("\xBA\x16\x4F\x2F"))
      throw BadBytes("this is a whole fastText model. Give its .vec file.");
    std::string_view body = head;
    binary_ = read_header(take_line(body)) && is_binary(body);
    if (binary_) {
      bytes.skip(head.size() - body.size());
      return read_binary(bytes);
    }
    vector_.clear();
    const bool plain = has(head, '\n') && binary_kind(head).empty() && wide_encoding(head).empty() &&
                       marked_encoding(head).empty();
    // Lines would refuse a word that is cut inside a character.
    if (plain) {
      for (std::string_view line; !(line = bytes.line()).empty(); ++number_) read_line(take_line(line));
    } else {
      Lines lines(runtime_, bytes.rest(), path_, "");
      for (std::string_view line; lines.next(line); ++number_) read_line(line);
    }
  }

  bool read_header(std::string_view line) {
    const std::vector<std::string_view> fields = split_at_blanks(line, 3);
    if (fields.size() != 2 || !has_only(fields[0], is_digit) || parse_number(fields[1]) < 1.0) return false;
    promised_ = static_cast<uint64_t>(std::min(1e18, parse_number(fields[0]).value_or(0)));
    set_size(static_cast<size_t>(std::min(largest_value, parse_number(fields[1]).value_or(0))));
    return true;
  }

  void set_size(size_t size) {
    if (size == 0 || size > longest_vector)
      refuse(fmt::format("a vector has from 1 to {} numbers", longest_vector));
    vector_.resize(size);
  }

  // A first row that is neither numbers nor even text.
  bool is_binary(std::string_view body) const {
    const auto is_text = [](std::string_view bytes) {
      const std::string_view invalid = bytes.substr(std::min(bytes.size(), find_invalid_utf8(bytes)));
      return (invalid.empty() || is_cut_character(invalid)) &&
             !has_any(bytes, [](char byte) { return is_blank(byte) && !has(" \t\r\n", byte); });
    };
    const size_t start = std::min(body.find(' '), body.size());
    if (is_text(body.substr(start, 1024 + row_bytes()))) return false;
    return closing_numbers(split_at_blanks(take_line(body))) < vector_.size();
  }

  void read_line(std::string_view line) {
    runtime_.stop_if_cancelled();
    const std::vector<std::string_view> fields = split_at_blanks(line);
    if (fields.empty() || (vector_.empty() && read_header(line))) return;
    if (vector_.empty()) set_size(closing_numbers(fields));
    const size_t size = vector_.size();
    const auto miscount = [&] {
      return fault(fmt::format("this line has {}, not {}", counted(fields.size() - 1, "number"), size));
    };
    // A word may be nothing but a blank.
    if (fields.size() + (is_blank(line[0]) ? 1 : 0) <= size) fail(Fault::input, "{}", miscount());
    const size_t first = fields.size() - size;
    if (first > 1 && parse_number(fields[first - 1]) && overlong_rows_++ == 0) first_overlong_ = miscount();
    std::string_view word = line.substr(0, static_cast<size_t>(fields[first].data() - line.data()));
    word = word.substr(0, word.find_last_not_of(" \t") + 1);
    if (!offer(word.substr(std::min(word.size(), word.find_first_not_of(" \t"))))) return;
    for (size_t at = 0; at < size; ++at) {
      const std::optional<double> value = parse_number(fields[first + at]);
      if (!value || std::abs(*value) > largest_value)
        refuse(fmt::format("{} is not a usable number", shown(fields[first + at])));
      vector_[at] = static_cast<float>(*value);
    }
    listener_.take(vector_);
  }

  size_t row_bytes() const { return vector_.size() * sizeof(float); }

  // A row is a word, a space and little-endian floats. word2vec ends it with a line end, and gensim does not.
  void read_binary(ByteWindow& bytes) {
    for (bool line_ends = false;; ++number_) {
      runtime_.stop_if_cancelled();
      const std::string_view row = bytes.ahead(limits::word_bytes + row_bytes() + 2);
      if (strip_blanks(row).empty()) return;
      const size_t space = end_of_word(row, line_ends);
      if (offer(row.substr(0, space))) take_floats(row.substr(space + 1));
      const size_t end = space + 1 + row_bytes();
      line_ends = row.substr(end).starts_with('\n');
      bytes.skip(end + (line_ends ? 1 : 0));
    }
  }

  // Nothing marks a space inside a word, but bytes that are read out of step make absurd numbers.
  size_t end_of_word(std::string_view row, bool line_ends) {
    constexpr double smallest_likely = 1e-12;
    const auto is_likely = [](float value) {
      return value == 0 || (std::abs(value) >= smallest_likely && std::abs(value) <= largest_value);
    };
    const auto has_room = [&](size_t space) {
      return space < limits::word_bytes && space + row_bytes() < row.size();
    };
    const size_t first = row.find(' ');
    if (!has_room(first)) throw BadBytes("the file is cut short or damaged here. Copy it again.");
    for (size_t space = first; has_room(space) && is_printable(row.substr(first, space - first));
         space = row.find(' ', space + 1)) {
      const std::string_view after = row.substr(space + 1 + row_bytes());
      load_floats(row.substr(space + 1));
      if ((!line_ends || after.empty() || after[0] == '\n') && std::ranges::all_of(vector_, is_likely))
        return space;
    }
    return first;
  }

  void load_floats(std::string_view bytes) {
    for (size_t at = 0; at < vector_.size(); ++at) {
      const auto byte = [&](size_t index) {
        return uint32_t{static_cast<unsigned char>(bytes[4 * at + index])};
      };
      vector_[at] = std::bit_cast<float>(byte(0) | byte(1) << 8U | byte(2) << 16U | byte(3) << 24U);
    }
  }

  void take_floats(std::string_view bytes) {
    load_floats(bytes);
    for (const float value : vector_) {
      if (!(std::abs(value) <= largest_value)) refuse(fmt::format("{} is not a usable number", value));
    }
    listener_.take(vector_);
  }

  // Counts the row, and says whether its numbers are wanted.
  bool offer(std::string_view word) {
    ++rows_;
    const std::string_view valid = word.substr(0, find_invalid_utf8(word));
    is_utf8_ = is_utf8_ || has_any(valid, is_beyond_ascii);
    // word2vec cuts long words at a byte. Other faults, before any word of UTF-8, mean a legacy encoding.
    if (!is_utf8_ && !legacy_ && valid.size() < word.size() && !is_cut_character(word.substr(valid.size())))
      legacy_.emplace("");
    std::string decoded;
    if (legacy_ && !has_any(word, is_blank)) {
      legacy_->decode(std::string(word) + '\n', true, decoded);
      if (const std::string doubt = legacy_->take_doubt(); !doubt.empty()) runtime_.warn(path_ + ": " + doubt);
      word = strip_blanks(decoded);
    }
    if (!word.empty() && !has(word, ' ') && is_printable(word)) return listener_.wants(word);
    if (skipped_++ == 0) first_skipped_ = place();
    return false;
  }

  std::string place() const {
    return binary_ ? fmt::format("{}, vector {}", path_, number_) : fmt::format("{}:{}", path_, number_);
  }
  std::string fault(std::string_view what) const {
    return fmt::format(
        "{}: {}. --vectors takes a word and its numbers on each line, or word2vec's binary form.", place(),
        what);
  }
  [[noreturn]] void refuse(std::string_view what) const { fail(Fault::input, "{}", fault(what)); }

  const Runtime& runtime_;
  const std::string& path_;
  const VectorListener& listener_;
  std::vector<float> vector_;  // empty until its size is known
  bool binary_ = false;
  bool is_utf8_ = false;
  std::optional<Decoder> legacy_;
  uint64_t number_ = 1;  // of the line, or of the binary row
  uint64_t promised_ = 0;
  uint64_t rows_ = 0;
  uint64_t skipped_ = 0;
  uint64_t overlong_rows_ = 0;
  std::string first_skipped_;
  std::string first_overlong_;
};

}  // namespace

void read_vector_rows(const Runtime& runtime, const std::string& path, const VectorListener& listener) {
  RowReader(runtime, path, listener).read();
}

WordVectors read_vector_file(const Runtime& runtime, const std::string& path, const sdk::StringTable& wanted,
                             uint32_t dimensions) {
  constexpr uint32_t words_always_kept = 100'000;
  sdk::StringTable words;
  std::vector<float> values;
  sdk::Spelling spelling(unicode());
  std::string folded;
  const auto wants = [&](std::string_view written) {
    const std::string word = composed_if_different(written).value_or(std::string(written));
    spelling.assign(word);
    spelling.fold(folded);
    const bool kept = words.size() < words_always_kept || wanted.find(folded) != sdk::StringTable::absent;
    return kept && words.find(folded) == sdk::StringTable::absent;
  };
  const auto take = [&](std::span<const float> vector) {
    words.intern(folded);
    values.insert(values.end(), vector.begin(), vector.end());
  };
  read_vector_rows(runtime, path, {wants, take});
  return given_vectors(runtime, words, values, dimensions);
}

}  // namespace cotag
