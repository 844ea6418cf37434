#include "tools/commands/price/terms.hpp"

#include <algorithm>

#include <fmt/ranges.h>

#include <wicker/surface.hpp>

#include "pricing/trade/schedule.hpp"
#include "tools/book/results/formats.hpp"
#include "tools/input/fields/choices.hpp"
#include "tools/input/fields/fields.hpp"

namespace wicker::tools {
namespace {

/// There is a `text` for each type of member.
struct TermText {
  static std::string text(const std::string& words) { return words; }
  static std::string text(bool truth) { return truth ? "yes" : "no"; }
  static std::string text(double number) { return fmt::format("{:.10g}", number); }
  static std::string text(Date date) { return pricing::iso_text(date); }
  static std::string text(const Time& time) {
    return time.date ? text(*time.date) : fmt::format("{:.6g}", time.years);
  }

  template <class Choice, std::enable_if_t<std::is_enum_v<Choice>, int> = 0>
  static std::string text(Choice choice) {
    for (const auto& spelling : spellings_of(Choice{})) {
      if (spelling.choice == choice) return std::string(spelling.word);
    }
    return "";
  }

  static std::string text(const Dividends& dated) {
    std::vector<std::string> entries(dated.times.size());
    for (std::size_t k = 0; k < entries.size(); ++k)
      entries[k] = fmt::format("{} at {}", text(dated.values.at(k)), text(dated.times[k]));
    return text(entries);
  }

  static std::string text(const Curve& curve) {
    if (const Ssvi* ssvi = ssvi_of(curve))
      return fmt::format("SSVI: atm {}, rho {:g}, eta {:g}, gamma {:g}", text(ssvi->atm), ssvi->rho,
                         ssvi->eta, ssvi->gamma);
    if (const VolQuotes* quotes = quotes_of(curve))
      return fmt::format("quotes for {} expiries", quotes->times.size());
    return curve.times.empty() ? text(curve.values) : text(Dividends{curve.times, curve.values});
  }

  static std::string text(const Monitoring& monitoring) {
    return monitoring.rule == Monitoring::Rule::listed ? text(monitoring.times) : text(monitoring.rule);
  }

  static std::string text(const Correlation& correlation) {
    constexpr std::size_t most_rows = 6;
    const std::size_t size = correlation.matrix.size();
    if (size == 0) return text(correlation.all_pairs);
    if (size == 2) return text(correlation.matrix[0].at(1));
    if (size > most_rows) return fmt::format("a matrix of {0} by {0}", size);
    std::vector<std::string> rows(size);
    for (std::size_t i = 0; i < size; ++i) rows[i] = text(correlation.matrix[i]);
    return fmt::format("{}", fmt::join(rows, "; "));
  }

  template <class Entry>
  static std::string text(const std::optional<Entry>& entry) {
    return entry ? text(*entry) : "none";
  }

  template <class Entry>
  static std::string text(const std::vector<Entry>& list) {
    constexpr std::size_t most_entries = 24;
    std::vector<std::string> entries(std::min(most_entries, list.size()));
    for (std::size_t k = 0; k < entries.size(); ++k) entries[k] = text(list[k]);
    return fmt::format(
        "{}{}", fmt::join(entries, ", "),
        list.size() > most_entries ? fmt::format(" and {} more", list.size() - most_entries) : "");
  }
};

std::string field_text(const FieldInfo& field, const Trade& trade) {
  return std::visit([&](auto member) { return TermText::text(trade.*member); }, field.member);
}

template <class Entry>
std::string entry_text(const std::vector<Entry>& list, std::size_t asset) {
  return list.empty() ? "" : TermText::text(list[std::min(asset, list.size() - 1)]);
}

template <class Other>
std::string entry_text(const Other& /*member*/, std::size_t /*asset*/) {
  return "";
}

}  // namespace

report::Table terms_table(const Trade& trade) {
  report::Table table{{{"field", report::Align::left}, {"value", report::Align::left}}};
  for (const FieldInfo& field : trade_fields()) {
    const std::string text = field_text(field, trade);
    const bool always =
        field.name == "payoff" || (field.name == "exercise" && trade.type != OptionType::note);
    if (!field.is_of_assets() && field.name != "id" && (always || text != field_text(field, {})))
      table.rows.push_back({{std::string(field.name), text}});
  }
  return table;
}

report::Table assets_table(const Trade& trade) {
  report::Table table{{{"asset", report::Align::left}}};
  for (const std::string& label : asset_labels(trade)) table.rows.push_back({{label}});
  for (const FieldInfo& field : trade_fields()) {
    if (!field.is_of_assets() || field.name == "names" || field_text(field, trade).empty()) continue;
    table.columns.push_back({std::string(field.name), report::Align::left});
    for (std::size_t i = 0; i < table.rows.size(); ++i)
      table.rows[i].cells.push_back(
          std::visit([&](auto member) { return entry_text(trade.*member, i); }, field.member));
  }
  return table;
}

}  // namespace wicker::tools
