#include "tools/input/market/correlation_table.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/trade/field.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

constexpr pricing::Field table_field("correlation");
constexpr std::size_t absent = std::string::npos;

/// Where an asset stands in the table. A triangle without its diagonal lacks one row and one column.
struct Seat {
  std::size_t row = absent;
  std::size_t column = absent;
};

/// An exact match wins over one that differs in letter case.
std::size_t find_label(const CorrelationTable& table, const std::vector<std::string>& labels,
                       const std::string& name) {
  const auto find_only = [&](const auto& matches) {
    const auto found = std::find_if(labels.begin(), labels.end(), matches);
    if (found == labels.end()) return absent;
    if (std::any_of(found + 1, labels.end(), matches)) {
      table_field.refuse("{} has the label {} twice", table.source, in_quotes(name));
    }
    return static_cast<std::size_t>(found - labels.begin());
  };
  const std::size_t exact = find_only([&](const std::string& label) { return label == name; });
  if (exact != absent) return exact;
  const std::u32string wanted = folded(name);
  return find_only([&](const std::string& label) { return folded(label) == wanted; });
}

Seat seat_of(const CorrelationTable& table, const std::string& name) {
  const Seat seat{find_label(table, table.row_labels, name), find_label(table, table.column_labels, name)};
  if (seat.row != absent || seat.column != absent) return seat;
  const auto distance = [&](const std::string& label) {
    return edit_distance(keyword(label), keyword(name));
  };
  const auto nearest =
      std::min_element(table.row_labels.begin(), table.row_labels.end(),
                       [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
  // A label such as "AAPL US" is worth naming for "AAPL", however many letters it adds.
  const std::string wanted = keyword(name);
  const bool is_close =
      is_near(wanted, keyword(*nearest)) || distance(*nearest) <= 1 || keyword(*nearest).starts_with(wanted);
  table_field.refuse("{} has no row or column for the name {}{}", table.source, in_quotes(name),
                     is_close ? "; the nearest label is " + in_quotes(*nearest) : "");
}

std::vector<Seat> seats_in_order(const CorrelationTable& table, std::size_t assets,
                                 const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (find_label(table, table.unplaced_words, name) == absent) continue;
    table_field.refuse("{} mentions {}, but its labels do not line up with the matrix", table.source,
                       in_quotes(name));
  }
  std::size_t columns = 0;
  for (const auto& row : table.rows) columns = std::max(columns, row.size());
  if (table.rows.size() != assets || columns > assets) {
    table_field.refuse("{} has {} rows, {} columns and no labels to pick by, but spots has {} entries",
                       table.source, table.rows.size(), columns, assets);
  }
  std::vector<Seat> seats(assets);
  for (std::size_t i = 0; i < assets; ++i) seats[i] = {i, i};
  return seats;
}

/// In the order of the rows. Only a lower triangle without its diagonal has a first column that is no row.
std::vector<std::string> all_labels(const CorrelationTable& table) {
  std::vector<std::string> labels = table.row_labels;
  for (const std::string& label : table.column_labels) {
    if (label.empty() || find_label(table, table.row_labels, label) != absent) continue;
    labels.insert(&label == table.column_labels.data() ? labels.begin() : labels.end(), label);
  }
  return labels;
}

std::vector<Seat> seats_by_name(const CorrelationTable& table, std::size_t assets,
                                std::vector<std::string>& names) {
  if (names.empty()) {
    names = all_labels(table);
    if (names.size() != assets && table.row_labels.size() == assets) {
      const bool first = names.front() != table.row_labels.front();
      table_field.refuse("{} has a column for {}, but no row", table.source,
                         in_quotes(first ? names.front() : names.back()));
    }
    if (names.size() != assets) {
      table_field.refuse("{} holds {} assets, but spots has {}; give names to pick them", table.source,
                         names.size(), assets);
    }
  }
  if (names.size() != assets) {
    pricing::Field("names").refuse("has {} entries, but spots has {}", names.size(), assets);
  }
  std::vector<Seat> seats;
  seats.reserve(assets);
  for (const std::string& name : names) seats.push_back(seat_of(table, name));
  return seats;
}

const CorrelationTable::Entry& entry_at(const CorrelationTable& table, std::size_t row, std::size_t column) {
  static const CorrelationTable::Entry empty;
  return row < table.rows.size() && column < table.rows[row].size() ? table.rows[row][column] : empty;
}

}  // namespace

std::vector<std::vector<double>> pick_correlation(const CorrelationTable& table, std::size_t assets,
                                                  std::vector<std::string>& names) {
  const std::vector<Seat> seats =
      table.row_labels.empty() ? seats_in_order(table, assets, names) : seats_by_name(table, assets, names);
  const auto label = [&](std::size_t i) {
    return i < names.size() ? in_quotes(names[i]) : fmt::format("asset {}", i + 1);
  };
  std::vector<std::vector<double>> matrix(assets, std::vector<double>(assets));
  for (std::size_t i = 0; i < assets; ++i) {
    for (std::size_t j = 0; j < assets; ++j) {
      const auto& entry = entry_at(table, seats[i].row, seats[j].column);
      const auto& mirror = entry_at(table, seats[j].row, seats[i].column);
      if (!entry.fault.empty()) table_field.refuse("{}, {}", table.source, entry.fault);
      if (i != j && !entry.value && !mirror.value && mirror.fault.empty()) {
        table_field.refuse("{} has no value for {} with {}", table.source, label(i), label(j));
      }
      matrix[i][j] = entry.value.value_or(mirror.value.value_or(1));
      if (i == j && std::abs(matrix[i][i] - 1) > diagonal_slack) {
        table_field.refuse(
            "{} has {} for {} with itself, where a correlation is 1; its labels may be out of line",
            table.source, matrix[i][i], label(i));
      }
    }
  }
  return matrix;
}

}  // namespace wicker::tools
