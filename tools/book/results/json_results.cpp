#include "tools/book/results/formats.hpp"

namespace wicker::tools {
namespace {

JsonObject greeks_json(const Greeks& greeks, const GreekSet& wanted) {
  JsonObject object;
  if (wanted.delta) object.add("delta", greeks.delta);
  if (wanted.gamma) object.add("gamma", greeks.gamma);
  if (wanted.vega) object.add("vega", greeks.vega);
  if (wanted.correlation) object.add("correlation", greeks.correlation);
  if (wanted.rho) object.add("rho", greeks.rho);
  if (wanted.dividend_rho) object.add("dividend_rho", greeks.dividend_rho);
  if (wanted.theta) object.add("theta", greeks.theta);
  return object;
}

}  // namespace

std::string json_result(const Trade& trade, const Outcome& outcome, const PriceRequest& request,
                        const std::string& checkpoint) {
  const Result& result = outcome.result;
  const GreekSet& wanted = request.settings.options.greeks;
  JsonObject object;
  object.add("id", trade.id);
  if (outcome.error.empty()) {
    object.add("price", result.price).add("error_estimate", result.error_estimate);
    object.add("converged", result.converged).add("seconds", result.seconds).add("warnings", result.warnings);
    if (wanted.any()) object.add("greeks", greeks_json(result.greeks, wanted));
    if (request.settings.explain) object.add("explain", explanation_json(outcome.explanation));
    add_findings(trade, result, object);
  } else {
    object.add("error", outcome.error);
  }
  if (!checkpoint.empty()) object.add("checkpoint", checkpoint);
  return object.line();
}

}  // namespace wicker::tools
