// A sentence a line, each word joined to its tag: word/TAG, word_TAG or word|TAG.
#include "engine/formats/evidence.hpp"
#include "engine/formats/format.hpp"
#include "engine/formats/line_writer.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

struct Pair {
  std::string_view word;
  std::string_view tag;
};

// The word is empty when the token is no pair. The tag may be the separator itself, as in "x__".
Pair split_pair(std::string_view token, char separator) {
  const size_t at = token.size() < 3 ? npos : token.rfind(separator, token.size() - 2);
  if (at == npos || (token.back() == separator && at + 2 != token.size())) return {};
  // The underscore in "Ada_B_PER" belongs to the tag.
  const bool span = separator == '_' && at > 2 && token[at - 2] == '_' && has("BI", token[at - 1]);
  const size_t cut = span ? at - 2 : at;
  return {token.substr(0, cut), token.substr(cut + 1)};
}

// The People's Daily starts each line with one such as 19980101-01-001-001/m.
bool is_line_id(std::string_view token) {
  return token.size() == 21 && token.ends_with("/m") && token[8] == '-' && token[11] == '-' &&
         token[15] == '-' && has_only(token.substr(0, 8), is_digit);
}

// The brackets around Penn noun phrases, and the rules between their paragraphs.
bool is_decoration(std::string_view token) {
  return token == "[" || token == "]" || (token.size() > 8 && token.find_first_not_of('=') == npos);
}

// The People's Daily brackets a compound: [A/n B/n]nt, or [A/n B/n]/nt.
size_t compound_end(std::string_view token, char separator) {
  const size_t bracket = token.rfind(']');
  if (bracket == npos) return npos;
  const Pair pair = split_pair(token.substr(0, bracket), separator);
  return !pair.word.empty() && has_only(pair.tag, is_letter) ? bracket : npos;
}

struct Fit {
  char separator = 0;
  double share = 0;  // of the tokens that are pairs
  Evidence evidence = Evidence::none;
};

Fit fit_of(const Input& input, char separator) {
  constexpr size_t most_tokens = 600;
  std::vector<std::string_view> words;
  std::vector<std::string_view> tags;
  size_t tokens = 0;
  for (size_t index = 0; index < input.sample.size() && tokens < most_tokens; ++index) {
    for (const std::string_view token : split_at_blanks(clipped(input.sample[index], 8192))) {
      if (is_decoration(token) || is_line_id(token)) continue;
      ++tokens;
      const Pair pair = split_pair(token, separator);
      if (pair.word.empty() || (pair.tag.size() > 1 && pair.tag.find_first_of(",;") != npos)) continue;
      words.push_back(pair.word);
      tags.push_back(pair.tag);
    }
  }
  const double share = static_cast<double>(words.size()) / static_cast<double>(std::max<size_t>(tokens, 1));
  if (share < 0.5) return {separator, share};
  // No text has only such tokens for long, or puts a slash after its full stop.
  const bool tagged_stop = std::any_of(words.begin(), words.end(),
                                       [](std::string_view word) { return is_among(word, ". , 。 ，"); });
  const bool lettered =
      std::any_of(tags.begin(), tags.end(), [](std::string_view tag) { return has_any(tag, is_letter); });
  const bool all_pairs = words.size() == tokens && tokens >= 3 && lettered;
  const Evidence by_shape = all_pairs && tagged_stop                       ? Evidence::strong
                            : all_pairs && tokens >= 5 && separator == '/' ? Evidence::weak
                                                                           : Evidence::none;
  return {separator, share, std::max(by_shape, weigh_tags(words, tags))};
}

Fit best_fit(const Input& input, std::string_view separators) {
  Fit best{separators[0]};
  for (const char separator : separators) {
    const Fit fit = fit_of(input, separator);
    if (std::pair(fit.evidence, fit.share) > std::pair(best.evidence, best.share)) best = fit;
  }
  return best;
}

constexpr std::string_view slashes = "/|\\";

bool has_pairs(const Input& input, std::string_view separators) {
  const Fit fit = best_fit(input, "/_|\\");
  if (fit.share < 0.6) return false;
  // Half of a table's cells may look like pairs, if its tags have underscores.
  const bool tabs = std::any_of(input.sample.begin(), input.sample.end(),
                                [](std::string_view line) { return has(strip_blanks(line), '\t'); });
  const double least = !tabs && (input.expects_labels() || fit.evidence == Evidence::strong) ? 0.6 : 0.9;
  return has(separators, fit.separator) && fit.share >= least && convinces(fit.evidence, input.options.expect);
}

bool has_a_pair_a_line(const Input& input) {
  size_t pairs = 0;
  size_t gaps = 0;
  for (const std::string_view line : input.sample) {
    if (has_any(strip_blanks(line), is_blank)) return false;
    ++(strip_blanks(line).empty() ? gaps : pairs);
  }
  return !input.format_named() && !input.slow && pairs >= 3 && pairs > gaps;
}

