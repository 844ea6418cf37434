#include <algorithm>
#include <fstream>
#include <iterator>
#include <random>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tests/tools/input/fuzz_readers.hpp"
#include "tests/tools/input/support.hpp"
#include "tools/book/wire.hpp"
#include "tools/input/text/words.hpp"
#include "tools/output/escape.hpp"

namespace wicker::tools {
namespace {

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  std::size_t below(std::size_t count) { return engine_() % count; }
  double between(double low, double high) { return low + (high - low) * double(below(100'000)) / 1e5; }
  std::string one_of(const std::vector<std::string>& choices) { return choices[below(choices.size())]; }

 private:
  std::mt19937 engine_;
};

Trade random_trade(Dice& dice) {
  Trade trade{.id = "t" + dice.one_of({"1", "é€", ",\"x\"", ";y", "|z", "\\"}),
              .type = OptionType::call,
              .strike = dice.between(-5000, 5000),
              .rate = dice.between(0.01, 0.1),
              .correlation = dice.between(-0.2, 1),
              .maturity = dice.between(0, 3)};
  for (std::size_t count = 2 + dice.below(4); count > 0; --count) {
    trade.spots.push_back(double(1 + dice.below(4'000'000)) / 1000);
    trade.vols.emplace_back(dice.between(0, 1));
  }
  return trade;
}

std::vector<double> flat_vols(const Trade& trade) {
  std::vector<double> vols;
  vols.reserve(trade.vols.size());
  for (const Curve& vol : trade.vols) vols.push_back(vol.values[0]);
  return vols;
}

std::string as_json(const Trade& trade) {
  JsonObject object;
  object.add("id", trade.id).add("type", "call").add("strike", trade.strike).add("spots", trade.spots);
  object.add("vols", flat_vols(trade)).add("rate", trade.rate.values[0]);
  return object.add("correlation", trade.correlation.all_pairs).add("maturity", trade.maturity.years).line();
}

/// How one spreadsheet saves a table.
struct Dialect {
  std::string delimiter;
  std::string line_end;
  std::string list_separator;
  bool decimal_comma = false;
  bool grouped = false;

  [[nodiscard]] std::string number(double value) const {
    std::string text = fmt::format("{}", value);
    const std::size_t point = std::min(text.find('.'), text.size());
    if (decimal_comma && point < text.size()) text[point] = ',';
    if (grouped && std::abs(value) >= 1000) text.insert(point - 3, decimal_comma ? "." : ",");
    return text;
  }

  [[nodiscard]] std::string list(const std::vector<double>& values) const {
    std::string text;
    for (const double value : values) text += (text.empty() ? "" : list_separator) + number(value);
    return text;
  }

  [[nodiscard]] std::string row(std::vector<std::string> cells) const {
    for (std::string& cell : cells) {
      if (cell.find_first_of('"' + delimiter) == std::string::npos) continue;
      cell = fmt::format("\"{}\"", fmt::join(split(cell, '"'), "\"\""));
    }
    return fmt::format("{}{}", fmt::join(cells, delimiter), line_end);
  }
};

TEST_CASE("random books come back to the bit, however they were saved") {
  Dice dice(6);
  for (int round = 0; round < 200; ++round) {
    const Dialect dialect{dice.one_of({",", ";", "\t"}), dice.one_of({"\n", "\r\n", "\r"}),
                          dice.one_of({"|", " ", " | "}), dice.below(2) == 0, dice.below(2) == 0};
    std::string json;
    std::string csv = dice.one_of({"", "\uFEFF", "Our book\n\n"}) +
                      dialect.row({"ID", "Type", "Strike", "Spot", "Vol", "Rate", "Corr", "Expiry"});
    std::vector<Trade> trades;
    for (int k = 0; k < 5; ++k) {
      const Trade& trade = trades.emplace_back(random_trade(dice));
      json += as_json(trade);
      csv += dialect.row({trade.id, "Call", dialect.number(trade.strike), dialect.list(trade.spots),
                          dialect.list(flat_vols(trade)), dialect.number(trade.rate.values[0]),
                          dialect.number(trade.correlation.all_pairs.value_or(0)),
                          dialect.number(trade.maturity.years)});
    }
    for (const std::string& book : {json, csv}) {
      CAPTURE(book);
      const std::vector<BookEntry> entries = read_book(book);
      REQUIRE(entries.size() == trades.size());
      for (std::size_t k = 0; k < trades.size(); ++k) {
        Trade sent;
        wire::unpack(wire::pack(entries[k].trade), sent);
        CHECK(entries[k].error == "");
        CHECK(as_json(sent) == as_json(trades[k]));
      }
    }
  }
}

TEST_CASE("damaged examples are read or refused, and nothing else") {
  Dice dice(7);
  for (const std::string name : {"book.csv", "correlations.csv", "worst-of.json", "desk/market.json"}) {
    std::ifstream file(WICKER_SOURCE_DIR "/data/examples/" + name);
    const std::vector<std::uint8_t> example(std::istreambuf_iterator<char>(file), {});
    REQUIRE(!example.empty());
    for (int round = 0; round < 150; ++round) {
      std::vector<std::uint8_t> bytes = example;
      for (std::size_t count = 1 + dice.below(4); count > 0; --count) {
        bytes[dice.below(bytes.size())] =
            dice.below(4) == 0 ? std::uint8_t(dice.below(256)) : example[dice.below(example.size())];
      }
      CHECK_NOTHROW(LLVMFuzzerTestOneInput(bytes.data(), bytes.size() - dice.below(8)));
    }
  }
}

}  // namespace
}  // namespace wicker::tools
