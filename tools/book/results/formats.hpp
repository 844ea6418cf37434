// One result in each format. Every function returns whole lines.
#pragma once

#include <string>

#include "tools/book/request.hpp"
#include "tools/output/escape.hpp"

namespace wicker::tools {

/// The `checkpoint` closes the line, unless it is empty.
[[nodiscard]] std::string json_result(const Trade& trade, const Outcome& outcome, const PriceRequest& request,
                                      const std::string& checkpoint);

[[nodiscard]] std::string csv_heading(const PriceRequest& request, const BookShape& shape);
[[nodiscard]] std::string csv_result(const Trade& trade, const Outcome& outcome, const PriceRequest& request,
                                     const BookShape& shape, const std::string& checkpoint);

[[nodiscard]] std::string table_heading(const BookShape& shape);
[[nodiscard]] std::string table_result(const Trade& trade, const Outcome& outcome,
                                       const PriceRequest& request, const BookShape& shape);

/// The names of the assets, or their numbers from 1.
[[nodiscard]] std::vector<std::string> asset_labels(const Trade& trade);

/// "grid" or "simulation".
[[nodiscard]] std::string_view method_name(Method method);

/// A note's outlook, and how well the surfaces fit their quotes. Empty if there is neither.
[[nodiscard]] std::string findings_text(const Trade& trade, const Result& result);
/// Those, the names of the assets, and the method.
void add_findings(const Trade& trade, const Result& result, JsonObject& object);

/// For people: at most a screenful, however many assets and grids there are.
[[nodiscard]] std::string explanation_text(const Trade& trade, const Outcome& outcome);
/// For programs: everything.
[[nodiscard]] JsonObject explanation_json(const pricing::Explanation& explanation);

}  // namespace wicker::tools
