#include "engine/tools/labelling/finding.hpp"

#include <memory>
#include <string>

namespace cotag::labelling {

Json on_find(Project& project, const Json& arguments) {
  Answer wanted;
  wanted.words.push_back({.form = arguments.at("text").get<std::string>()});
  const uint64_t id = wanted.text_id();
  const std::shared_ptr<const Labels> labels = project.state().labels;
  Json json{{"id", id_text(id)}, {"sentence", nullptr}, {"change", nullptr}};
  if (const Answer* stored = labels->find(id)) {
    json["sentence"] = json_of(*stored);
    json["sentence"]["revision"] = stored->revision;
    json["change"] = stored->given;
  }
  return json;
}

}  // namespace cotag::labelling
