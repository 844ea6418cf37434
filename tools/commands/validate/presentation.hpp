#pragma once

#include <string>
#include <vector>

#include "tools/commands/validate/figure.hpp"
#include "tools/report/plot.hpp"

namespace wicker::tools::validate {

/// Printed, computed and verdict, side by side.
[[nodiscard]] std::string section_text(const Section& section);
/// One object, or one row, per figure.
[[nodiscard]] std::string section_json(const Section& section);
[[nodiscard]] std::string section_csv(const Section& section, bool with_heading);

[[nodiscard]] std::string summary_text(const std::vector<Section>& sections);
[[nodiscard]] std::string validation_page(const std::vector<Section>& sections,
                                          const std::vector<report::Plot>& defects);

[[nodiscard]] int count_all(const std::vector<Section>& sections, Verdict verdict);

}  // namespace wicker::tools::validate
