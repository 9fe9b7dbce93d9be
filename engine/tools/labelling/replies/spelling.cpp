#include <algorithm>

#include "engine/tools/labelling/replies/replies.hpp"

namespace cotag::labelling {

Page::Page(const Json& arguments, size_t size, size_t usual) {
  constexpr size_t longest_page = 1000;
  first = std::min(arguments.value("from", size_t{0}), size);
  end = std::min(size, first + std::min(arguments.value("most", usual), longest_page));
}

Json json_of_interval(const Interval& interval) {
  return {{"value", interval.value}, {"low", interval.low}, {"high", interval.high}};
}

Json reply_about(const Project& project, const TaggedPool& corpus) {
  const Project::State state = project.state();
  return {{"change", corpus.labels->change},
          {"current", project.has_learned(state) && is_tagged_with(corpus, state.knowledge)}};
}

Json json_of_word(const TaggedPool& corpus, uint32_t word) {
  Json json{{"form", corpus.form(word)}, {"labels", Json::object()}, {"guesses", Json::object()}};
  if (corpus.words[word].touches != 0) json["touches"] = true;
  for (size_t column = 0; column < corpus.columns.size(); ++column) {
    const std::string& layer = corpus.labels->layers[column].name;
    const TaggedPool::Cell& cell = corpus.columns[column].cells[word];
    if (cell.by == TaggedPool::By::person) {
      json["labels"][layer] = corpus.columns[column][word];
    } else if (cell.value != 0) {
      json["guesses"][layer] = {{"value", corpus.columns[column][word]},
                                {"confidence", rounded(1 - cell.doubt())},
                                {"by", giver_names.at(static_cast<size_t>(cell.by))}};
    }
  }
  return json;
}

std::string text_between(const TaggedPool& corpus, uint32_t first, uint32_t end) {
  std::string text;
  for (uint32_t word = first; word < end; ++word) {
    const TaggedPool::Spelling& spelling = corpus.words[word];
    const bool is_token = spelling.parts > 1 && word + spelling.parts <= end;
    text += corpus.forms[is_token ? spelling.token : spelling.form];
    word += is_token ? spelling.parts - 1 : 0;
    if (corpus.words[word].touches == 0) text += ' ';
  }
  return text;
}

Json json_of_hit(const TaggedPool& corpus, const Hit& hit) {
  constexpr uint32_t words_around = 12;
  constexpr uint32_t longest_hit = 100;
  const TaggedPool::Row& row = corpus.rows[hit.row];
  const uint32_t first = hit.word - std::min(hit.word - hit.first, longest_hit);
  const uint32_t end = std::min(hit.end, hit.word + longest_hit);
  Json json{{"id", id_text(row.id)},
            {"at", hit.row},
            {"first", first - row.first},
            {"word", hit.word - row.first},
            {"before", text_between(corpus, first - std::min(first - row.first, words_around), first)},
            {"words", Json::array()},
            {"after", text_between(corpus, end, std::min(row.end, end + words_around))}};
  for (uint32_t word = first; word < end; ++word) json["words"].push_back(json_of_word(corpus, word));
  return json;
}

}  // namespace cotag::labelling
