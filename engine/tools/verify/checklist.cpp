#include "engine/tools/verify/checklist.hpp"

#include <algorithm>

namespace cotag::verify {

std::optional<std::string> failure_of(const std::function<void()>& call) {
  try {
    call();
    return std::nullopt;
  } catch (const Error& error) {
    if (error.fault() == Fault::cancelled) throw;
    return error.what();
  }
}

void Checklist::run(const std::string& check, const Specimen& specimen, const std::function<void()>& body) {
  caller_.stop_if_cancelled();
  auto finding = std::ranges::find(findings_, check, &Finding::check);
  if (finding == findings_.end()) finding = findings_.insert(finding, {check, ""});
  if (!finding->failure.empty()) return;
  if (const auto failure = failure_of(body))
    finding->failure = fmt::format("on {}, {}", specimen.name, *failure);
}

bool Checklist::passed() const {
  return !findings_.empty() &&
         std::ranges::all_of(findings_, [](const Finding& each) { return each.failure.empty(); });
}

Checklist verify_plugin(const Runtime& runtime, Registry& registry, const Spec& spec) {
  Checklist list(runtime);
  for (const Task task : {Task::parts_of_speech, Task::names}) {
    const Specimen specimen(list.threads(1), task);
    if (spec.plugin().descriptor->kind == COTAG_KIND_TAGGER) {
      check_tagger(list, specimen, spec);
    } else {
      check_selector(list, specimen, spec, registry);
    }
  }
  return list;
}

}  // namespace cotag::verify
