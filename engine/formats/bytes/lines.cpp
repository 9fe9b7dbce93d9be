#include "engine/formats/bytes/lines.hpp"

#include "engine/core/base/error.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {

Lines::Lines(const Runtime& runtime, std::unique_ptr<ByteSource> source, std::string name,
             const std::string& encoding)
    : runtime_(runtime),
      name_(std::move(name)),
      decoder_(encoding),
      source_(std::move(source)),
      block_(size_t{64} << 10U, '\0') {}

bool Lines::next(std::string_view& line) {
  while (begin_ == end_ && !ended_) fill();
  if (begin_ == end_) return false;
  std::string_view rest(text_.data() + begin_, end_ - begin_);
  line = take_line(rest);
  marks_ =
      static_cast<size_t>(line.data() - text_.data() - static_cast<ptrdiff_t>(begin_)) / byte_order_mark.size();
  begin_ = end_ - rest.size();
  ++number_;
  return true;
}

bool Lines::ready(int milliseconds) {
  while (begin_ == end_ && !ended_) {
    if (milliseconds != forever && !source_->ready(milliseconds)) return false;
    fill();
  }
  return true;
}

std::string_view Lines::ahead(size_t bytes, size_t known, int milliseconds) {
  while (end_ - begin_ < bytes && !ended_) {
    if (end_ - begin_ > known && milliseconds != forever && !source_->ready(milliseconds)) break;
    fill();
  }
  return std::string_view(text_).substr(begin_, end_ - begin_);
}

// A carriage return waits for what follows it, so that no line end comes in two parts.
std::string Lines::take_written() {
  std::string rest = ended_ ? "" : written_.substr(written_.find_last_not_of('\r') + 1);
  written_.resize(written_.size() - rest.size());
  return std::exchange(written_, std::move(rest));
}

void Lines::fill() {
  runtime_.stop_if_cancelled();
  text_.erase(0, begin_);
  end_ -= std::exchange(begin_, 0);
  const size_t from = text_.size();
  try {
    if (!std::exchange(has_started_, true)) source_ = decompressed(runtime_, std::move(source_), compression_);
    const size_t count = source_->read(block_.data(), block_.size());
    ended_ = count == 0;
    decoder_.decode({block_.data(), count}, ended_, text_);
  } catch (const BadBytes& fault) {
    unify_line_ends(from);
    refuse(fault.what());
  }
  if (const std::string doubt = decoder_.take_doubt(); !doubt.empty()) runtime_.warn(name_ + ": " + doubt);
  if (keeps_written_) written_.append(text_, from);
  unify_line_ends(from);
  if (std::min(text_.find('\n', from), text_.size()) - end_ > limits::line_bytes) {
    text_.resize(end_);
    refuse(fmt::format("this line is longer than {} MB, which is the limit. Break it into lines.",
                       limits::line_bytes >> 20U));
  }
  if (const size_t last = std::string_view(text_).substr(from).rfind('\n'); last != npos)
    end_ = from + last + 1;
  if (!ended_) return;
  // DOS marks the end of a file with Ctrl-Z.
  if (text_.ends_with('\x1A')) text_.pop_back();
  end_ = text_.size();
}

// CR, CR LF, and the CR CR LF of a file converted twice all become LF.
void Lines::unify_line_ends(size_t from) {
  if (returns_ == 0 && text_.find('\r', from) == npos) return;
  const std::string added = text_.substr(from);
  text_.resize(from);
  for (const char byte : added) {
    if (byte == '\n' && returns_ > 0) {
      returns_ = 0;
      continue;
    }
    // The second CR in a row was held back until it proved to end a line of its own.
    if (returns_ == 2) text_ += '\n';
    returns_ = byte == '\r' ? std::min(returns_ + 1, 2U) : 0;
    if (returns_ < 2) text_ += byte == '\r' ? '\n' : byte;
  }
}

void Lines::refuse(std::string_view fault) const {
  const auto waiting = std::count(text_.begin() + static_cast<ptrdiff_t>(begin_), text_.end(), '\n');
  fail(Fault::input, "{}:{}: {}", name_, number_ + waiting + 1, fault);
}

}  // namespace cotag
