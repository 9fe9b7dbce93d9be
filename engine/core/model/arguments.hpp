// What a caller of the library hands to a command.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <utility>

#include "engine/core/model/model.hpp"

namespace cotag {

// Options, with the corpora and models that stand where a path could.
struct Arguments {
  template <class Object>
  void attach(const std::string& key, std::shared_ptr<const Object> object,
              std::map<std::string, std::shared_ptr<const Object>>& objects) {
    const std::string name = "<" + key + " " + std::to_string(options.all(key).size() + 1) + ">";
    objects[name] = std::move(object);
    options.add(key, name);
  }

  Options options;
  std::map<std::string, std::shared_ptr<const Corpus>> corpora;
  std::map<std::string, std::shared_ptr<const Model>> models;
};

}  // namespace cotag
