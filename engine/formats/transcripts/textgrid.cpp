// Praat's TextGrid, whose tiers of intervals are read as those of ELAN are.
#include <cmath>

#include "engine/core/base/strings.hpp"
#include "engine/formats/interlinear/elan.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/terms/quoting.hpp"

namespace cotag {
namespace {

std::string textgrid_announcement(const Input& input) {
  const auto& lines = input.sample;
  return lines.size() > 1 && has(lines[0], "\"ooTextFile") && has(lines[1], "\"TextGrid\"")
             ? "it starts as Praat's TextGrid does"
             : "";
}

// The long form is the short one with words between its numbers and strings.
class TextGridParser : public TierParser {
 public:
  using TierParser::TierParser;

 private:
  void parse(std::string_view text) override {
    left_ = text;
    for (int heading = 0; heading < 4; ++heading) next();
    for (double tiers = left_.find("<absent>") < left_.find('"') ? 0 : number(); tiers >= 1; --tiers) {
      const bool has_intervals = next() == "IntervalTier";
      ElanTier tier{.id = next()};
      tier.role = role_of_tier(tier.id);
      ElanTier& kept = has_intervals ? tiers_->emplace_back(tier) : tier;
      number();
      number();
      for (double count = number(); count >= 1; --count) {
        const int64_t start = milliseconds();
        const int64_t end = has_intervals ? milliseconds() : start;
        const std::string value = next();
        if (!value.empty())
          kept.annotations.push_back({&kept, "", value, line_, start, end, kept.annotations.size()});
      }
    }
    begin_turns();
  }

  // The next string or number.
  std::string next() {
    while (!left_.empty()) {
      const bool quoted = left_[0] == '"';
      size_t end = quoted ? left_.find('"', 1) : left_.find_first_of(" \t\n=\"");
      while (quoted && end != npos && left_.substr(end).starts_with("\"\"")) end = left_.find('"', end + 2);
      if (end == npos) break;
      const std::string_view token = left_.substr(0, quoted || end == 0 ? end + 1 : end);
      left_.remove_prefix(token.size());
      line_ += static_cast<uint32_t>(std::ranges::count(token, '\n'));
      if (!quoted && !parse_number(token)) continue;
      std::string value;
      quoted ? append_unquoted(token, value) : void(value = token);
      return with_single_spaces(value);
    }
    input_.refuse(line_ - 1, "this TextGrid is cut short. Save it again in Praat, as a text file.");
  }

  double number() {
    const std::optional<double> value = parse_number(next());
    if (!value)
      input_.refuse(line_, "a number was expected here. Save the file again in Praat, as a text file.");
    return *value;
  }

  int64_t milliseconds() { return std::llround(std::clamp(number(), 0.0, 1e9) * 1000); }

  std::string_view left_;
  uint32_t line_ = 1;
};

}  // namespace

extern const Format textgrid_format{
    "textgrid", "praat", "", "Praat's TextGrid", textgrid_announcement, make_parser<TextGridParser>, nullptr};

}  // namespace cotag
