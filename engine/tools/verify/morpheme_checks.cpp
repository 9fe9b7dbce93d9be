// What a tagger promises by claiming the extension for morphemes.
#include <cotag/sdk/morphemes.hpp>

#include "engine/core/document/sentence.hpp"
#include "engine/core/layers/morphemes/morphemes.hpp"
#include "engine/tools/verify/subject.hpp"

namespace cotag::verify {
namespace {

constexpr uint32_t analyses_asked = 3;

// The specimen's words with their endings cut off. A stem is its own gloss.
Document glossed_specimen(const Corpus& corpus) {
  const Document words = document_of(corpus);
  Document glossed;
  for (uint32_t number = 0; number < words.size(); ++number) {
    Sentence sentence = Sentence::of(words, number);
    for (Word& word : sentence.words) {
      std::array lines{word.form, word.form};
      for (const auto& [ending, gloss] :
           {std::pair<std::string, std::string>("ed", "-PST"), {"tion", "-NMLZ"}}) {
        if (!word.form.ends_with(ending)) continue;
        const std::string stem = word.form.substr(0, word.form.size() - ending.size());
        lines = {fmt::format("{}-{}", stem, ending), stem + gloss};
      }
      for (size_t line = 0; line < lines.size(); ++line)
        word.labels[std::string(morpheme_layers.at(line))] = lines.at(line);
    }
    sentence.translation = sentence.phrase(0, sentence.words.size());
    sentence.append_to(glossed);
  }
  return glossed;
}

// Checks them, and spells them for comparing.
std::string sound_analyses(const Runtime& runtime, const Tagger& tagger, const Document& text, bool keeps) {
  Analyser analyser(runtime, tagger);
  const auto all = analyses_of(analyser, text, analyses_asked, keeps);
  std::string spelled;
  for (size_t word = 0; word < all.size(); ++word) {
    expect(all[word].size() <= analyses_asked, "it gives more analyses than it is asked for");
    double sum = 0;
    for (const auto& [lines, stem, probability] : all[word]) {
      expect(stem < sdk::items_of(lines[morpheme_line]).size(), "a stem is none of its word's morphemes");
      for (const MorphemeLine line : {morpheme_line, gloss_line})
        expect(!keeps || lines.at(line) == (*text.labels(morpheme_layers.at(line)))[word],
               "it changes a line that was given");
      sum += probability;
      spelled += fmt::format("{} {} {}\n", lines[morpheme_line], lines[gloss_line], probability);
    }
    expect(sum < 1.01, "the probabilities of a word's analyses add up to more than 1");
  }
  expect(!spelled.empty(), "it analyses no word");
  expect(!analyser.morphemes().empty(), "it lists no morpheme");
  return spelled;
}

}  // namespace

void check_morphemes(const Subject& subject) {
  const Tagset tagset(std::vector<std::string>{COTAG_ANALYSED_TAG});
  const auto setup = std::make_shared<const Setup>(subject.setup->spec(), tagset, subject.specimen.vectors);
  const auto source = std::make_shared<const Document>(glossed_specimen(subject.specimen.seed));
  Annotation marks;
  for (size_t word = 0; word < source->words.size(); ++word) marks.set(word, COTAG_ANALYSED_TAG);
  Corpus seed(tagset);
  append_words(*source, &marks, seed);
  seed.set_sources(0, seed.size(), source);

  const Tagger learned = Tagger::train(subject.alone, setup, {.labelled = &seed});
  const std::string payload = learned.save(subject.alone);
  expect(payload == Tagger::train(subject.threaded, setup, {.labelled = &seed}).save(subject.alone),
         "it saves other bytes when it is trained with more threads");
  const Tagger loaded = Tagger::load(subject.alone, setup, payload, setup->plugin().tagger().payload_version);
  const Document text = glossed_specimen(slice(subject.specimen.text, 0, 100));
  for (const bool keeps : {false, true})
    expect(sound_analyses(subject.alone, learned, text, keeps) ==
               sound_analyses(subject.threaded, loaded, text, keeps),
           "its analyses differ after loading");
}

}  // namespace cotag::verify
