#include "engine/tools/labelling/corpus/query.hpp"

#include <algorithm>
#include <bit>
#include <cotag/sdk/morphemes.hpp>
#include <functional>
#include <limits>
#include <optional>
#include <string_view>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag::labelling {
namespace {

using States = WordQuery::States;
using Truths = std::vector<uint8_t>;  // one a word

constexpr size_t most_states = std::numeric_limits<States>::digits;
constexpr int deepest_query = 32;

// What a part of the query starts and ends with.
struct Fragment {
  States first = 0;
  States last = 0;
  bool may_be_empty = true;
};

// A test of a word's text, as a query gives it.
struct ValueTest {
  std::string text;
  bool is_literal = false;
  bool ignores_case = false;
};

class QueryCompiler {
 public:
  QueryCompiler(std::string_view text, const TaggedPool& pool, const Deadline& deadline)
      : text_(text), pool_(pool), deadline_(deadline) {
    made_.fits.resize(pool.words.size());
  }

  WordQuery run() {
    // A bracket or a quote by itself is a word like any other.
    const bool is_cql = has(text_, "[]") || (has(text_, '[') && has(text_, '=')) ||
                        std::ranges::count(text_, '"') >= 2 ||
                        (text_.starts_with('[') && text_.size() > 1 && is_letter(text_[1]));
    const Fragment whole = is_cql ? alternatives() : plain_words();
    if (is_cql && take("within") && !take("<s/>") && !take("s"))
      refuse("Only `within s` is known, which always holds");
    if (is_cql && (take(";"), !at_end())) refuse("Start each word with [ or \"");
    made_.first = whole.first;
    made_.last = whole.last;
    return std::move(made_);
  }

 private:
  [[noreturn]] void refuse(std::string_view remedy) const {
    fail(Fault::usage, "the query is not understood {}. {}.",
         at_ >= text_.size() ? "at its end" : "from " + shown(text_.substr(at_)), remedy);
  }

  bool at_end() {
    while (at_ < text_.size() && is_blank(text_[at_])) ++at_;
    return at_ == text_.size();
  }

  bool sees(std::string_view signs) { return !at_end() && has(signs, text_[at_]); }

  bool take(std::string_view sign) {
    if (at_end() || !text_.substr(at_).starts_with(sign)) return false;
    at_ += sign.size();
    return true;
  }

  void need(std::string_view sign) {
    if (!take(sign)) refuse(fmt::format("Put {} there", sign));
  }

  // Around each part that may hold others.
  template <class Parse>
  auto nested(const Parse& parse) {
    if (++depth_ > deepest_query) refuse("Use fewer brackets");
    auto parsed = parse();
    --depth_;
    return parsed;
  }

  Fragment state(const Truths& truths, bool is_marked) {
    if (made_.follow.size() == most_states) refuse(fmt::format("Ask for at most {} words", most_states));
    const size_t number = made_.follow.size();
    made_.follow.push_back(0);
    for (size_t word = 0; word < truths.size(); ++word) made_.fits[word] |= States{truths[word]} << number;
    const States bit = States{1} << number;
    made_.marked |= is_marked ? bit : 0;
    return {bit, bit, false};
  }

  void link(States from, States to) {
    for (; from != 0; from &= from - 1) made_.follow[std::countr_zero(from)] |= to;
  }

  Fragment then(const Fragment& one, const Fragment& other) {
    link(one.last, other.first);
    return {one.first | (one.may_be_empty ? other.first : 0), other.last | (other.may_be_empty ? one.last : 0),
            one.may_be_empty && other.may_be_empty};
  }

