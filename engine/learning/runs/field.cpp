#include "engine/learning/runs/field.hpp"

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/learning/runs/sentence_json.hpp"

namespace cotag {

// Not the engine's ordered Json, which finds a key by trying them all.
struct Field::Document {
  std::string place;
  nlohmann::json root;
};

void fail_as_damaged(const std::string& place, std::string_view cause) {
  fail(Fault::input, "{} is damaged: {}. Restore the file, or run again with another --run-dir.", place, cause);
}

Field Field::parse(std::string_view text, const std::string& place) {
  if (is_nested_deeper(text, 32)) fail_as_damaged(place, "it is nested too deeply");
  const auto document =
      std::make_shared<const Document>(Document{place, nlohmann::json::parse(text, nullptr, false)});
  if (!document->root.is_object()) fail_as_damaged(place, "it is not a JSON object");
  return {document, &document->root, ""};
}

void Field::refuse(std::string_view complaint) const {
  fail_as_damaged(document_->place, fmt::format("{} {}", path_, value_ == nullptr ? "is missing" : complaint));
}

bool Field::is_null() const { return value_ == nullptr || value_->is_null(); }

Field Field::operator[](const std::string& key) const {
  if (is_null() || !value_->is_object()) refuse("is not an object");
  const auto found = value_->find(key);
  return {document_, found == value_->end() ? nullptr : &*found, path_.empty() ? key : path_ + "." + key};
}

std::vector<Field> Field::items(size_t most) const {
  if (is_null() || !value_->is_array()) refuse("is not a list");
  if (value_->size() > most) refuse(fmt::format("has more than {} items", most));
  std::vector<Field> all;
  for (const nlohmann::json& item : *value_)
    all.push_back({document_, &item, fmt::format("{}[{}]", path_, all.size())});
  return all;
}

std::vector<std::pair<std::string, Field>> Field::members() const {
  if (is_null() || !value_->is_object()) refuse("is not an object");
  std::vector<std::pair<std::string, Field>> all;
  for (const auto& each : value_->items())
    all.emplace_back(each.key(),
                     Field(document_, &each.value(), fmt::format("{}[{}]", path_, shown(each.key()))));
  return all;
}

std::string Field::text() const {
  if (is_null() || !value_->is_string()) refuse("is not text");
  return value_->get<std::string>();
}

bool Field::flag() const {
  if (is_null() || !value_->is_boolean()) refuse("is not true or false");
  return value_->get<bool>();
}

uint32_t Field::count() const {
  if (is_null() || !value_->is_number_unsigned() || value_->get<uint64_t>() > UINT32_MAX)
    refuse("is not a count");
  return value_->get<uint32_t>();
}

std::optional<double> Field::number() const {
  if (is_null()) return std::nullopt;
  if (!value_->is_number()) refuse("is not a number");
  return value_->get<double>();
}

std::optional<double> Field::percent() const {
  if (is_null()) return std::nullopt;
  const double number = value_->is_number() ? value_->get<double>() : -1;
  if (number < 0 || number > 100) refuse("is not a percentage");
  return number;
}

}  // namespace cotag
