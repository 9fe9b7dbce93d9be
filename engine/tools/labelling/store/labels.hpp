// The state of a project, and the changes that make it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <variant>
#include <vector>

#include "engine/core/base/options.hpp"
#include "engine/formats/stream/writer.hpp"
#include "engine/tools/labelling/store/answer.hpp"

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

struct Undo {};

struct Change {
  uint32_t number = 0;  // its line in the journal
  std::variant<KeptFile, SeedChange, TagChange, std::shared_ptr<const Answer>, Undo> what;
};

struct Labels {
  // Refuses a change that does not fit, and may then be left half changed. It does not take an Undo.
  void apply(const Change& change);

  const Answer* find(uint64_t id) const;
  const LayerTags* layer(const std::string& name) const;
  // The layer that questions are chosen for and that the estimate is of; empty before there is any.
  const LayerTags& first() const;
  const std::string& first_layer() const { return first().name; }
  // The layers in the order in which they are learned, each with what it reads.
  std::vector<LayerSpec> plan() const;
  // Of the first layer.
  size_t count() const;
  // A label of the lexicon, in the present name of its tag.
  std::string renamed(const LayerTags& layer, std::string label) const;

  uint32_t change = 0;  // the number of the last; it tells this state from any other
  bool started = false;
  bool can_undo = false;
  std::vector<LayerTags> layers;
  Answers answers;  // in the order of their first answering
  std::vector<KeptFile> files;
  std::vector<uint64_t> seeds;

 private:
  void put(std::shared_ptr<const Answer> answer);
  void retag(const TagChange& wanted);
  void check_tags_of(const Answer& answer) const;

  std::unordered_map<uint64_t, size_t> places_;
  std::vector<std::vector<TagChange::Rename>> renames_;
};

// The sentences that have any label, each with its id, in the format that `how` asks for. Their tags are the
// layer's.
std::string labels_as(const WriteOptions& how, const Answers& answers, const std::string& layer);
// The sentences that have a label of the layer, with it as their tags.
Corpus corpus_of(const Answers& answers, const std::string& layer);
// From the sentences whose splitting is confirmed.
std::string token_habits_of(const Answers& answers);

}  // namespace cotag::labelling