  // A word, or all words of a token that is written so.
  Fragment plain_word(const ValueTest& wanted) {
    const Truths spellings = fitting(pool_.forms, wanted, "");
    Truths words(pool_.words.size());
    Truths starts(words.size());
    Truths parts(words.size());
    for (size_t at = 0; at < words.size(); ++at) {
      const TaggedPool::Spelling& word = pool_.words[at];
      words[at] = spellings[word.form];
      if (word.parts < 2 || spellings[word.token] == 0) continue;
      starts[at] = 1;
      std::fill_n(parts.begin() + static_cast<ptrdiff_t>(at) + 1, word.parts - 1, 1);
    }
    const Fragment word = state(words, false);
    if (std::ranges::count(starts, 1) == 0) return word;
    const Fragment start = state(starts, false);
    const Fragment rest = state(parts, false);
    link(start.last | rest.last, rest.first);
    return {word.first | start.first, word.last | rest.last, false};
  }

  Fragment plain_words() {
    Fragment whole;
    for (const std::string_view word : split_at_blanks(text_))
      whole = then(whole, plain_word({std::string(word), true, true}));
    if (whole.first == 0)
      fail(Fault::usage, "the query is empty. Give a word, or a query such as [upos=\"VERB\"].");
    return whole;
  }

  Fragment alternatives() {
    Fragment all{0, 0, false};
    do {
      Fragment sequence = repeated();
      while (sees("[\"'(@")) sequence = then(sequence, repeated());
      all = {all.first | sequence.first, all.last | sequence.last, all.may_be_empty || sequence.may_be_empty};
    } while (take("|"));
    return all;
  }

  std::optional<size_t> number() {
    std::optional<size_t> value;
    for (bool more = sees("0123456789"); more; more = ++at_ < text_.size() && is_digit(text_[at_]))
      value = std::min(10 * value.value_or(0) + (text_[at_] - '0'), most_states + 1);
    return value;
  }

  // The least and the most times, which is npos for any.
  std::pair<size_t, size_t> repetitions() {
    if (take("?")) return {0, 1};
    if (take("*")) return {0, npos};
    if (take("+")) return {1, npos};
    if (!take("{")) return {1, 1};
    const size_t least = number().value_or(0);
    const size_t most = take(",") ? number().value_or(npos) : least;
    if (most < std::max<size_t>(least, 1)) refuse("Give the least and the most times, as in {1,3}");
    need("}");
    return {least, most};
  }

  Fragment repeated() {
    const size_t start = at_;
    Fragment copy = atom();
    const auto [least, most] = repetitions();
    const size_t end = at_;
    const size_t copies = most == npos ? std::max<size_t>(least, 1) : most;
    Fragment whole;
    for (size_t count = 0; count < copies; ++count) {
      if (at_ = start; count > 0) copy = atom();
      if (most == npos && count + 1 == copies) link(copy.last, copy.first);
      copy.may_be_empty = copy.may_be_empty || count >= least;
      whole = then(whole, copy);
    }
    at_ = end;
    return whole;
  }

  Fragment atom() {
    const bool is_marked = take("@");
    if (sees("\"'")) return state(test("word", value(false)), is_marked);
    if (!is_marked && take("(")) {
      const Fragment inner = nested([&] { return alternatives(); });
      need(")");
      return inner;
    }
    need("[");
    const Truths truths = sees("]") ? Truths(pool_.words.size(), 1) : either();
    need("]");
    return state(truths, is_marked);
  }

  Truths either() {
    Truths truths = both();
    while (take("|")) std::ranges::transform(both(), truths, truths.begin(), std::bit_or<uint8_t>());
    return truths;
  }

  Truths both() {
    Truths truths = condition();
    while (take("&")) std::ranges::transform(condition(), truths, truths.begin(), std::bit_and<uint8_t>());
    return truths;
  }

  static Truths negated(Truths truths) {
    for (uint8_t& truth : truths) truth ^= 1U;
    return truths;
  }

  Truths condition() {
    if (take("!")) return negated(nested([&] { return condition(); }));
    if (take("(")) {
      Truths inner = nested([&] { return either(); });
      need(")");
      return inner;
    }
    const std::string name(text_.substr(at_, text_.find_first_of("=!&|()[] \"'", at_) - at_));
    if (name.empty()) refuse("Name a layer there, as in [word=\"the\"]");
    at_ += name.size();
    const bool is_negated = take("!");
    need("=");
    Truths truths = test(name, value(take("=")));
    return is_negated ? negated(std::move(truths)) : truths;
  }

