// What a tagger promises by claiming an extension.
#include <cotag/morphemes.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cotag/sdk/fields.hpp>
#include <cotag/sdk/random.hpp>
#include <numeric>

#include "engine/tools/verify/subject.hpp"

namespace cotag::verify {
namespace {

// Room for sums in single precision.
constexpr double tolerance = 2e-3;

void sound_scores(const Subject& subject, const Tagger& tagger, const Sentences& text) {
  const sdk::Scored scored = tagger.score(subject.alone, text);
  expect(scored.tags == tagger.tag(subject.alone, text), "`score` gives other tags than `tag`");
  for (const double score : scored.scores)
    expect(std::isfinite(score) && score <= tolerance,
           fmt::format("the score {} is no log probability", score));
}

void sound_marginals(const Subject& subject, const Tagger& tagger, const Sentences& text) {
  const std::vector<float> all = tagger.marginals(subject.alone, text);
  const size_t width = tagger.tagset().size();
  for (size_t token = 0; token < text.token_count(); ++token) {
    const std::span<const float> row(&all[token * width], width);
    const double sum = std::accumulate(row.begin(), row.end(), 0.0);
    expect(std::abs(sum - 1) <= tolerance, fmt::format("a word's marginals add up to {:.4f}", sum));
    expect(*std::ranges::min_element(row) >= 0, "a marginal is negative");
  }
}

void sound_nbest(const Subject& subject, const Tagger& tagger, const Sentences& text) {
  const sdk::NBest best = tagger.nbest(subject.alone, text, Behaviour::ranks);
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    expect(best.has(sentence, 0), "a sentence has no best sequence");
    double sum = std::exp(best.score(sentence, 0));
    for (uint32_t rank = 1; rank < best.n; ++rank) {
      expect(best.score(sentence, rank) <= best.score(sentence, rank - 1), "the sequences are not best first");
      sum += std::exp(best.score(sentence, rank));
      const std::span<const Tag> tags = best.sequence(text, sentence, rank);
      for (uint32_t before = 0; before < rank && best.has(sentence, rank); ++before)
        expect(!std::ranges::equal(tags, best.sequence(text, sentence, before)), "a sequence stands twice");
    }
    expect(sum <= 1 + tolerance * text.length(sentence),
           fmt::format("the probabilities add up to {:.4f}", sum));
  }
}

void scores(const Subject& subject) { sound_scores(subject, subject.tagger, subject.specimen.text.view()); }

void marginals(const Subject& subject) {
  sound_marginals(subject, subject.tagger, subject.specimen.text.view());
}

void nbest(const Subject& subject) {
  const Sentences text = subject.specimen.text.view();
  sound_nbest(subject, subject.tagger, text);
  const Behaviour seen = subject.behaviour_of(subject.tagger);
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    const double best = seen.nbest.score(sentence, 0);
    const std::span<const Tag> tags = text.part(seen.tags.data(), sentence);
    expect(best - seen.nbest.score(sentence, 1) <= tolerance ||
               std::ranges::equal(tags, seen.nbest.sequence(text, sentence, 0)),
           "the best sequence is not that of `tag`");
    expect(seen.scores.empty() || std::abs(best / text.length(sentence) - seen.scores[sentence]) <= tolerance,
           "the best sequence's log probability, divided by its length, is not its score");
  }
}

void memo(const Subject& subject) {
  const Memo kept = subject.tagger.new_memo(subject.alone);
  const Corpus ids(subject.specimen.tagset);
  // Each batch brings words that the memo has not met.
  for (const uint32_t end : {1U, 20U, 300U}) {
    const Corpus batch = joined(ids.sibling(), slice(subject.specimen.text, end / 2, end));
    Behaviour::of(subject.alone, subject.tagger, batch.view())
        .expect_same(Behaviour::of(subject.threaded, subject.tagger, {batch.view(), nullptr, kept}),
                     "with a memo");
  }
}

