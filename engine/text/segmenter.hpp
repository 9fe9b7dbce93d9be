// ICU's word and sentence boundaries, as byte offsets into UTF-8.
#pragma once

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
  std::unique_ptr<UText, UText* (*)(UText*)> text_;
  std::unique_ptr<UBreakIterator, void (*)(UBreakIterator*)> breaks_;
};

}  // namespace cotag
