#include "engine/learning/layers/layer_summary.hpp"

#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"

namespace cotag {

std::optional<double> LayerSummary::splitting_cost() const {
  if (on_words.layers.empty()) return std::nullopt;
  return std::max(0.0, on_words.layers[0].tally.f1() - from_text.layers[0].tally.f1());
}

Json to_json(const LayerSummary& summary, bool fair) {
  Json json{
      {"words",
       {{"learned", summary.words_learned},
        {"pool_is_raw", summary.pool_is_raw},
        {"f1", summary.rules ? Json(summary.splitting.f1()) : Json()},
        {"f1_of_rules", or_null(summary.rules)},
        {"cost", or_null(summary.splitting_cost())}}},
      {"sentences",
       {{"learned", summary.sentences_by_layer.has_value()},
        {"f1", or_null(summary.sentences_by_layer ? summary.sentences_by_layer : summary.sentences_by_rules)},
        {"f1_of_rules", or_null(summary.sentences_by_rules)}}},
      {"layers", Json::array()},
      {"layer_names", Json::array()}};
  for (size_t index = 0; index < summary.layers.size(); ++index) {
    const auto figure = [&](const TextScore& score) {
      return fair && index < score.layers.size() ? Json(score.layers[index].tally.f1()) : Json();
    };
    json["layers"].push_back({{"name", summary.layers[index].title()},
                              {"kind", summary.layers[index].kind},
                              {"estimate_on_words", figure(summary.on_words)},
                              {"estimate_from_text", figure(summary.from_text)}});
    json["layer_names"].push_back(summary.layers[index].title());
  }
  return json;
}

std::string in_words(const LayerSummary& summary, bool fair) {
  std::string text;
  if (summary.rules && summary.words_learned) {
    text = fmt::format(
        "Raw text is split as learned from the seed: held out, word F1 is {:.1f}, where rules give {:.1f}.\n",
        summary.splitting.f1(), *summary.rules);
  } else if (summary.rules && summary.pool_is_raw) {
    text =
        fmt::format("Raw text is split by rules, which learning did not beat: held out, word F1 is {:.1f}.\n",
                    *summary.rules);
  }
  if (summary.sentences_by_layer && summary.sentences_by_rules)
    text += fmt::format(
        "Sentences are found as learned from the seed: held out, sentence F1 is {:.1f}, where rules give "
        "{:.1f}.\n",
        *summary.sentences_by_layer, *summary.sentences_by_rules);
  if (const auto cost = summary.splitting_cost(); cost && summary.pool_is_raw)
    text += fmt::format(
        "Splitting costs about {:.1f} points against text that is split rightly. The estimate is for raw "
        "text.\n",
        *cost);
  for (size_t index = summary.has_own_estimate ? 1 : 0; fair && index < summary.on_words.layers.size();
       ++index) {
    text += fmt::format("{}: held out, {:.1f} from raw text and {:.1f} on the seed's own words\n",
                        summary.layers[index].name, summary.from_text.layers[index].tally.f1(),
                        summary.on_words.layers[index].tally.f1());
  }
  return text;
}

}  // namespace cotag
