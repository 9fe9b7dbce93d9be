// The requests about the corpus, and what they share. Only for source files, as json.hpp is.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/tools/labelling/corpus/editing.hpp"
#include "engine/tools/labelling/corpus/search.hpp"
#include "engine/tools/labelling/project.hpp"
#include "engine/tools/labelling/store/as_json.hpp"

namespace cotag::labelling {

Json on_texts(Project& project, const Json& arguments);
Json on_text(Project& project, const Json& arguments);
Json on_context(Project& project, const Json& arguments);

Json on_search(Project& project, const Json& arguments);
Json on_check(Project& project, const Json& arguments);
Json on_words(Project& project, const Json& arguments);
Json on_table(Project& project, const Json& arguments);

Json on_correct(Project& project, const Json& arguments);
Json on_enter(Project& project, const Json& arguments);
Json on_close(Project& project, const Json& arguments);
Json on_note(Project& project, const Json& arguments);
Json on_cut(Project& project, const Json& arguments);
Json on_merge(Project& project, const Json& arguments);

// What `review` has of the corpus: the differences from a second person, and the notes.
Json review_of_corpus(Project& project);
// What `progress` has; null without a model.
Json progress_of_corpus(Project& project, const Json& arguments);
// For `next`, about the word that is most likely wrong.
std::optional<Question> next_check(Project& project, const Json& arguments);

// What a reply about this corpus starts with.
Json reply_about(const Project& project, const TaggedPool& corpus);
// With its labels and guesses, and without what it says of its token.
Json json_of_word(const TaggedPool& corpus, uint32_t word);
// A line of a concordance.
Json json_of_hit(const TaggedPool& corpus, const Hit& hit);
// The words [first, end) of one sentence, with the spaces after them.
std::string text_between(const TaggedPool& corpus, uint32_t first, uint32_t end);
// The hits of the request's `query` that have its `value`, the first so many in the order of its `sort`.
std::vector<Hit> wanted_hits(const TaggedPool& corpus, const Json& arguments, size_t count,
                             Tallies* values = nullptr);
std::string title_of_text(const Project& project, const TaggedPool& corpus, size_t text);
// Each with its place in the corpus. One whose word has been split anew is on its sentence.
std::vector<std::pair<Hit, const Record*>> notes_in(const TaggedPool& corpus);

// The part of a list that `from` and `most` ask for.
struct Page {
  Page(const Json& arguments, size_t size, size_t usual);

  size_t first;
  size_t end;
};

inline double rounded(float confidence) { return std::round(1000.0 * confidence) / 1000; }
Json json_of_interval(const Interval& interval);

}  // namespace cotag::labelling
