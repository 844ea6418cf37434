#include "tools/book/risk/risk_records.hpp"

#include "tools/output/escape.hpp"

namespace wicker::tools {
namespace {

/// Calls `use(name, sums)` for each Greek that was asked for.
template <class Use>
void for_each_sum(const BookRisk& risk, Use use) {
  const pricing::Exposure& sums = risk.exposure;
  if (risk.greeks.delta) use("delta", sums.delta);
  if (risk.greeks.delta) use("cash_delta", sums.cash_delta);
  if (risk.greeks.gamma) use("gamma", sums.gamma);
  if (risk.greeks.vega) use("vega", sums.vega);
  if (risk.greeks.correlation) use("correlation", sums.correlation);
  if (risk.greeks.rho) use("rho", sums.rho);
  if (risk.greeks.dividend_rho) use("dividend_rho", sums.dividend_rho);
  if (risk.greeks.theta) use("theta", sums.theta);
}

double nested_json(double sum) { return sum; }

template <class Entry>
JsonObject nested_json(const std::map<std::string, Entry>& sums) {
  JsonObject object;
  for (const auto& [name, entry] : sums) object.add(name, nested_json(entry));
  return object;
}

std::vector<JsonObject> remarks_json(const std::vector<Remark>& remarks) {
  std::vector<JsonObject> objects(remarks.size());
  for (std::size_t k = 0; k < remarks.size(); ++k)
    objects[k].add("id", remarks[k].id).add("message", remarks[k].message).add("trades", remarks[k].count);
  return objects;
}

/// `labels` are the measure and the names so far.
std::string nested_rows(std::vector<std::string> labels, double sum) {
  labels.resize(6);
  labels.push_back(csv_number(sum));
  return csv_row(labels);
}

template <class Entry>
std::string nested_rows(std::vector<std::string> labels, const std::map<std::string, Entry>& sums) {
  std::string rows;
  labels.emplace_back();
  for (const auto& [name, entry] : sums) {
    labels.back() = csv_text(name);
    rows += nested_rows(labels, entry);
  }
  return rows;
}

}  // namespace

std::string risk_json(const BookRisk& risk) {
  JsonObject object;
  object.add("value", risk.exposure.value)
      .add("error_estimate", risk.exposure.error_estimate)
      .add("trades", risk.trades)
      .add("failed", risk.failed)
      .add("not_converged", risk.not_converged);
  for_each_sum(risk, [&](std::string_view name, const auto& sums) { object.add(name, nested_json(sums)); });
  std::vector<JsonObject> scenarios(risk.scenarios.size());
  for (std::size_t k = 0; k < scenarios.size(); ++k) {
    const ScenarioTotal& total = risk.scenarios[k];
    scenarios[k]
        .add("spots", total.shift.spots)
        .add("vols", total.shift.vols)
        .add("correlation", total.shift.correlation)
        .add("value", total.value)
        .add("profit", total.profit)
        .add("error_estimate", total.error_estimate)
        .add("failed", total.failed)
        .add("not_converged", total.not_converged);
  }
  return object.add("scenarios", scenarios)
      .add("problems", remarks_json(risk.problems))
      .add("warnings", remarks_json(risk.warnings))
      .add("unlisted", risk.remarks_dropped)
      .line();
}

std::string risk_csv(const BookRisk& risk) {
  std::string text = "measure,name,other_name,spots,vols,correlation,value\n";
  const auto add = [&](const char* measure, const auto& sums) { text += nested_rows({measure}, sums); };
  add("value", risk.exposure.value);
  add("error_estimate", risk.exposure.error_estimate);
  add("trades", static_cast<double>(risk.trades));
  add("failed", static_cast<double>(risk.failed));
  add("not_converged", static_cast<double>(risk.not_converged));
  for_each_sum(risk, add);
  for (const ScenarioTotal& total : risk.scenarios) {
    const auto add_here = [&](const char* measure, double number) {
      text += nested_rows({measure, "", "", csv_number(total.shift.spots), csv_number(total.shift.vols),
                           csv_number(total.shift.correlation)},
                          number);
    };
    add_here("scenario_value", total.value);
    add_here("scenario_profit", total.profit);
    add_here("scenario_error_estimate", total.error_estimate);
    add_here("scenario_failed", static_cast<double>(total.failed));
    add_here("scenario_not_converged", static_cast<double>(total.not_converged));
  }
  return text;
}

}  // namespace wicker::tools
