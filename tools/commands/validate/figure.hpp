// Printed figures, and what becomes of them when they are recomputed.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace wicker::tools::validate {

enum class Verdict {
  agrees,
  erratum,         ///< Differs from the print as documented: it agrees with the independent recomputation.
  not_reproduced,  ///< Likewise, but nothing explains the print, so it may yet be right.
  disagrees,
  skipped,  ///< Needs --full.
};

[[nodiscard]] std::string_view name_of(Verdict verdict);

struct Figure {
  std::string setting{};  ///< The row of the paper's table.
  std::string measure{};
  std::string printed{};  ///< With the digits of the paper. Empty if the paper lacks the figure.
  double tolerance = 0;
  std::optional<double> computed{};    ///< Empty when skipped.
  std::optional<double> recomputed{};  ///< For an erratum, what an independent program gives.
  bool failed = false;                 ///< Its run did not converge, or nothing computes its measure.
  std::string note{};    ///< Starts with "not reproduced" for a difference that nothing explains.
  std::string source{};  ///< If the section has several.

  [[nodiscard]] Verdict verdict() const;
};

/// One table of a paper.
struct Section {
  std::string name;  ///< As --only takes it.
  std::string title;
  std::vector<Figure> figures{};

  [[nodiscard]] int count(Verdict verdict) const;
};

struct Effort {
  bool full = false;  ///< Include the largest grids, and the slowest prices.
  int threads = 0;
  double most_unknowns = 1e6;  ///< Larger grids wait for `full`.
  /// Told what is about to be computed.
  std::function<void(std::string_view)> announce = [](std::string_view) {};
};

/// A row of a file in data/papers, by column.
class PrintedRow {
 public:
  explicit PrintedRow(std::map<std::string, std::string> cells) : cells_(std::move(cells)) {}

  [[nodiscard]] const std::string& text(const std::string& column) const { return cells_.at(column); }
  [[nodiscard]] int integer(const std::string& column) const { return std::stoi(text(column)); }
  [[nodiscard]] std::vector<int> integers(const std::string& column, char separator) const;

 private:
  std::map<std::string, std::string> cells_;
};

/// The rows of a file; of a file with several tables, those of the named one.
[[nodiscard]] std::vector<PrintedRow> printed_rows(std::string_view csv, const std::string& table = "");

/// Values by the names in the column `measure`. An empty one is skipped, and one that is absent disagrees.
using Measures = std::map<std::string, std::optional<double>>;

/// Computes once for each run of rows that `describe` gives the same setting.
[[nodiscard]] std::vector<Figure> recompute(const std::vector<PrintedRow>& rows,
                                            const std::function<std::string(const PrintedRow&)>& describe,
                                            const std::function<Measures(const PrintedRow&)>& compute);

}  // namespace wicker::tools::validate
