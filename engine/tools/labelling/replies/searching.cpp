#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/tools/labelling/corpus/checking.hpp"
#include "engine/tools/labelling/corpus/dictionary.hpp"
#include "engine/tools/labelling/corpus/morpheme_list.hpp"
#include "engine/tools/labelling/replies/replies.hpp"

namespace cotag::labelling {
namespace {

constexpr size_t most_values = 20;

Json json_of_values(const TaggedPool::Column& column, const Tallies& values) {
  Json json = Json::array();
  for (size_t at = 0; at < std::min(values.size(), most_values); ++at)
    json.push_back({{"value", column.values[values[at].first]}, {"count", values[at].second}});
  return json;
}

size_t wanted_column(const TaggedPool& corpus, const Json& arguments) {
  return corpus.column_of(arguments.value("layer", ""));
}

}  // namespace

std::vector<Hit> wanted_hits(const TaggedPool& corpus, const Json& arguments, size_t count, Tallies* values) {
  constexpr std::array<std::string_view, 4> orders{"text", "left", "right", "doubt"};
  const std::string sort = arguments.value("sort", "text");
  const auto* order = std::ranges::find(orders, sort);
  if (order == orders.end())
    fail(Fault::usage, "{} is no order. Give text, left, right or doubt.", shown(sort));
  const size_t column = wanted_column(corpus, arguments);
  std::vector<Hit> hits = search(corpus, arguments.at("query").get<std::string>());
  // A key would cut a name apart if its words had a line each.
  if (corpus.labels->layers[column].has_spans()) {
    for (Hit& hit : hits) {
      if (hit.end == hit.first + 1) std::tie(hit.first, hit.end) = corpus.unit_at(column, hit.first);
    }
    const auto same = [](const Hit& one, const Hit& other) {
      return one.first == other.first && one.end == other.end;
    };
    hits.erase(std::unique(hits.begin(), hits.end(), same), hits.end());
  }
  if (values != nullptr) *values = values_of_hits(corpus, column, hits);
  if (arguments.contains("value")) {
    const uint32_t value = corpus.columns[column].values.find(arguments.at("value").get<std::string>());
    std::erase_if(hits, [&](const Hit& hit) { return corpus.columns[column].cells[hit.word].value != value; });
  }
  if (arguments.value("unchecked", false))
    std::erase_if(hits, [&](const Hit& hit) {
      return corpus.columns[column].cells[hit.word].by == TaggedPool::By::person;
    });
  sort_hits(corpus, column, static_cast<HitOrder>(order - orders.begin()), count, hits);
  return hits;
}

Json on_search(Project& project, const Json& arguments) {
  constexpr size_t usual_lines = 100;
  const auto corpus = project.corpus();
  Tallies values;
  const std::vector<Hit> hits =
      wanted_hits(*corpus, arguments, Page(arguments, corpus->words.size(), usual_lines).end, &values);
  Json json = reply_about(project, *corpus);
  json.update({{"count", hits.size()},
               {"values", json_of_values(corpus->columns[wanted_column(*corpus, arguments)], values)},
               {"lines", Json::array()}});
  const Page page(arguments, hits.size(), usual_lines);
  for (size_t at = page.first; at < page.end; ++at) json["lines"].push_back(json_of_hit(*corpus, hits[at]));
  return json;
}

Json on_check(Project& project, const Json& arguments) {
  const auto corpus = project.corpus();
  std::vector<Hit> hits = words_to_check(*corpus, wanted_column(*corpus, arguments),
                                         Page(arguments, npos, 20).end, project.resources().random_seed);
  group_like_words(*corpus, hits);
  Json json = reply_about(project, *corpus);
  json["lines"] = Json::array();
  for (const Hit& hit : hits) json["lines"].push_back(json_of_hit(*corpus, hit));
  return json;
}

std::optional<Question> next_check(Project& project, const Json& arguments) {
  const auto corpus = project.corpus();
  const std::vector<Hit> hits =
      words_to_check(*corpus, wanted_column(*corpus, arguments), 1, project.resources().random_seed);
  if (hits.empty()) return std::nullopt;
  const bool is_whole = arguments.value("unit", "word") == "sentence";
  Question question(corpus->sentence(hits[0].row));
  for (uint32_t at = 0; at < question.ask.size(); ++at) {
    const uint32_t word = corpus->rows[hits[0].row].first + at;
    Word& asked = question.sentence.words[at];
    question.ask[at] = is_whole || (word >= hits[0].first && word < hits[0].end);
    if (question.ask[at] && asked.asked == Asked::no) asked.asked = Asked::chosen;
    for (size_t column = 0; column < corpus->columns.size(); ++column) {
      if (const TaggedPool::Cell& cell = corpus->columns[column].cells[word]; cell.value != 0)
        asked.guesses[corpus->labels->layers[column].name] = {std::string(corpus->columns[column][word]),
                                                              1 - cell.doubt()};
    }
  }
  return question;
}

Json progress_of_corpus(Project& project, const Json& arguments) {
  if (project.state().labels->layers.empty()) return nullptr;
  const auto corpus = project.corpus();
  const size_t column = wanted_column(*corpus, arguments);
  const std::optional<Rightness> found = rightness_of(*corpus, column);
  if (!found) return nullptr;
  Json json = json_of_interval(found->score);
  json.update({{"words", corpus->words.size()},
               {"checked", std::ranges::count(corpus->columns[column].cells, TaggedPool::By::person,
                                              &TaggedPool::Cell::by)},
               {"to_98", found->to_98},
               {"to_99", found->to_99},
               {"current", reply_about(project, *corpus)["current"]}});
  return json;
}

Json on_morphemes(Project& project, const Json& arguments) {
  const auto corpus = project.corpus();
  const std::vector<ListedMorpheme> found = morpheme_list(*corpus, arguments.value("search", ""));
  Json json = reply_about(project, *corpus);
  json.update({{"count", found.size()}, {"morphemes", Json::array()}});
  const Page page(arguments, found.size(), 100);
  for (size_t at = page.first; at < page.end; ++at) {
    const auto& [form, gloss, count, labels] = found[at];
    json["morphemes"].push_back({{"form", form}, {"gloss", gloss}, {"count", count}, {"labels", labels}});
  }
  return json;
}

Json on_words(Project& project, const Json& arguments) {
  const auto corpus = project.corpus();
  const Labels& labels = *corpus->labels;
  Tallies forms = word_list(*corpus, arguments.value("search", ""));
  Json json = reply_about(project, *corpus);
  json.update({{"count", forms.size()}, {"words", Json::array()}, {"closed", Json::object()}});
  const Page page(arguments, forms.size(), 100);
  forms = {forms.begin() + static_cast<ptrdiff_t>(page.first),
           forms.begin() + static_cast<ptrdiff_t>(page.end)};
  const std::vector<std::vector<Hit>> uses = uses_of_forms(*corpus, forms);
  for (const auto& [form, count] : forms)
    json["words"].push_back({{"form", corpus->forms[form]},
                             {"count", count},
                             {"values", Json::object()},
                             {"entries", Json::object()}});
  for (size_t column = 0; column < labels.layers.size(); ++column) {
    const std::string& layer = labels.layers[column].name;
    const Dictionary dictionary(labels, labels.layers[column]);
    json["closed"][layer] = dictionary.closed();
    for (size_t at = 0; at < forms.size(); ++at) {
      json["words"][at]["values"][layer] =
          json_of_values(corpus->columns[column], values_of_hits(*corpus, column, uses[at]));
      if (const Dictionary::Values* values = dictionary.find(corpus->forms[forms[at].first]))
        json["words"][at]["entries"][layer] = *values;
    }
  }
  return json;
}

}  // namespace cotag::labelling
