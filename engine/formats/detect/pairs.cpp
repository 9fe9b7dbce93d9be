// Whether the tokens of a sample are words joined to their tags, and how.
#include "engine/formats/inline/pairs.hpp"

#include <array>

#include "engine/formats/detect/table.hpp"

namespace cotag {
namespace {

// A token a row, cut at one separator.
struct PairFit {
  Table table;
  double share = 0;  // of the tokens that are pairs
};

std::vector<std::string_view> first_tokens(const Profile& profile, char separator) {
  constexpr size_t most_tokens = 600;
  std::vector<std::string_view> tokens;
  for (std::string_view rest : profile.filled_lines) {
    for (std::string_view token;
         tokens.size() < most_tokens && !(token = take_token(rest, separator)).empty();) {
      if (!is_decoration(token) && !is_line_id(token)) tokens.push_back(token);
    }
  }
  return tokens;
}

// More than two where nearly every token has as many, as in word|lemma|TAG.
size_t count_fields(const Input& input, const std::vector<std::string_view>& tokens, char separator) {
  // What cotag wrote must read back, and a few words may all hold a slash.
  constexpr size_t fewest_tokens_of_named_format = 20;
  if (tokens.size() < (input.format_named() ? fewest_tokens_of_named_format : fewest_telling_rows)) return 2;
  std::map<size_t, size_t> widths;
  for (const std::string_view token : tokens)
    ++widths[static_cast<size_t>(std::ranges::count(token, separator)) + 1];
  for (const auto& [width, count] : widths) {
    if (width > 2 && width <= most_columns_tried && ratio(count, tokens.size()) >= shares::nearly_all)
      return width;
  }
  return 2;
}

PairFit fit_of(const Profile& profile, const Layout& start, char separator, size_t fields = 0) {
  constexpr size_t fewest_bare_pairs = 5;
  const auto tokens = first_tokens(profile, separator);
  PairFit fit{{profile.input, start}};
  Table& table = fit.table;
  Columns& columns = table.columns();
  table.layout.dialect.separator = separator;
  columns.width = fields > 0 ? fields : count_fields(profile.input, tokens, separator);
  std::vector<std::string_view> parts(columns.width);
  for (const std::string_view token : tokens) {
    if (split_token(token, separator, false, parts) &&
        (parts.back().size() == 1 || parts.back().find_first_of(",;") == npos))
      table.grid.rows.emplace_back(parts.begin(), parts.end());
  }
  fit.share = ratio(table.size(), tokens.size());
  columns.tag = columns.width == 2 ? 1 : npos;
  // An unknown tag after an underscore, as in "dogs__", looks like one more part.
  if (fit.share < shares::half && columns.width > 2) return fit_of(profile, start, separator, 2);
  if (fit.share < shares::half) return fit;
  if (columns.width > 2) {
    // An underscore is as often a part of the tag, so one field must plainly be something else.
    const Column& last = table.grid[columns.width - 1];
    if (separator == '_' && !table.grid[1].holds_lemmas_of(table.words()) &&
        !last.holds_lemmas_of(table.words()) && !last.holds_spans())
      return fit_of(profile, start, separator, 2);
    table.layout.because("fields", fmt::format("nearly every token has {} parts", columns.width));
    find_tags(table);
    return fit;
  }
  table.tagged = table.grid[1].weigh_as_tags_of(table.words());
  // No text has only such tokens for long, or puts a slash after its full stop.
  if (fit.share < 1 || table.size() < fewest_telling_rows || table.grid[1].share(holds_letter) == 0 ||
      table.tagged.evidence == Evidence::strong)
    return fit;
  if (table.words().share(is_pause_mark) > 0) {
    table.tagged = {Evidence::strong, "even punctuation has a tag"};
  } else if (table.size() >= fewest_bare_pairs && separator == '/') {
    table.tagged = {Evidence::weak, "no token lacks one"};
  }
  return fit;
}

PairFit best_fit(const Profile& profile, const Layout& start, std::string_view separators) {
  PairFit best = fit_of(profile, start, separators[0]);
  for (const char separator : separators.substr(1)) {
    PairFit fit = fit_of(profile, start, separator);
    if (std::pair(fit.table.tagged.evidence, fit.share) > std::pair(best.table.tagged.evidence, best.share))
      best = std::move(fit);
  }
  return best;
}

PairFit named_fit(const Profile& profile, const Layout& start) {
  if (start.format->name == "underscore") return fit_of(profile, start, '_');
  // What cotag writes must read back with slashes, whatever else its tags hold.
  const auto first = split_at_blanks(profile.filled_lines.empty() ? "" : profile.filled_lines[0]);
  const auto is_pair = [](std::string_view token) { return !split_pair(token, '/').word.empty(); };
  return best_fit(profile, start, share_of(first, is_pair) == 1 ? "/" : "/|\\");
}

bool has_a_token_a_line(const Profile& profile, char separator) {
  return share_of(profile.filled_lines, [&](std::string_view line) {
           take_token(line, separator);
           return take_token(line, separator).empty();
         }) == 1;
}

bool is_convincing(const Profile& profile, const PairFit& fit) {
  const Input& input = profile.input;
  const Evidence evidence = fit.table.tagged.evidence;
  // Half of a table's cells may look like pairs, if its tags have underscores.
  const bool tabs = share_of(profile.lines, [](std::string_view line) { return has(line, '\t'); }) > 0;
  const bool lenient = !tabs && (input.expects_labels() || evidence == Evidence::strong);
  const bool is_table = fit.table.columns().width > 2 && fit.table.layout.dialect.separator == '|' &&
                        has_a_token_a_line(profile, '|');
  return !is_table && fit.share >= (lenient ? shares::majority : shares::nearly_all) &&
         convinces(evidence, input.options.expect);
}

// Whether blocks of lines end in final marks, and the lines inside them do not.
bool has_wrapped_sentences(const Profile& profile, char separator) {
  std::array<size_t, 2> lines{};  // inside a block, and at its end
  std::array<size_t, 2> ended{};
  for (size_t index = 0; index < profile.lines.size(); ++index) {
    const auto tokens = split_at_blanks(profile.lines[index]);
    if (tokens.empty()) continue;
    const size_t last = index + 1 == profile.lines.size() || profile.lines[index + 1].empty() ? 1 : 0;
    ++lines.at(last);
    ended.at(last) += is_final_mark(split_pair(tokens.back(), separator).word) ? 1 : 0;
  }
  return lines[0] >= lines[1] && lines[1] >= fewest_telling_rows && ratio(ended[1], lines[1]) >= shares::most &&
         ratio(ended[0], lines[0]) <= shares::few;
}

void find_sentences(const Profile& profile, Layout& layout) {
  const bool may_guess = !profile.input.format_named() && !profile.input.slow;
  const size_t lines = profile.filled_lines.size();
  const auto is_chunk = [](std::string_view line) { return line.starts_with("[ ") && line.ends_with(" ]"); };
  if (may_guess && lines >= fewest_telling_rows && lines > profile.gaps &&
      has_a_token_a_line(profile, layout.dialect.separator)) {
    layout.pairs.sentence = PairLayout::Unit::column;
    layout.because("word-a-line", "no line has two tokens, so blank lines end the sentences");
    profile.input.add_fact("a word a line");
  } else if (share_of(profile.filled_lines, is_chunk) >= shares::few) {
    layout.pairs.sentence = PairLayout::Unit::block;
    layout.because("chunk-lines", "chunks in brackets have lines of their own, so a sentence takes several");
  } else if (may_guess && has_wrapped_sentences(profile, layout.dialect.separator)) {
    layout.pairs.sentence = PairLayout::Unit::block;
    layout.because("wrapped",
                   "full stops come before blank lines and hardly elsewhere, so sentences are wrapped");
  }
}

void find_style(const Input& input, Table& table) {
  // Tags in lower case are rare among capitals if they are a third as many.
  constexpr double rare = 1.0 / 3;
  PairLayout& pairs = table.layout.pairs;
  const char separator = table.layout.dialect.separator;
  const Column& tags = table.grid[table.columns().tag];
  std::map<std::string_view, std::string_view> first_words;
  for (size_t row = 0; row < table.size(); ++row) {
    const std::string_view word = table.words().values[row];
    if (is_plain_word(tags.values[row]) && first_words.emplace(tags.values[row], word).first->second != word)
      pairs.plain_tags.emplace(tags.values[row]);
  }
  pairs.numbers_are_odd = tags.share(whole_number) <= rare;
  pairs.plain_words_are_odd = tags.share(is_plain_word) <= rare * tags.share(is_capitals);
  pairs.spans = tags.share([](std::string_view tag) { return tag == "O"; }) >= shares::few;
  pairs.compounds = table.columns().width == 2 && !input.format_named();
  for (const auto& each : tags.counts) table.columns().usual_tags.emplace(each.first);

  const auto holds_separator = [&](std::string_view word) {
    return word.size() > 2 && has(word, separator) &&
           (!pairs.compounds || compound_joint(word, separator, table.columns().usual_tags) == npos);
  };
  const auto& words = table.words().values;
  const auto count = static_cast<size_t>(std::ranges::count_if(words, holds_separator));
  if (count < fewest_telling_rows || ratio(count, words.size()) < rare || pairs.spans) return;
  input.note(
      fmt::format("many words hold a '{}', such as {}, since only the last one starts the tag. If that is "
                  "wrong, put words and tags in columns.",
                  separator, shown(*std::ranges::find_if(words, holds_separator))),
      Level::warning);
}

}  // namespace

bool lay_out_pairs(const Profile& profile, Layout& layout) {
  Input& input = profile.input;
  PairFit fit = layout.format != nullptr ? named_fit(profile, layout) : best_fit(profile, layout, "/_|\\");
  Table& table = fit.table;
  const char separator = table.layout.dialect.separator;
  if (layout.format == nullptr) {
    if (!is_convincing(profile, fit)) return false;
    choose_format(table.layout, separator == '_' ? "underscore" : "slash", "pairs",
                  fmt::format("{:.0f}% of the tokens have a tag after '{}', and {}", 100 * fit.share, separator,
                              table.tagged.reason));
    if (input.expects_text())
      input.note(fmt::format("read as word{}TAG. --format text keeps such words whole.", separator));
  }
  if (table.columns().width > 2) {
    settle_columns(input, table);
    input.follows_word_column = false;
  }
  find_sentences(profile, table.layout);
  find_style(input, table);
  layout = std::move(table.layout);
  return true;
}

}  // namespace cotag
