#include <fstream>
#include <iterator>

#include "tests/tools/input/support.hpp"
#include "tools/book/wire.hpp"
#include "tools/input/trade/cells.hpp"
#include "tools/schema/descriptions.hpp"

namespace wicker::tools {
namespace {

std::string committed(std::string_view path) {
  std::ifstream file(WICKER_SOURCE_DIR "/" + std::string(path));
  return {std::istreambuf_iterator<char>(file), {}};
}

constexpr const char* phoenix =
    R"({"id": "a", "type": "note", "payoff": "ranked", "spots": [100, 90], "initial_spots": 100,
  "rank_weights": [0, 1], "foreign_rates": [0.02, null], "observation_times": [0.5, 1], "coupons": 0.02,
  "autocall_levels": [1, null], "memory": true, "lower_barrier": 0.6, "monitoring": [0.5, 1], "quantity": -3,
  "cash_dividends": [null, {"times": [0.3], "values": [1.5]}]})";

TEST_CASE("the table has a row for every member of Trade, in order") {
  const Trade trade;
  std::size_t end = 0;
  for (const FieldInfo& field : trade_fields()) {
    CAPTURE(field.name);
    std::visit(
        [&]<class Type>(Type Trade::*member) {
          const std::size_t start = (end + alignof(Type) - 1) / alignof(Type) * alignof(Type);
          CHECK(reinterpret_cast<const char*>(&(trade.*member)) - reinterpret_cast<const char*>(&trade) ==
                start);
          end = start + sizeof(Type);
        },
        field.member);
    CHECK(find_field(field.name).value_or(FieldKey{}).field == &field);
  }
  CHECK(sizeof(Trade) - end < alignof(Trade));
}

TEST_CASE("the schema and the stub are as the target describe_fields writes them") {
  CHECK(committed(schema_path) == trade_schema());
  CHECK(committed(stub_path) == with_field_keywords(committed(stub_path)));
}

TEST_CASE("a note is the same as JSON, as a row, as flags and after the wire") {
  const Trade note = only_trade(phoenix);
  CHECK(note.autocall_levels == std::vector<std::optional<double>>{1, std::nullopt});
  CHECK(note.foreign_rates.at(1).values.empty());
  CHECK(note.cash_dividends.at(0).times.empty());
  CHECK(note.cash_dividends.at(1).values == std::vector{1.5});
  CHECK(note.monitoring.value_or(Monitoring()).times.size() == 2);
  CHECK((note.memory && note.quantity == -3 && note.payoff == Payoff::ranked));

  const std::vector<Member> typed{{"id", {"a"}},
                                  {"type", {"Note"}},
                                  {"payoff", {"ranked"}},
                                  {"spots", {"100|90"}},
                                  {"initial_spots", {"100"}},
                                  {"rank_weights", {"0|1"}},
                                  {"foreign_rates", {"2%|null"}},
                                  {"observation_times", {"0.5|1"}},
                                  {"coupons", {"2%"}},
                                  {"autocall_levels", {"100%|"}},
                                  {"memory", {"Yes"}},
                                  {"lower_barrier", {"60%"}},
                                  {"monitoring", {"6M|1Y"}},
                                  {"quantity", {"(3)"}},
                                  {"cash_dividends", {"[null, {'times': [0.3], 'values': [1.5]}]"}}};
  std::string heading;
  std::string row;
  Value::Object flags;
  for (const auto& [key, value] : typed) {
    std::string text = *value.text();
    heading += key + ';';
    row += text + ';';
    std::replace(text.begin(), text.end(), '|', ',');
    flags.push_back({key, flag_value(field_named(key), text)});
  }
  Trade sent;
  wire::unpack(wire::pack(note), sent);
  CHECK(wire::pack(sent) == wire::pack(note));
  CHECK(wire::pack(only_trade(heading + '\n' + row)) == wire::pack(note));
  CHECK(wire::pack(TradeReader("", flags).read({Value::Object()})) == wire::pack(note));
}

TEST_CASE("a fault in a term names it") {
  check_mentions(only_error(R"({"knock": "down"})"), "knock: must be out or in");
  check_mentions(only_error(R"({"monitoring": "weekly"})"), "continuous, daily or maturity");
  check_mentions(only_error(R"({"lower_barrier": 1, "monitoring": "no"})"), "continuous, daily or maturity");
  check_mentions(only_error(R"({"memory": 2})"), "memory: must be true or false");
  check_mentions(only_error(R"({"observation_times": [1, 2], "coupons": [0.1]})"),
                 "but observation_times has 2");
  check_mentions(only_error(R"({"observation_times": [1, 2], "coupons": [0.1, null]})"),
                 "coupons[1]: must be a number");
  check_mentions(only_error(R"({"spots": [1], "cash_dividends": 0.8})"),
                 "cash_dividends: must be ex-dates and amounts");
}

TEST_CASE("only what bears on the result enters a checkpoint") {
  const std::string plain = wire::identity(Trade{});
  CHECK(wire::identity(Trade{.quantity = 5}) == plain);
  CHECK(wire::identity(Trade{.rebate = 1}) != plain);
  CHECK(wire::identity(Trade{.rebate = 1}) != wire::identity(Trade{.final_coupon = 1}));
  CHECK(wire::identity(Settings{{.threads = 3}}) == wire::identity(Settings{}));
  CHECK(wire::identity(Settings{{.method = Method::grid}}) != wire::identity(Settings{}));
}

TEST_CASE("beside a plain option, columns named like the terms of notes are the desk's own") {
  const std::string heading = "type,strike,coupon,memo,memory,rebate,initial_spot,Quantity\n";
  const std::string option = heading + "put,1,semi-annual,[see desk,x,2%,90,10 lots";
  CHECK(wire::pack(only_trade(option)) == wire::pack(only_trade("type,strike\nput,1")));
  for (const char* column : {"coupon", "memo", "memory", "rebate", "initial_spot", "10 lots"})
    check_mentions(first_warnings(option), column);
  CHECK(only_trade(heading + "note,1,2%,,,,,").coupons == std::vector{0.02});
  check_mentions(only_error(heading + "note,1,2%,,,,90,"),
                 R"("initial_spot" looks like the field "initial_spots")");
}

TEST_CASE("a result comes over the wire whole") {
  const Result result{.method = Method::simulation,
                      .ending = Ending::time_limit,
                      .outlook = NoteOutlook{{1}, {0.5}, 0.25, 2},
                      .surface_fits = {{1, 0.01, 0.02}}};
  Result sent;
  wire::unpack(wire::pack(result), sent);
  CHECK((sent.method == result.method && sent.ending == result.ending));
  CHECK(sent.outlook.value_or(NoteOutlook()).expected_life == 2);
  CHECK(sent.surface_fits.at(0).max_error == 0.02);
}

}  // namespace
}  // namespace wicker::tools
