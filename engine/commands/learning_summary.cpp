// What a run came to, from its journal.
#include "engine/base/error.hpp"
#include "engine/base/json.hpp"
#include "engine/base/strings.hpp"
#include "engine/commands/learning.hpp"

namespace cotag {
namespace {

std::string tagger_line(const std::string& name, const Json& tagger, const char* measure, bool had_rounds) {
  std::string line =
      fmt::format("{}: learned from {}", name, counted(tagger["labelled"].get<uint64_t>(), "sentence"));
  if (tagger["dev"].is_null()) return line + "\n";
  line += fmt::format("; {} on dev {:.2f}", measure, tagger["dev"].get<double>());
  if (had_rounds)
    line += fmt::format(", from {:.2f} before the first round", tagger["dev_start"].get<double>());
  return line + "\n";
}

}  // namespace

Result Learning::summarize(const Run& run) const {
  const Loop& loop = run.loop();
  const char* measure = loop.material().tagset.are_spans() ? "F1" : "accuracy";
  Json taggers = Json::object();
  Json journal = Json::array();
  for (const std::string& line : split(trim(run.journal()), '\n')) {
    const Json& round = journal.emplace_back(Json::parse(line));
    Json& tagger = taggers[round.at("student").get<std::string>()];
    if (round.at("round") == 0) tagger["dev_start"] = round.at("dev");
    tagger["dev"] = round.at("dev");
    tagger["labelled"] = round.at("labelled");
  }
  const Model model = loop.model();
  const std::string& chosen = model.taggers[model.default_tagger].name;
  const uint32_t rounds = loop.state().round;
  const std::optional<Ending> ending = run.ending();
  const Json json{{"rounds", rounds},
                  {"ending", ending ? Json(code_of(*ending)) : Json()},
                  {"measure", measure},
                  {"default", chosen},
                  {"dev", taggers[chosen]["dev"]},
                  {"estimate", or_null(tuning_.estimate)},
                  {"estimate_seed_alone", or_null(tuning_.estimate_seed_alone)},
                  {"dev_seed_alone", or_null(tuning_.dev_seed_alone)},
                  {"taggers", taggers},
                  {"journal", journal}};

  std::string text;
  if (loop.settings().rounds > 0 && ending) {
    text = fmt::format("Stopped after {}: {}.\n", counted(rounds, "round"), in_words(*ending));
  }
  for (const auto& each : taggers.items()) text += tagger_line(each.key(), each.value(), measure, rounds > 0);
  if (taggers.size() > 1) text += fmt::format("The model tags with {} unless --use names another.\n", chosen);
  if (tuning_.dev_seed_alone)
    text += fmt::format("The seed alone gives {:.2f} on dev.\n", *tuning_.dev_seed_alone);
  if (tuning_.estimate && loop.material().dev.empty()) {
    text += fmt::format("Cross-validated estimate from the seed: {} {:.1f}", measure, *tuning_.estimate);
    if (tuning_.estimate_seed_alone)
      text += fmt::format(" with the pool, {:.1f} without", *tuning_.estimate_seed_alone);
    text += ". It is only an estimate: to measure, give --dev.\n";
  }
  return {dump(json), text};
}

}  // namespace cotag
