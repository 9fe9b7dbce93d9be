// Reading brat's standoff format, where NAME.ann has spans by their offsets in NAME.txt. Relations, events and
// attributes are no tags of words, and are passed over.

#include <charconv>
#include <functional>
#include <map>
#include <set>

#include "engine/core/base/strings.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/bytes/lines.hpp"
#include "engine/formats/parsing/mentions.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/formats/terms/tag_names.hpp"
#include "engine/formats/text/running_text.hpp"

namespace cotag {
namespace {

std::string brat_announcement(const Input& input) {
  if (input.extension == "txt" && input.expects_labels() && !brat_partner(input.name).empty())
    return "labels are expected, and a file .ann lies beside it";
  if (input.extension == "ann" && !brat_partner(input.name).empty())
    return "it ends in .ann, and its .txt lies beside it";
  if (input.sample.empty()) return "";
  const auto fields = split_at_blanks(input.sample[0], 4);
  const bool span = fields.size() == 4 && fields[0].starts_with('T') &&
                    has_only(fields[0].substr(1), is_digit) && input.sample[0].find('\t') == fields[0].size() &&
                    input.sample[0][fields[0].size() + fields[1].size() + 1] == ' ' &&
                    has_only(fields[2], is_digit) && is_digit(fields[3][0]);
  return span ? "its first line is a span as brat writes it" : "";
}

class BratParser : public WholeFileParser {
 public:
  BratParser(Input& input, Builder& builder) : WholeFileParser(input, builder), running_(input, builder) {}

 private:
  struct Span : Mention {
    std::string id;
    uint32_t line = 0;
  };
  struct Word {
    std::string_view text;
    std::string tag;
    uint32_t line = 1;
    std::string_view spelling;  // of a word of a range
  };

  void parse(std::string_view own) override {
    const std::string partner = brat_partner(input_.name);
    if (partner.empty()) {
      input_.refuse(
          1,
          "brat keeps the spans in NAME.ann and their text in NAME.txt, and only one of them is here. "
          "Put both in one folder.");
    }
    const bool has_spans = input_.extension == "ann";
    Input standoff = input_;
    if (!has_spans) standoff.name = partner;
    // The offsets count every character of the text, so it is read as it is written.
    const std::string& text_path = has_spans ? partner : input_.name;
    text_ = written_ = written_text(text_path);
    read_spans(standoff, has_spans ? std::string(own) : written_text(partner));
    for (size_t at = 0; at < written_.size(); ++at) {
      if ((at == 0 || is_blank(text_[at - 1])) && text_.substr(at).starts_with(byte_order_mark))
        written_.replace(at, byte_order_mark.size(), "   ");
      if (written_[at] == '\r' && !text_.substr(at).starts_with("\r\n")) written_[at] = '\n';
    }
    std::stable_sort(spans_.begin(), spans_.end());
    tags_words_ = spans_tag_words();
    drop_overlaps(standoff);
    choose_tokenization();
    add_lines();
  }

  std::string written_text(const std::string& path) const {
    Lines lines(input_.runtime, open_bytes(input_.runtime, path), path, input_.options.encoding);
    lines.keep_written();
    std::string counted;
    for (std::string_view line; lines.next(line);) add_line(line, lines.number(), counted);
    return lines.take_written();
  }

  // "T1<TAB>PER 0 4;6 9<TAB>text", and "#1<TAB>AnnotatorNotes T1<TAB>text".
  void read_spans(const Input& standoff, std::string_view lines) {
    std::vector<Mention> mentions;
    for (uint32_t number = 1; !lines.empty(); ++number) {
      std::vector<std::string> cells = split(take_line(lines), '\t');
      cells.resize(std::max<size_t>(cells.size(), 3));
      if (cells[0].starts_with('#')) notes_[cells[1].substr(cells[1].find(' ') + 1)] = strip_blanks(cells[2]);
      if (!cells[0].starts_with('T')) continue;
      std::ranges::replace(cells[1], ';', ' ');
      const auto fields = split_at_blanks(cells[1]);
      std::vector<size_t> edges(std::max<size_t>(fields.size(), 1) - 1);
      bool sound = edges.size() >= 2 && edges.size() % 2 == 0;
      for (size_t index = 0; sound && index < edges.size(); ++index) {
        const std::string_view field = fields[index + 1];
        sound = has_only(field, is_digit) &&
                std::from_chars(field.data(), field.data() + field.size(), edges[index]).ec == std::errc();
      }
      if (!sound)
        standoff.refuse(number, "this span lacks its type or offsets. brat writes T1<TAB>TYPE 0 4<TAB>text.");
      for (size_t index = 0; index < edges.size(); index += 2) {
        mentions.push_back({edges[index], edges[index + 1], std::string(fields[0]),
                            edges.size() == 2 ? std::string(strip_blanks(cells[2])) : ""});
        spans_.push_back({mentions.back(), cells[0], number});
      }
    }
    Offsets(standoff).place(text_, mentions, spans_.empty() ? 1 : spans_[0].line);
    std::vector<Span> placed;
    for (size_t index = 0; index < mentions.size(); ++index) {
      const std::string_view words =
          strip_blanks(text_.substr(mentions[index].begin, mentions[index].end - mentions[index].begin));
      if (words.empty()) continue;
      Span span = spans_[index];
      span.begin = static_cast<size_t>(words.data() - text_.data());
      span.end = span.begin + words.size();
      // brat cuts a span at each line end.
      const bool goes_on = !placed.empty() && placed.back().id == span.id && placed.back().end <= span.begin &&
                           without_leading_space(between(placed.back().end, span.begin)).empty();
      goes_on ? void(placed.back().end = span.end) : placed.push_back(span);
    }
    spans_ = std::move(placed);
  }