  ValueTest value(bool is_literal) {
    if (!sees("\"'")) refuse("Put the value in quotes");
    const char quote = text_[at_++];
    ValueTest wanted{"", is_literal};
    for (; at_ < text_.size() && text_[at_] != quote; ++at_) {
      if (text_[at_] == '\\' && at_ + 1 < text_.size() && (++at_, !is_literal)) wanted.text += '\\';
      wanted.text += text_[at_];
    }
    need({&quote, 1});
    wanted.is_literal = is_literal || wanted.text.find_first_of("\\^$.|?*+()[]{}") == npos;
    wanted.ignores_case = take("%c");
    if (sees("%dl")) refuse("The only flag is %c, which ignores case");
    return wanted;
  }

  // A value fits as a whole, or by one of the parts that the layer's kind gives it.
  Truths fitting(const StringTable& values, const ValueTest& wanted, std::string_view kind) const {
    const auto composed = [](std::string_view text) {
      return composed_if_different(text).value_or(std::string(text));
    };
    const std::string text =
        composed(wanted.is_literal && wanted.ignores_case ? lower_case(wanted.text) : wanted.text);
    std::optional<Pattern> pattern;
    if (!wanted.is_literal) pattern.emplace(text, wanted.ignores_case, deadline_);
    const auto fits = [&](std::string_view given) {
      const std::optional<std::string> other = composed_if_different(given);
      if (other) given = *other;
      return pattern               ? pattern->matches(given)
             : wanted.ignores_case ? lower_case(given) == text
                                   : given == text;
    };
    Truths truths(values.size());
    for (uint32_t id = 0; id < values.size(); ++id) {
      const std::string_view given = values[id];
      const bool holds =
          fits(given) || (kind == kinds::spans && given.size() > 2 && fits(given.substr(2))) ||
          (kind == kinds::bundles && std::ranges::any_of(split(given, '|'), fits)) ||
          (kind == kinds::morphemes && std::ranges::any_of(sdk::items_of(given), fits, &sdk::Item::text));
      truths[id] = holds ? 1 : 0;
    }
    return truths;
  }

  Truths test(const std::string& name, const ValueTest& wanted) const {
    deadline_.check();
    Truths truths(pool_.words.size());
    const bool is_layer = pool_.labels->layer(name) != nullptr;
    if (!is_layer && is_among(name, "word form lc")) {
      const Truths forms = fitting(pool_.forms, wanted, "");
      const bool lowers = name == "lc";
      for (size_t word = 0; word < truths.size(); ++word)
        truths[word] = forms[lowers ? pool_.lowered[pool_.words[word].form] : pool_.words[word].form];
    } else if (!is_layer && name == "by") {
      StringTable names;
      for (const char* giver : giver_names) names.intern(giver);
      const Truths givers = fitting(names, wanted, "");
      const auto& cells = pool_.columns[pool_.column_of("")].cells;
      for (size_t word = 0; word < truths.size(); ++word)
        truths[word] = givers[static_cast<size_t>(cells[word].by)];
    } else {
      const size_t layer = pool_.column_of(!is_layer && is_among(name, "pos tag") ? "" : name);
      const TaggedPool::Column& column = pool_.columns[layer];
      const Truths values = fitting(column.values, wanted, pool_.labels->layers[layer].kind);
      for (size_t word = 0; word < truths.size(); ++word) truths[word] = values[column.cells[word].value];
    }
    return truths;
  }

  std::string_view text_;
  const TaggedPool& pool_;
  const Deadline& deadline_;
  size_t at_ = 0;
  int depth_ = 0;
  WordQuery made_;
};

}  // namespace

WordQuery compile_query(const std::string& query, const TaggedPool& pool, const Deadline& deadline) {
  return QueryCompiler(strip_blanks(query), pool, deadline).run();
}

}  // namespace cotag::labelling
