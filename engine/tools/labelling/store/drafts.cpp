#include "engine/tools/labelling/store/drafts.hpp"

#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/learning/runs/sentence_json.hpp"
#include "engine/tools/labelling/store/own_file.hpp"

namespace cotag::labelling {

Drafts::Drafts(const Runtime& runtime, std::string path) : path_(std::move(path)) {
  if (!os::identity_of(path_)) return;
  constexpr int deepest = 16;
  const std::string bytes = read_file(runtime, path_);
  const Json json = is_nested_deeper(bytes, deepest) ? Json() : Json::parse(bytes, nullptr, false);
  if (!json.is_object()) {
    runtime.warn(fmt::format("{} is damaged, and is now {}. It held no saved answer.", path_,
                             set_aside(path_, "damaged")));
    return;
  }
  for (const auto& item : json.items()) drafts_[item.key()] = dump(item.value());
}

std::map<std::string, std::string> Drafts::all() const {
  const std::lock_guard lock(using_);
  return drafts_;
}

void Drafts::keep(const std::string& key, std::string draft) {
  const std::lock_guard lock(using_);
  draft.empty() ? void(drafts_.erase(key)) : void(drafts_[key] = std::move(draft));
  if (drafts_.empty()) return os::remove(path_);
  std::string bytes;
  for (const auto& [each, json] : drafts_) bytes += (bytes.empty() ? "{" : ",\n") + dump(each) + ":" + json;
  replace_file(path_, bytes + "}\n");
}

}  // namespace cotag::labelling
