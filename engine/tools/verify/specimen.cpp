// The text that plugins are tried on.
#include <array>
#include <cotag/sdk/random.hpp>

#include "engine/core/base/limits.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/learning/vectors/induction.hpp"
#include "engine/tools/verify/checklist.hpp"

namespace cotag::verify {
namespace {

struct WordClass {
  char letter;
  const char* part_of_speech;
  const char* span;
  const char* words;
  const char* ending;  // of new words; null for a closed class
};

// Some words are in two classes, so that a tagger has choices to make.
constexpr std::array classes{WordClass{'d', "DET", "O", "the a this every", nullptr},
                             WordClass{'a', "ADJ", "O", "early red quiet light naïve", "ous"},
                             WordClass{'n', "NOUN", "O", "ferry station river walk light watch", "tion"},
                             WordClass{'v', "VERB", "O", "passed opened painted walk watch", "ed"},
                             WordClass{'p', "ADP", "O", "near behind under", nullptr},
                             WordClass{'F', "PROPN", "B-PER", "Mara Tove Ivo Jordan", "ra"},
                             WordClass{'S', "PROPN", "I-PER", "Berg Lund Sand", "sen"},
                             WordClass{'L', "PROPN", "B-LOC", "Bergen Lund Jordan", "vik"},
                             WordClass{'1', "NUM", "O", "2 17 1,000 two", nullptr},
                             WordClass{'.', "PUNCT", "O", ". !", nullptr}};

constexpr std::array patterns{"dnvdan.", "FSvdnpL.", "danvF.", "FvpdanpL.", "Lv1n.", "nvpFS", "FSvdnpdn."};

class Writer {
 public:
  explicit Writer(Task task) : task_(task) {}

  const char* tag_of(const WordClass& kind) const {
    return task_ == Task::names ? kind.span : kind.part_of_speech;
  }

  void add(Corpus& corpus, std::string_view pattern, std::string_view word = {}) {
    for (const char letter : pattern) {
      const WordClass& kind = *std::ranges::find(classes, letter, &WordClass::letter);
      corpus.add_word(word.empty() ? draw(kind) : word, tag_of(kind));
    }
  }

  Corpus sentences(Corpus corpus, uint32_t count) {
    for (uint32_t sentence = 0; sentence < count; ++sentence) {
      if (sentence % 10 == 0) corpus.begin_document();
      add(corpus, patterns.at(sentence % patterns.size()));
      corpus.end_sentence();
    }
    return corpus;
  }

  Corpus extremes(Corpus corpus) {
    for (const std::string& word :
         {std::string("."), std::string("渡轮"), std::string("العبّارة"), std::string("🚢"),
          std::string("New York"), std::string(limits::word_bytes, 'x')}) {
      add(corpus, "n", word);
      corpus.end_sentence();
    }
    for (size_t clause = 0; clause < 700; ++clause) add(corpus, patterns.at(clause % patterns.size()));
    corpus.end_sentence();
    return corpus;
  }

 private:
  std::string draw(const WordClass& kind) {
    const std::vector<std::string> words = split(kind.words, ' ');
    if (kind.ending == nullptr || random_.below(3) > 0) return words[random_.below(words.size())];
    const std::string_view initials = kind.span[0] == 'O' ? "bdklmr" : "BDKLMR";
    return std::string{initials[random_.below(6)], "aiou"[random_.below(4)], "lnrs"[random_.below(4)]} +
           kind.ending;
  }

  Task task_;
  sdk::Random random_{1};
};

}  // namespace

Specimen::Specimen(const Runtime& runtime, Task task)
    : name(task == Task::names ? "names" : "parts of speech") {
  Writer writer(task);
  std::vector<std::string> tags;
  for (const WordClass& kind : classes) {
    if (!contains(tags, writer.tag_of(kind))) tags.emplace_back(writer.tag_of(kind));
  }
  tagset = Tagset(tags);
  seed = writer.sentences(Corpus(tagset), 30);
  taught = writer.sentences(seed.sibling(), 20);
  taught.set_origin(Origin::automatic);
  taught.scale_weights(0.5F);
  Corpus noisy = writer.sentences(seed.sibling(), 5);
  noisy.set_origin(Origin::noisy);
  taught.append(noisy);
  text = writer.sentences(seed.sibling(), 600);
  pool = writer.sentences(seed.sibling(), 400);
  pool.clear_tags();
  lexicon = seed.sibling();
  for (const char* entry : {"F", "L", task == Task::names ? "FS" : "n"}) {
    writer.add(lexicon, entry);
    lexicon.end_sentence();
  }
  extremes = writer.extremes(seed.sibling());
  vectors =
      std::make_shared<const WordVectors>(induce_vectors(runtime, ContextCounts::count(runtime, pool), 12));
}

std::shared_ptr<const Setup> Specimen::setup(const Spec& spec) const {
  return std::make_shared<const Setup>(spec, tagset, vectors);
}

Lesson Specimen::lesson(const Corpus& labelled, const Tagger* previous) const {
  return {&labelled, &pool, &lexicon, previous, 1};
}

Corpus joined(Corpus first, const Corpus& second) {
  first.append(second);
  return first;
}

Corpus slice(const Corpus& corpus, uint32_t begin, uint32_t end) {
  return corpus.subset(numbers_between(begin, end));
}

}  // namespace cotag::verify
