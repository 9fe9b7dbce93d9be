// Mends what nlohmann's library does when memory runs out. Up to 3.12 at least, its destructor allocates, which
// ends the program; up to 3.11.2, an object that is half made leaks. It has no hook for either, so two members
// are specialized. They must be seen before any use of the library: include it through this file or json.hpp.
#pragma once

// Its assertions fail on a value that an exception left half made.
#define JSON_ASSERT(condition) static_cast<void>(0)

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>
#include <utility>

namespace cotag::json_memory {

template <class Value>
Value* last_child(Value& value) {
  auto* const items = value.template get_ptr<typename Value::array_t*>();
  if (items != nullptr && !items->empty()) return &items->back();
  auto* const members = value.template get_ptr<typename Value::object_t*>();
  return members != nullptr && !members->empty() ? &std::prev(members->end())->second : nullptr;
}

template <class Value>
void drop_last_child(Value& value) {
  if (auto* const items = value.template get_ptr<typename Value::array_t*>()) return items->pop_back();
  auto& members = *value.template get_ptr<typename Value::object_t*>();
  if constexpr (requires { members.pop_back(); }) {
    members.pop_back();
  } else {
    members.erase(std::prev(members.end()));
  }
}

// Empties a value of any depth without memory or recursion: on the way down, each parent is kept in the place
// of the child that was taken from it.
template <class Value>
void dismantle(Value& value) {
  if (last_child(value) == nullptr) return;
  Value parents;
  for (;;) {
    Value* const child = last_child(value);
    if (child == nullptr) {
      if (parents.is_null()) return;
      value.swap(parents);
      parents.swap(*last_child(value));
      drop_last_child(value);
    } else if (last_child(*child) == nullptr) {
      drop_last_child(value);
    } else {
      parents.swap(*child);
      parents.swap(value);
    }
  }
}

template <class Storage>
void release(Storage& storage, nlohmann::json::value_t type) {
  using Type = nlohmann::json::value_t;
  if (type == Type::string) delete storage.string;
  if (type == Type::binary) delete storage.binary;
  if (type == Type::array && storage.array != nullptr) {
    for (auto& item : *storage.array) dismantle(item);
    delete storage.array;
  }
  if (type == Type::object && storage.object != nullptr) {
    for (auto& member : *storage.object) dismantle(member.second);
    delete storage.object;
  }
}

// What braces mean: an object if each item is a key and a value, else an array.
template <class Value>
void fill(Value& value, typename Value::initializer_list_t items, bool deduces, typename Value::value_t type) {
  using Type = typename Value::value_t;
  const bool pairs = std::all_of(items.begin(), items.end(), [](const auto& item) {
    return item->is_array() && item->size() == 2 && item->front().is_string();
  });
  const bool is_object = deduces ? pairs : type == Type::object;
  value = Value(is_object ? Type::object : Type::array);
  for (const auto& item : items) {
    Value taken = item.moved_or_copied();
    if (is_object) {
      value.template get_ref<typename Value::object_t&>().emplace(
          std::move(taken.at(0).template get_ref<typename Value::string_t&>()), std::move(taken.at(1)));
    } else {
      value.push_back(std::move(taken));
    }
  }
}

}  // namespace cotag::json_memory

#define COTAG_JSON_VERSION \
  (NLOHMANN_JSON_VERSION_MAJOR * 10000 + NLOHMANN_JSON_VERSION_MINOR * 100 + NLOHMANN_JSON_VERSION_PATCH)

// A later version may have other members, and keeps its own ways until it is tried.
#if COTAG_JSON_VERSION < 31201
template <>
inline void nlohmann::json::json_value::destroy(value_t type) {
  cotag::json_memory::release(*this, type);
}
template <>
inline void nlohmann::ordered_json::json_value::destroy(value_t type) {
  cotag::json_memory::release(*this, type);
}
#endif

// Once a delegated constructor has ended, an exception runs the destructor.
#if COTAG_JSON_VERSION < 31103
template <>
inline nlohmann::ordered_json::basic_json(initializer_list_t items, bool deduces, value_t type)
    : basic_json(nullptr) {
  cotag::json_memory::fill(*this, items, deduces, type);
}
#endif
