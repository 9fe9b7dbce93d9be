// An evaluation as JSON and as tables.
#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/learning/eval/evaluation.hpp"

namespace cotag {
namespace {

constexpr size_t confusions_shown = 10;

Json figures(const std::map<std::string, Tally>& tallies) {
  Json all = Json::object();
  for (const auto& [name, tally] : tallies) all[name] = to_json(tally);
  return all;
}

Json accuracy(const Tally& tally) {
  return {{"accuracy", tally.gold == 0 ? Json() : Json(tally.recall())}, {"tokens", tally.gold}};
}

std::string accuracy_line(const char* label, const Tally& tally) {
  if (tally.gold == 0) return "";
  return fmt::format("{:<14}{:6.2f}  ({} of {})\n", label, tally.recall(), with_commas(tally.correct),
                     counted(tally.gold, "token"));
}

std::string table(const char* heading, const std::map<std::string, Tally>& tallies) {
  if (tallies.empty()) return "";
  std::string text =
      fmt::format("\n{:<12} {:>9} {:>7} {:>7} {:>8}\n", heading, "precision", "recall", "F1", "count");
  for (const auto& [name, tally] : tallies) {
    text += fmt::format("{:<12} {:9.2f} {:7.2f} {:7.2f} {:8}\n", name, tally.precision(), tally.recall(),
                        tally.f1(), tally.gold);
  }
  return text;
}

std::string commonest_confusions(const Evaluation& evaluation) {
  std::vector<std::pair<uint64_t, std::string>> rows;
  for (const auto& [pair, count] : evaluation.confusions) {
    if (pair.first == pair.second) continue;
    rows.emplace_back(count, fmt::format("{:<12} {:<12} {:8}\n", pair.first, pair.second, count));
  }
  if (rows.empty()) return "";
  std::ranges::stable_sort(rows, std::greater(), [](const auto& row) { return row.first; });
  rows.resize(std::min(rows.size(), confusions_shown));
  std::string text = fmt::format("\n{:<12} {:<12} {:>8}\n", "gold", "taken for", "count");
  for (const auto& row : rows) text += row.second;
  return text;
}

}  // namespace

Json to_json(const Tally& tally) {
  return {{"precision", tally.precision()}, {"recall", tally.recall()},     {"f1", tally.f1()},
          {"correct", tally.correct},       {"predicted", tally.predicted}, {"gold", tally.gold}};
}

Json to_json(const Evaluation& evaluation) {
  Json json{{"measure", evaluation.measure()},        {"score", evaluation.score()},
            {"accuracy", evaluation.tokens.recall()}, {"tokens", evaluation.tokens.gold},
            {"known", accuracy(evaluation.known)},    {"unknown", accuracy(evaluation.unknown)},
            {"tags", figures(evaluation.by_tag)},     {"confusions", Json::array()}};
  for (const auto& [pair, count] : evaluation.confusions) {
    json["confusions"].push_back({{"gold", pair.first}, {"predicted", pair.second}, {"count", count}});
  }
  if (evaluation.has_spans) {
    json.update(to_json(evaluation.spans));
    json.update({{"missing", evaluation.missing},
                 {"spurious", evaluation.spurious},
                 {"incorrect", evaluation.incorrect}});
    json["types"] = figures(evaluation.by_type);
  }
  return json;
}

Result describe(const Evaluation& evaluation) {
  std::string text;
  if (evaluation.has_spans) {
    const Tally& spans = evaluation.spans;
    text = fmt::format("F1            {:6.2f}  ({}: {} correct, {} missing, {} spurious, {} incorrect)\n",
                       spans.f1(), counted(spans.gold, "span"), spans.correct, evaluation.missing,
                       evaluation.spurious, evaluation.incorrect);
    text += fmt::format("precision     {:6.2f}\nrecall        {:6.2f}\n", spans.precision(), spans.recall());
  }
  text += accuracy_line("accuracy", evaluation.tokens) + accuracy_line("known words", evaluation.known) +
          accuracy_line("unknown words", evaluation.unknown);
  text += evaluation.has_spans ? table("type", evaluation.by_type) : table("tag", evaluation.by_tag);
  return {dump(to_json(evaluation)), text + commonest_confusions(evaluation)};
}

}  // namespace cotag
