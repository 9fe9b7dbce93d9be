// A tagger under test, trained on a specimen.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "engine/tools/verify/checklist.hpp"

namespace cotag::verify {

// All that a model says of a text, through each extension that it has.
struct Behaviour {
  std::vector<Tag> tags;
  std::vector<Tag> scored_tags;
  std::vector<double> scores;
  std::vector<float> marginals;
  sdk::NBest nbest;

  static constexpr uint32_t ranks = 3;
  static Behaviour of(const Runtime& runtime, const Tagger& tagger, const Tagger::Batch& batch);
  // `when` ends the message, as in "after loading". Numbers may differ by `tolerance`.
  void expect_same(const Behaviour& other, std::string_view when, double tolerance = 0) const;
};

struct Subject {
  Subject(const Checklist& list, const Specimen& material, const Spec& spec)
      : specimen(material), alone(list.threads(1)), setup(specimen.setup(spec)) {}

  bool has(const char* extension) const { return setup->plugin().has(extension); }
  Tagger train(const Corpus& labelled, const Tagger* previous = nullptr) const {
    return Tagger::train(alone, setup, specimen.lesson(labelled, previous));
  }
  Tagger load(std::string_view bytes) const {
    return Tagger::load(alone, setup, bytes, setup->plugin().tagger().payload_version);
  }
  Tagger reloaded(const Tagger& other) const { return load(other.save(alone)); }
  Behaviour behaviour_of(const Tagger& other) const {
    return Behaviour::of(alone, other, specimen.text.view());
  }
  // Straight from the plugin, since Tagger would mend them.
  std::vector<Tag> own_tags(const Sentences& text, const Tag* held = nullptr) const;
  // In behaviour, and in the bytes that they save.
  void expect_same(const Tagger& first, const Tagger& second, std::string_view when) const;

  const Specimen& specimen;
  Runtime alone;
  Runtime threaded = alone.with_threads(3);
  std::shared_ptr<const Setup> setup;
  Tagger tagger = train(specimen.seed);
};

void check_extensions(Checklist& list, const Subject& subject);
void check_morphemes(const Subject& subject);
// Whether the numbers are probabilities that fit each other.
void expect_sound(const Subject& subject, const Tagger& tagger, const Sentences& text);

}  // namespace cotag::verify
