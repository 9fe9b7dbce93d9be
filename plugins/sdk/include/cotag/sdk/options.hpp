// Declaring a plugin's options, and reading their values.
#pragma once

#include <cotag/plugin.h>

#include <cotag/sdk/sentences.hpp>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace cotag::sdk {

constexpr cotag_option text_option(const char* name, const char* value, const char* help) {
  return {name, COTAG_OPTION_TEXT, value, help, 0, 0, nullptr};
}
constexpr cotag_option flag_option(const char* name, bool value, const char* help) {
  return {name, COTAG_OPTION_FLAG, value ? "true" : "false", help, 0, 1, nullptr};
}
constexpr cotag_option integer_option(const char* name, const char* value, double minimum, double maximum,
                                      const char* help) {
  return {name, COTAG_OPTION_INTEGER, value, help, minimum, maximum, nullptr};
}
constexpr cotag_option number_option(const char* name, const char* value, double minimum, double maximum,
                                     const char* help) {
  return {name, COTAG_OPTION_NUMBER, value, help, minimum, maximum, nullptr};
}
constexpr cotag_option choice_option(const char* name, const char* value, const char* choices,
                                     const char* help) {
  return {name, COTAG_OPTION_CHOICE, value, help, 0, 0, choices};
}

// May be kept for the life of the model or selector.
class Setup {
 public:
  Setup(const cotag_setup* raw) : raw_(raw) {}

  Tags tags() const { return *raw_->tagset; }
  const cotag_word_vectors* vectors() const { return raw_->vectors; }

  std::string_view text(std::string_view name) const { return raw_->values[index_of(name)]; }
  double number(std::string_view name) const { return raw_->numbers[index_of(name)]; }
  uint32_t integer(std::string_view name) const { return static_cast<uint32_t>(number(name)); }
  bool flag(std::string_view name) const { return number(name) != 0; }

 private:
  uint32_t index_of(std::string_view name) const {
    for (uint32_t index = 0; index < raw_->option_count; ++index) {
      if (name == raw_->options[index].name) return index;
    }
    throw std::logic_error("undeclared option " + std::string(name));
  }

  const cotag_setup* raw_;
};

}  // namespace cotag::sdk
