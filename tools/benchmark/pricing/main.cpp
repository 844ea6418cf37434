#include <fstream>
#include <random>
#include <stdexcept>

#include <fmt/format.h>

#include "tools/benchmark/pricing/sections.hpp"
#include "tools/input/syntax/json.hpp"
#include "tools/input/trade/trade_reader.hpp"

namespace wicker::tools::pricing_benchmark {

std::vector<Reference> references() {
  const std::string path = WICKER_SOURCE_DIR "/data/references/benchmark.jsonl";
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot open " + path);
  std::vector<Reference> rows;
  for (std::string line; std::getline(file, line);) {
    const ParsedJson parsed = parse_json(line);
    if (!parsed.fault.empty()) throw std::runtime_error(path + ": " + parsed.fault);
    Reference& row = rows.emplace_back();
    for (const auto& [key, value] : std::get<Value::Object>(parsed.value.data)) {
      if (key == "trade") row.trade = TradeReader().read(value);
      if (key == "price") row.price = std::get<double>(value.data);
      if (key == "accuracy") row.accuracy = std::get<double>(value.data);
      if (key == "tol") row.tolerance = std::get<double>(value.data);
      if (key == "budget") row.budget = std::get<double>(value.data);
    }
  }
  return rows;
}

Reference reference(const std::string& id) {
  for (Reference& row : references()) {
    if (row.trade.id == id) return std::move(row);
  }
  throw std::runtime_error("there is no benchmark trade " + id);
}

Trade american_put(int assets) {
  Trade trade{.type = OptionType::put,
              .strike = 100,
              .spots = std::vector<double>(assets, 100),
              .rate = 0.05,
              .correlation = 0.4,
              .maturity = 1,
              .exercise = Exercise::american};
  for (int i = 0; i < assets; ++i) trade.vols.emplace_back(0.2 + 0.2 * i / std::max(assets - 1, 1));
  return trade;
}

Trade variant(Trade trade, int number) {
  if (number == 0) return trade;
  std::mt19937 random(number);
  for (double& spot : trade.spots) spot *= std::uniform_real_distribution(0.99, 1.01)(random);
  return trade;
}

std::string ratio(double value) {
  return value >= 100 ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
}

std::string duration(double seconds) {
  return seconds >= 1 ? ratio(seconds) + " s" : ratio(1e3 * seconds) + " ms";
}

std::string small_number(double value) { return fmt::format("{:.1e}", value); }

std::string estimate(const Result& result) {
  return small_number(result.error_estimate / result.price) + (result.converged ? "" : ", NOT CONVERGED");
}

}  // namespace wicker::tools::pricing_benchmark

int main(int argc, char** argv) {
  using namespace wicker::tools::pricing_benchmark;
  return run_sections("wicker-bench-pricing", {argv + 1, argv + argc},
                      {{"budgets", compare_with_budgets},
                       {"quantlib", compare_with_quantlib},
                       {"notes", compare_with_simulation},
                       {"assets", measure_assets},
                       {"greeks", measure_greeks},
                       {"threads", measure_threads},
                       {"start", measure_start_up},
                       {"memory", measure_march_memory},
                       {"method", compare_solvers}});
}
