// What the reader and the writer of WebAnno TSV 3 share.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "engine/formats/stream/writer.hpp"

namespace cotag {

// The layers that INCEpTION has built in are named by this and one of the following.
inline constexpr std::string_view webanno_package = "de.tudarmstadt.ukp.dkpro.core.api.";
inline constexpr std::string_view webanno_pos = "lexmorph.type.pos.POS";
inline constexpr std::string_view webanno_feats = "lexmorph.type.morph.MorphologicalFeatures";
inline constexpr std::string_view webanno_lemma = "segmentation.type.Lemma";
inline constexpr std::string_view webanno_names = "ner.type.NamedEntity";
// Lies over the words of a range, and has its written token.
inline constexpr std::string_view webanno_surface = "segmentation.type.SurfaceForm";

// The format's offsets are those of Java's strings.
inline size_t utf16_length(std::string_view text) {
  size_t units = 0;
  for (const char each : text) {
    const auto byte = static_cast<unsigned char>(each);
    units += byte >= 0xF0 ? 2 : (byte & 0xC0U) != 0x80 ? 1 : 0;
  }
  return units;
}

std::unique_ptr<Writer> make_webanno_writer(const WriteOptions& options);

}  // namespace cotag
