#include "tools/input/market/surface_file.hpp"

#include <algorithm>
#include <numeric>

#include "tools/input/syntax/table_reader.hpp"
#include "tools/input/text/date.hpp"
#include "tools/input/text/number.hpp"
#include "tools/input/text/tenor.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

constexpr std::size_t max_surface_cells = 100'000;
constexpr double longest_expiry = 50;  ///< Years. A larger label is a strike.
constexpr double largest_moneyness = 10;

bool is_calendar_label(std::string_view cell) {
  return looks_like_date(cell) || read_tenor(cell).has_value();
}

bool is_axis_label(std::string_view cell) { return is_number(cell) || is_calendar_label(cell); }

/// The cells of the table, with its heading first and its labels in the first column.
class QuoteGrid {
 public:
  explicit QuoteGrid(TextStream& stream)
      : name_(stream.name()), rows_(read_rows(stream, is_axis_label, max_surface_cells)) {
    // Titles above and notes below hold no labels beyond their first cell.
    const auto is_table_row = [](const Row& row) {
      return std::any_of(row.cells.begin() + 1, row.cells.end(), is_axis_label);
    };
    rows_.erase(std::find_if(rows_.rbegin(), rows_.rend(), is_table_row).base(), rows_.end());
    rows_.erase(rows_.begin(), std::find_if(rows_.begin(), rows_.end(), is_table_row));
    if (rows_.size() < 2)
      refuse("holds no table of vols, with strikes or moneyness along one edge and times along the other");
    std::erase_if(rows_, [&, heading = rows_[0]](const Row& row) {
      return row.cells == heading.cells && row.first_line != heading.first_line;
    });
    drop_margin();
    if (is_axis_label(rows_[0].cells[0])) add_corner();
    for (const Row& row : rows_) {
      if (row.cells.size() > width())
        refuse(fmt::format("line {} has more cells than the heading", row.first_line));
      for (const std::string& cell : row.cells) evidence_.add(cell);
    }
  }

  [[nodiscard]] std::size_t height() const { return rows_.size(); }
  [[nodiscard]] std::size_t width() const { return rows_[0].cells.size(); }
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return column < rows_[row].cells.size() ? std::string_view(rows_[row].cells[column]) : "";
  }

  [[nodiscard]] double number(std::size_t row, std::size_t column) const {
    try {
      return read_number(cell(row, column), evidence_.mark(DecimalMark::likely_point), Field(""));
    } catch (const InputError& error) {
      refuse(
          fmt::format("line {}, column {}: {}", rows_[row].first_line, margin_ + column + 1, error.cause()));
    }
  }

  [[noreturn]] void refuse(const std::string& cause) const { throw InputError(name_, cause); }

 private:
  void drop_margin() {
    const auto starts_empty = [](const Row& row) { return row.cells[0].empty(); };
    for (; std::all_of(rows_.begin(), rows_.end(), starts_empty); ++margin_) {
      for (Row& row : rows_) row.cells.erase(row.cells.begin());
    }
  }

  /// R writes no corner cell. Otherwise a number there shows that the table has no heading.
  void add_corner() {
    if (std::none_of(rows_.begin(), rows_.end(),
                     [&](const Row& row) { return row.cells.size() > width(); })) {
      refuse(
          fmt::format("line {} starts with {}, but the heading of a table of vols starts with \"strike\", "
                      "\"moneyness\" or \"time\"",
                      rows_[0].first_line, in_quotes(rows_[0].cells[0])));
    }
    rows_[0].cells.insert(rows_[0].cells.begin(), "");
  }

  std::string name_;
  std::vector<Row> rows_;
  std::size_t margin_ = 0;
  DecimalEvidence evidence_;
};

/// The labels along one edge.
struct Edge {
  std::vector<Value> labels{};
  bool has_calendar_label = false;
  bool has_percentage = false;
  double least = INFINITY;
  double most = 0;

  void add(const QuoteGrid& grid, std::size_t row, std::size_t column) {
    const std::string_view cell = grid.cell(row, column);
    if (is_calendar_label(cell)) {
      has_calendar_label = true;
      labels.push_back({std::string(cell)});
      return;
    }
    const double number = grid.number(row, column);
    labels.push_back({number});
    has_percentage = has_percentage || contains(cell, '%');
    least = std::min(least, number);
    most = std::max(most, number);
  }

  [[nodiscard]] bool could_be_times() const {
    return has_calendar_label || (!has_percentage && most <= longest_expiry);
  }
  [[nodiscard]] double span() const { return most / least; }
};

/// Where the corner cell names each kind of label; npos if it does not.
struct Corner {
  explicit Corner(std::string_view cell) {
    const std::string word = keyword(cell);
    for (const std::string_view name : {"time", "expir", "maturit", "tenor", "year", "date"})
      time = std::min(time, word.find(name));
    moneyness = std::min(word.find("moneyness"), word.find("k/s"));
    level = std::min(moneyness, word.find("strike"));
  }

