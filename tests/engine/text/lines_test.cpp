#include "engine/formats/bytes/lines.hpp"

#include <doctest/doctest.h>

#include <cotag/sdk/spelling.hpp>

#include "tests/support/corpora.hpp"
#include "tests/support/properties.hpp"

using namespace cotag;
using testing::contains;

namespace {

// Gives a few bytes at a time, as a pipe may.
class Trickle : public ByteSource {
 public:
  Trickle(std::string bytes, size_t step) : source_(bytes_in_memory(std::move(bytes))), step_(step) {}
  size_t read(char* bytes, size_t capacity) override { return source_->read(bytes, std::min(capacity, step_)); }
  bool ready(int /*milliseconds*/) override { return true; }

 private:
  std::unique_ptr<ByteSource> source_;
  size_t step_;
};

// The lines, each with a bar after it, or the refusal.
std::string lines_of(const std::string& bytes, const std::string& encoding = "", size_t step = 4096) {
  std::string all;
  const std::string error = testing::error_of([&] {
    Lines lines(Runtime(1), std::make_unique<Trickle>(bytes, step), "in", encoding);
    for (std::string_view line; lines.next(line);) all.append(line).append("|");
  });
  return error == "no error" ? all : error;
}

// Written out here, so that ICU is held against something else. A width of 1 is UTF-8.
void encode(uint32_t character, size_t width, bool big_endian, std::string& out) {
  if (width == 1) return sdk::append_utf8(out, character);
  if (width == 2 && character > 0xFFFF) {
    encode(0xD800 + ((character - 0x10000) >> 10U), width, big_endian, out);
    return encode(0xDC00 + (character & 0x3FFU), width, big_endian, out);
  }
  for (size_t byte = 0; byte < width; ++byte)
    out += static_cast<char>(character >> 8 * (big_endian ? width - 1 - byte : byte));
}

}  // namespace

#ifdef HAS_RAPIDCHECK
TEST_CASE("any Unicode encoding and line end, in pieces of any size, gives the same lines") {
  CHECK(rc::check([] {
    const auto width = *rc::gen::element<size_t>(1, 2, 4);
    const bool big_endian = *rc::gen::arbitrary<bool>();
    const auto line_end = *rc::gen::element<std::string>("\n", "\r\n", "\r", "\r\r\n");
    const auto character = rc::gen::element<uint32_t>('a', ' ', 0xE9, 0x10A, 0x6211, 0x1F600, '\n');
    std::string bytes;
    std::string wanted;
    encode(0xFEFF, width, big_endian, bytes);
    for (const uint32_t each : *rc::gen::container<std::vector<uint32_t>>(character)) {
      sdk::append_utf8(wanted, each == '\n' ? '|' : each);
      if (each != '\n') encode(each, width, big_endian, bytes);
      for (const char byte : each == '\n' ? line_end : "")
        encode(static_cast<uint32_t>(byte), width, big_endian, bytes);
    }
    encode('z', width, big_endian, bytes);
    RC_ASSERT(lines_of(bytes, "", *rc::gen::inRange<size_t>(1, 40)) == wanted + "z|");
  }));
}
#endif

TEST_CASE("UTF-16 needs no mark") {
  CHECK(lines_of(std::string("a\0\xE9\0\n\0b\0", 8)) == "aé|b|");
  CHECK(lines_of(std::string("\0a\0\xE9\0\n\0b", 8)) == "aé|b|");
}

TEST_CASE("a legacy encoding is read only when the bytes leave little doubt") {
  CHECK(lines_of("caf\xE9 \x93ok\x94\n") == "café “ok”|");
  const auto asks = [](const std::string& bytes, std::string_view likely) {
    const std::string message = lines_of("ok\n" + bytes + "\n");
    CHECK_MESSAGE(
        (message.starts_with("in:2: ") && contains(message, "--encoding") && contains(message, likely)),
        message);
  };
  asks(
      "p\xF8\xED"
      "li\x9A \xE8"
      "erven\xFD",
      "windows-1250 ('příliš')");
  asks("ma\xB3y", "windows-1250 ('mały')");
  asks("\xEF\xF0\xE8\xE2\xE5\xF2 \xEC\xE8\xF0", "Likely: windows-1251 ('привет')");
  asks("\xCE\xD2\xC3\xC7 \xC3\xF7\xCC\xEC", "Likely: gb18030 ('我们')");
  asks("caf\x8E", "macintosh ('café')");
  CHECK(lines_of("ma\xB3y", "cp1250") == "mały|");
  CHECK(lines_of("zażółć gęślą", "cp1250") == "zażółć gęślą|");
}

TEST_CASE("a code page is Microsoft's, under each of its names") {
  for (const char* name : {"cp949", "CP-949", "ms949", "windows-949", "x-windows-949", "uhc"})
    CHECK(lines_of("\x8C\x63\xB9\xE6 \\", name) == "똠방 \\|");
  CHECK(lines_of("\xA3\xE1\xF9\xD6", "cp950") == "€碁|");
  CHECK(lines_of("\xA1\x85\x80", "cp874") == "ก…€|");
  CHECK(lines_of("\x87\x40\\\n\x1A", "cp932") == "①\\|");
  CHECK(lines_of("5 \xE6m\n\x1A", "cp437") == "5 \u00B5m|");
  CHECK(lines_of("\x84", "cp860") == "ã|");
  CHECK(lines_of("é", "cp65001") == "é|");
  CHECK(
      contains(lines_of("\x8C\x63\xB9\xE6\xB0\xA2\xC7\xCF \xBF\xD4\xB4\xD9\n"), "Likely: cp949 ('똠방각하')"));
}

TEST_CASE("a stray surrogate is named, and no legacy encoding is suggested") {
  for (const std::string before : {"ok\n", "été\n"}) {
    for (const char* encoding : {"", "utf-8"}) {
      for (const size_t step : {1U, 2U, 4096U}) {
        const std::string message = lines_of(before + "so \xED\xA0\xBD très\n", encoding, step);
        CHECK_MESSAGE(message.starts_with("in:2: this UTF-8 has the stray surrogate U+D83D"), message);
        CHECK(!contains(message, "--encoding"));
      }
    }
  }
  CHECK(contains(lines_of("a \xED\xB8\x80"), "stray surrogate U+DE00"));
  CHECK(contains(lines_of("zażółć gęślą \xED\xA0\xBD ok\n", "cp1250"), "stray surrogate"));
  const std::string pair = "a \xED\xA0\xBD\xED\xB8\x80\n";
  CHECK(contains(lines_of(pair), "--encoding cesu-8"));
  CHECK(lines_of(pair, "cesu-8") == "a 😀|");
  CHECK(lines_of("aqu\xED\xA0\xBB y all\xE1 no\n") == "aquí\u00A0» y allá no|");
}

TEST_CASE("bytes that are no text are refused at their line") {
  CHECK(lines_of("é\nb\ncaf\xE9\n").starts_with("in:3: byte 0xe9 is not UTF-8, though"));
  CHECK(lines_of("é\n\xC3").starts_with("in:2: byte 0xc3"));
  CHECK(lines_of("a\ncaf\xE9", "utf-8").starts_with("in:2: byte 0xe9"));
  CHECK(lines_of(std::string("one\ntwo\0three", 13)).starts_with("in:2: this has zero bytes"));
  CHECK(contains(lines_of("PK\3\4...."), "zip archive"));
  CHECK(contains(lines_of("a", "klingon"), "--encoding 'klingon' is not known"));
}
