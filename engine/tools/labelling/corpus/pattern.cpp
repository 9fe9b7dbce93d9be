#include "engine/tools/labelling/corpus/pattern.hpp"

#include <unicode/uregex.h>
#include <unicode/utext.h>

#include <cstdint>

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag::labelling {

struct Pattern::Compiled {
  icu::LocalUTextPointer text;
  icu::LocalURegularExpressionPointer regex;
};

void Deadline::check() const {
  if (has_passed())
    fail(Fault::usage,
         "the query takes too long. Make its expressions simpler, or let fewer of its words repeat.");
}

Pattern::Pattern(const std::string& expression, bool ignores_case, const Deadline& deadline)
    : compiled_(std::make_unique<Compiled>()), deadline_(deadline) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUTextPointer source(
      utext_openUTF8(nullptr, expression.data(), static_cast<int64_t>(expression.size()), &status));
  compiled_->regex.adoptInstead(
      uregex_openUText(source.getAlias(), ignores_case ? UREGEX_CASE_INSENSITIVE : 0, nullptr, &status));
  const auto goes_on = [](const void* limit, int32_t /*steps*/) -> UBool {
    return static_cast<const Deadline*>(limit)->has_passed() ? 0 : 1;
  };
  uregex_setMatchCallback(compiled_->regex.getAlias(), goes_on, &deadline, &status);
  if (status > U_ZERO_ERROR)
    fail(Fault::usage,
         "{} is no regular expression. Close its brackets, or put \\ before a sign that is meant as it stands.",
         shown(expression));
}

Pattern::~Pattern() = default;

bool Pattern::matches(std::string_view text) {
  UErrorCode status = U_ZERO_ERROR;
  compiled_->text.adoptInstead(
      utext_openUTF8(compiled_->text.orphan(), text.data(), static_cast<int64_t>(text.size()), &status));
  uregex_setUText(compiled_->regex.getAlias(), compiled_->text.getAlias(), &status);
  const bool found = uregex_matches(compiled_->regex.getAlias(), 0, &status) != 0;
  deadline_.check();
  if (status > U_ZERO_ERROR)
    fail(Fault::usage, "an expression of the query needs too much memory. Make it simpler.");
  return found;
}

}  // namespace cotag::labelling
