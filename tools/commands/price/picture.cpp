#include "tools/commands/price/picture.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "tools/book/results/formats.hpp"
#include "tools/commands/price/plots.hpp"
#include "tools/commands/price/terms.hpp"
#include "tools/output/digits.hpp"
#include "tools/report/console.hpp"
#include "tools/report/page.hpp"

namespace wicker::tools {
namespace {

/// A plot is some 250 pixels high, so this is below what the eye sees.
constexpr double plot_tolerance = 1e-3;

/// The seconds of one ladder or one region, of which a page has at most five.
constexpr double most_plot_seconds = 8;
constexpr double most_plot_searches = 5;

constexpr std::string_view cut_short_text = "The limits on time or memory left parts of this out.";

Options plot_options(Options options, const GreekSet& greeks) {
  options.tolerance = std::max(options.tolerance, plot_tolerance);
  options.max_seconds = std::min(options.max_seconds / most_plot_searches, most_plot_seconds);
  options.greeks = greeks;
  options.grid.clear();
  options.steps = 0;
  return options;
}

void add_price(const Result& result, report::Page& page) {
  if (!result.converged) page.alert("The price did not reach the tolerance.");
  page.table({{{"price"}, {"error"}, {"method", report::Align::left}},
              {{{supported_digits(result.price, result.error_estimate), error_digits(result.error_estimate),
                 std::string(method_name(result.method))}}}});
  for (const std::string& warning : result.warnings) page.paragraph("Warning: " + warning);
}

/// All spots together, and each of two by itself.
void add_ladders(const Trade& trade, const pricing::CheckedTrade& checked, const Options& options,
                 report::Page& page) {
  page.heading("Value and delta against the spots");
  std::vector<pricing::Moved> moves{std::nullopt, 0, 1};
  if (trade.spots.size() == 1) moves = {0};
  if (trade.spots.size() > 2) moves.pop_back();
  for (const pricing::Moved moved : moves) {
    pricing::Repricer repricer(plot_options(options, {.delta = true}));
    const pricing::Ladder ladder = spot_ladder(trade, checked, moved, repricer);
    if (!ladder.rungs.empty()) page.plots(ladder_plots(trade, ladder));
    if (repricer.was_cut_short()) page.alert(cut_short_text);
  }
}

void add_exercise(const Trade& trade, const pricing::CheckedTrade& checked, const Options& options,
                  report::Page& page) {
  const std::optional<double> first = first_exercise(checked);
  if (!first) return;
  page.heading("Early exercise");
  std::vector<report::Plot> plots;
  pricing::Repricer over_time(plot_options(options, {}));
  plots.push_back(exercise_plot(trade, checked.maturity, region_over_time(trade, checked, over_time)));
  pricing::Repricer over_spots(plot_options(options, {}));
  if (trade.spots.size() == 2)
    plots.push_back(exercise_map(trade, *first, region_map(trade, checked, *first, over_spots)));
  std::erase_if(plots, [](const report::Plot& plot) { return plot.series[0].boxes.empty(); });
  if (over_time.was_cut_short() || over_spots.was_cut_short()) page.alert(cut_short_text);
  if (plots.empty()) {
    page.paragraph(
        "No early exercise was found from a fifth of the spots to twice them, at the times that were "
        "searched.");
    return;
  }
  page.plots(plots);
  page.paragraph(
      "In the shaded region, holding on is worth no more than the payoff. Spots that a plot does not show "
      "stay as they are today, and the search ends at the outer edges.");
  if (checked.barrier && checked.barrier->knock == Knock::in)
    page.paragraph("This holds once the barrier has been hit.");
  if (has_smile(checked))
    page.paragraph("After today, the region is that of the forward vols at the money, without the smile.");
}

void add_smiles(const Trade& trade, const Result& result, double maturity, report::Page& page) {
  const std::vector<report::Plot> plots = smile_plots(trade, maturity);
  if (plots.empty()) return;
  page.heading("Smiles");
  page.plots(plots);
  for (const SurfaceFit& fit : result.surface_fits) {
    page.paragraph(
        fmt::format("The fit of asset {} lies {:.2f} vol points from its quotes in the root mean square, and "
                    "{:.2f} at most.",
                    asset_labels(trade).at(fit.asset), 100 * fit.rms_error, 100 * fit.max_error));
  }
}

}  // namespace

std::string trade_page(const Trade& trade, const Result& result, const Options& options) {
  const pricing::CheckedTrade checked = pricing::check_trade(trade, options.repair_correlation);
  const report::StatusLine status;
  status.show("pricing the points of the report");
  report::Page page("Trade " + trade.id);
  add_price(result, page);
  page.heading("Terms");
  page.table(terms_table(trade));
  page.table(assets_table(trade));
  add_ladders(trade, checked, options, page);
  add_exercise(trade, checked, options, page);
  if (const std::optional<NoteOutlook>& outlook = result.outlook) {
    page.heading("Outlook");
    page.bar_charts({outlook_chart(*outlook)});
    page.paragraph(fmt::format(
        "The expected life is {:.2f} years. The chances are those of the pricing measure, and no forecast.",
        outlook->expected_life));
  }
  add_smiles(trade, result, checked.maturity, page);
  return page.html();
}

}  // namespace wicker::tools