  std::size_t time = std::string::npos;
  std::size_t moneyness;
  std::size_t level;  ///< Strike or moneyness.
};

struct Orientation {
  bool times_down = false;
  bool certain = true;
};

Orientation orientation_of(const QuoteGrid& grid, const Corner& corner, const Edge& side, const Edge& top) {
  if (side.has_calendar_label != top.has_calendar_label) return {side.has_calendar_label};
  if (side.has_calendar_label || (!side.could_be_times() && !top.could_be_times())) {
    grid.refuse(
        "needs strikes or moneyness along one edge, and along the other years, dates or tenors such as 30D");
  }
  if (side.could_be_times() != top.could_be_times()) return {side.could_be_times()};
  // Expiries span a wider ratio than strikes do. A table that was turned over may have kept its corner.
  const bool named_down = corner.time < corner.level;
  if (corner.time != std::string::npos && corner.level != std::string::npos) return {named_down};
  const bool wider_down = side.span() > top.span();
  if (corner.time == corner.level) return {wider_down, false};
  if (named_down == wider_down) return {named_down};
  const double wide = std::max(side.span(), top.span());
  const double narrow = std::min(side.span(), top.span());
  const bool far_wider = narrow > 1 && narrow <= 4 && wide >= std::max(5.0, narrow * narrow);
  return {far_wider ? wider_down : named_down, false};
}

/// Whether every quote is too large for a vol, so that 25 stands for 25%.
bool in_percent_points(const QuoteGrid& grid) {
  constexpr double least_points = 2;
  for (std::size_t row = 1; row < grid.height(); ++row) {
    for (std::size_t column = 1; column < grid.width(); ++column) {
      const std::string_view cell = grid.cell(row, column);
      if (!is_missing(cell) && (contains(cell, '%') || grid.number(row, column) < least_points)) return false;
    }
  }
  return true;
}

/// The positions of the labels from the least up, or as they stand if some are text.
std::vector<std::size_t> rising_order(const Edge& edge) {
  std::vector<std::size_t> order(edge.labels.size());
  std::iota(order.begin(), order.end(), 0);
  if (!edge.has_calendar_label) {
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
      return *edge.labels[a].number() < *edge.labels[b].number();
    });
  }
  return order;
}

}  // namespace

SurfaceFile read_surface_file(TextStream& stream) {
  const QuoteGrid grid(stream);
  Edge side;
  Edge top;
  for (std::size_t row = 1; row < grid.height(); ++row) side.add(grid, row, 0);
  for (std::size_t column = 1; column < grid.width(); ++column) top.add(grid, 0, column);
  const Corner corner(grid.cell(0, 0));
  const Orientation orientation = orientation_of(grid, corner, side, top);
  const Edge& times = orientation.times_down ? side : top;
  const Edge& levels = orientation.times_down ? top : side;

  const bool named = levels.has_percentage || corner.level != std::string::npos;
  const bool by_moneyness =
      levels.has_percentage || corner.moneyness != std::string::npos ||
      (!named && levels.least <= 1 && levels.most >= 1 && levels.most <= largest_moneyness);
  if (by_moneyness && levels.most > largest_moneyness) {
    grid.refuse(
        fmt::format("has a moneyness of {}, but that is strike / spot, such as 1.1 or 110%; times are years, "
                    "dates or tenors such as 30D",
                    levels.most));
  }

  const std::vector<std::size_t> level_order = rising_order(levels);
  Value::List level_labels(level_order.size());
  std::transform(level_order.begin(), level_order.end(), level_labels.begin(),
                 [&](std::size_t k) { return levels.labels[k]; });
  const bool in_points = in_percent_points(grid);
  Value::List time_labels;
  Value::List rows;
  for (const std::size_t t : rising_order(times)) {
    time_labels.push_back(times.labels[t]);
    Value::List quotes;
    for (const std::size_t k : level_order) {
      const std::size_t row = 1 + (orientation.times_down ? t : k);
      const std::size_t column = 1 + (orientation.times_down ? k : t);
      quotes.push_back(is_missing(grid.cell(row, column))
                           ? Value()
                           : Value{grid.number(row, column) / (in_points ? 100 : 1)});
    }
    rows.push_back({std::move(quotes)});
  }
  const std::string kind = by_moneyness ? "moneyness" : "strikes";
  SurfaceFile file{{Value::Object{{"times", {std::move(time_labels)}},
                                  {kind, {std::move(level_labels)}},
                                  {"values", {std::move(rows)}}}},
                   ""};
  if (!named || !orientation.certain) {
    file.assumption = fmt::format(
        "{} is read with {} down the side and {} along the top; a corner cell such as \"time/strike\" names "
        "both",
        stream.name(), orientation.times_down ? "times" : kind, orientation.times_down ? kind : "times");
  }
  if (in_points) {
    file.assumption += (file.assumption.empty() ? "" : "; ") + stream.name() +
                       " has no vol below 2, so it is read as percentages";
  }
  return file;
}

}  // namespace wicker::tools
