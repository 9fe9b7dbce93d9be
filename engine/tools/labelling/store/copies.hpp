// A project's copies of its pools and lexicons: how to read them, and what to do when they are not as they
// were.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "engine/tools/labelling/store/given_file.hpp"
#include "engine/tools/labelling/store/store.hpp"

namespace cotag::labelling {

// The options of reading, to the journal and back.
Options::Entries entries_of(const ReadOptions& how);
ReadOptions reading_of(const KeptFile& file);
// Empty when it has none.
std::string entry_of(const KeptFile& file, std::string_view key);

bool is_intact(const Runtime& runtime, const Store& store, const KeptFile& file);
// The labels do not depend on the copies, so one that is gone or changed only gets a warning.
void read_copy(const Runtime& runtime, const Store& store, const KeptFile& file,
               const std::function<void(const std::string& path)>& read);
// Unless it is intact. A changed one is kept under another name.
void mend_copy(const Runtime& runtime, const Store& store, const KeptFile& file, const GivenFile& original);

}  // namespace cotag::labelling
