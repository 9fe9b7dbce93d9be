// Where the objects of a JSON value lie in its text, which the parser does not tell.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/json/json_shapes.hpp"
#include "engine/formats/splicing/splice.hpp"

namespace cotag {

class JsonPlaces {
 public:
  // Blanks out what cotag has added to the objects before, so that no guess is read as a label. `offset` is
  // that of the text in its file.
  JsonPlaces(std::string& json, size_t offset);

  // The value that the text was parsed to. False when it has fewer objects, for a key that comes twice.
  bool match(const Json& value);
  // `text` is null where the record has only words.
  Annotate annotator(const Json& record, const Json* text) const;

 private:
  struct Place {
    size_t begin = 0;  // of cotag's own value, or else where a last member would go
    size_t end = 0;
    bool has_members = false;
  };

  void number(const Json& value);

  std::vector<Place> places_;  // in the order in which the objects open
  std::map<const Json*, size_t> numbers_;
};

}  // namespace cotag
