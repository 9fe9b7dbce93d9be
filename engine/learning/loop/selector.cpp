#include "engine/learning/loop/selector.hpp"

#include <algorithm>

#include "engine/core/base/strings.hpp"
#include "engine/core/host/services.hpp"

namespace cotag {
namespace {

std::vector<uint32_t> indices_of_set(std::span<const uint8_t> flags) {
  std::vector<uint32_t> indices;
  for (uint32_t index = 0; index < flags.size(); ++index) {
    if (flags[index] != 0) indices.push_back(index);
  }
  return indices;
}

template <class Item>
void copy_out(const std::vector<Item>& items, Item* out) {
  std::copy(items.begin(), items.end(), out);
}

class Loan {
 public:
  Loan(Services& services, const Tagger* tagger, const Choice& choice)
      : services_(services), tagger_(tagger), choice_(choice) {}

  const cotag_lent_tagger* raw() const { return tagger_ == nullptr ? nullptr : &raw_; }

 private:
  template <class Body>
  static int run(const cotag_lent_tagger* lent, const Body& body) {
    const Loan& loan = *static_cast<const Loan*>(lent->state);
    return loan.services_.barrier([&] { body(*loan.tagger_, loan.services_.runtime()); });
  }

  static int tag(const cotag_lent_tagger* lent, const cotag_sentences* text, Tag* tags) {
    return run(lent, [&](const Tagger& tagger, const Runtime& runtime) {
      copy_out(tagger.tag(runtime, Sentences(*text)), tags);
    });
  }

  static int score(const cotag_lent_tagger* lent, const cotag_sentences* text, Tag* tags, double* scores) {
    return run(lent, [&](const Tagger& tagger, const Runtime& runtime) {
      const sdk::Scored scored = tagger.score(runtime, Sentences(*text));
      copy_out(scored.tags, tags);
      copy_out(scored.scores, scores);
    });
  }

  static int marginals(const cotag_lent_tagger* lent, const cotag_sentences* text, float* probabilities) {
    return run(lent, [&](const Tagger& tagger, const Runtime& runtime) {
      std::vector<float> found = tagger.marginals(runtime, Sentences(*text));
      if (const auto& temper = static_cast<const Loan*>(lent->state)->choice_.temper)
        temper(Sentences(*text), found);
      copy_out(found, probabilities);
    });
  }

  static int nbest(const cotag_lent_tagger* lent, const cotag_sentences* text, uint32_t n, Tag* tags,
                   double* scores) {
    return run(lent, [&](const Tagger& tagger, const Runtime& runtime) {
      const sdk::NBest best = tagger.nbest(runtime, Sentences(*text), n);
      copy_out(best.tags, tags);
      copy_out(best.scores, scores);
    });
  }

  Services& services_;
  const Tagger* tagger_;
  const Choice& choice_;
  cotag_lent_tagger raw_{sizeof(cotag_lent_tagger), this, tag, score, marginals, nbest};
};

struct Trials {
  Services& services;
  const Choice& choice;

