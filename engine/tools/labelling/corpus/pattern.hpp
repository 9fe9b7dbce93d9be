// A query's regular expression, and its time limit.
#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <string_view>

namespace cotag::labelling {

class Deadline {
 public:
  bool has_passed() const { return std::chrono::steady_clock::now() > end_; }
  // Refuses the query once it has.
  void check() const;

 private:
  std::chrono::steady_clock::time_point end_ = std::chrono::steady_clock::now() + std::chrono::seconds(2);
};

// In ICU's syntax. It matches whole values. For one thread, and the deadline must outlast it.
class Pattern {
 public:
  Pattern(const std::string& expression, bool ignores_case, const Deadline& deadline);
  ~Pattern();

  bool matches(std::string_view text);

 private:
  struct Compiled;

  std::unique_ptr<Compiled> compiled_;
  const Deadline& deadline_;
};

}  // namespace cotag::labelling
