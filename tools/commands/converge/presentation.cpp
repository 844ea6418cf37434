#include "tools/commands/converge/presentation.hpp"

#include <cmath>

#include <fmt/format.h>

#include "tools/commands/converge/description.hpp"
#include "tools/commands/converge/plots.hpp"
#include "tools/output/digits.hpp"
#include "tools/output/escape.hpp"
#include "tools/report/page.hpp"

namespace wicker::tools::converge {
namespace {

using report::Align;

std::string signed_text(std::optional<double> difference) {
  return difference ? fmt::format("{:+.2e}", *difference + 0.0) : "";
}

std::string trade_sentence(const Study& study) {
  const std::string terms = trade_description(study.trade);
  if (!study.why_no_grid.empty())
    return fmt::format("{}. It is only simulated: {}.", terms, study.why_no_grid);
  if (study.sequences.front().refinement == Refinement::simulation) return terms + '.';
  return fmt::format("{}; differences of order {}.", terms, study.order);
}

std::string reference_sentence(const std::optional<Reference>& reference) {
  if (!reference) return "There is no value to measure errors against.";
  if (!reference->own_estimate)
    return fmt::format("Errors are against {:.10g} ({}).", reference->price, reference->source);
  return fmt::format(
      "No independent value is known (--reference gives one). Errors are against {}, {:.10g} +- {}.",
      reference->source, reference->price, error_digits(*reference->own_estimate));
}

/// Whether an automatic run's estimate fails to reach the reference, or the reference's own estimate.
bool beyond_estimate(const Study& study, const Run& run) {
  if (!study.reference || !run.error_estimate) return false;
  const double allowed = *run.error_estimate + study.reference->own_estimate.value_or(0);
  return std::abs(run.price - study.reference->price) > allowed + 1e-12 * std::abs(run.price);
}

report::Tone tone_of(const Study& study, const Run& run) {
  return beyond_estimate(study, run) ? report::Tone::alarm : report::Tone::plain;
}

report::Table simulations_table(const Study& study, const Sequence& sequence) {
  report::Table table{{{"tol", Align::left}, {"price"}, {"change"}, {"estimate"}, {"error"}, {"seconds"}}};
  for (const Run& run : sequence.runs) {
    table.rows.push_back(
        {{fmt::format("{:.1e}", run.tolerance.value_or(0)), fmt::format("{:#.10g}", run.price),
          signed_text(run.change), fmt::format("{:.2e}", run.error_estimate.value_or(0)),
          signed_text(study.error_of(run)), fmt::format("{:.4f}", run.seconds)},
         tone_of(study, run)});
  }
  return table;
}

report::Table runs_table(const Study& study, const Sequence& sequence) {
  if (sequence.refinement == Refinement::simulation) return simulations_table(study, sequence);
  const bool automatic = sequence.refinement == Refinement::tolerance;
  report::Table table{{{automatic ? "largest grid" : "grid", Align::left},
                       {"steps"},
                       {"unknowns"},
                       {"price"},
                       {"change"},
                       {automatic ? "estimate" : "order"},
                       {"error"},
                       {"cycles/step"},
                       {"seconds"}}};
  if (automatic) table.columns.insert(table.columns.begin(), {{"tol", Align::left}, {"grids"}});
  if (sequence.refinement == Refinement::axis)
    table.columns.insert(table.columns.begin(), {"axis", Align::left});

  for (const Run& run : sequence.runs) {
    const std::string order = run.order ? fmt::format("{:.2f}", *run.order) : "";
    std::vector<std::string> cells{grid_text(run.cells),
                                   std::to_string(run.steps),
                                   fmt::format("{:.0f}", run.unknowns),
                                   fmt::format("{:#.10g}", run.price),
                                   signed_text(run.change),
                                   run.error_estimate ? fmt::format("{:.2e}", *run.error_estimate) : order,
                                   signed_text(study.error_of(run)),
                                   fmt::format("{:.1f}", run.cycles_per_step),
                                   fmt::format("{:.4f}", run.seconds)};
    if (run.tolerance)
      cells.insert(cells.begin(), {fmt::format("{:.1e}", *run.tolerance), std::to_string(run.grids)});
    if (sequence.refinement == Refinement::axis)
      cells.insert(cells.begin(), run.axis ? std::to_string(*run.axis) : "none");
    table.rows.push_back({cells, tone_of(study, run)});
  }
  return table;
}

std::string estimate_text(const Run& run) {
  return fmt::format("{:.10g} +- {}", run.price, error_digits(run.error_estimate.value_or(0)));
}

std::vector<std::string> remarks(const Study& study, const Sequence& sequence) {
  std::vector<std::string> lines;
  if (sequence.refinement == Refinement::axis && sequence.runs.size() > 1 && sequence.stopped_by.empty()) {
    double sum = 0;
    for (const Run& run : sequence.runs) sum += run.change.value_or(0);
    lines.push_back(
        fmt::format("The changes sum to {}: to first order, what the smooth axes add to the first row.",
                    signed_text(sum)));
  }
  for (const Run& run : sequence.runs) {
    if (beyond_estimate(study, run)) {
      lines.push_back(fmt::format("At tol {:.1e} the reference lies OUTSIDE the error estimate.",
                                  run.tolerance.value_or(0)));
    }
  }
  if (const std::optional<bool> agree = study.methods_agree();
      agree && sequence.refinement == Refinement::simulation) {
    lines.push_back(fmt::format("The grid gives {} and the simulation {}: they {} their estimates.",
                                estimate_text(*study.best_run(Refinement::tolerance)),
                                estimate_text(*study.best_run(Refinement::simulation)),
                                *agree ? "agree within" : "DIFFER by more than"));
  }
  if (!sequence.stopped_by.empty()) lines.push_back(fmt::format("Stopped: {}.", sequence.stopped_by));
  return lines;
}

std::string heading_of(const Sequence& sequence) {
  return fmt::format("{}: {}", name_of(sequence.refinement), sequence.description);
}

}  // namespace

std::string study_text(const Study& study) {
  std::string text = fmt::format("Trade {}: {}\n{}\n", printable(study.id), trade_sentence(study),
                                 reference_sentence(study.reference));
  for (const Sequence& sequence : study.sequences) {
    text += fmt::format("\n{}\n{}", heading_of(sequence),
                        sequence.runs.empty() ? "" : to_text(runs_table(study, sequence)));
    for (const std::string& line : remarks(study, sequence)) text += line + '\n';
  }
  return text;
}

std::string study_page(const Study& study) {
  report::Page page("Convergence of trade " + study.id);
  page.paragraph(trade_sentence(study) + ' ' + reference_sentence(study.reference));
  for (const std::string& warning : study.trade.warnings) page.paragraph("Warning: " + warning);
  page.plots(study_plots(study));
  page.paragraph(
      "A change is from the run that a row refines, and the order is the ratio of two successive changes, as "
      "a power of that of the mesh widths or steps. Fixed grids are solved to round-off, so they take more "
      "cycles than pricing does. A continuous barrier lowers the order in space to 2. Early exercise lowers "
      "the order and makes it erratic, since the free "
      "boundary moves between nodes.");
  for (const Sequence& sequence : study.sequences) {
    page.heading(heading_of(sequence));
    if (!sequence.runs.empty()) page.table(runs_table(study, sequence));
    for (const std::string& line : remarks(study, sequence)) page.paragraph(line);
  }
  return page.html();
}

}  // namespace wicker::tools::converge
