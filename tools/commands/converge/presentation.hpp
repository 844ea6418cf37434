#pragma once

#include <string>

#include "tools/commands/converge/study.hpp"

namespace wicker::tools::converge {

// For people: on a terminal, and as a page with plots.
[[nodiscard]] std::string study_text(const Study& study);
[[nodiscard]] std::string study_page(const Study& study);

// For programs: one object, or one line per run.
[[nodiscard]] std::string study_json(const Study& study);
[[nodiscard]] std::string study_csv(const Study& study);

}  // namespace wicker::tools::converge