class PairParser : public Parser {
 public:
  PairParser(Input& input, Builder& builder, char separator)
      : Parser(input, builder), separator_(separator), vertical_(has_a_pair_a_line(input)) {
    if (vertical_) input.add_fact("a word a line");
    if (input.expects_text() && !input.format_named())
      input.note(fmt::format("read as word{}TAG. --format text keeps such words whole.", separator));
  }

  void read(std::string_view line, uint32_t number) override {
    line = strip_blanks(line);
    if (line.empty())
      return vertical_ ? builder_.end_sentence() : started_ ? builder_.begin_document() : void();
    started_ = true;
    open_compounds_ = 0;
    const size_t last_bracket = line.rfind(']');
    for (size_t begin = 0, end = 0; begin < line.size(); begin = ++end) {
      while (end < line.size() && !is_blank(line[end])) ++end;
      const std::string_view token = line.substr(begin, end - begin);
      if (token.empty() || is_decoration(token) || (begin == 0 && is_line_id(token))) continue;
      add(token, last_bracket != npos && last_bracket >= begin ? line.substr(begin, 1024) : "", number);
    }
    if (!vertical_) builder_.end_sentence();
  }

 private:
  bool opens_compound(std::string_view rest) const {
    if (!rest.starts_with('[') || rest.size() < 2 || rest[1] == separator_) return false;
    const auto tokens = split_at_blanks(rest);
    return std::any_of(tokens.begin(), tokens.end(),
                       [&](std::string_view token) { return compound_end(token, separator_) != npos; });
  }

  void add(std::string_view token, std::string_view rest, uint32_t number) {
    if (opens_compound(rest)) {
      token.remove_prefix(1);
      ++open_compounds_;
    }
    for (size_t end = 0; open_compounds_ > 0 && (end = compound_end(token, separator_)) != npos;
         --open_compounds_)
      token = token.substr(0, end);
    const Pair pair = split_pair(token, separator_);
    if (!pair.word.empty()) return builder_.add(pair.word, pair.tag, number);
    if (!input_.expects_text())
      input_.refuse(number, "{} has no tag. Write word{}TAG, with _ for a tag that is unknown.", shown(token),
                    separator_);
    builder_.add(token, {}, number);
  }

  char separator_;
  bool vertical_;
  bool started_ = false;
  size_t open_compounds_ = 0;
};

template <char separator>
class PairWriter : public LineWriter {
 public:
  using LineWriter::LineWriter;

 private:
  void lay_out(const Passage& passage, std::string& out) override {
    columns_.refuse_tags_with(all_blanks, "a blank");
    LineWriter::lay_out(passage, out);
  }

  void write_line(const Passage& passage, uint32_t first, uint32_t end, std::string& out) override {
    bool bracketed = false;
    for (uint32_t word = first; word < end; ++word) {
      if (word > first) out += ' ';
      const std::string_view tag = columns_.tags()[word];
      const size_t start = out.size();
      out.append(passage.word(word)).append(1, separator).append(tag.empty() ? "_" : tag);
      const std::string_view token = std::string_view(out).substr(start);
      bracketed = bracketed || (token[0] == '[' && token[1] != separator);
      if (split_pair(token, separator).word != passage.word(word) || (word == first && is_line_id(token)) ||
          (bracketed && compound_end(token, separator) != npos)) {
        columns_.refuse_word(word, fmt::format("{} would be read back otherwise", shown(token)));
      }
    }
  }
};

std::unique_ptr<Parser> make_slash_parser(Input& input, Builder& builder) {
  // What cotag writes must read back with slashes, whatever else its tags hold.
  const auto first =
      input.sample.empty() ? std::vector<std::string_view>() : split_at_blanks(input.sample[0], 20);
  const bool slashed = !first.empty() && std::none_of(first.begin(), first.end(), [](std::string_view token) {
    return split_pair(token, '/').word.empty();
  });
  return std::make_unique<PairParser>(
      input, builder, input.format_named() && slashed ? '/' : best_fit(input, slashes).separator);
}

std::unique_ptr<Parser> make_underscore_parser(Input& input, Builder& builder) {
  return std::make_unique<PairParser>(input, builder, '_');
}

}  // namespace

extern const Format slash_format{"slash",
                                 "word/tag",
                                 "",
                                 "word/TAG",
                                 [](const Input& input) { return has_pairs(input, slashes); },
                                 make_slash_parser,
                                 make_format_writer<PairWriter<'/'>>};
extern const Format underscore_format{"underscore",
                                      "word_tag",
                                      "",
                                      "word_TAG",
                                      [](const Input& input) { return has_pairs(input, "_"); },
                                      make_underscore_parser,
                                      make_format_writer<PairWriter<'_'>>};

}  // namespace cotag
