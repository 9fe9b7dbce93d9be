#include "confirmed.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

namespace serve {
namespace {

struct Token {
  size_t begin;
  size_t end;
  bool opens_sentence;
  std::map<std::string, std::string> labels;
  bool is_marked = false;      // it lies in a mark
  bool is_whole_mark = false;  // a person has taken just this for a word
};

// A word has one label in a layer, so of marks that overlap, the first and longest stays.
void tidy(std::string_view text, Marking& marking) {
  std::vector<Mark> all = std::exchange(marking.marks, {});
  for (Mark& mark : all) mark = trimmed(text, mark);
  std::ranges::stable_sort(all, [](const Mark& one, const Mark& other) {
    return std::tie(one.begin, other.end) < std::tie(other.begin, one.end);
  });
  for (Mark& mark : all) {
    mark.label = on_one_line(mark.label);
    const bool overlaps = !marking.marks.empty() && mark.begin < marking.marks.back().end;
    if (mark.begin < mark.end && !overlaps) marking.marks.push_back(std::move(mark));
  }
}

std::vector<Token> tokens_cut_at_marks(std::string_view text, const Passage& passage,
                                       const std::vector<Marking>& markings) {
  std::set<size_t> cuts;
  for (const Marking& marking : markings) {
    for (const Mark& mark : marking.marks) cuts.insert({mark.begin, mark.end});
  }
  std::vector<Token> tokens;
  for (size_t sentence = 0; sentence < passage.sentence_count(); ++sentence) {
    bool opens = true;
    for (size_t at = passage.sentence_starts[sentence]; at < passage.sentence_starts[sentence + 1]; ++at) {
      const Word& word = passage.words[at];
      for (size_t begin = std::max(word.begin, tokens.empty() ? 0 : tokens.back().end); begin < word.end;) {
        const auto cut = cuts.upper_bound(begin);
        const size_t end = cut == cuts.end() ? word.end : std::min(*cut, word.end);
        if (const Mark piece = trimmed(text, {begin, end}); piece.begin < piece.end)
          tokens.push_back({piece.begin, piece.end, std::exchange(opens, false)});
        begin = end;
      }
    }
  }
  return tokens;
}

// One tag over tokens that touch says that they are one word.
void join_tagged(std::vector<Token>& tokens, const std::vector<Mark>& marks) {
  std::vector<Token> joined;
  auto mark = marks.begin();
  for (Token& token : tokens) {
    while (mark != marks.end() && mark->end <= token.begin) ++mark;
    if (mark != marks.end() && mark->begin < token.begin && !joined.empty() &&
        joined.back().end == token.begin) {
      joined.back().end = token.end;
    } else {
      joined.push_back(std::move(token));
    }
  }
  tokens = std::move(joined);
}

// A mark without a label leaves its words unknown.
void put_labels(std::vector<Token>& tokens, const Marking& marking) {
  const Layer& layer = marking.layer;
  auto mark = marking.marks.begin();
  bool is_inside = false;
  for (Token& token : tokens) {
    for (; mark != marking.marks.end() && mark->end <= token.begin; ++mark) is_inside = false;
    if (mark == marking.marks.end() || token.end <= mark->begin) {
      if (layer.has_spans()) token.labels[layer.name] = "O";
      continue;
    }
    if (mark->label.empty()) continue;
    token.labels[layer.name] = (!layer.has_spans() ? "" : is_inside ? "I-" : "B-") + mark->label;
    token.is_marked = true;
    token.is_whole_mark |= !layer.has_spans() && mark->begin == token.begin && mark->end == token.end;
    token.opens_sentence = token.opens_sentence && !(layer.has_spans() && is_inside);
    is_inside = true;
  }
}

Json json_of(const Marking& marking) {
  std::vector<std::string> tags;
  std::set<std::string> seen{"", "_"};
  const auto add = [&](const std::string& tag) {
    if (marking.layer.is_closed() && seen.insert(tag).second) tags.push_back(tag);
  };
  for (const std::string& tag : marking.layer.tags) add(on_one_line(tag));
  for (const Mark& mark : marking.marks) add(mark.label);
  for (const std::string& tag : tags) {
    if (marking.layer.has_spans() && (tag == "O" || tag.find('|') != std::string::npos))
      reject("A span cannot have the label '" + tag + "', since files give O and | other meanings. Rename it.");
  }
  return {{"name", marking.layer.name}, {"kind", marking.layer.kind}, {"tags", tags}};
}

// Each word that is a token of its own, by where it starts and ends in the text without spaces.
std::map<std::pair<size_t, size_t>, size_t> places_of(const Json& words) {
  std::map<std::pair<size_t, size_t>, size_t> places;
  for (size_t at = 0, offset = 0; at < words.size();) {
    const size_t parts = std::max<size_t>(1, words[at].value("parts", 1U));
    const std::string& written = text_at(words[at], parts > 1 ? "token" : "form");
    const size_t end = offset + written.size() - static_cast<size_t>(std::ranges::count(written, ' '));
    if (parts == 1) places[{offset, end}] = at;
    offset = end;
    at += parts;
  }
  return places;
}

}  // namespace

Json labelled_sentences(std::string_view text, const Passage& passage, Confirmation confirmation) {
  for (Marking& marking : confirmation.markings) tidy(text, marking);
  std::vector<Token> tokens = tokens_cut_at_marks(text, passage, confirmation.markings);
  for (const Marking& marking : confirmation.markings) {
    if (!marking.layer.has_spans()) join_tagged(tokens, marking.marks);
  }
  Json json{{"layers", Json::array()}, {"sentences", Json::array()}};
  for (const Marking& marking : confirmation.markings) {
    put_labels(tokens, marking);
    json["layers"].push_back(json_of(marking));
  }
  for (auto first = tokens.begin(), end = first; first != tokens.end(); first = end) {
    end = std::find_if(first + 1, tokens.end(), [](const Token& token) { return token.opens_sentence; });
    const auto counts = [&](const Token& token) {
      return confirmation.covers_text ? !token.labels.empty() : token.is_marked;
    };
    if (std::none_of(first, end, counts)) continue;
    const bool confirms_words = confirmation.gives_words ||
                                std::all_of(first, end, [](const Token& each) { return each.is_whole_mark; });
    Json& words = json["sentences"].emplace_back(Json::array());
    for (auto token = first; token != end; ++token) {
      Json& word = words.emplace_back();
      word["form"] = on_one_line(text.substr(token->begin, token->end - token->begin));
      word["labels"] = token->labels;
      if (token + 1 != end && token[1].begin == token->end) word["touches"] = true;
      // A project learns to split from the sentences in which every word was asked about.
      if (confirms_words) word["asked"] = "chosen";
    }
  }
  return json["sentences"].empty() ? Json() : json;
}

std::string spelling_of(const Json& words) {
  std::string text;
  for (const Json& word : words) text += text_at(word, "form") + (word.value("touches", false) ? "" : " ");
  return text;
}

void inherit_labels(Json& words, const Json& earlier) {
  const auto theirs = places_of(earlier);
  for (const auto& [place, at] : places_of(words)) {
    const auto same = theirs.find(place);
    if (same == theirs.end()) continue;
    for (const auto& item : member(earlier[same->second], "labels").items())
      words[at]["labels"].emplace(item.key(), item.value());
  }
}

}  // namespace serve
