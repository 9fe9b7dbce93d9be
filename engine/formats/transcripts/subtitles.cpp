// SubRip, WebVTT and SubViewer.
#include <cmath>

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/interlinear/interlinear.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/stream/format.hpp"

namespace cotag {
namespace {

// Of such as 01:02:03,500, in milliseconds; -1 for anything else.
int64_t time_in(std::string_view text) {
  std::string plain(strip_blanks(text).substr(0, strip_blanks(text).find(' ')));
  std::ranges::replace(plain, ',', '.');
  const std::vector<std::string> parts = split(plain, ':');
  double seconds = 0;
  for (const std::string& part : parts) {
    const double number = parse_number(part).value_or(-1);
    if (parts.size() < 2 || parts.size() > 3 || number < 0 || number > 1e6) return -1;
    seconds = seconds * 60 + number;
  }
  return std::llround(seconds * 1000);
}

// SubViewer parts the two with a comma.
std::optional<std::pair<int64_t, int64_t>> times_in(std::string_view line) {
  const size_t arrow = line.find("-->");
  const size_t cut = arrow != npos ? arrow : has(line, ' ') ? npos : line.find(',');
  if (cut == npos) return std::nullopt;
  const std::pair times(time_in(line.substr(0, cut)), time_in(line.substr(cut + (arrow != npos ? 3 : 1))));
  return times.first >= 0 && times.second >= 0 ? std::optional(times) : std::nullopt;
}

std::string subtitles_announcement(const Input& input) {
  size_t seen = 0;
  for (const std::string_view line : input.sample) {
    if (line.starts_with("WEBVTT") && seen == 0) return "it starts with WEBVTT";
    if (times_in(line) && (has(line, "-->") || input.extension == "sbv"))
      return "it starts with the times of a subtitle";
    if (!strip_blanks(line).empty() && ++seen == 2) break;
  }
  return "";
}

class SubtitleParser : public WholeFileParser {
 public:
  SubtitleParser(Input& input, Builder& builder)
      : WholeFileParser(input, builder), utterances_(input, builder) {}

  // A sentence may run over several cues, where the file ends its sentences with marks.
  bool add_more() override {
    if (next_ == cues_.size()) return false;
    Cue cue = cues_[next_++];
    for (; has_marks_ && next_ < cues_.size() && goes_on(cue, cues_[next_]); ++next_) {
      cue.text.append(" ").append(cues_[next_].text);
      cue.end = cues_[next_].end;
    }
    utterances_.add(
        {.text = cue.text, .line = cue.line, .metadata = spoken_by(cue.speaker, cue.start, cue.end)});
    return true;
  }

 private:
  struct Cue {
    int64_t start = 0;
    int64_t end = 0;
    uint32_t line = 0;
    std::string text;
    std::string speaker;
  };

  static bool goes_on(const Cue& cue, const Cue& next) {
    const std::string_view last = final_character(cue.text);
    const bool starts_small = (first_properties(next.text) & COTAG_CHAR_LOWER) != 0;
    return cue.speaker == next.speaker && !is_final_mark(last) && !is_closing_mark(last) &&
           (first_properties(next.text) & COTAG_CHAR_LETTER) != 0 && (starts_small || is_pause_mark(last));
  }

  void parse(std::string_view text) override {
    bool in_cue = false;
    for (uint32_t number = 1; !text.empty(); ++number) {
      const std::string_view line = strip_blanks(take_line(text));
      const bool numbers_cue = has_only(line, is_digit) && times_in(text.substr(0, text.find('\n')));
      if (const auto times = times_in(line)) {
        cues_.push_back({times->first, times->second, number + 1});
        in_cue = true;
      } else if (line.empty() || numbers_cue) {
        in_cue = false;
      } else if (in_cue) {
        // Another speaker's turn has the same times.
        const bool is_turn = line.starts_with("<v ") || line.starts_with("- ") || line.starts_with("– ");
        if (is_turn && !cues_.back().text.empty())
          cues_.push_back({cues_.back().start, cues_.back().end, number});
        add_line(line, cues_.back());
      }
    }
    std::erase_if(cues_, [](const Cue& cue) { return cue.text.empty(); });
    std::vector<std::string_view> texts;
    for (const Cue& cue : cues_) texts.emplace_back(cue.text);
    has_marks_ = std::ranges::count_if(
                     texts, [](std::string_view each) { return is_final_mark(final_character(each)); }) *
                     5 >
                 std::ssize(texts);
    utterances_.look_at(texts);
  }

  // Without its styles, such as <i> and {\an8}.
  static void add_line(std::string_view line, Cue& cue) {
    std::string plain;
    for (size_t at = 0; at < line.size(); ++at) {
      const std::string_view rest = line.substr(at);
      const bool is_tag =
          rest.size() > 2 && rest[0] == '<' &&
          (rest[1] == '/' || is_letter(rest[1]) || (is_digit(rest[1]) && has(rest.substr(0, 4), ':')));
      const size_t reading = rest.starts_with("<rt>") ? rest.find("</") : 0;
      const size_t end = is_tag ? rest.find('>', reading) : rest.starts_with("{\\") ? rest.find('}') : npos;
      if (end != npos && rest.starts_with("<v ")) cue.speaker = strip_blanks(rest.substr(3, end - 3));
      end == npos ? void(plain += line[at]) : void(at += end);
    }
    for (size_t at = 0; (at = plain.find("&nbsp;", at)) != npos;) plain.replace(at, 6, " ");
    cue.text = with_single_spaces(cue.text + ' ' + without_references(plain));
  }

  Utterances utterances_;
  std::vector<Cue> cues_;
  size_t next_ = 0;
  bool has_marks_ = false;
};

}  // namespace

extern const Format subtitles_format{"subtitles", "srt vtt webvtt sbv",   "",
                                     "subtitles", subtitles_announcement, make_parser<SubtitleParser>,
                                     nullptr};

}  // namespace cotag
