// What every tagger promises.
#include <algorithm>
#include <cmath>

#include "engine/core/host/services.hpp"
#include "engine/tools/verify/subject.hpp"

namespace cotag::verify {
namespace {

template <class Number>
bool are_close(const std::vector<Number>& first, const std::vector<Number>& second, double tolerance) {
  return std::ranges::equal(first, second, [&](Number one, Number other) {
    return one == other || std::abs(one - other) <= tolerance;
  });
}

void determinism(const Subject& subject) {
  subject.expect_same(subject.tagger, subject.train(subject.specimen.seed), "when it is trained again");
}

void thread_count(const Subject& subject) {
  const Specimen& specimen = subject.specimen;
  const Corpus labelled = joined(specimen.text, specimen.taught);
  const Tagger threaded = Tagger::train(subject.threaded, subject.setup, specimen.lesson(labelled));
  subject.expect_same(subject.train(labelled), threaded, "when it is trained with more threads");
  subject.behaviour_of(subject.tagger)
      .expect_same(Behaviour::of(subject.threaded, subject.tagger, specimen.text.view()),
                   "when it tags with more threads");
}

void shared_by_threads(const Subject& subject) {
  const Behaviour expected = subject.behaviour_of(subject.tagger);
  const Tagger fresh = subject.train(subject.specimen.seed);
  subject.threaded.parallel_for(subject.threaded.threads(), [&](size_t, uint32_t) {
    expected.expect_same(subject.behaviour_of(fresh), "when threads share the model");
  });
}

void save_and_load(const Subject& subject) {
  subject.expect_same(subject.tagger, subject.reloaded(subject.tagger), "after loading");
}

// A resumed run goes on from a loaded model, and must end as an unbroken one does.
void loaded_as_previous(const Subject& subject) {
  const Corpus labelled = joined(subject.specimen.seed, subject.specimen.taught);
  const Tagger loaded = subject.reloaded(subject.tagger);
  subject.expect_same(subject.train(labelled, &subject.tagger), subject.train(labelled, &loaded),
                      "when the previous model is a loaded one");
}

void cut_payloads(const Subject& subject) {
  constexpr size_t edge = 32;
  const std::string payload = subject.tagger.save(subject.alone);
  for (size_t size = 0; size < payload.size(); ++size) {
    if (size >= edge && size + edge < payload.size() && size % (payload.size() / 100 + 1) != 0) continue;
    // A block of just this size, so that a sanitizer sees a read past its end.
    const std::vector<char> cut(payload.data(), payload.data() + size);
    const auto load = [&] { subject.load({size == 0 ? "" : cut.data(), size}); };
    expect(failure_of(load).has_value(),
           fmt::format("it loads the first {} of its {} bytes", size, payload.size()));
  }
}

void words_alone(const Subject& subject) {
  const Corpus& text = subject.specimen.text;
  Corpus renumbered(subject.specimen.tagset);
  renumbered.append(text);
  const Behaviour expected = subject.behaviour_of(subject.tagger);
  expected.expect_same(Behaviour::of(subject.alone, subject.tagger, renumbered.view()),
                       "when words have other ids");
  renumbered.clear_tags();
  expected.expect_same(Behaviour::of(subject.alone, subject.tagger, renumbered.view()),
                       "when the text has no tags of its own");
}

void empty_input(const Subject& subject) {
  const Corpus nothing = subject.specimen.seed.sibling();
  subject.own_tags(nothing.view());
  Corpus one_word = slice(subject.specimen.extremes, 0, 1);
  const Tagger least = Tagger::train(subject.alone, subject.setup, {.labelled = &one_word});
  subject.expect_same(least, subject.reloaded(least), "after loading a model of one word");
  expect_sound(subject, least, subject.specimen.seed.view());
}

void long_input(const Subject& subject) {
  const Sentences extremes = subject.specimen.extremes.view();
  expect_sound(subject, subject.tagger, extremes);
  const Tagger learned = subject.train(joined(subject.specimen.seed, subject.specimen.extremes));
  expect_sound(subject, subject.reloaded(learned), extremes);
}

}  // namespace

Behaviour Behaviour::of(const Runtime& runtime, const Tagger& tagger, const Tagger::Batch& batch) {
  Behaviour seen{tagger.tag(runtime, batch)};
  if (tagger.plugin().has(COTAG_EXTENSION_SCORES)) {
    sdk::Scored scored = tagger.score(runtime, batch);
    seen.scored_tags = std::move(scored.tags);
    seen.scores = std::move(scored.scores);
  }
  if (tagger.plugin().has(COTAG_EXTENSION_MARGINALS)) seen.marginals = tagger.marginals(runtime, batch);
  if (tagger.plugin().has(COTAG_EXTENSION_NBEST)) seen.nbest = tagger.nbest(runtime, batch, ranks);
  return seen;
}

void Behaviour::expect_same(const Behaviour& other, std::string_view when, double tolerance) const {
  const auto expect_alike = [&](bool same, const char* what) {
    expect(same, fmt::format("its {} differ {}", what, when));
  };
  expect_alike(tags == other.tags && scored_tags == other.scored_tags, "tags");
  expect_alike(are_close(scores, other.scores, tolerance), "scores");
  expect_alike(are_close(marginals, other.marginals, tolerance), "marginals");
  // Rounding may swap sequences that tie.
  expect_alike((tolerance > 0 || nbest.tags == other.nbest.tags) &&
                   are_close(nbest.scores, other.nbest.scores, tolerance),
               "n best sequences");
}

std::vector<Tag> Subject::own_tags(const Sentences& text, const Tag* held) const {
  const cotag_tagger_table& table = setup->plugin().tagger();
  const std::string payload = tagger.save(alone);
  Services services(alone, setup->plugin());
  void* model = nullptr;
  services.check(
      table.load(services.host(), setup->raw(), payload.data(), payload.size(), table.payload_version, &model));
  const std::unique_ptr<void, void (*)(void*)> owned(model, table.destroy);
  const cotag_batch batch{sizeof batch, &text.raw(), held, nullptr};
  std::vector<Tag> tags(text.token_count(), no_tag);
  services.check(table.tag(services.host(), model, &batch, tags.data()));
  return tags;
}

void Subject::expect_same(const Tagger& first, const Tagger& second, std::string_view when) const {
  behaviour_of(first).expect_same(behaviour_of(second), when);
  expect(first.save(alone) == second.save(alone), fmt::format("it saves other bytes {}", when));
}

void check_tagger(Checklist& list, const Specimen& specimen, const Spec& spec) {
  std::optional<Subject> subject;
  if (const auto refusal = failure_of([&] { subject.emplace(list, specimen, spec); })) {
    list.remark(fmt::format("it does not train on {}: {}", specimen.name, *refusal));
    return;
  }
  const auto run = [&](const char* name, void (*check)(const Subject&)) {
    list.run(name, specimen, [&] { check(*subject); });
  };
  run("determinism", determinism);
  run("thread count", thread_count);
  run("shared by threads", shared_by_threads);
  run("save and load", save_and_load);
  run("loaded as previous", loaded_as_previous);
  run("cut payloads", cut_payloads);
  run("words alone", words_alone);
  run("empty input", empty_input);
  run("long input", long_input);
  check_extensions(list, *subject);
}

}  // namespace cotag::verify
