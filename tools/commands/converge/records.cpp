// A study for programs. JSON and CSV name the fields of a run alike.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tools/commands/converge/presentation.hpp"
#include "tools/output/escape.hpp"

namespace wicker::tools::converge {
namespace {

using NamedNumber = std::pair<std::string_view, std::optional<double>>;

std::vector<NamedNumber> numbers_of(const Study& study, const Run& run) {
  return {{"price", run.price},
          {"change", run.change},
          {"order", run.order},
          {"error", study.error_of(run)},
          {"cycles_per_step", run.cycles_per_step},
          {"seconds", run.seconds},
          {"tol", run.tolerance},
          {"error_estimate", run.error_estimate}};
}

JsonObject run_json(const Study& study, Refinement refinement, const Run& run) {
  JsonObject object;
  object.add("refinement", name_of(refinement))
      .add("axis", run.axis)
      .add("grid", run.cells)
      .add("steps", run.steps);
  object.add("grids", run.grids).add("unknowns", static_cast<long long>(run.unknowns));
  for (const auto& [name, number] : numbers_of(study, run)) object.add(name, number);
  return object.add("residuals", run.residuals);
}

}  // namespace

std::string study_json(const Study& study) {
  std::vector<JsonObject> runs;
  std::vector<std::string> warnings = study.trade.warnings;
  for (const Sequence& sequence : study.sequences) {
    for (const Run& run : sequence.runs) runs.push_back(run_json(study, sequence.refinement, run));
    if (!sequence.stopped_by.empty())
      warnings.push_back(fmt::format("{}: {}", name_of(sequence.refinement), sequence.stopped_by));
  }
  if (!study.why_no_grid.empty()) warnings.push_back("priced by simulation: " + study.why_no_grid);
  std::optional<JsonObject> simulation;
  if (const Run* best = study.best_run(Refinement::simulation)) {
    simulation.emplace()
        .add("price", best->price)
        .add("error_estimate", best->error_estimate)
        .add("agrees", study.methods_agree());
  }
  std::optional<JsonObject> reference;
  if (const auto& known = study.reference) {
    reference.emplace()
        .add("price", known->price)
        .add("source", known->source)
        .add("independent", !known->own_estimate);
  }
  return JsonObject()
      .add("id", study.id)
      .add("reference", reference)
      .add("simulation", simulation)
      .add("runs", runs)
      .add("warnings", warnings)
      .line();
}

std::string study_csv(const Study& study) {
  std::vector<std::string> heading{"refinement", "axis", "grid", "steps", "grids", "unknowns"};
  for (const auto& [name, number] : numbers_of(study, {})) heading.emplace_back(name);
  std::string text = csv_row(heading);
  for (const Sequence& sequence : study.sequences) {
    for (const Run& run : sequence.runs) {
      std::vector<std::string> cells{std::string(name_of(sequence.refinement)),
                                     run.axis ? std::to_string(*run.axis) : "",
                                     fmt::format("{}", fmt::join(run.cells, "x")),
                                     std::to_string(run.steps),
                                     std::to_string(run.grids),
                                     fmt::format("{:.0f}", run.unknowns)};
      for (const auto& [name, number] : numbers_of(study, run))
        cells.push_back(number ? csv_number(*number) : "");
      text += csv_row(cells);
    }
  }
  return text;
}

}  // namespace wicker::tools::converge
