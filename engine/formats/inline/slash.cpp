// A sentence a line, each word joined to its tag: word/TAG, word_TAG or word|TAG.
#include <map>
#include <set>

#include "engine/formats/detect/evidence.hpp"
#include "engine/formats/inline/pairs.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

// The brackets around Penn noun phrases, and the rules between their paragraphs.
bool is_decoration(std::string_view token) {
  return token == "[" || token == "]" || (token.size() > 8 && token.find_first_not_of('=') == npos);
}

struct Fit {
  char separator = 0;
  double share = 0;  // of the tokens that are pairs
  Evidence evidence = Evidence::none;
  std::vector<std::string_view> words;
  std::vector<std::string_view> tags;
};

Fit fit_of(const Input& input, char separator) {
  constexpr size_t most_tokens = 600;
  std::vector<std::string_view> words;
  std::vector<std::string_view> tags;
  size_t tokens = 0;
  for (size_t index = 0; index < input.sample.size() && tokens < most_tokens; ++index) {
    std::string_view rest = clipped(input.sample[index], 8192);
    for (std::string_view token; !(token = take_token(rest, separator)).empty();) {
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
  return {separator, share, std::max(by_shape, weigh_tags(words, tags)), words, tags};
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

bool has_a_pair_a_line(const Input& input, char separator) {
  size_t pairs = 0;
  size_t gaps = 0;
  for (std::string_view line : input.sample) {
    ++(take_token(line, separator).empty() ? gaps : pairs);
    if (!take_token(line, separator).empty()) return false;
  }
  return !input.format_named() && !input.slow && pairs >= 3 && pairs > gaps;
}

// Tells a word with a separator in it and no tag, such as 1/2 or and/or, by the look of the file's tags.
class TagStyle {
 public:
  explicit TagStyle(const Fit& fit) {
    std::map<std::string_view, std::string_view> first_words;
    size_t numbers = 0;
    size_t lower = 0;
    for (size_t index = 0; index < fit.tags.size(); ++index) {
      const std::string_view tag = fit.tags[index];
      numbers += has_only(tag, is_digit) ? 1 : 0;
      if (!has_only(tag, is_lower)) continue;
      ++lower;
      if (first_words.emplace(tag, fit.words[index]).first->second != fit.words[index]) shared_.emplace(tag);
    }
    const auto capitals = static_cast<size_t>(std::count_if(fit.tags.begin(), fit.tags.end(), is_capitals));
    no_numbers_ = numbers * 4 <= fit.tags.size();
    no_lower_case_ = lower * 3 <= capitals;
  }

  bool is_odd(std::string_view tag) const {
    return (no_numbers_ && has_only(tag, is_digit)) ||
           (no_lower_case_ && has_only(tag, is_lower) && !shared_.contains(tag));
  }

 private:
  std::set<std::string, std::less<>> shared_;  // lower-case tags that several words have
  bool no_numbers_ = false;
  bool no_lower_case_ = false;
};

class PairParser : public Parser {
 public:
  PairParser(Input& input, Builder& builder, const Fit& fit)
      : Parser(input, builder),
        separator_(fit.separator),
        vertical_(has_a_pair_a_line(input, separator_)),
        spans_(shows_spans(fit)),
        style_(fit) {
    warn_of_triples(fit);
    if (vertical_) input.add_fact("a word a line");
    if (input.expects_text() && !input.format_named())
      input.note(fmt::format("read as word{}TAG. --format text keeps such words whole.", separator_));
  }

  void read(std::string_view line, uint32_t number) override {
    std::string_view token = take_token(line, separator_);
    if (token.empty())
      return vertical_ ? builder_.end_sentence() : started_ ? builder_.begin_document() : void();
    started_ = true;
    open_compounds_ = 0;
    const char* const end = line.data() + line.size();
    for (bool first = true; !token.empty(); token = take_token(line, separator_), first = false) {
      if (is_decoration(token) || (first && is_line_id(token))) continue;
      add(token, std::string_view(token.data(), end).substr(0, 1024), number);
    }
    if (!vertical_) builder_.end_sentence();
  }

 private:
  static bool shows_spans(const Fit& fit) {
    const auto outside = std::count(fit.tags.begin(), fit.tags.end(), "O");
    return outside > 0 && outside * 4 >= std::ssize(fit.tags);
  }

  // Such as word/lemma/TAG, or tags with an underscore in them that are not known.
  void warn_of_triples(const Fit& fit) const {
    const auto holds_separator = [&](std::string_view word) {
      return word.size() > 2 && has(word, separator_);
    };
    const auto triples = std::count_if(fit.words.begin(), fit.words.end(), holds_separator);
    if (triples < 3 || triples * 3 < std::ssize(fit.words) || spans_) return;
    input_.note(
        fmt::format("many words hold a '{}', such as {}, since only the last one starts the tag. If that "
                    "is wrong, put words and tags in columns.",
                    separator_, shown(*std::find_if(fit.words.begin(), fit.words.end(), holds_separator))),
        Level::warning);
  }

  bool opens_compound(std::string_view rest) const {
    if (!rest.starts_with('[') || rest.size() < 2 || rest[1] == separator_) return false;
    for (std::string_view token; !(token = take_token(rest, separator_)).empty();) {
      if (compound_end(token, separator_) != npos) return true;
    }
    return false;
  }

  void add(std::string_view token, std::string_view rest, uint32_t number) {
    if (opens_compound(rest)) {
      token.remove_prefix(1);
      ++open_compounds_;
    }
    for (size_t end = 0; open_compounds_ > 0 && (end = compound_end(token, separator_)) != npos;
         --open_compounds_)
      token = token.substr(0, end);
    const Pair pair = split_pair(token, separator_, spans_);
    if (!pair.word.empty() && style_.is_odd(pair.tag)) {
      input_.flaw(number, fmt::format("{} is read as the word {} with the tag {}, which is not like the other "
                                      "tags. If it is one word, give it a tag.",
                                      shown(token), shown(pair.word), shown(pair.tag)));
    }
    if (!pair.word.empty()) return builder_.add(pair.word, pair.tag, number);
    if (!input_.expects_text())
      input_.refuse(number, "{} has no tag. Write word{}TAG, with _ for a tag that is unknown.", shown(token),
                    separator_);
    builder_.add(token, {}, number);
  }

  char separator_;
  bool vertical_;
  bool spans_;
  TagStyle style_;
  bool started_ = false;
  size_t open_compounds_ = 0;
};

std::unique_ptr<Parser> make_slash_parser(Input& input, const Layout& /*layout*/, Builder& builder) {
  // What cotag writes must read back with slashes, whatever else its tags hold.
  const auto first =
      input.sample.empty() ? std::vector<std::string_view>() : split_at_blanks(input.sample[0], 20);
  const bool slashed = !first.empty() && std::none_of(first.begin(), first.end(), [](std::string_view token) {
    return split_pair(token, '/').word.empty();
  });
  return std::make_unique<PairParser>(
      input, builder, input.format_named() && slashed ? fit_of(input, '/') : best_fit(input, slashes));
}

std::unique_ptr<Parser> make_underscore_parser(Input& input, const Layout& /*layout*/, Builder& builder) {
  return std::make_unique<PairParser>(input, builder, fit_of(input, '_'));
}

}  // namespace

bool looks_like_slash(const Input& input) { return has_pairs(input, slashes); }
bool looks_like_underscore(const Input& input) { return has_pairs(input, "_"); }

extern const Format slash_format{"slash",           "word/tag",       "", "word/TAG", nullptr,
                                 make_slash_parser, make_slash_writer};
extern const Format underscore_format{
    "underscore", "word_tag", "", "word_TAG", nullptr, make_underscore_parser, make_underscore_writer};

}  // namespace cotag
