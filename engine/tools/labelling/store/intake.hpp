// Takes a pool, seeds and a lexicon into a project, and reads those that it has.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/formats/stream/reader.hpp"
#include "engine/learning/layers/plan.hpp"
#include "engine/tools/labelling/store/store.hpp"

namespace cotag::labelling {

// What the user gives. A file that the project already has changes nothing.
struct ProjectOptions {
  std::string folder;              // of the project
  std::vector<std::string> pools;  // paths of text to label
  std::vector<std::string> seeds;  // paths of labels that are there already
  std::vector<std::string> lexicons;
  std::vector<std::string> merged;  // other copies of the project, or their journals
  LayerChoice layers;
  ReadOptions seed_reading;  // how to read the seeds
  ReadOptions pool_reading;  // the project keeps these with each pool
  uint64_t random_seed = 0;  // of the questions and of training
};

// A longer sentence is never asked about: nobody could go through it, and its answer might not fit a request.
inline constexpr uint32_t longest_question = 1000;

// What never changes while a project is open.
struct Texts {
  struct PoolFile {
    std::string path;  // of the project's copy
    ReadOptions reading;
  };

  std::vector<PoolFile> pool_files;  // of which `pool` may have only a sample
  bool keeps_rules = false;          // release 2 took in a pool, whose sentences stay those of its rules
  Corpus pool;                       // with its sources
  // A sentence for each entry, with labels of the layer below. Its tags may have been renamed since.
  Answers lexicon;
  std::string lexicon_layer;
  Corpus listed_forms;  // of a lexicon with lemmas or features
};

// Nothing is stored unless all can be read.
Texts take_in(const Runtime& runtime, Store& store, const ProjectOptions& given);

}  // namespace cotag::labelling
