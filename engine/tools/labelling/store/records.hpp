// What a project knows beside its labels.
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace cotag::labelling {

struct Record {
  enum class Kind : uint8_t {
    // Of the dictionary: the values that a form may have in a layer. Without a form, the layer's closed tags.
    entry,
    // Its text, on a word, or without a form on the sentence.
    note,
    // Another person's label of a word, this project's when that came, and a third value once it is settled.
    opinion,
    // "split" or "join": whether a sentence ends at the offset. The form is all the text without its spaces.
    cut
  };
  static constexpr std::array<const char*, 4> kind_names{"entry", "note", "opinion", "cut"};

  struct Key {
    std::strong_ordering operator<=>(const Key&) const = default;

    uint64_t id = 0;      // of a sentence
    uint32_t offset = 0;  // in its text without spaces, which outlasts a new split of its words
    std::string form;
    std::string layer;
  };

  uint64_t time() const { return uint64_t{given} << 32U | rank; }

  Kind kind = Kind::entry;
  Key key;
  std::vector<std::string> values;  // none takes the record away
  uint32_t given = 0;               // the change that stored it
  uint32_t rank = 0;                // among the records of that change
};

// Copies share a kind's records until one of them changes those.
class Records {
 public:
  using Map = std::map<Record::Key, Record>;

  const Map& of(Record::Kind kind) const { return *maps_.at(static_cast<size_t>(kind)); }
  const Record* find(Record::Kind kind, const Record::Key& key) const;
  std::vector<const Record*> on_sentence(Record::Kind kind, uint64_t id) const;
  // Returns the one that it replaces, which has no values if there was none.
  Record put(Record record);

 private:
  std::array<std::shared_ptr<Map>, Record::kind_names.size()> maps_{
      std::make_shared<Map>(), std::make_shared<Map>(), std::make_shared<Map>(), std::make_shared<Map>()};
};

// A guess that was put to a person who did not pick it for being wrong.
struct Check {
  std::string layer;
  float confidence = 0;
  bool was_right = false;
};

}  // namespace cotag::labelling
