// The files of a run folder, which docs/programming/model-format.md describes.
#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace cotag {

inline constexpr uint32_t run_folder_version = 3;

namespace run_file {

inline constexpr const char* identity = "run.json";
inline constexpr const char* checkpoint = "checkpoint";
inline constexpr const char* journal = "journal.jsonl";
inline constexpr const char* findings = "findings.json";
inline constexpr const char* added = "added.jsonl";
// The last to be written comes first.
inline constexpr std::array results{findings, journal, checkpoint};
inline constexpr std::array all{findings, journal, checkpoint, added, identity};

}  // namespace run_file

// Teachers keep their work in a folder of this name. It can be removed at any time.
inline constexpr const char* work_folder_name = "teachers";
// The run folders of a grid are named so, with a number after it.
inline constexpr const char* trial_prefix = "trial-";
// So are the folders inside a run folder that keep the runs before it, the oldest as 1.
inline constexpr const char* earlier_prefix = "earlier-";
// 0 for any other name.
uint32_t earlier_number(const std::string& name);

bool is_in_run_folder(const std::string& path);
// Refuses an output that has the place of one of a run folder's own files.
void spare_run_files(const std::string& output);

}  // namespace cotag
