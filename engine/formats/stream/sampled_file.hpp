// An open file whose first lines have been looked at.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "engine/formats/bytes/lines.hpp"
#include "engine/formats/stream/input.hpp"

namespace cotag {

// For more lines from an input that has fallen silent. Its sender may be waiting for an answer too.
enum class Wait { no, briefly, forever };

class SampledFile {
 public:
  SampledFile(const Runtime& runtime, const std::string& name, std::unique_ptr<ByteSource> source,
              const ReadOptions& options, Remarks& remarks, Wait (*wait_for)(const Input& input));
  SampledFile(const SampledFile&) = delete;
  SampledFile& operator=(const SampledFile&) = delete;

  // Whether the next line is there, or comes soon enough to be worth waiting for.
  bool ready();

  OfficeFile office;
  Lines lines;  // still at the first line
  Input input;

 private:
  void take_sample(std::string_view text, size_t bytes);

  std::string sample_;
};

}  // namespace cotag
