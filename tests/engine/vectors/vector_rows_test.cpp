#include <doctest/doctest.h>
#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <cotag/sdk/random.hpp>

#include "engine/formats/vectors/vector_file.hpp"
#include "tests/support/corpora.hpp"

using namespace cotag;
using testing::contains;

namespace {

using VectorRows = std::vector<std::pair<std::string, std::vector<float>>>;

struct VectorReading {
  explicit VectorReading(const std::string& bytes) {
    const testing::Scratch scratch;
    Runtime runtime(1);
    runtime.on_log([&](Level, const std::string& message) { warnings += message; });
    const auto wants = [&](std::string_view word) {
      rows.push_back({std::string(word), {}});
      return true;
    };
    const auto take = [&](std::span<const float> vector) {
      rows.back().second.assign(vector.begin(), vector.end());
    };
    error = testing::error_of([&] { read_vector_rows(runtime, scratch.write("v", bytes), {wants, take}); });
  }

  VectorRows rows;
  std::string warnings;
  std::string error;
};

VectorRows random_rows(const std::vector<std::string>& words, size_t size) {
  sdk::Random random(size);
  VectorRows rows;
  for (const std::string& word : words) {
    rows.push_back({word, std::vector<float>(size)});
    for (float& value : rows.back().second) value = static_cast<float>(random.below(2'000'001)) / 1e6F - 1;
  }
  return rows;
}

enum class VectorForm { text, word2vec, gensim };
constexpr std::array vector_forms{VectorForm::text, VectorForm::word2vec, VectorForm::gensim};

std::string vector_bytes(const VectorRows& rows, VectorForm form, size_t promised) {
  std::string bytes = fmt::format("{} {}\n", promised, rows[0].second.size());
  for (const auto& [word, vector] : rows) {
    bytes += word + " ";
    for (const float value : vector) {
      if (form == VectorForm::text) bytes += fmt::format("{} ", value);
      for (unsigned shift = 0; form != VectorForm::text && shift < 32; shift += 8)
        bytes += static_cast<char>(std::bit_cast<uint32_t>(value) >> shift);
    }
    if (form != VectorForm::gensim) bytes += '\n';
  }
  return bytes;
}

}  // namespace

TEST_CASE("the text form and both binary forms give the same rows") {
  std::vector<std::string> words{"</s>", "кот", "2", "10\u00A0000"};
  while (words.size() < 400) words.push_back(fmt::format("w{}", words.size()));
  for (const size_t size : {1U, 3U, 300U}) {
    const VectorRows rows = random_rows(words, size);
    for (const VectorForm form : vector_forms) {
      const VectorReading reading(vector_bytes(rows, form, rows.size()));
      CHECK(reading.error == "no error");
      CHECK(reading.warnings.empty());
      CHECK((reading.rows == rows));
    }
  }
}

TEST_CASE("words that no token can be are skipped and counted") {
  const VectorRows rows = random_rows({"New York", "cat", "cut\xE2\x80", "ко\xD1", "route 66", "a b c",
                                       "of the", "a\x01z", "\x1C", "a\rz", "a\u0085z", "", "пёс"},
                                      50);
  for (const VectorForm form : vector_forms) {
    const VectorReading reading(vector_bytes(rows, form, rows.size()));
    CHECK(reading.error == "no error");
    CHECK((reading.rows == VectorRows{rows[1], rows.back()}));
    CHECK(contains(reading.warnings,
                   form == VectorForm::text ? "v:2: skipped 11 words" : "v, vector 1: skipped 11 words"));
  }
  CHECK((VectorReading("New York 1 2\ncat 3 4\n").rows == VectorRows{{"cat", {3, 4}}}));
}

TEST_CASE("a vector file that is cut short or miscounted is refused") {
  VectorRows rows = random_rows({"cat", "dog", "ran"}, 20);
  for (const VectorForm form : vector_forms) {
    CHECK(
        contains(VectorReading(vector_bytes(rows, form, 4)).error, "has 3 vectors, and its first line says 4"));
    const std::string whole = vector_bytes(rows, form, 3);
    CHECK(contains(VectorReading(whole.substr(0, whole.size() - 30)).error,
                   form == VectorForm::text ? "v:4: this line has" : "v, vector 3: the file is cut short"));
  }
  rows[1].second[5] = std::nanf("");
  CHECK(contains(VectorReading(vector_bytes(rows, VectorForm::word2vec, 3)).error,
                 "vector 2: nan is not a usable"));
  CHECK(contains(VectorReading("3 2\ncat 1 2 3\ndog 1 2 3\nran 1 2\n").error,
                 "v:2: this line has 3 numbers, not 2"));
  CHECK(contains(VectorReading("2 3\ncat 1 2\nпёс 1 2\n").error, "v:2: this line has 2 numbers, not 3"));
  CHECK(contains(VectorReading("\xBA\x16\x4F\x2F\x0C").error, "fastText model"));
}

TEST_CASE("vectors as text may be in UTF-16 or Windows-1252, with any line end") {
  const VectorRows wanted{{"für", {1}}, {"né", {2}}};
  CHECK((VectorReading("f\xFCr 1\nn\xE9 2\n").rows == wanted));
  CHECK((VectorReading("2 1\rfür 1\rné 2\r").rows == wanted));
  std::string wide = "\xFF\xFE";
  for (const char byte : std::string("f\xFCr 1\r\nn\xE9 2\r\n")) wide += {byte, '\0'};
  CHECK((VectorReading(wide).rows == wanted));
}
