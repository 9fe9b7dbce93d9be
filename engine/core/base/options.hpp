// Options as key and value strings, checked against a table.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cotag {

// `input` and `output` are paths: no output may be an input.
enum class OptionType { text, flag, integer, number, choice, input, output };

struct OptionSpec {
  std::string name;
  OptionType type = OptionType::text;
  std::string placeholder;  // FILE, N; for a choice, "a|b|c"
  std::string help;
  std::string default_value;
  double minimum = 0;
  double maximum = 4e9;
  char letter = 0;
  bool repeats = false;
  bool required = false;
  bool takes_folder = false;  // of an output: then each input gets a file there
  bool takes_list = false;    // numbers with commas between, to try each
};

// The value in its usual spelling. `owner` starts the message when it is wrong: "--" or "hmm:".
std::string checked_value(const OptionSpec& spec, std::string_view value, std::string_view owner);

class Options {
 public:
  using Entries = std::vector<std::pair<std::string, std::string>>;

  void add(std::string key, std::string value) { entries_.emplace_back(std::move(key), std::move(value)); }
  // Refuses unknown keys, wrong values and missing ones, and from then on knows the defaults.
  void check(std::vector<OptionSpec> table);

  const Entries& entries() const { return entries_; }
  bool given(std::string_view key) const { return !all(key).empty(); }
  std::vector<std::string> all(std::string_view key) const;
  // The value, else the default, else an empty string or 0.
  std::string text(std::string_view key) const;
  double number(std::string_view key) const;
  uint32_t integer(std::string_view key) const { return static_cast<uint32_t>(number(key)); }
  bool flag(std::string_view key) const { return text(key) == "true"; }
  // The values of all options of a type.
  std::vector<std::string> all(OptionType type) const;

 private:
  const OptionSpec* spec(std::string_view key) const;

  Entries entries_;
  std::vector<OptionSpec> table_;
};

}  // namespace cotag
