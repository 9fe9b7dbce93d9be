#include "contest.hpp"

#include <utility>

namespace serve {
namespace {

// A longer memory is surer, and slower to forget the project's first weak models. Neither was tuned.
constexpr size_t remembered_sentences = 50;
constexpr size_t fewest_sentences = 10;

int mistakes(const Column& column, const Json& words) {
  int count = 0;
  for (size_t at = 0; at < words.size(); ++at) {
    const std::string& label = text_at(member(words[at], "labels"), column.layer.name.c_str());
    count += !label.empty() && label != column.values[at] ? 1 : 0;
  }
  return count;
}

}  // namespace

Contest::Contest(const Models& models, Json state) : state_(std::move(state)) {
  const std::string version = models.given ? models.given->version() : "";
  if (member(state_, "model") != version) state_ = {{"model", version}, {"leads", Json::object()}};
}

void Contest::try_on(const Models& models, const Json& words) {
  if (!models.given || !models.learned) return;
  Passage learned;
  std::set<std::string> labelled;
  for (const Json& word : words) {
    learned.words.push_back({text_at(word, "form")});
    for (const auto& item : member(word, "labels").items()) labelled.insert(item.key());
  }
  learned.end_sentence();
  learned.columns = models.learned->columns_for(learned, false);
  for (const Column& given : models.given->columns_for(learned, false)) {
    const Column* rival = learned.column(given.layer.name);
    if (rival == nullptr || !labelled.contains(given.layer.name)) continue;
    Json& leads = state_["leads"][given.layer.name];
    leads.push_back(mistakes(given, words) - mistakes(*rival, words));
    if (leads.size() > remembered_sentences) leads.erase(0);
  }
}

std::set<std::string> Contest::overtaken() const {
  std::set<std::string> layers;
  for (const auto& item : member(state_, "leads").items()) {
    int lead = 0;
    for (const Json& each : item.value()) lead += each.get<int>();
    if (item.value().size() >= fewest_sentences && lead > 0) layers.insert(item.key());
  }
  return layers;
}

}  // namespace serve
