// Bytes in any encoding to UTF-8, a block at a time.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "engine/formats/bytes/converter.hpp"
#include "engine/formats/bytes/encoding_guess.hpp"

namespace cotag {

class Decoder {
 public:
  // A byte-order mark overrules `encoding`. With neither, the text is UTF-8, UTF-16, UTF-32, ISO 2022 or
  // Windows-1252.
  explicit Decoder(const std::string& encoding);

  // Appends to `out`. At a fault it appends what came before, and throws BadBytes.
  void decode(std::string_view bytes, bool last, std::string& out);

  const std::string& encoding() const { return encoding_; }
  // Why the reading may be wrong, once; else empty.
  std::string take_doubt() { return std::exchange(doubt_, {}); }

 private:
  void choose(std::string_view head);
  void consider_utf8(std::string_view bytes);
  void use(const std::string& encoding);
  void pass_utf8(std::string_view bytes, bool last, std::string& out);
  void convert(std::string_view bytes, bool last, std::string& out);

  std::string encoding_ = "UTF-8";
  std::optional<Converter> converter_;  // none for UTF-8
  std::optional<WesternEvidence> western_;
  std::string held_;
  std::string doubt_;
  bool started_ = false;
  bool declared_ = false;
  bool ascii_so_far_ = true;
  bool may_be_utf8_ = false;
};

}  // namespace cotag
