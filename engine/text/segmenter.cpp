#include "engine/text/segmenter.hpp"

#include <unicode/ubrk.h>
#include <unicode/utext.h>

#include "engine/base/error.hpp"

namespace cotag {
namespace {

void require(UErrorCode status) {
  if (U_FAILURE(status) != 0)
    fail(Fault::system, "ICU cannot split text: {}. Is its data installed?", u_errorName(status));
}

}  // namespace

Segmenter::Segmenter(Unit unit) : text_(nullptr, utext_close), breaks_(nullptr, ubrk_close) {
  UErrorCode status = U_ZERO_ERROR;
  // The root locale, so that the user's own changes nothing.
  breaks_.reset(ubrk_open(unit == Unit::word ? UBRK_WORD : UBRK_SENTENCE, "root", nullptr, 0, &status));
  text_.reset(utext_openUTF8(nullptr, "", 0, &status));
  require(status);
}

void Segmenter::start(std::string_view text) {
  UErrorCode status = U_ZERO_ERROR;
  utext_openUTF8(text_.get(), text.data(), static_cast<int64_t>(text.size()), &status);
  ubrk_setUText(breaks_.get(), text_.get(), &status);
  require(status);
}

size_t Segmenter::next() {
  const int32_t end = ubrk_next(breaks_.get());
  return end == UBRK_DONE ? std::string_view::npos : static_cast<size_t>(end);
}

}  // namespace cotag
