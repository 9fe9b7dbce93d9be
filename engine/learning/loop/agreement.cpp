#include "engine/learning/loop/agreement.hpp"

namespace cotag {

double agreement_rate(std::span<const Tag> first, std::span<const Tag> second) {
  size_t same = 0;
  for (size_t at = 0; at < first.size(); ++at) same += first[at] == second[at] ? 1 : 0;
  return first.empty() ? 1 : static_cast<double>(same) / static_cast<double>(first.size());
}

std::vector<double> AgreementTrials::run(const Runtime& runtime,
                                         const std::vector<std::vector<uint32_t>>& subsets) const {
  const Runtime alone = runtime.silent().with_threads(1);
  const auto measure = [&](const Tagger& tagger) {
    return agreement_rate(tagger.tag(alone, agreement_set.view()), teacher_tags);
  };
  std::vector<std::optional<Tagger>> clones(runtime.threads());
  std::vector<double> rates(subsets.size());
  runtime.parallel_for(subsets.size(), [&](size_t trial, uint32_t worker) {
    const Corpus added = cache.subset(subsets[trial]);
    if (added.empty()) {
      rates[trial] = measure(student);
    } else if (student.plugin().has(COTAG_EXTENSION_UPDATE)) {
      if (!clones[worker]) clones[worker] = student.clone(alone);
      clones[worker]->add(alone, added);
      rates[trial] = measure(*clones[worker]);
      clones[worker]->undo(alone, added);
    } else {
      Corpus labelled = *lesson.labelled;
      labelled.append(added);
      Lesson longer = lesson;
      longer.labelled = &labelled;
      rates[trial] = measure(Tagger::train(alone, student.setup(), longer));
    }
  });
  return rates;
}

}  // namespace cotag
