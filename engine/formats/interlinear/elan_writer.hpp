// Adds cotag's tiers to an ELAN file, in the place of those that it has added before.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/formats/interlinear/elan.hpp"

namespace cotag {

// The tiers follow each other in the file, so all values wait for the last, each as a number.
class ElanWriter {
 public:
  ElanWriter(const Input& input, const Xml& xml, std::shared_ptr<const std::deque<ElanTier>> tiers,
             const std::vector<ElanVoice>& voices);

  void add(size_t voice, const ElanAnnotation& utterance, const std::vector<const ElanAnnotation*>& given,
           const PieceWords& words);
  void finish(const PieceWords& words, Splice& splice);

 private:
  // A speaker has one tier for each layer. So where any utterance lacks words, cotag's tier has those of all.
  struct Speaker {
    ElanVoice voice;
    bool needs_words = false;
    std::deque<const ElanAnnotation*> parents;  // of each word: itself, or its utterance if it needs words
    std::deque<Annotation> layers;              // the words first, if it needs them
    bool has_morphemes = false;                 // so the layers of those have a tab between the items of a word
  };

  void find_places(const Xml& xml);
  void find_last_id(const Xml& xml, const std::vector<pugi::xml_node>& replaced);
  void write_tiers(const Speaker& speaker, const PieceWords& words, Splice& splice);
  // `parent` is the id of an annotation, and `follows` whether the one before is under it too.
  void write_annotation(const std::string& parent, bool follows, std::string_view value, Splice& splice);
  std::string unused_name(const std::string& stem, const std::string& ending);

  std::shared_ptr<const std::deque<ElanTier>> tiers_;
  std::vector<Speaker> speakers_;
  std::vector<std::pair<size_t, size_t>> replaced_;
  // The schema has an order, so new elements go to these offsets.
  size_t after_tiers_ = 0;
  size_t after_constraints_ = 0;
  std::pair<size_t, size_t> last_id_place_;  // of the header's property; empty for none
  std::set<std::string> names_;              // of the tiers, types and constraints
  uint64_t last_id_ = 0;                     // the highest N of the annotations aN
};

}  // namespace cotag
