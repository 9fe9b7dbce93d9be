// What every selector promises.
#include "engine/learning/loop/agreement.hpp"
#include "engine/learning/loop/selector.hpp"
#include "engine/tools/verify/checklist.hpp"

namespace cotag::verify {
namespace {

struct Chosen {
  std::vector<uint8_t> sentences;
  std::vector<uint8_t> words;
  bool operator==(const Chosen&) const = default;
};

// One way in which a selector is called.
struct Use {
  uint32_t purpose;
  bool by_word = false;
  bool with_taggers = true;
};

Offer offer_on(const Specimen& specimen, uint32_t purpose, const Plugin* tagger) {
  uint32_t inputs = COTAG_NEEDS_AGREEMENT | COTAG_NEEDS_DOCUMENTS | COTAG_NEEDS_TARGET;
  if (specimen.tagset.are_spans()) inputs |= COTAG_NEEDS_SPANS;
  return {purpose, inputs, tagger, purpose == COTAG_SELECTS_FOR_STUDENT ? tagger : nullptr};
}

class Trial {
 public:
  static constexpr uint32_t budget = 60;

  Trial(const Checklist& list, const Specimen& specimen, const Spec& spec, const Plugin& tagger)
      : list_(list),
        specimen_(specimen),
        setup_(specimen.setup(spec)),
        teacher_(
            Tagger::train(list.threads(1), specimen.setup({tagger, {}}), specimen.lesson(specimen.taught))),
        student_(Tagger::train(list.threads(1), teacher_.setup(), specimen.lesson(specimen.seed))),
        held_out_(slice(specimen.text, 500, 550)),
        teacher_tags_(teacher_.tag(list.threads(1), held_out_.view())) {}

  Selector create(const Use& use) const {
    return {list_.threads(1), use.with_taggers
                                  ? setup_
                                  : std::make_shared<const Setup>(setup_->spec(), Tagset(), specimen_.vectors)};
  }

  Chosen choose(Selector& selector, const Use& use, Corpus cache, uint32_t threads = 1) const {
    const Runtime runtime = list_.threads(threads);
    cache.clear_tags();
    Choice choice{.cache = &cache, .target = &held_out_, .random_seed = 1};
    choice.keep.assign(cache.size(), 1);
    // As an earlier selector of the chain might.
    if (cache.size() > 1) choice.keep[1] = 0;
    if (use.with_taggers) {
      cache.set_tags(teacher_.tag(runtime, cache.view()));
      choice.teacher = &teacher_;
    }
    const AgreementTrials trials{student_, specimen_.lesson(specimen_.seed, &student_), cache, held_out_,
                                 teacher_tags_};
    if (use.purpose == COTAG_SELECTS_FOR_STUDENT) {
      cache.set_origin(Origin::automatic);
      choice.student = &student_;
      choice.labelled = &specimen_.seed;
      choice.agreement = [&](const auto& subsets) { return trials.run(runtime, subsets); };
    } else {
      choice.budget = budget;
      if (use.by_word) choice.keep_words.assign(cache.token_count(), 1);
    }
    selector.select(runtime, choice);
    return {choice.keep, choice.keep_words};
  }

  Chosen choose(const Use& use, const Corpus& cache, uint32_t threads = 1) const {
    Selector fresh = create(use);
    return choose(fresh, use, cache, threads);
  }

 private:
  const Checklist& list_;
  const Specimen& specimen_;
  std::shared_ptr<const Setup> setup_;
  Tagger teacher_;
  Tagger student_;
  Corpus held_out_;
  std::vector<Tag> teacher_tags_;
};

uint32_t tokens_kept(const Chosen& chosen, const Sentences& cache) {
  uint32_t tokens = 0;
  for (uint32_t sentence = 0; sentence < cache.size(); ++sentence) {
    for (uint32_t token = cache.start(sentence); token < cache.start(sentence + 1); ++token)
      tokens += chosen.sentences[sentence] != 0 && (chosen.words.empty() || chosen.words[token] != 0) ? 1 : 0;
  }
  return tokens;
}

void check_use(Checklist& list, const Specimen& specimen, const Trial& trial, const Use& use) {
  const Corpus cache = slice(specimen.text, 0, 100);
  list.run("determinism", specimen, [&] {
    expect(trial.choose(use, cache) == trial.choose(use, cache), "it chooses otherwise when asked again");
  });
  list.run("thread count", specimen, [&] {
    expect(trial.choose(use, cache) == trial.choose(use, cache, 3), "it chooses otherwise with more threads");
  });
  list.run("earlier calls", specimen, [&] {
    Selector used = trial.create(use);
    trial.choose(used, use, slice(specimen.text, 50, 120));
    expect(trial.choose(used, use, cache) == trial.choose(use, cache),
           "it chooses otherwise after another cache");
  });
  list.run("short input", specimen, [&] { trial.choose(use, slice(specimen.extremes, 0, 1)); });
  list.run("long input", specimen, [&] { trial.choose(use, specimen.extremes); });
  if (use.purpose != COTAG_SELECTS_FOR_LABELLING) return;
  list.run("budget", specimen, [&] {
    const uint32_t kept = tokens_kept(trial.choose(use, cache), cache.view());
    expect(kept <= Trial::budget, fmt::format("it keeps {} tokens on a budget of {}", kept, Trial::budget));
  });
}

// With the first tagger that has what the selector needs, and that takes on the task.
std::optional<Trial> set_up(Checklist& list, const Specimen& specimen, const Spec& spec, Registry& registry,
                            uint32_t purpose) {
  std::optional<Trial> trial;
  std::optional<std::string> obstacle = "there is no tagger";
  for (const Plugin& tagger : registry.all()) {
    if (tagger.descriptor->kind != COTAG_KIND_TAGGER) continue;
    obstacle = failure_of([&] {
      check_needs(spec.plugin(), offer_on(specimen, purpose, &tagger));
      trial.emplace(list, specimen, spec, tagger);
    });
    if (!obstacle) return trial;
  }
  list.remark(fmt::format("it is not tried on {}: {}", specimen.name, *obstacle));
  return trial;
}

}  // namespace

void check_selector(Checklist& list, const Specimen& specimen, const Spec& spec, Registry& registry) {
  for (const uint32_t purpose : {COTAG_SELECTS_FOR_STUDENT, COTAG_SELECTS_FOR_LABELLING}) {
    if ((spec.plugin().selector().purposes & purpose) == 0) continue;
    const std::optional<Trial> trial = set_up(list, specimen, spec, registry, purpose);
    if (!trial) continue;
    check_use(list, specimen, *trial, {purpose});
    if (purpose != COTAG_SELECTS_FOR_LABELLING) continue;
    check_use(list, specimen, *trial, {.purpose = purpose, .by_word = true});
    if (!failure_of([&] { check_needs(spec.plugin(), offer_on(specimen, purpose, nullptr)); }))
      check_use(list, specimen, *trial, {.purpose = purpose, .with_taggers = false});
  }
}

}  // namespace cotag::verify
