#include "tests/support/taggers.hpp"

#include "engine/core/base/strings.hpp"

namespace cotag::testing {

Registry& bundled_plugins() {
  static Registry registry(Runtime(1), {});
  return registry;
}

Workshop::Workshop(const std::vector<std::string>& labelled_lines)
    : tagset(corpus_of(labelled_lines).used_tags()), labelled(corpus_of(labelled_lines, Corpus(tagset))) {}

std::shared_ptr<const Setup> Workshop::setup(const std::string& spec, uint32_t kind) const {
  return std::make_shared<const Setup>(Spec::parse(bundled_plugins(), kind, spec), tagset, vectors);
}

Tagger Workshop::train(const std::string& spec, Lesson lesson) const {
  if (lesson.labelled == nullptr) lesson.labelled = &labelled;
  return Tagger::train(runtime, setup(spec), lesson);
}

Tagger Workshop::reload(const Tagger& tagger) const {
  return Tagger::load(runtime, tagger.setup(), tagger.save(runtime), tagger.plugin().tagger().payload_version);
}

std::string Workshop::tags_of(const Tagger& tagger, const std::string& sentence) const {
  const Corpus text = corpus({sentence});
  std::vector<std::string> names;
  for (const Tag tag : tagger.tag(runtime, text.view())) names.emplace_back(tagset.name(tag));
  return join(names, " ");
}

std::vector<uint32_t> Workshop::select(const std::string& spec, Choice choice) const {
  if (choice.keep.empty()) choice.keep.assign(choice.cache->size(), 1);
  Selector(runtime, setup(spec, COTAG_KIND_SELECTOR)).select(runtime, choice);
  return choice.kept();
}

}  // namespace cotag::testing
