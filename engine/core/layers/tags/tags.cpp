// One tag of a closed set on each word.
#include "engine/core/layers/kind.hpp"

namespace cotag {

extern const Kind tags_kind{
    .name = kinds::tags,
    .none = no_value,
    .fits = [](const Document& /*document*/, const Annotation& /*labels*/) { return true; },
    .settle =
        [](const Document& /*document*/, Annotation& labels) {
          std::replace(labels.ids.begin(), labels.ids.end(), labels.names.find(no_value), 0U);
        },
    .encode = encode_as_is,
    .decode = decode_as_is};

}  // namespace cotag
