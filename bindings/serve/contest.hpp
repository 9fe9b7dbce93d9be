// Whether the project's model has overtaken the given one. Both are tried on each confirmed sentence before the
// project learns it, so a good model is not given up for one that has seen three sentences.
#pragma once

#include <set>
#include <string>

#include "json.hpp"
#include "models.hpp"

namespace serve {

class Contest {
 public:
  // From an earlier `state`, which counts only if it was about the same given model.
  Contest(const Models& models, Json state);

  // With words as in docs/programming/label-api.md.
  void try_on(const Models& models, const Json& words);
  // The layers in which the project's model has lately made fewer mistakes.
  std::set<std::string> overtaken() const;
  const Json& state() const { return state_; }

 private:
  Json state_;  // the "model", and by layer the "leads" in mistakes on the last sentences
};

}  // namespace serve