void constrained(const Subject& subject) {
  const Sentences text = subject.specimen.text.view();
  const sdk::Tags tagset = subject.specimen.tagset.view();
  sdk::Random random(1);
  // Tags at random, which the tagger would never choose, and may not have seen with the word.
  std::vector<Tag> held(text.token_count(), no_tag);
  for (Tag& tag : held) {
    const auto drawn = static_cast<Tag>(random.below(tagset.size()));
    if (random.below(3) == 0 && tagset.role(drawn) != COTAG_SPAN_INSIDE) tag = drawn;
  }
  const std::vector<Tag> tags = subject.own_tags(text, held.data());
  const Behaviour seen = Behaviour::of(subject.alone, subject.tagger, {text, held.data()});
  for (size_t token = 0; token < held.size(); ++token) {
    if (held[token] == no_tag) continue;
    expect(tags[token] == held[token], "it does not keep a held tag");
    expect(seen.marginals.empty() || seen.marginals[token * tagset.size() + held[token]] >= 1 - tolerance,
           "the marginal of a held tag is not 1");
  }
  held.assign(held.size(), no_tag);
  expect(subject.tagger.tag(subject.alone, {text, held.data()}) == subject.tagger.tag(subject.alone, text),
         "its tags differ when `held` holds nothing");
}

void partial(const Subject& subject) {
  Corpus holed = joined(subject.specimen.seed, subject.specimen.taught);
  for (uint32_t token = 0; token < holed.token_count(); ++token) {
    if (token % 3 == 0 || token < holed.view().length(0)) holed.set_tag(token, {});
  }
  const Tagger learned = subject.train(holed);
  expect_sound(subject, learned, subject.specimen.text.view());
  subject.expect_same(learned, subject.reloaded(learned), "after loading");
}

void soft_tags(const Subject& subject) {
  const Corpus labelled = joined(subject.specimen.seed, subject.specimen.taught);
  const std::span<const Tag> tags = subject.specimen.taught.view().tags();
  const size_t width = subject.specimen.tagset.size();
  const auto taught_with = [&](float doubt) {
    std::vector<float> rows(tags.size() * width, doubt / static_cast<float>(width));
    for (size_t token = 0; token < tags.size(); ++token)
      rows[token * width + (tags[token] == no_tag ? 0 : tags[token])] += 1 - doubt;
    Lesson lesson = subject.specimen.lesson(labelled);
    lesson.soft_tags = rows;
    return Tagger::train(subject.alone, subject.setup, lesson);
  };
  const Tagger learned = taught_with(0.5F);
  expect_sound(subject, learned, subject.specimen.text.view());
  subject.expect_same(learned, subject.reloaded(learned), "after loading");
  expect(learned.save(subject.alone) != taught_with(0).save(subject.alone),
         "it learns the same from a teacher that doubts as from one that is sure");
}

// A run without a pool has no vectors.
void vectors(const Subject& subject) {
  const auto bare = std::make_shared<const Setup>(subject.setup->spec(), subject.specimen.tagset, nullptr);
  const Tagger learned = Tagger::train(subject.alone, bare, {.labelled = &subject.specimen.seed});
  expect_sound(subject, learned, subject.specimen.text.view());
  subject.expect_same(
      learned,
      Tagger::load(subject.alone, bare, learned.save(subject.alone), bare->plugin().tagger().payload_version),
      "after loading a model without vectors");
}

// Each word with a field that gives its tag away, and with one that says nothing.
Corpus with_fields(const Corpus& corpus, const Tagset& tagset) {
  Corpus units(tagset);
  const Sentences sentences = corpus.view();
  for (uint32_t sentence = 0; sentence < sentences.size(); ++sentence) {
    for (uint32_t token = sentences.start(sentence); token < sentences.start(sentence + 1); ++token) {
      std::string unit(corpus.written(token));
      sdk::append_field(unit, "upos", corpus.tag_name(token));
      sdk::append_field(unit, "empty", "");
      units.add_word(unit, corpus.tag_name(token));
    }
    units.end_sentence();
  }
  return units;
}

void fields(const Subject& subject) {
  const Corpus units = with_fields(subject.specimen.seed, subject.specimen.tagset);
  const Tagger learned = subject.train(units);
  expect_sound(subject, learned, units.view());
  // An earlier layer may be missing when it tags.
  expect_sound(subject, learned, subject.specimen.text.view());
  const Tagger loaded = subject.reloaded(learned);
  Behaviour::of(subject.alone, learned, units.view())
      .expect_same(Behaviour::of(subject.threaded, loaded, units.view()), "on words with fields after loading");
}