  static int run(const cotag_selection* selection, const uint8_t* flags, uint32_t count, double* agreements) {
    const Trials& self = *static_cast<const Trials*>(selection->state);
    return self.services.barrier([&] {
      if (!self.choice.agreement)
        fail(Fault::plugin, "a selector asked for agreement without COTAG_NEEDS_AGREEMENT");
      const size_t width = self.choice.cache->size();
      std::vector<std::vector<uint32_t>> subsets;
      for (size_t index = 0; index < count; ++index)
        subsets.push_back(indices_of_set({flags + index * width, width}));
      copy_out(self.choice.agreement(subsets), agreements);
    });
  }
};

void check_extensions(const std::string& who, const char* needs, const Plugin* tagger) {
  for (const std::string& extension : split(needs == nullptr ? "" : needs, ' ')) {
    if (extension.empty()) continue;
    if (tagger == nullptr) fail(Fault::usage, "{} needs a model. Give one with -m.", who);
    require_extension(*tagger, extension, who);
  }
}

void keep_both(std::vector<uint8_t>& kept, const std::vector<uint8_t>& chosen) {
  for (size_t index = 0; index < kept.size(); ++index)
    kept[index] = kept[index] != 0 && chosen[index] != 0 ? 1 : 0;
}

}  // namespace

std::vector<uint32_t> Choice::kept() const { return indices_of_set(keep); }

void check_needs(const Plugin& selector, const Offer& offer) {
  const cotag_selector_table& table = selector.selector();
  const std::string who = fmt::format("the selector '{}'", selector.name());
  if ((table.purposes & offer.purpose) == 0) {
    fail(Fault::usage, "{} is for `cotag {}`. `cotag plugins` lists the others.", who,
         offer.purpose == COTAG_SELECTS_FOR_STUDENT ? "suggest" : "bootstrap");
  }
  const uint32_t lacking = table.needs & ~offer.inputs;
  if ((lacking & COTAG_NEEDS_SPANS) != 0) {
    fail(Fault::usage, "{} works on names, and these tags are not spans such as B-PER. Choose another.", who);
  }
  if ((lacking & COTAG_NEEDS_DOCUMENTS) != 0) {
    fail(
        Fault::input,
        "{} works on documents, and the text marks none. End each document with a blank line in plain text, or "
        "start it with -DOCSTART- in columns or '# newdoc' in CoNLL-U.",
        who);
  }
  if ((lacking & COTAG_NEEDS_TARGET) != 0) {
    fail(Fault::usage, "{} needs the text that you mean to tag. Give it with --target FILE.", who);
  }
  if ((lacking & COTAG_NEEDS_AGREEMENT) != 0) {
    fail(Fault::usage, "{} needs two taggers and a pool to measure agreement on. Use --method co.", who);
  }
  if (lacking != 0) fail(Fault::plugin, "{} needs something that this cotag lacks. Upgrade cotag.", who);
  check_extensions(who, table.teacher_needs, offer.teacher);
  check_extensions(who, table.student_needs, offer.student);
}

Selector::Selector(const Runtime& runtime, const std::shared_ptr<const Setup>& setup) : setup_(setup) {
  Services services(runtime, plugin());
  void* state = nullptr;
  services.check(plugin().selector().create(services.host(), setup->raw(), &state));
  state_ = {state, [setup](void* owned) { setup->plugin().selector().destroy(owned); }};
}

void Selector::select(const Runtime& runtime, Choice& choice) {
  if (choice.kept().empty()) return;
  Services services(runtime, plugin());
  const Loan teacher(services, choice.teacher, choice);
  const Loan student(services, choice.student, choice);
  const OptionalView cache(choice.cache);
  const OptionalView labelled(choice.labelled);
  const OptionalView dev(choice.dev);
  const OptionalView target(choice.target);
  Trials trials{services, choice};
  std::vector<uint8_t> keep = choice.keep;
  std::vector<uint8_t> keep_words = choice.keep_words;
  const cotag_selection selection{.size = sizeof selection,
                                  .state = &trials,
                                  .random_seed = choice.random_seed,
                                  .cache = cache.raw(),
                                  .keep = keep.data(),
                                  .teacher = teacher.raw(),
                                  .student = student.raw(),
                                  .labelled = labelled.raw(),
                                  .dev = dev.raw(),
                                  .target = target.raw(),
                                  .agreement = Trials::run,
                                  .budget = choice.budget,
                                  .keep_words = keep_words.empty() ? nullptr : keep_words.data()};
  services.check(plugin().selector().select(services.host(), state_.get(), &selection));
  keep_both(choice.keep, keep);
  keep_both(choice.keep_words, keep_words);
}

void run_chain(const Runtime& runtime, std::vector<Selector>& chain, Choice& choice) {
  for (Selector& selector : chain) {
    selector.select(runtime, choice);
    choice.random_seed = sdk::mix(choice.random_seed + 1);
  }
}

}  // namespace cotag
