// ICU's word and sentence boundaries, as byte offsets into UTF-8.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

struct UBreakIterator;
struct UText;

namespace cotag {

class Segmenter {
 public:
  enum class Unit { word, sentence };

  explicit Segmenter(Unit unit);

  // The text must outlive the calls of `next`.
  void start(std::string_view text);
  // The end of the next unit, or npos.
  size_t next();

 private:
  size_t next_at_colon() const;

  Unit unit_;
  std::string_view whole_;
  size_t begin_ = 0;  // of ICU's last unit
  size_t end_ = 0;
  size_t given_ = 0;  // the last boundary that `next` gave
  std::unique_ptr<UText, UText* (*)(UText*)> text_;
  std::unique_ptr<UBreakIterator, void (*)(UBreakIterator*)> breaks_;
};

}  // namespace cotag
