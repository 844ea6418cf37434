#include "tests/tools/input/support.hpp"
#include "tools/input/fields/fields.hpp"
#include "tools/input/trade/cells.hpp"

namespace wicker::tools {
namespace {

/// Such as "a@line 1", with a ! for an entry that has an error.
std::string outline_of(const std::string& bytes) {
  std::string outline;
  for (const BookEntry& entry : read_book(bytes)) {
    outline += entry.trade.id + (entry.error.empty() ? "@" : "!") + entry.place + ";";
  }
  return outline;
}

TEST_CASE("synonyms, letter case and percentages") {
  const Trade trade = only_trade(R"json({"Spot": [100, "96"], "VOLATILITY": "20%", "corr": "50%", "Expiry": 2,
      "payoff": "Worst-Of", "Option Type": "PUT", "Rate (%)": 5, "dividend": null, "id": 12345678901234567890})json");
  CHECK(trade.spots == std::vector{100.0, 96.0});
  CHECK(trade.vols[0].values[0] == 0.2);
  CHECK(trade.correlation.all_pairs == 0.5);
  CHECK(trade.maturity.years == 2);
  CHECK(trade.payoff == Payoff::min);
  CHECK(trade.rate.values[0] == 0.05);
  CHECK(trade.id == "12345678901234567890");
}

TEST_CASE("a fault in a JSON trade names its field") {
  check_mentions(only_error(R"({"strke": 1})"),
                 R"(unknown field "strke"; the nearest known one is "strike")");
  check_mentions(only_error(R"({"strike": 1, "strike": 2})"), "strike: is given twice");
  check_mentions(only_error(R"({"vol": 1, "vols": 2})"), "vols: is given twice");
  check_mentions(only_error(R"({"rate": {"times": [1], "times": [2]}})"), "rate.times: is given twice");
  check_mentions(only_error(R"({"spots": [1, NaN]})"), "spots: must be a finite number, not NaN");
  check_mentions(only_error(R"({"strike": -Infinity})"), "strike: must be a finite number, not infinity");
  check_mentions(only_error(R"({"strike": 1e999})"), "strike: \"1e999\" is outside");
  check_mentions(only_error(R"({"strike": true})"), "strike: must be a number");
  check_mentions(only_error(R"({"spots": [1, 2], "vols": [0.2]})"), "vols: has 1 entry, but spots has 2");
  check_mentions(only_error(R"({"spots": [1], "vols": [[0.2]]})"), "vols[0]: must be a number or a curve");
  check_mentions(only_error("{\"vols\": " + std::string(32, '[')), "deeper than the limit of 32");
}

TEST_CASE("a broken trade takes no other with it") {
  CHECK(outline_of(
            "{\"id\":\"a\"}\n\n{\"id\":\"b\",\"spots\":[1,\n{\"id\":\"c\n{}\nnonsense\n{\"id\":\"d\"}") ==
        "a@line 1;b!line 3;3!line 4;4@line 5;5!line 6;d@line 7;");
  CHECK(outline_of("[\n  {\"id\":\"a\",\n   \"spots\":[1},\n  {\"id\":\"b\"}, 7,\n]") ==
        "a!lines 2-3;b@line 4;3!line 4;");
  CHECK(outline_of("[{\"id\":\"a\"},") == "a@line 1;2!line 1;");
  CHECK(outline_of("id,strike\n\"a,1\nb,2\n\"c\",3\nd,4,5\ne,x\n\"f\ng\",6") ==
        "1!line 2;b@line 3;c@line 4;d!line 5;e!line 6;f\ng@lines 7-8;");
}

TEST_CASE("JSON as people write it by hand") {
  CHECK(outline_of("// two\n{\"id\": \"//\", /* } */ \"spots\": [1,],}{\"id\": \"b\"}") ==
        "//@line 2;b@line 2;");
  CHECK(outline_of("{\"spots\": [1], \"vols\": [\n{\"times\": [1], \"values\": [0.2]}]}") == "1@lines 1-2;");
}

TEST_CASE("lists in a cell") {
  for (const std::string cell : {"100|96.5", "100 96.5", " 100 | 96.5 |", "\"100, 96.5\"", "\"100,96.5\"",
                                 "100;96.5", "\"[100, 96.5]\"", "[100.  96.5]"}) {
    CAPTURE(cell);
    CHECK(only_trade("spots,strike\n" + cell + ",1").spots == std::vector{100.0, 96.5});
  }
  CHECK(only_trade("spots;vols\n1.250,5 96;20 % 30,5 %").vols[1].values[0] == 0.305);
  CHECK(only_trade("spots;strike\n1 250,5;1 300").spots == std::vector{1250.5});
  CHECK(only_trade("spots,names\n1,Big Oil").names == std::vector<std::string>{"Big Oil"});
  CHECK(only_trade("spots,names\n1|2,Big Oil|Tiny Gas").names[1] == "Tiny Gas");
  CHECK(only_trade("spots,names\n1|2,\"['A', 'B']\"").names[1] == "B");
  CHECK(only_trade("spots,corr\n1|2,1 0.5;0.5 1").correlation.matrix[1][0] == 0.5);
  CHECK(only_trade("spots,rate\n1,\"{\"\"times\"\": [1], \"\"values\"\": [0.1]}\"").rate.times.size() == 1);
  check_mentions(only_error("spots,rate,corr\n\"100,100\",0.05,0.5"), "one number or a list");
  check_mentions(only_error("spots,vols\n1|2,\"0,2\""), "one number or a list");
  check_mentions(only_error("spots,strike\n1 000,5"), "thousands separator");
}

TEST_CASE("the decimal mark is learnt from the row, then from the rows above") {
  CHECK(only_trade("strike;rate\n1.250;0,05").strike == 1250);
  CHECK(only_trade("strike;rate\n1.250;0.05").strike == 1.25);
  CHECK(only_trade("strike,rate\n\"1,250\",0.05").strike == 1250);
  CHECK(read_book("strike;rate\n1;0,05\n1.250;5%")[1].trade.strike == 1250);
  check_mentions(only_error("strike;rate\n1.250;5%"), "ambiguous");
}

TEST_CASE("a desk's own columns pass with one warning, unless one looks like a field") {
  BookReader reader(TextStream::from_bytes("Book of 5 May\n\nDate,strike,Trader,rate,Name\nx,1,y,2,My trade"),
                    TradeReader());
  CHECK(reader.next().value_or(BookEntry{}).trade.strike == 1);
  check_mentions(reader.warning(), R"("Date", "Trader", "Name")");
  for (const std::string column : {"divdends", "wieghts", "Asset weights", "excercise", "vlos"}) {
    check_mentions(refusal_of([&] { return read_book("strike,rate," + column + "\n1,2,3"); }),
                   "looks like the field");
  }
  check_mentions(refusal_of([] { return read_book("vol,Vols\n1,2"); }), "given twice");
  check_mentions(read_book("strike,rate,exercise\n1,2")[0].warnings.at(0), "ends before");
}

TEST_CASE("a flag overrides the file, and its commas separate") {
  TradeReader reader("", {{"spots", flag_value(field_named("spots"), "100,096.5")},
                          {"rate", flag_value(field_named("rate"), "0,05")}});
  const Value file{Value::Object{{"Spot", {7.0}}, {"strike", {3.0}}}};
  check_mentions(refusal_of([&] { return reader.read(file); }), "thousands separator");
  reader = TradeReader("", {{"spots", flag_value(field_named("spots"), "100,100")}, {"rate", {"0,05"}}});
  const Trade trade = reader.read(file);
  CHECK(trade.spots == std::vector{100.0, 100.0});
  CHECK(trade.rate.values[0] == 0.05);
  CHECK(trade.strike == 3);
}

}  // namespace
}  // namespace wicker::tools