  std::string_view between(size_t begin, size_t end) const { return text_.substr(begin, end - begin); }

  // Parts of speech are spans to brat too: known ones, or any that leave hardly a letter out.
  bool spans_tag_words() const {
    const auto letters = [](std::string_view text) {
      return std::ranges::count_if(text, std::not_fn(is_blank));
    };
    ptrdiff_t covered = 0;
    size_t of_speech = 0;
    size_t done = 0;
    for (const Span& span : spans_) {
      if (span.end > done) covered += letters(between(std::max(done, span.begin), span.end));
      done = std::max(done, span.end);
      of_speech += is_part_of_speech(span.type) ? 1 : 0;
    }
    const bool of_names = std::ranges::any_of(
        spans_, [](const Span& span) { return is_among(span.type, "PER PERSON LOC ORG GPE MISC"); });
    return of_speech * 2 > spans_.size() ||
           (spans_.size() > 1 && !of_names && covered * 10 >= letters(text_) * 9);
  }

  // The words of a range share its place, and have their spellings in notes.
  bool is_in_range(const Span& span) const {
    const auto note = notes_.find(span.id);
    return tags_words_ && note != notes_.end() && !note->second.empty();
  }

  void drop_overlaps(const Input& standoff) {
    std::vector<Span> kept;
    for (const Span& span : spans_) {
      const Span* last = kept.empty() ? nullptr : &kept.back();
      if (last == nullptr || last->end <= span.begin ||
          (last->begin == span.begin && last->end == span.end && is_in_range(*last) && is_in_range(span))) {
        kept.push_back(span);
      } else if (!input_.expects_text()) {
        standoff.flaw(span.line, fmt::format("{} overlaps {}, and a word has one tag. It is left out.", span.id,
                                             last->id));
      }
    }
    spans_ = std::move(kept);
  }

  void choose_tokenization() {
    std::vector<std::string_view> lines;
    for (std::string_view left = text_; !left.empty();) lines.push_back(take_line(left));
    running_.choose(lines);
  }

  template <class Listener>
  void split_words(std::string_view text, Tokenizer::Extent extent, const Listener& listener) {
    if (running_.is_raw()) return running_.tokenizer().split(text, extent, listener);
    for (const std::string_view word : split_at_blanks(text)) {
      if (!without_leading_gap(word).empty()) listener(word, false);
    }
  }

  // A line end or the tokenizer ends a sentence, but not inside a span.
  void add_lines() {
    std::set<size_t> starts{text_.size()};
    for (size_t begin = 0, end = 0; begin < text_.size(); begin = end + 1) {
      end = std::min(text_.find('\n', begin), text_.size());
      starts.insert(begin);
      if (tags_words_) continue;
      split_words(between(begin, end), Tokenizer::Extent::paragraph, [&](std::string_view word, bool opens) {
        if (opens) starts.insert(static_cast<size_t>(word.data() - text_.data()));
      });
    }
    for (const Span& span : spans_) starts.erase(starts.upper_bound(span.begin), starts.lower_bound(span.end));
    auto span = spans_.begin();
    size_t done = 0;
    const std::string outside = tags_words_ || spans_.empty() ? "" : "O";
    for (const size_t end : starts) {
      const size_t begin = done;
      std::vector<Word> words;
      const auto add_outside = [&](size_t until, Tokenizer::Extent extent) {
        if (until > done)
          split_words(between(done, until), extent, [&](std::string_view word, bool) {
            words.push_back({word, outside});
          });
      };
      for (; span != spans_.end() && span->end <= end; ++span) {
        add_outside(span->begin, Tokenizer::Extent::name);
        add_span(*span, words);
        done = span->end;
      }
      add_outside(end, Tokenizer::Extent::sentence);
      done = end;
      add_sentence(words, between(begin, end));
    }
    if (running_.is_raw()) running_.note_dictionary();
  }

  void add_span(const Span& span, std::vector<Word>& words) {
    const std::string_view text = between(span.begin, span.end);
    if (tags_words_ && !has_any(text, [](char byte) { return is_blank(byte) && byte != ' '; }))
      return words.push_back(
          {text, span.type, span.line, is_in_range(span) ? notes_.at(span.id) : std::string_view()});
    const size_t first = words.size();
    split_words(text, Tokenizer::Extent::name, [&](std::string_view word, bool) {
      words.push_back({word, (tags_words_ ? "" : words.size() == first ? "B-" : "I-") + span.type, span.line});
    });
  }

  void add_sentence(const std::vector<Word>& words, std::string_view text) {
    if (words.empty()) return;
    for (size_t first = 0, end = 0; first < words.size(); first = end) {
      while (end < words.size() && words[end].text.data() == words[first].text.data()) ++end;
      for (size_t word = first; word < end; ++word)
        builder_.add(end - first > 1 ? words[word].spelling : words[word].text, words[word].tag,
                     words[word].line);
      if (end - first > 1) builder_.add_range(first, end, builder_.store(words[first].text, words[first].line));
    }
    if (builder_.place_in(builder_.store(text, words[0].line)) && !running_.is_raw() && !tags_words_)
      builder_.details().source = Document::Source::tokenized_text;
    builder_.end_sentence();
  }

  RunningText running_;
  std::string written_;
  std::string_view text_;
  std::vector<Span> spans_;
  std::map<std::string, std::string> notes_;
  bool tags_words_ = false;
};

}  // namespace

MakeWriter make_brat_writer;

extern const Format brat_format{"brat",          "ann standoff",    "ann",
                                "brat standoff", brat_announcement, make_parser<BratParser>,
                                make_brat_writer};

}  // namespace cotag