void update(const Subject& subject) {
  const Corpus& taught = subject.specimen.taught;
  const Behaviour before = subject.behaviour_of(subject.tagger);
  Tagger copy = subject.tagger.clone(subject.alone);
  before.expect_same(subject.behaviour_of(copy), "in a copy");
  copy.add(subject.alone, taught);
  const Behaviour added = subject.behaviour_of(copy);
  before.expect_same(subject.behaviour_of(subject.tagger), "after an `add` to its copy");
  const auto* table = subject.setup->plugin().find_extension(COTAG_EXTENSION_UPDATE)->table;
  if (static_cast<const cotag_update_table*>(table)->exact != 0) {
    added.expect_same(subject.behaviour_of(subject.train(joined(subject.specimen.seed, taught))),
                      "between an exact `add` and training on everything", tolerance);
  }
  copy.undo(subject.alone, taught);
  // Which trials share a copy depends on the threads, so no trace may stay.
  before.expect_same(subject.behaviour_of(copy), "after `add` and `undo`");
  Tagger loaded = subject.reloaded(subject.tagger).clone(subject.alone);
  loaded.add(subject.alone, taught);
  added.expect_same(subject.behaviour_of(loaded), "after an `add` to a loaded model");
}

void reestimate(const Subject& subject) {
  const Lesson lesson = subject.specimen.lesson(subject.specimen.seed);
  const Tagger next = subject.tagger.reestimate(subject.alone, lesson, 0.5);
  expect_sound(subject, next, subject.specimen.text.view());
  subject.expect_same(next, subject.tagger.reestimate(subject.threaded, lesson, 0.5), "with more threads");
  subject.expect_same(next, subject.reloaded(subject.tagger).reestimate(subject.alone, lesson, 0.5),
                      "when the previous model is a loaded one");
  subject.expect_same(next, subject.reloaded(next), "after loading");
}

struct ExtensionCheck {
  std::string_view name;
  void (*check)(const Subject&);
};

constexpr std::array checks{ExtensionCheck{COTAG_EXTENSION_CONSTRAINED, constrained},
                            ExtensionCheck{COTAG_EXTENSION_FIELDS, fields},
                            ExtensionCheck{COTAG_EXTENSION_MARGINALS, marginals},
                            ExtensionCheck{COTAG_EXTENSION_MEMO, memo},
                            ExtensionCheck{COTAG_EXTENSION_MORPHEMES, check_morphemes},
                            ExtensionCheck{COTAG_EXTENSION_NBEST, nbest},
                            ExtensionCheck{COTAG_EXTENSION_PARTIAL, partial},
                            ExtensionCheck{COTAG_EXTENSION_REESTIMATE, reestimate},
                            ExtensionCheck{COTAG_EXTENSION_SCORES, scores},
                            ExtensionCheck{COTAG_EXTENSION_SOFT_TAGS, soft_tags},
                            ExtensionCheck{COTAG_EXTENSION_UPDATE, update},
                            ExtensionCheck{COTAG_EXTENSION_VECTORS, vectors}};

}  // namespace

void expect_sound(const Subject& subject, const Tagger& tagger, const Sentences& text) {
  tagger.tag(subject.alone, text);
  if (subject.has(COTAG_EXTENSION_SCORES)) sound_scores(subject, tagger, text);
  if (subject.has(COTAG_EXTENSION_MARGINALS)) sound_marginals(subject, tagger, text);
  if (subject.has(COTAG_EXTENSION_NBEST)) sound_nbest(subject, tagger, text);
}

void check_extensions(Checklist& list, const Subject& subject) {
  for (const std::string& name : subject.setup->plugin().extensions()) {
    const auto* known = std::ranges::find(checks, name, &ExtensionCheck::name);
    if (known == checks.end()) {
      list.remark(fmt::format("this cotag does not know the extension {}, and ignores it", name));
    } else {
      list.run(name, subject.specimen, [&] { known->check(subject); });
    }
  }
}

}  // namespace cotag::verify
