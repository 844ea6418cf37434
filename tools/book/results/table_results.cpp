#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "tools/book/results/formats.hpp"
#include "tools/output/columns.hpp"
#include "tools/output/digits.hpp"

namespace wicker::tools {
namespace {

using Rows = std::vector<std::vector<std::string>>;

constexpr std::size_t widest_id = 40;
/// A larger matrix is no use on a screen.
constexpr std::size_t widest_matrix = 12;

std::string result_line(const std::vector<std::string>& cells, const BookShape& shape) {
  return aligned_row(cells, {std::clamp<std::size_t>(shape.id_width, 2, widest_id), 12, 9, 8}, "lrrrl");
}

/// Three or four digits, and fewer for an entry that is tiny beside the largest of its kind.
class GreekDigits {
 public:
  explicit GreekDigits(double value) : largest_(std::abs(value)) {}
  explicit GreekDigits(const std::vector<std::vector<double>>& values) {
    for (const auto& row : values) {
      for (const double value : row) largest_ = std::max(largest_, std::abs(value));
    }
  }

  std::string operator()(double value) const {
    return std::isfinite(value) ? supported_digits(value, 3e-4 * std::max(std::abs(value), 0.01 * largest_))
                                : "unknown";
  }

 private:
  double largest_ = 0;
};

void add_column(Rows& rows, const std::string& name, const std::vector<double>& values) {
  if (values.empty()) return;
  const GreekDigits digits(std::vector<std::vector<double>>{values});
  rows[0].push_back(name);
  for (std::size_t i = 0; i < values.size(); ++i) rows[i + 1].push_back(digits(values[i]));
}

std::string per_asset_table(const std::vector<std::string>& labels, const Greeks& greeks) {
  Rows rows{{"asset"}};
  for (const std::string& label : labels) rows.push_back({label});
  std::vector<double> own_gammas;
  for (std::size_t i = 0; i < greeks.gamma.size(); ++i) own_gammas.push_back(greeks.gamma[i][i]);
  add_column(rows, "delta", greeks.delta);
  add_column(rows, "gamma", own_gammas);
  add_column(rows, "vega", greeks.vega);
  add_column(rows, "dividend_rho", greeks.dividend_rho);
  return rows[0].size() == 1 ? "" : '\n' + aligned_table(rows, "lr", "  ");
}

std::string matrix_table(const std::string& name, const std::vector<std::string>& labels,
                         const std::vector<std::vector<double>>& matrix) {
  if (matrix.size() < 2) return "";
  if (matrix.size() > widest_matrix) return fmt::format("\n  {}: --json and --csv give the matrix\n", name);
  Rows rows{{name}};
  for (const std::string& label : labels) rows.push_back({label});
  const GreekDigits digits(matrix);
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    rows[0].push_back(labels[i]);
    for (const double value : matrix[i]) rows[i + 1].push_back(digits(value));
  }
  return '\n' + aligned_table(rows, "lr", "  ");
}

std::string greeks_text(const Trade& trade, const Greeks& greeks) {
  const std::vector<std::string> labels = asset_labels(trade);
  Rows scalars;
  if (greeks.rho) scalars.push_back({"rho", GreekDigits(*greeks.rho)(*greeks.rho)});
  if (greeks.theta) scalars.push_back({"theta", GreekDigits(*greeks.theta)(*greeks.theta)});
  return per_asset_table(labels, greeks) + matrix_table("gamma", labels, greeks.gamma) +
         matrix_table("correlation", labels, greeks.correlation) + (scalars.empty() ? "" : "\n") +
         aligned_table(scalars, "lr", "  ");
}

std::string remark_on(const Outcome& outcome) {
  std::string method = outcome.result.method == Method::simulation ? "by simulation" : "";
  if (outcome.status == ExitStatus::success) return method;
  return "not converged" + (method.empty() ? "" : ", " + method);
}

}  // namespace

std::vector<std::string> asset_labels(const Trade& trade) {
  std::vector<std::string> labels = trade.names;
  while (labels.size() < trade.spots.size()) labels.push_back(std::to_string(labels.size() + 1));
  return labels;
}

std::string table_heading(const BookShape& shape) {
  return result_line({"id", "price", "error", "time"}, shape);
}

std::string table_result(const Trade& trade, const Outcome& outcome, const PriceRequest& request,
                         const BookShape& shape) {
  const bool alone = shape.trades == 1;
  if (!outcome.error.empty()) return alone ? "" : result_line({trade.id, "not priced"}, shape);
  const Result& result = outcome.result;
  const std::string line =
      result_line({trade.id, supported_digits(result.price, result.error_estimate),
                   error_digits(result.error_estimate), duration_text(result.seconds), remark_on(outcome)},
                  shape);
  const std::string details = greeks_text(trade, result.greeks) + findings_text(trade, result) +
                              (request.settings.explain ? explanation_text(trade, outcome) : "");
  return line + details + (details.empty() || alone ? "" : "\n");
}

}  // namespace wicker::tools
