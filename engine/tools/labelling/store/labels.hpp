// The state of a project, and the changes that make it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "engine/core/base/options.hpp"
#include "engine/tools/labelling/store/answer.hpp"
#include "engine/tools/labelling/store/records.hpp"

namespace cotag::labelling {

// A pool or a lexicon, as the project keeps a copy of it.
struct KeptFile {
  std::string role;
  std::string path;  // inside the project
  uint64_t checksum = 0;
  Options::Entries reading;
  bool joins = false;  // a lexicon that was given with the one before it, and does not take its place
};

struct SeedChange {
  uint64_t checksum = 0;
  Answers sentences;
};

struct TagChange {
  struct Rename {
    std::string layer;
    std::string from;
    std::string to;  // a tag that is there already makes it a merge
  };

  std::vector<LayerTags> layers;  // all of them, as they are to be
  std::vector<Rename> renames;    // all at once, so two tags may swap their names
  bool by_person = true;          // else options and files proposed them
};

// Work on the corpus, which is undone as one step.
struct Edit {
  bool empty() const { return answers.empty() && removed.empty() && records.empty(); }

  std::vector<Answer> answers;
  std::vector<uint64_t> removed;  // the answers to sentences that have been split or joined
  std::vector<Record> records;
};

struct Undo {
  uint32_t of = 0;  // the number of a change; 0 for the last that still stands
};

struct Change {
  uint32_t number = 0;  // its line in the journal, where empty ones do not count
  std::variant<KeptFile, SeedChange, TagChange, std::shared_ptr<const Answer>, Edit, Undo> what;
  std::vector<Check> checks;
};

// What a change did, so that it can be undone whatever came after it.
struct Effect {
  struct Replaced {
    std::shared_ptr<const Answer> before;  // null when the sentence had no answer
    std::shared_ptr<const Answer> after;   // null when it has none now
  };

  uint32_t number = 0;
  bool may_be_undone = false;
  std::vector<Replaced> answers;
  std::optional<std::vector<LayerTags>> layers;  // as they were, for a change of tags
  std::optional<std::vector<Record>> records;    // the same for an edit
};

// They are kept up with each answer, so that none has to go through all the others.
struct Counts {
  using Uses = std::map<std::string, int64_t>;  // of each tag or feature

  int64_t labels = 0;                // of the first layer
  int64_t sentences = 0;             // that have any label
  int64_t answered = 0;              // of those, the ones that were questions
  int64_t drawn = 0;                 // and of these, the ones that were drawn at random
  std::map<std::string, Uses> uses;  // by layer
};

struct Labels {
  // Both refuse a change that does not fit, and may then be left half changed. The first takes no Undo.
  Effect apply(const Change& change);
  void revert(const Effect& effect, uint32_t number);

  const Answer* find(uint64_t id) const;
  const LayerTags* layer(const std::string& name) const;
  // The layer that questions are chosen for and that the estimate is of; empty before there is any.
  const LayerTags& first() const;
  const std::string& first_layer() const { return first().name; }
  // The layers in the order in which they are learned, each with what it reads.
  std::vector<LayerSpec> plan() const;
  // Of the first layer.
  size_t count() const { return static_cast<size_t>(counts.labels); }
  // A label from the time of that change, in the present name of its tag.
  std::string renamed(const LayerTags& layer, std::string label, uint32_t since = 0) const;
  Answer renamed(Answer answer, uint32_t since) const;
  // The last change of tags that stands, or 0.
  uint32_t last_retagging() const;
  // The layers that were added after the answer was given, and that some of its labelled words lack.
  std::vector<std::string> late_layers(const Answer& answer) const;

  uint32_t change = 1;       // the number of the last; it tells this state from any other
  uint32_t tags_change = 0;  // the same for the layers and their tags
  bool started = false;
  std::vector<LayerTags> layers;
  Answers answers;  // in the order of their first answering
  std::vector<KeptFile> files;
  std::vector<uint64_t> seeds;
  Counts counts;
  Records records;
  // With the number of their change, the latest last.
  std::vector<std::pair<uint32_t, std::shared_ptr<const std::vector<Check>>>> checks;

 private:
  struct Retagging {
    uint32_t number = 0;
    uint32_t undone_by = 0;
    std::vector<TagChange::Rename> renames;
    std::vector<TagChange::Rename> back;  // without the merges, which have no way back for a later label
  };

  // Returns the one that it replaces.
  std::shared_ptr<const Answer> put(std::shared_ptr<const Answer> answer);
  void remove(const std::vector<uint64_t>& ids);
  void edit(const Edit& wanted, Effect& effect);
  void retag(const TagChange& wanted, Effect& effect);
  void revert_tags(const Effect& effect);
  void check_tags_of(const Answer& answer) const;
  void tally(const Answer& answer, int64_t sign);
  void count_anew();

  StringTable places_;  // the bytes of each answer's id
  std::vector<Retagging> retaggings_;
};

}  // namespace cotag::labelling
