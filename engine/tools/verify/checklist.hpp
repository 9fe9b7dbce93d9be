// The conformance kit: checks that a plugin keeps the promises of plugin.h.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/base/error.hpp"
#include "engine/tools/verify/specimen.hpp"

namespace cotag::verify {

struct Finding {
  std::string check;
  std::string failure;  // empty when it passed
};

// The findings on one plugin. A check that runs for each task is listed once, with its first failure.
class Checklist {
 public:
  explicit Checklist(const Runtime& caller) : caller_(caller) {}

  // Plugins get these, so that their notes and progress stay out of the report.
  Runtime threads(uint32_t count) const { return caller_.silent().with_threads(count); }

  // The check fails by throwing.
  void run(const std::string& check, const Specimen& specimen, const std::function<void()>& body);
  void remark(std::string text) { remarks_.insert(std::move(text)); }

  // Not when no check could run.
  bool passed() const;
  const std::vector<Finding>& findings() const { return findings_; }
  const std::set<std::string>& remarks() const { return remarks_; }

 private:
  Runtime caller_;
  std::vector<Finding> findings_;
  std::set<std::string> remarks_;
};

inline void expect(bool holds, std::string_view otherwise) {
  if (!holds) fail(Fault::plugin, "{}", otherwise);
}

// The message of the call's failure, or nothing when it succeeds. A cancel is no failure of the plugin's.
std::optional<std::string> failure_of(const std::function<void()>& call);

Checklist verify_plugin(const Runtime& runtime, Registry& registry, const Spec& spec);

// A plugin may decline the specimen's task, which is remarked on.
void check_tagger(Checklist& list, const Specimen& specimen, const Spec& spec);
void check_selector(Checklist& list, const Specimen& specimen, const Spec& spec, Registry& registry);

}  // namespace cotag::verify
