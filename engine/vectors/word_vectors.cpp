#include "engine/vectors/word_vectors.hpp"

#include "engine/base/error.hpp"

namespace cotag {

WordVectors WordVectors::load(std::string_view) { fail(Fault::input, "word vectors are not supported"); }
std::string WordVectors::save() const { return {}; }
cotag_word_vectors WordVectors::raw() const { return {}; }

}  // namespace cotag
