#include "tests/tools/input/support.hpp"

namespace wicker::tools {
namespace {

InputOptions with_rules(const std::vector<std::string>& rules) {
  InputOptions options;
  for (const std::string& rule : rules) options.columns.push_back(read_column_rule(rule));
  return options;
}

TEST_CASE("a short heading counts only where nothing better gives the field") {
  CHECK(only_trade("S,K,q\n100,95,0.02").dividends.at(0).values == std::vector{0.02});
  CHECK(only_trade("spot,strike,q\n100,95,500").dividends.empty());
  CHECK(only_trade("T,strike,maturity\nx,95,2").maturity.years == 2);
  CHECK(only_trade("spots,rho\n1|2,0.5").correlation.all_pairs == 0.5);
  CHECK(!only_trade("spots,rho\n1,53.2").correlation.all_pairs);
  check_mentions(first_warnings("spot,strike,q\n100,95,500"), R"("q")");
}

TEST_CASE("a title that names a field is no heading") {
  CHECK(only_trade("Q1\nRate,5%,Quantity,100\nspot,strike\n100,95").strike == 95);
}

TEST_CASE("numbered columns are a list, as long as each row needs") {
  const std::vector<BookEntry> book = read_book(
      "Spot 2,Spot 1,spot_3,Vol 1 (%),Vol 2 (%),Vol 3 "
      "(%)\n90,100,80,20,30,40\n90,100,,20,30,NA\n90,100,80,20,,");
  CHECK(book.at(0).trade.spots == std::vector{100.0, 90.0, 80.0});
  CHECK(book.at(1).trade.vols.at(1).values == std::vector{0.3});
  check_mentions(book.at(2).error, "vols: has 1 entry, but spots has 3");
  CHECK(only_trade("S1,S2,foreign_rate1,foreign_rate2\n1,2,0.02,").foreign_rates.at(1).values.empty());
  check_mentions(refusal_of([] { return read_book("spot1,spot3\n1,2"); }), "no number 2");
  check_mentions(refusal_of([] { return read_book("spots,spot1\n1,2"); }), "given twice");
  check_mentions(refusal_of([] { return read_book("vol1,vol2 (%)\n1,2"); }), "different units");
}

TEST_CASE("a rule reads a column as a field, or drops it in silence") {
  const InputOptions rules =
      with_rules({"Px A=spot1", "px b=spot2", "Life=maturity (months)", "divdends=ignore"});
  const BookEntry entry = read_book("Px A,Px B,Life,divdends\n100,90,6,x", "", rules).at(0);
  CHECK(entry.trade.spots == std::vector{100.0, 90.0});
  CHECK(entry.trade.maturity.years == 0.5);
  CHECK(entry.all_warnings().empty());
  CHECK(only_trade("strike,Level\n1,2", "", with_rules({"Level=strike"})).strike == 2);
  CHECK(only_trade(R"({"Level": 2, "desk": "FX"})", "", with_rules({"Level=strike", "desk=ignore"})).strike ==
        2);
  check_mentions(refusal_of([] { return read_book("strike,rate\n1,2", "", with_rules({"Px=spot"})); }),
                 R"(no column "Px")");
  check_mentions(refusal_of([] { return with_rules({"Px=spto"}); }), R"(the nearest known one is "spots")");
}

TEST_CASE("a missing value is not given, with a warning where a default takes its place") {
  CHECK(only_trade("id,spots,dividend\nNA,1,#N/A").id == "NA");
  check_mentions(first_warnings("id,spots,dividend\nNA,1,#N/A"), R"(dividends: "#N/A" is read as not given)");
  check_mentions(first_warnings("strike,,rate\n1,0.02,2"), "column 2, which has no heading");
}

TEST_CASE("rows that are joined are the assets of one trade, and agree on the rest") {
  const std::vector<BookEntry> book = read_book(
      "id,strike,ticker,spot,weight\na,5,Ash,100,\n,,Oak,90,\nb,5,Ash,100,1\nb,6,Oak,90,1\na,5,Yew,80,", "",
      {.join_rows = true});
  REQUIRE(book.size() == 3);
  CHECK(book[0].trade.names == std::vector<std::string>{"Ash", "Oak"});
  CHECK((book[0].trade.strike == 5 && book[0].trade.weights.empty() && book[0].place == "lines 2-3"));
  check_mentions(book[1].error, R"(strike: the rows of the trade differ, with "5" and "6")");
  check_mentions(book[2].warnings.at(0), "an earlier trade");
}

TEST_CASE("a level in percent is a fraction only where the underlying is near 1") {
  for (const std::string row : {"1.1,,100%", "4500,4500,100%", "3%,,3.5%", "0.03,,3.5%", "4500,,0%"}) {
    CAPTURE(row);
    const BookEntry entry = read_book("spots,initial_spots,strike\n" + row).at(0);
    CHECK((entry.error.empty() && entry.warnings.empty()));
  }
  check_mentions(first_warnings("spots,strike\n3,100%"), "initial_spots");
  check_mentions(only_error("spots,Strike (%)\n100,95"), "strike: the percentage 95% is the level 0.95");
  check_mentions(only_error("spots,lower_barrier\n100,60%"), "lower_barrier: the percentage");
}

TEST_CASE("a name is suggested only when it is near") {
  CHECK(only_error(R"({"counterparty": 1})") == R"(unknown field "counterparty")");
}

}  // namespace
}  // namespace wicker::tools
