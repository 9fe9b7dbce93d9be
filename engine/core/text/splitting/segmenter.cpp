#include "engine/core/text/splitting/segmenter.hpp"

#include <unicode/ubrk.h>
#include <unicode/utext.h>

#include <algorithm>
#include <new>
#include <utility>

#include "engine/core/base/error.hpp"

namespace cotag {
namespace {

void require(UErrorCode status) {
  if (status == U_MEMORY_ALLOCATION_ERROR) throw std::bad_alloc();
  if (U_FAILURE(status) != 0)
    fail(Fault::system, "ICU cannot split text: {}. Is its data installed?", u_errorName(status));
}

}  // namespace

Segmenter::Segmenter(Unit unit) : unit_(unit), text_(nullptr, utext_close), breaks_(nullptr, ubrk_close) {
  UErrorCode status = U_ZERO_ERROR;
  // The root locale, so that the user's own changes nothing.
  breaks_.reset(ubrk_open(unit == Unit::word ? UBRK_WORD : UBRK_SENTENCE, "root", nullptr, 0, &status));
  text_.reset(utext_openUTF8(nullptr, "", 0, &status));
  require(status);
}

void Segmenter::start(std::string_view text) {
  whole_ = text;
  begin_ = end_ = given_ = 0;
  UErrorCode status = U_ZERO_ERROR;
  utext_openUTF8(text_.get(), text.data(), static_cast<int64_t>(text.size()), &status);
  ubrk_setUText(breaks_.get(), text_.get(), &status);
  require(status);
}

size_t Segmenter::next() {
  if (given_ == end_) {
    const int32_t end = ubrk_next(breaks_.get());
    if (end == UBRK_DONE) return std::string_view::npos;
    begin_ = std::exchange(end_, static_cast<size_t>(end));
  }
  return given_ = unit_ == Unit::word ? next_at_colon() : end_;
}

// ICU 72 to 76 split "note:this" at the colon, and other versions do not. A model must find the same words with
// all.
size_t Segmenter::next_at_colon() const {
  for (size_t at = std::max(given_, begin_ + 1); at < end_; ++at) {
    if (whole_[at] != ':' && whole_[at] != '\xEF') continue;
    for (const std::string_view colon : {":", "\uFE55", "\uFF1A"}) {
      if (whole_.substr(at).starts_with(colon)) return at == given_ ? at + colon.size() : at;
    }
  }
  return end_;
}

}  // namespace cotag
