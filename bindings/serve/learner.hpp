// The background work of `serve`: from the ledger to the project, and from the project to a model.
#pragma once

#include <cotag/cotag.hpp>
#include <cstdint>
#include <functional>
#include <mutex>
#include <string>

#include "contest.hpp"
#include "ledger.hpp"
#include "models.hpp"
#include "records.hpp"
#include "scribe.hpp"

namespace serve {

// Where a project keeps a file of ours.
std::string path_in_project(const std::string& project, const std::string& name);

class Learner {
 public:
  using Warn = std::function<void(const std::string& message)>;

  // Opens the project that the options of `label` name, and brings back its last model.
  Learner(const cotag::Context& context, const cotag::Options& options, const std::string& folder,
          CurrentModels& models, Warn warn);

  Ledger& ledger() { return ledger_; }
  // Why the last labels could not be learned, or empty.
  std::string trouble() const;
  // Waits a moment for new labels, and learns them. For one thread.
  void step();

 private:
  void learn();
  void publish(Models models);
  void set_trouble(const std::string& message);

  const cotag::Context& context_;
  CurrentModels& models_;
  Warn warn_;
  cotag::Labelling project_;
  std::string model_path_;
  Ledger ledger_;
  Records notes_;
  Scribe scribe_;
  Contest contest_;
  bool has_work_ = true;
  uint32_t learned_change_ = 0;
  mutable std::mutex telling_;
  std::string trouble_;
};

}  // namespace serve
