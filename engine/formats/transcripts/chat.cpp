// The main lines of CHAT, as CHILDES and TalkBank have it, without their codes.
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/formats/interlinear/interlinear.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/stream/format.hpp"

namespace cotag {
namespace {

std::string chat_announcement(const Input& input) {
  const auto opens = [](std::string_view line) {
    return line.starts_with("@Begin") || line.starts_with("@Participants:");
  };
  return !input.sample.empty() && input.sample[0].starts_with('@') && std::ranges::any_of(input.sample, opens)
             ? "it starts with the headers of CHAT"
             : "";
}

// What was said of a word such as (be)cause, doggie@c or &-um. Empty for a pause, an event or a fragment.
std::string spoken(std::string word) {
  if (word.starts_with('+'))
    return is_final_mark(final_character(word)) ? word.substr(word.find_last_not_of(".?!") + 1) : "";
  if (word.starts_with("&-")) word.erase(0, 2);
  if (word.starts_with('&') || word.starts_with('0') || word.starts_with("(.") ||
      is_among(word, "xxx yyy www ‡ „"))
    return "";
  const bool is_pause = word.starts_with('(') && !holds_letter(word);
  word.resize(is_pause ? 0 : std::min(word.find('@'), word.size()));
  if (holds_letter(word)) std::erase_if(word, [](char byte) { return has("():^", byte); });
  return word;
}

class ChatParser : public WholeFileParser {
 public:
  ChatParser(Input& input, Builder& builder) : WholeFileParser(input, builder), utterances_(input, builder) {}

  bool add_more() override {
    if (next_ < said_.size()) utterances_.add(said_[next_++]);
    return next_ < said_.size();
  }

 private:
  void parse(std::string_view text) override {
    builder_.begin_document();
    for (uint32_t number = 1, lines = 1; !text.empty(); number += std::exchange(lines, 1)) {
      std::string line(take_line(text));
      for (; text.starts_with('\t'); ++lines) line += take_line(text);
      const size_t colon = line.find(':');
      if (colon == npos || colon == 0) continue;
      const std::string name = line.substr(1, colon - 1);
      const std::string_view value = std::string_view(line).substr(colon + 1);
      if (line[0] == '*') add_utterance(name, value, number);
      if (line[0] == '%' && is_among(name, "eng xtra") && !said_.empty())
        said_.back().translation = with_single_spaces(value);
      if (line[0] == '@' && said_.empty() && is_among(name, "Languages Date Location Media Situation"))
        builder_.header()->metadata.emplace_back(ascii_lower(name), with_single_spaces(value));
    }
    std::vector<std::string_view> texts;
    for (const Utterance& each : said_) texts.emplace_back(each.text);
    utterances_.look_at(texts);
  }

  void add_utterance(const std::string& speaker, std::string_view line, uint32_t number) {
    constexpr char bullet = '\x15';
    std::string plain;
    int64_t start = -1;
    int64_t stop = -1;
    for (size_t at = 0; at < line.size(); ++at) {
      const size_t end = line[at] == '['      ? line.find(']', at)
                         : line[at] == bullet ? line.find(bullet, at + 1)
                                              : npos;
      if (end == npos) {
        plain += line[at] == ',' ? " , " : has("<>", line[at]) ? " " : std::string(1, line[at]);
        continue;
      }
      const std::vector<std::string> times = split(line.substr(at + 1, end - at - 1), '_');
      const auto time = [&](size_t back) {
        return static_cast<int64_t>(std::min(whole_number(times[times.size() - back]).value_or(-1), 1e12));
      };
      if (line[at] == bullet && times.size() >= 2)
        std::tie(start, stop) = std::pair(start < 0 ? time(2) : start, time(1));
      at = end;
    }
    std::string text;
    for (const std::string_view word : split_at_blanks(plain)) text += spoken(std::string(word)) + ' ';
    const bool has_word = holds_letter(text) || holds_digit(text);
    said_.push_back({.text = has_word ? with_single_spaces(text) : "",
                     .line = number,
                     .metadata = spoken_by(speaker, start, stop),
                     .is_sentence = true});
  }

  Utterances utterances_;
  std::vector<Utterance> said_;
  size_t next_ = 0;
};

}  // namespace

extern const Format chat_format{"chat", "cha clan", "", "CHAT", chat_announcement, make_parser<ChatParser>,
                                nullptr};

}  // namespace cotag
