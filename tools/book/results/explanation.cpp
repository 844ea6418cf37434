#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tools/book/results/formats.hpp"
#include "tools/output/columns.hpp"

namespace wicker::tools {
namespace {

using pricing::GridReport;
using TextRows = std::vector<std::vector<std::string>>;

constexpr std::size_t shown_assets = 12;
constexpr std::size_t shown_axes = 8;
constexpr std::size_t shown_grids = 12;

/// 64x4x4, or for many axes only those that are not frozen: "1:64 7:4".
std::string cells_text(const std::vector<int>& cells) {
  if (cells.size() <= shown_axes) return fmt::format("{}", fmt::join(cells, "x"));
  std::vector<std::string> live;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (cells[k] > 0) live.push_back(fmt::format("{}:{}", k + 1, cells[k]));
  }
  return fmt::format("{}", fmt::join(live, " "));
}

std::string rotation_text(const Trade& trade, const std::vector<std::vector<double>>& loadings) {
  if (loadings.empty() || loadings[0].empty()) return "";
  const std::size_t axes = loadings[0].size();
  const std::vector<std::string> labels =
      loadings.size() == trade.spots.size() ? asset_labels(trade) : std::vector<std::string>{"basket"};
  TextRows rows{{"asset"}};
  for (std::size_t k = 0; k < std::min(axes, shown_axes); ++k)
    rows[0].push_back(fmt::format("axis {}", k + 1));
  for (std::size_t i = 0; i < std::min({loadings.size(), labels.size(), shown_assets}); ++i) {
    rows.push_back({labels[i]});
    for (std::size_t k = 0; k < std::min(axes, shown_axes); ++k) {
      rows.back().push_back(fmt::format("{:.4f}", std::round(loadings[i][k] * 1e4) / 1e4 + 0.0));
    }
  }
  const bool cut = loadings.size() > shown_assets || axes > shown_axes;
  return "\n  Rotation: the loading of each log-return on each axis\n" + aligned_table(rows, "lr", "    ") +
         (cut ? fmt::format("    ... of {} assets and {} axes; --json gives all\n", loadings.size(), axes)
              : "");
}

double work_of(const GridReport& grid) { return grid.unknowns * grid.steps; }

std::string grids_text(const std::vector<const GridReport*>& grids) {
  double unknowns = 0;
  double steps = 0;
  double cycles = 0;
  for (const GridReport* grid : grids) {
    unknowns += grid->unknowns;
    steps += grid->steps;
    cycles += grid->cycles_per_step * grid->steps;
  }
  TextRows rows{{grids[0]->cells.size() > shown_axes ? "axis:cells" : "cells", "unknowns", "steps", "weight",
                 "price", "cycles per step"}};
  for (std::size_t k = 0; k < std::min(grids.size(), shown_grids); ++k) {
    const GridReport& grid = *grids[k];
    rows.push_back({cells_text(grid.cells), fmt::format("{:.0f}", grid.unknowns), std::to_string(grid.steps),
                    fmt::format("{:.4g}", grid.coefficient), fmt::format("{:#.8g}", grid.price),
                    fmt::format("{:.2f}", grid.cycles_per_step)});
  }
  return fmt::format("\n  Grids: {}, with {:.0f} unknowns in all and {:.2f} cycles per step\n", grids.size(),
                     unknowns, cycles / std::max(steps, 1.0)) +
         aligned_table(rows, "lr", "    ") +
         (grids.size() > shown_grids
              ? fmt::format("    ... and {} smaller ones; --json gives all\n", grids.size() - shown_grids)
              : "");
}

std::string levels_text(const GridReport& grid) {
  if (grid.levels.empty()) return "";
  TextRows rows{{"level", "cells", "omega"}};
  for (const pricing::LevelReport& level : grid.levels) {
    rows.push_back(
        {std::to_string(rows.size()), cells_text(level.cells), fmt::format("{:.3f}", level.omega)});
  }
  return "\n  Multigrid on the largest grid, in its longest time step\n" + aligned_table(rows, "llr", "    ");
}

}  // namespace

std::string explanation_text(const Trade& trade, const Outcome& outcome) {
  const pricing::Explanation& explanation = outcome.explanation;
  if (outcome.result.method == Method::simulation)
    return "\n  Simulation on randomised Sobol paths; no grid was used.\n";
  if (explanation.grids.empty()) return "\n  No grid was needed.\n";
  std::vector<const GridReport*> grids;
  grids.reserve(explanation.grids.size());
  for (const GridReport& grid : explanation.grids) grids.push_back(&grid);
  std::stable_sort(grids.begin(), grids.end(),
                   [](const GridReport* a, const GridReport* b) { return work_of(*a) > work_of(*b); });
  return rotation_text(trade, explanation.loadings) + grids_text(grids) + levels_text(*grids.front());
}

JsonObject explanation_json(const pricing::Explanation& explanation) {
  std::vector<JsonObject> grids;
  for (const GridReport& grid : explanation.grids) {
    std::vector<JsonObject> levels;
    levels.reserve(grid.levels.size());
    for (const pricing::LevelReport& level : grid.levels) {
      levels.push_back(JsonObject().add("cells", level.cells).add("omega", level.omega));
    }
    JsonObject& object = grids.emplace_back();
    object.add("cells", grid.cells).add("unknowns", grid.unknowns).add("steps", grid.steps);
    object.add("weight", grid.coefficient)
        .add("price", grid.price)
        .add("cycles_per_step", grid.cycles_per_step);
    object.add("levels", levels);
  }
  return JsonObject().add("rotation", explanation.loadings).add("grids", grids);
}

}  // namespace wicker::tools
