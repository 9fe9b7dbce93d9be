#include "engine/formats/bytes/decoder.hpp"

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/bytes/byte_source.hpp"

namespace cotag {
namespace {

[[noreturn]] void ask_for_encoding(std::string_view bytes) {
  throw BadBytes(
      fmt::format("this is not UTF-8, and the bytes do not prove what it is. Name the encoding with "
                  "--encoding. Likely: {}.",
                  likely_encodings(bytes)));
}

bool is_ascii(std::string_view text) { return count_characters(text) == text.size(); }

// UTF-16's surrogates, written as if they were characters. Programs leave them when they cut an emoji in two.
constexpr size_t surrogate_bytes = 3;

bool starts_with_surrogate(std::string_view bytes) {
  return bytes.size() >= surrogate_bytes && bytes[0] == '\xED' && is_continuation(bytes[1]) &&
         static_cast<unsigned char>(bytes[1]) >= 0xA0 && is_continuation(bytes[2]);
}

// A legacy encoding may have the bytes of a surrogate too, but not with UTF-8 all around them.
bool is_utf8_but_for_surrogates(std::string_view bytes, bool last) {
  while (starts_with_surrogate(bytes)) {
    bytes.remove_prefix(surrogate_bytes);
    bytes.remove_prefix(std::min(bytes.size(), find_invalid_utf8(bytes)));
  }
  return bytes.empty() || (!last && is_cut_character(bytes));
}

[[noreturn]] void refuse_surrogate(std::string_view bytes) {
  const auto unit = [&](size_t at) {
    return 0xD000U | (bytes[at + 1] & 0x3FU) << 6U | (bytes[at + 2] & 0x3FU);
  };
  const bool paired = unit(0) < 0xDC00 && starts_with_surrogate(bytes.substr(surrogate_bytes)) &&
                      unit(surrogate_bytes) >= 0xDC00;
  if (paired) {
    throw BadBytes(fmt::format(
        "this UTF-8 has a character written as the surrogates U+{:04X} U+{:04X}, as Java and some databases "
        "do. Read it with --encoding cesu-8.",
        unit(0), unit(surrogate_bytes)));
  }
  throw BadBytes(fmt::format(
      "this UTF-8 has the stray surrogate U+{:04X}, which is half of a character such as an emoji. Delete it.",
      unit(0)));
}

// The legacy encoding that an XML declaration names; empty for any other, or one that is not known.
std::string encoding_of_xml(std::string_view head) try {
  head = head.substr(0, head.starts_with("<?xml") ? head.find("?>") : 0);
  const size_t open = head.find_first_of("\"'", head.find("encoding"));
  if (open == npos) return "";
  std::string name(head.substr(open + 1, head.find(head[open], open + 1) - open - 1));
  return name.empty() || name[0] == 'u' || name[0] == 'U' || Converter(name).is_utf8() ? "" : name;
} catch (const Error&) {
  return "";
}

}  // namespace

Decoder::Decoder(const std::string& encoding) : declared_(!encoding.empty()) {
  if (declared_) use(encoding);
}

void Decoder::use(const std::string& encoding) {
  encoding_ = encoding;
  converter_.reset();
  if (encoding != "UTF-8" && converter_.emplace(encoding).is_utf8()) converter_.reset();
}

void Decoder::choose(std::string_view head) {
  started_ = true;
  if (const std::string kind = binary_kind(head); !kind.empty()) throw BadBytes("this is " + kind + ".");
  std::string found = marked_encoding(head);
  // "utf-16" leaves the order of the bytes open.
  if (found.empty() && (!declared_ || is_among(ascii_lower(encoding_), "utf-16 utf16 utf-32 utf32")))
    found = wide_encoding(head);
  if (!found.empty()) {
    declared_ = true;
    use(found);
  } else {
    if (const std::string named = declared_ ? "" : encoding_of_xml(head); !named.empty()) {
      declared_ = true;
      use(named);
    }
    may_be_utf8_ = converter_ && !has(head, '\0');
  }
}

// One --encoding serves all the files of a command, though only the spreadsheet among them may need it. A few
// bytes of a legacy encoding can be UTF-8 by chance, but not many.
void Decoder::consider_utf8(std::string_view bytes) {
  may_be_utf8_ = is_ascii(bytes);
  const std::string_view valid = bytes.substr(0, find_invalid_utf8(bytes));
  const std::string_view rest = bytes.substr(valid.size());
  if (is_ascii(valid) || (rest.size() > 3 && !is_utf8_but_for_surrogates(rest, false))) return;
  const bool certain = valid.size() - count_characters(valid) >= 6;
  doubt_ = certain ? fmt::format("read as UTF-8, which it plainly is, and not as {}.", encoding_)
                   : fmt::format("read as {}, as --encoding says, but it looks like UTF-8.", encoding_);
  if (certain) use("UTF-8");
}

void Decoder::decode(std::string_view bytes, bool last, std::string& out) {
  std::string joined;
  if (!held_.empty()) bytes = joined = std::exchange(held_, {}).append(bytes);
  if (!started_) {
    if (!last && bytes.size() < 512 && !has(bytes, '\n') && !has(bytes, '\r')) {
      held_ = bytes;
      return;
    }
    choose(bytes);
  }
  if (may_be_utf8_) consider_utf8(bytes);
  if (!declared_ && !converter_ && ascii_so_far_) {
    if (const std::string escaped = escaped_encoding(bytes); !escaped.empty()) use(escaped);
  }
  const size_t start = out.size();
  const auto refuse_zeros = [&] {
    const size_t zero = out.find('\0', start);
    if (zero == npos) return;
    out.resize(zero);
    throw BadBytes(
        "this has zero bytes, so it is not text. If it is UTF-16, say so with --encoding utf-16le or "
        "utf-16be.");
  };
  try {
    converter_ ? convert(bytes, last, out) : pass_utf8(bytes, last, out);
  } catch (const BadBytes&) {
    refuse_zeros();
    throw;
  }
  refuse_zeros();
}

void Decoder::pass_utf8(std::string_view bytes, bool last, std::string& out) {
  const std::string_view valid = bytes.substr(0, find_invalid_utf8(bytes));
  const std::string_view rest = bytes.substr(valid.size());
  out.append(valid);
  ascii_so_far_ = ascii_so_far_ && is_ascii(valid);
  if (rest.empty()) return;
  if (!last && rest.size() < 2 * surrogate_bytes && has_only(rest, is_beyond_ascii)) {
    held_ = rest;
  } else if (starts_with_surrogate(rest) &&
             (declared_ || !ascii_so_far_ || is_utf8_but_for_surrogates(rest, last))) {
    refuse_surrogate(rest);
  } else if (declared_ || !ascii_so_far_) {
    throw BadBytes(fmt::format(
        "byte {:#04x} is not UTF-8{}. Mend the line, or name the right encoding with --encoding. Likely: {}.",
        static_cast<unsigned char>(rest[0]), ascii_so_far_ ? "" : ", though the text before it is",
        likely_encodings(rest)));
  } else {
    use("windows-1252");
    western_.emplace();
    // The letters before the first accent are evidence too.
    const auto letters =
        static_cast<size_t>(std::find_if_not(valid.rbegin(), valid.rend(), is_letter) - valid.rbegin());
    out.resize(out.size() - letters);
    convert(bytes.substr(valid.size() - letters), last, out);
    doubt_ =
        "not UTF-8; read as windows-1252. If its accents come out wrong, name the encoding with --encoding.";
  }
}

void Decoder::convert(std::string_view bytes, bool last, std::string& out) {
  const size_t start = out.size();
  const bool whole = converter_ && converter_->convert(bytes, last, out);
  if (const size_t end = western_ ? western_->weigh(std::string_view(out).substr(start)) : npos; end != npos) {
    out.resize(start + end);
    ask_for_encoding(bytes);
  }
  if (!whole) {
    throw BadBytes(fmt::format(
        "this is not valid {}. Mend the line, or name the right encoding with --encoding.", encoding_));
  }
}

}  // namespace cotag
