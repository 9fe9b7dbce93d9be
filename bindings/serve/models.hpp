// The models that answer requests: the one that was given, and the one that the project has learned.
#pragma once

#include <cotag/cotag.hpp>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "predictor.hpp"

namespace serve {

// As they stand at one moment. Either may be null.
struct Models {
  bool empty() const { return !given && !learned; }
  // It changes whenever the predictions may.
  std::string version() const;
  // Those of the project, and then the others of the models.
  std::vector<Layer> layers() const;
  // Without a model it only splits the text, by the rules.
  Passage annotate(std::string_view text, bool with_confidence) const;
  // The same on a tool's own words.
  void annotate_words(Passage& passage) const;

  std::shared_ptr<const Predictor> given;
  std::shared_ptr<const Predictor> learned;
  std::set<std::string> overtaken;  // the layers of the given model that the learned one does better
  std::vector<Layer> project_layers;

 private:
  const Predictor* source_of(const std::string& layer) const;
  void complete(Passage& passage, const Predictor* first, bool with_confidence) const;
};

// A request takes the models as they are, and learning puts others in their place. So neither waits.
class CurrentModels {
 public:
  std::shared_ptr<const Models> get() const {
    const std::lock_guard lock(using_);
    return models_;
  }
  void set(Models models) {
    auto next = std::make_shared<const Models>(std::move(models));
    const std::lock_guard lock(using_);
    models_.swap(next);
  }

 private:
  mutable std::mutex using_;
  std::shared_ptr<const Models> models_ = std::make_shared<const Models>();
};

}  // namespace serve
