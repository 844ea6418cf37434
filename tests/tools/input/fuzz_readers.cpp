#include "tests/tools/input/fuzz_readers.hpp"

#include <cmath>
#include <stdexcept>
#include <string>

#include "pricing/trade/checked_trade.hpp"
#include "tools/input/book_reader.hpp"
#include "tools/input/fields/fields.hpp"
#include "tools/input/text/decoder.hpp"
#include "tools/output/escape.hpp"

namespace wicker::tools {
namespace {

void require_invariant(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

void exercise_entry(const BookEntry& entry) {
  require_invariant(!entry.trade.id.empty(), "an entry has no id");
  require_invariant(to_utf8(entry.trade.id) == entry.trade.id, "an id is not UTF-8");
  require_invariant(csv_text(entry.error).find('\n') == std::string::npos, "a cell breaks its line");
  if (!entry.error.empty()) return;
  try {
    const pricing::CheckedTrade checked = pricing::check_trade(entry.trade, true);
    for (const double rho : checked.correlation)
      require_invariant(std::abs(rho) <= 1, "a correlation is out of range");
    for (const pricing::Asset& asset : checked.assets) {
      const double growth = asset.funding.total(checked.maturity) - asset.dividend.total(checked.maturity);
      require_invariant(std::isfinite(asset.spot * std::exp(growth) + asset.variance.total(checked.maturity)),
                        "a forward is not finite");
    }
  } catch (const InputError&) {
    // Refusing is right.
  }
}

/// No file is opened: every path leads to `bytes`.
void exercise_book(const std::string& book, const std::string& bytes, const Value::Object& flags = {}) {
  const auto open = [&](const std::string& path) { return TextStream::from_bytes(bytes, path); };
  BookReader reader(TextStream::from_bytes(book), TradeReader("", flags, open));
  try {
    while (const std::optional<BookEntry> entry = reader.next()) exercise_entry(*entry);
  } catch (const InputError&) {
    // Refusing is right.
  }
}

}  // namespace
}  // namespace wicker::tools

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace wicker::tools;
  const std::string bytes(data, data + size);
  const std::string heading = "type,strike,vols,rate,maturity,correlation,spots,names\n";
  const std::string trade = "put,1,0.2,0,1,c.csv,1|2|3,";
  exercise_book(bytes, bytes);
  exercise_book(heading + trade + '\n' + trade + "Elm|Alder|Cedar", bytes);
  exercise_book("type,strike,rate,maturity,spots,vols\nput,1,0,1,1,v.csv", bytes);
  const FieldInfo& field = trade_fields()[size % trade_fields().size()];
  exercise_book(heading + "put,1,0.2,0,1,0.5,1|2,", bytes, {{std::string(field.name), {to_utf8(bytes)}}});
  return 0;
}
