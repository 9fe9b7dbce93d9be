#include "scribe.hpp"

#include <algorithm>
#include <utility>

#include "confirmed.hpp"

namespace serve {
namespace {

bool is_refusal(const cotag::Error& failure) {
  return failure.status() == COTAG_ERROR_USAGE || failure.status() == COTAG_ERROR_INPUT;
}

Json::iterator find_named(Json& list, const Json& name) {
  return std::find_if(list.begin(), list.end(), [&](const Json& each) { return each["name"] == name; });
}

}  // namespace

Scribe::Scribe(const cotag::Context& context, cotag::Labelling& project, const Ledger& ledger, std::string path)
    : context_(context), project_(project), ledger_(ledger), ours_(std::move(path)) {
  const uint32_t last = change();
  std::map<std::string, Json> never_given;
  for (const std::string& id : ours_.keys()) {
    const Json record = ours_.get(id);
    // Each is noted before it is given, and a kill may have come between.
    if (record.value("change", 0U) > last) {
      never_given[id] = nullptr;
    } else {
      unsettled_[id] = text_at(record, "text");
    }
  }
  ours_.put(never_given);
}

Json Scribe::ask(const std::string& request, const Json& arguments) {
  return Json::parse(project_.request(request, arguments.dump()).json());
}

uint32_t Scribe::change() { return static_cast<uint32_t>(project_.request("status").number("/change")); }

std::vector<Layer> Scribe::layers() {
  const Json status = ask("status");
  std::vector<Layer> all;
  for (const Json& each : status["layers"]) {
    Layer& layer = all.emplace_back(Layer{each["name"], each["kind"]});
    for (const Json& tag : each["tags"]) layer.tags.push_back(tag["name"]);
  }
  return all;
}

// The tool decides what the tags are, so the project gains those that it lacks.
void Scribe::admit_tags(const Json& layers) {
  const Json status = ask("status");
  Json wanted = status["layers"];
  for (const Json& layer : layers) {
    auto known = find_named(wanted, layer["name"]);
    if (known == wanted.end())
      known =
          wanted.insert(known, Json{{"name", layer["name"]}, {"kind", layer["kind"]}, {"tags", Json::array()}});
    Json& tags = (*known)["tags"];
    for (const Json& tag : layer["tags"]) {
      if (find_named(tags, tag) == tags.end()) tags.push_back({{"name", tag}});
    }
  }
  // A project takes no layer of tags without any.
  for (size_t at = wanted.size(); at-- > 0;) {
    if (Layer{.kind = wanted[at]["kind"]}.is_closed() && wanted[at]["tags"].empty()) wanted.erase(at);
  }
  if (status["started"] == true && wanted == status["layers"]) return;
  ask("tags", {{"change", status["change"]}, {"layers", wanted}});
}

void Scribe::take_in(const std::string& source) {
  for (const auto& [id, text] : std::exchange(texts_[source], {})) {
    versions_[id].erase(source);
    unsettled_[id] = text;
  }
  const Json entry = ledger_.read(source);
  const Json& labelled = member(entry, "labelled");
  if (labelled.is_null()) {
    texts_.erase(source);
    layers_of_.erase(source);
    return;
  }
  layers_of_[source] = labelled["layers"];
  for (const Json& words : labelled["sentences"]) {
    const std::string text = spelling_of(words);
    const std::string id = ask("find", {{"text", text}})["id"];
    versions_[id][source] = {entry["order"], words.dump()};
    unsettled_[id] = texts_[source][id] = text;
  }
}

// The latest version counts, and the earlier ones fill in its gaps.
Json Scribe::wanted_words(const std::string& id) const {
  std::map<uint64_t, const std::string*, std::greater<>> by_age;
  if (const auto found = versions_.find(id); found != versions_.end()) {
    for (const auto& each : found->second) by_age[each.second.order] = &each.second.words;
  }
  Json words;
  for (const auto& each : by_age) {
    const Json version = Json::parse(*each.second);
    words.is_null() ? void(words = version) : inherit_labels(words, version);
  }
  return words;
}

void Scribe::settle(const std::string& id, const std::string& text, const Listeners& listeners) {
  Json words = wanted_words(id);
  const std::string digest = digest_of(words.dump());
  const Json record = ours_.get(id);
  Json found = ask("find", {{"text", text}});
  const bool stands = !record.is_null() && record["change"] == found["change"];
  // An answer that the person has changed on the page since stays, until the tool says something new.
  if (text_at(record, "digest") == digest && !found["sentence"].is_null()) return;
  if (stands) {
    ask("undo", {{"of", record["change"]}});
    found = ask("find", {{"text", text}});
  }
  if (words.is_null()) {
    versions_.erase(id);
    return record.is_null() ? void() : ours_.put({{id, nullptr}});
  }
  const Json& earlier = found["sentence"];
  if (record.is_null() && earlier.is_null()) listeners.on_new(words);
  Json layers = Json::array();
  for (const auto& each : versions_[id]) {
    for (const Json& layer : layers_of_[each.first]) layers.push_back(layer);
  }
  admit_tags(layers);
  inherit_labels(words, member(earlier, "words"));
  Json note{{"text", text}, {"digest", digest}, {"change", change() + 1}};
  ours_.put({{id, note}});
  const Json sentence{
      {"id", id}, {"revision", earlier.is_null() ? Json(0) : earlier["revision"]}, {"words", words}};
  try {
    if (!ask("answer", {{"sentence", sentence}})["change"].is_null()) return;
  } catch (const cotag::Error&) {
    ours_.put({{id, nullptr}});
    throw;
  }
  // The project had this very answer, so there will be nothing to undo.
  note["change"] = 0;
  ours_.put({{id, note}});
}

void Scribe::follow(const std::set<std::string>& sources, const Listeners& listeners) {
  unread_.insert(sources.begin(), sources.end());
  for (; !unread_.empty(); unread_.erase(unread_.begin())) take_in(*unread_.begin());
  for (; !unsettled_.empty() && !context_.cancelled(); unsettled_.erase(unsettled_.begin())) {
    const auto& [id, text] = *unsettled_.begin();
    try {
      settle(id, text, listeners);
    } catch (const cotag::Error& failure) {
      if (!is_refusal(failure)) throw;
      listeners.on_refusal("the project does not take the labels of \"" + text + "\": " + failure.what());
    }
  }
}

}  // namespace serve
