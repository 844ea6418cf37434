#include "tests/tools/input/fuzz_readers.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <string>

#include <fmt/ranges.h>
#include <wicker/surface.hpp>

#include "pricing/desk/shift.hpp"
#include "pricing/trade/checked_trade.hpp"
#include "tools/book/results/checkpoint.hpp"
#include "tools/cli/arguments.hpp"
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
Opener opener_of(const std::string& bytes) {
  return [&bytes](const std::string& path) { return TextStream::from_bytes(bytes, path); };
}

template <class Action>
void unless_refused(Action action) {
  try {
    action();
  } catch (const InputError&) {
    // Refusing is right.
  }
}

void exercise_book(const std::string& book, const std::string& bytes, const Value::Object& flags = {},
                   const InputOptions& options = {}) {
  BookReader reader(TextStream::from_bytes(book), TradeReader("", flags, opener_of(bytes)), options);
  unless_refused([&] {
    while (const std::optional<BookEntry> entry = reader.next()) exercise_entry(*entry);
  });
}

/// Each of its first assets alone, and then together.
void exercise_market(const std::string& bytes) {
  const auto market =
      std::make_shared<const MarketFile>(read_market_file("market", DateOrder::unknown, opener_of(bytes)));
  std::string book = "type,strike,maturity,names\n";
  std::vector<std::string> names;
  for (const auto& [key, alike] : market->listings) {
    if (names.size() == 3) break;
    names.push_back(alike[0].asset.name);
    book += "put,1,6M," + csv_text(names.back()) + '\n';
  }
  exercise_book(book + "put,1,6M," + csv_text(fmt::format("{}", fmt::join(names, "|"))), bytes, {},
                {.market = market});
}

/// The first line is a rule of --column, and the rest a book whose rows are joined.
void exercise_reading_options(const std::string& bytes) {
  const std::size_t end = std::min(bytes.find('\n'), bytes.size());
  exercise_book(bytes.substr(end), bytes, {},
                {.columns = {read_column_rule(to_utf8(bytes.substr(0, end)))},
                 .date_order = bytes.size() % 2 == 0 ? DateOrder::day_first : DateOrder::month_first,
                 .join_rows = true,
                 .is_summed = true});
}

void exercise_scenarios(const std::string& bytes) {
  std::vector<double> list;
  parse_into(bytes, list);
  list.resize(std::min<std::size_t>(list.size(), 3));
  const Trade trade{.id = "1",
                    .type = OptionType::put,
                    .strike = 1,
                    .spots = {1, 2},
                    .vols = {0.2, surface(Ssvi{0.3, -0.5, 1, 0.4})},
                    .rate = 0.0,
                    .correlation = 0.5,
                    .maturity = 1};
  for (const pricing::Shift& shift : pricing::all_shifts({list, list, list})) {
    BookEntry entry;
    entry.trade = shifted(trade, shift, entry.warnings);
    exercise_entry(entry);
  }
}

/// A file that is only in memory.
class MemoryFile {
 public:
  explicit MemoryFile(const std::string& bytes) {
    require_invariant(write(descriptor_, bytes.data(), bytes.size()) == std::ssize(bytes),
                      "there is no file in memory");
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

 private:
  int descriptor_ = memfd_create("output", 0);
};

/// As the --output of this book, at the default options.
void exercise_resuming(const std::string& bytes) {
  const MemoryFile file(bytes);
  BookReader book(TextStream::from_bytes(
                      "type,strike,spots,vols,rate,maturity\nput,1,1,0.2,0,1\nput,x\ncall,1,1,0.2,0,1\n"),
                  TradeReader());
  const PriceRequest request{
      .settings = {}, .format = bytes.starts_with('{') ? Format::json : Format::csv, .output = file.path()};
  const Resumption done = resume(book, request, {});
  require_invariant(done.bytes == 0 || bytes.at(done.bytes - 1) == '\n',
                    "a resumed file is cut within a line");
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
  for (const auto exercise :
       {exercise_market, exercise_reading_options, exercise_scenarios, exercise_resuming})
    unless_refused([&] { exercise(bytes); });
  return 0;
}
