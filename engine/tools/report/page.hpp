// The report: one HTML file that loads nothing and runs no script.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/tools/report/verdict.hpp"

namespace cotag::report {

// How every report begins.
inline constexpr std::string_view page_start =
    "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'><meta name='generator' content='cotag'>\n";

std::string page(const std::vector<Record>& runs, const Verdict& verdict);

}  // namespace cotag::report
