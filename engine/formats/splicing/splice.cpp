#include "engine/formats/splicing/splice.hpp"

#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {
namespace {

// As Lines takes them. `text` starts with one.
std::string_view first_line_end(std::string_view text) {
  return text.substr(0, text.starts_with("\r\r\n") ? 3 : text.starts_with("\r\n") ? 2 : 1);
}

}  // namespace

void Splice::go_on(std::string_view written, const std::string& encoding, std::string& out) {
  out_ = &out;
  if (passed_ > written_.size() / 2) written_.erase(0, std::exchange(passed_, 0));
  written_ += written;
  if (const size_t end = line_end_.empty() ? written.find_first_of("\r\n") : npos; end != npos)
    line_end_ = first_line_end(written.substr(end));
  if (std::exchange(encoding_, encoding) != encoding) converter_.emplace(encoding);
}

void Splice::pass(size_t offset, bool copies) {
  const std::string_view all = std::string_view(written_).substr(passed_);
  std::string_view left = all;
  for (;;) {
    while (at_line_start_ && left.starts_with(byte_order_mark)) left.remove_prefix(byte_order_mark.size());
    if (left.empty() || offset_ >= offset) break;
    const std::string_view room = left.substr(0, offset - offset_);
    const auto plain = static_cast<size_t>(
        std::ranges::find_if(room, [](char byte) { return byte == '\n' || byte == '\r'; }) - room.begin());
    at_line_start_ = plain == 0;
    left.remove_prefix(at_line_start_ ? first_line_end(left).size() : plain);
    offset_ += std::max<size_t>(plain, 1);
  }
  passed_ += all.size() - left.size();
  if (copies) put(all.substr(0, all.size() - left.size()));
}

void Splice::add(std::string_view text) {
  for (size_t end = 0; line_end_.starts_with('\r') && (end = text.find('\n')) != npos;
       text.remove_prefix(end + 1)) {
    put(text.substr(0, end));
    put(line_end_);
  }
  put(text);
}

void Splice::put(std::string_view text) {
  constexpr size_t block = size_t{1} << 20U;
  if (!converter_) {
    out_->append(text);
  } else if (const size_t lacking = converter_->encode(text, *out_); lacking != npos) {
    fail(Fault::input, "the input is in {}, which has no room for the start of {}. Save the input as UTF-8.",
         encoding_, shown(text.substr(lacking)));
  }
  if (out_->size() >= block && options_.flush) options_.flush(*out_);
}

void make_edits(std::vector<Edit> edits, Splice& splice) {
  std::ranges::stable_sort(edits, {}, &Edit::begin);
  for (const Edit& edit : edits) splice.replace(edit.begin, edit.end, edit.text);
}

std::vector<Document::Slice> PieceWords::places_in(std::string_view text) const {
  std::vector<Document::Slice> places;
  size_t at = 0;
  for (uint32_t word = first; word < end; word = token_of(document, word).end) {
    const Document::Range token = token_of(document, word);
    size_t begin = npos;
    for (const std::string_view part : split_at_blanks(document.at(token.written))) {
      const size_t found = text.find(part, at);
      if (found == npos) break;
      begin = std::min(begin, found);
      at = found + part.size();
    }
    begin = std::min(begin, at);
    places.resize(token.end - first, {static_cast<uint32_t>(begin), static_cast<uint32_t>(at - begin)});
  }
  return places;
}

std::string PieceWords::joined(const Layer& layer, uint32_t begin, uint32_t past) {
  std::string all;
  bool is_known = false;
  for (uint32_t word = begin; word < past; ++word) {
    const std::string_view value = (*layer.values)[word];
    all.append(word > begin ? "+" : "").append(value.empty() ? no_value : value);
    is_known = is_known || (!value.empty() && value != no_value);
  }
  return is_known ? all : "";
}

}  // namespace cotag
