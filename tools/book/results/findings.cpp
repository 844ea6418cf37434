// What a result says beyond its price and its Greeks: the method, a note's outlook, and the fits of surfaces.
#include <fmt/format.h>

#include "tools/book/results/formats.hpp"
#include "tools/output/columns.hpp"

namespace wicker::tools {
namespace {

std::string percent_text(double share) { return fmt::format("{:.2f}%", 100 * share); }

std::string outlook_text(const NoteOutlook& outlook) {
  constexpr std::size_t shown_calls = 12;
  std::vector<std::vector<std::string>> rows{
      {"expected life", fmt::format("{:.2f} years", outlook.expected_life)},
      {"knock-in", percent_text(outlook.knock_in_probability)}};
  std::size_t calls = 0;
  double later = 0;
  for (std::size_t k = 0; k < outlook.call_probabilities.size(); ++k) {
    const double chance = outlook.call_probabilities[k];
    if (chance == 0) continue;
    if (++calls > shown_calls) {
      later += chance;
    } else {
      rows.push_back({fmt::format("called at {:.4g}", outlook.call_times[k]), percent_text(chance)});
    }
  }
  if (calls > shown_calls) rows.push_back({"called later", percent_text(later)});
  return '\n' + aligned_table(rows, "lr", "  ");
}

std::string fits_text(const Trade& trade, const std::vector<SurfaceFit>& fits) {
  const std::vector<std::string> labels = asset_labels(trade);
  std::vector<std::vector<std::string>> rows{{"fit of the vols", "rms", "largest"}};
  for (const SurfaceFit& fit : fits) {
    rows.push_back({labels.at(fit.asset), percent_text(fit.rms_error), percent_text(fit.max_error)});
  }
  return '\n' + aligned_table(rows, "lr", "  ");
}

}  // namespace

std::string_view method_name(Method method) { return method == Method::grid ? "grid" : "simulation"; }

std::string findings_text(const Trade& trade, const Result& result) {
  return (result.outlook ? outlook_text(*result.outlook) : "") +
         (result.surface_fits.empty() ? "" : fits_text(trade, result.surface_fits));
}

void add_findings(const Trade& trade, const Result& result, JsonObject& object) {
  object.add("names", trade.names).add("method", method_name(result.method));
  if (const std::optional<NoteOutlook>& outlook = result.outlook) {
    object.add("outlook", JsonObject()
                              .add("call_times", outlook->call_times)
                              .add("call_probabilities", outlook->call_probabilities)
                              .add("knock_in_probability", outlook->knock_in_probability)
                              .add("expected_life", outlook->expected_life));
  }
  std::vector<JsonObject> fits(result.surface_fits.size());
  for (std::size_t k = 0; k < fits.size(); ++k) {
    const SurfaceFit& fit = result.surface_fits[k];
    fits[k].add("asset", fit.asset).add("rms_error", fit.rms_error).add("max_error", fit.max_error);
  }
  if (!fits.empty()) object.add("surface_fits", fits);
}

}  // namespace wicker::tools
