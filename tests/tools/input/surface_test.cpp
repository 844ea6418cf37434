#include <wicker/surface.hpp>

#include "tests/tools/input/support.hpp"
#include "tools/book/wire.hpp"

namespace wicker::tools {
namespace {

constexpr const char* with_surface = "spots,vols\n100,my vols.csv";

std::string quotes_by(const std::string& axis) {
  return R"({"id": "1", "spots": [100], "vols": {"times": [0.25, 2], )" + axis +
         R"(, "values": [[0.3, 0.2, null], [0.25, 0.21, 0.19]]}})";
}

TEST_CASE("every layout of a file gives the quotes of the JSON") {
  const std::string by_strike = wire::pack(only_trade(quotes_by(R"("strikes": [90, 100, 110])")));
  for (const std::string file : {
           "strike,0.25,2\n90,0.3,0.25\n100,0.2,0.21\n110,,0.19",
           "strike,90,100,110\n0.25,0.3,0.2,\n2,0.25,0.21,0.19",
           "expiry,90,100,110\n0.25,0.3,0.2\n2,0.25,0.21,0.19",
           "strike,0.25,2\n90,30,25\n100,20,21\n110,,19",
           "Our vols\n;Strike;3M;2Y\n;110;#N/A;19%\n;100;20%;21%\n;90;30,0%;25%\nSource: us",
           "\"0.25\" \"2\"\n\"90\" 0.3 0.25\n\"100\" 0.2 0.21\n\"110\" NA 0.19",
       }) {
    CAPTURE(file);
    CHECK(wire::pack(only_trade(with_surface, file)) == by_strike);
  }
  const std::string by_moneyness = wire::pack(only_trade(quotes_by(R"("moneyness": [0.9, 1, 1.1])")));
  for (const std::string file : {
           "moneyness,0.25,2\n0.9,0.3,0.25\n1,0.2,0.21\n1.1,,0.19",
           "moneyness,0.9,1,1.1\n0.25,0.3,0.2,\n2,0.25,0.21,0.19",
           "time,0.9,1,1.1\n0.25,0.3,0.2,\n2,0.25,0.21,0.19",
           ",90%,100%,110%\n0.25,0.3,0.2,\n2,0.25,0.21,0.19",
       }) {
    CAPTURE(file);
    CHECK(wire::pack(only_trade(with_surface, file)) == by_moneyness);
  }
}

TEST_CASE("axes that a file leaves in doubt get a warning, and a broken file a refusal") {
  CHECK(first_warnings(with_surface, "moneyness,0.5,2\n0.9,0.3,0.3\n1.1,0.2,0.2") == "");
  CHECK(first_warnings(with_surface, "time/moneyness,0.5,2\n0.9,0.3,0.3\n1.1,0.2,0.2") == "");
  check_mentions(first_warnings(with_surface, ",0.5,2\n0.9,0.3,0.3\n1.1,0.2,0.2"), "moneyness down the side");
  check_mentions(only_error(with_surface, "strike,1,2\n90,0.3,x"),
                 R"(vols: my vols.csv: line 2, column 3: "x" is not)");
  check_mentions(only_error(with_surface, "strike,30,90\n90,0.3,0.2"), "tenors such as 30D");
  check_mentions(only_error(with_surface, "moneyness,30,90\n1,0.3,0.2"), "tenors such as 30D");
  check_mentions(only_error(with_surface, "time,strike,vol\n1,90,0.3\n1,100,0.2"),
                 "the heading of a table of vols");
  check_mentions(only_error(with_surface, "nothing"), "holds no table of vols");
  check_mentions(only_error(R"({"spots": [1], "vols": {"atm": 0.2, "rho": 0}})"), "vols.eta: is required");
}

TEST_CASE("a book reads each file once, even one that it refuses, and equal quotes share a surface") {
  int opened = 0;
  const auto open = [&](const std::string& path) {
    ++opened;
    return TextStream::from_bytes("strike,0.25,2\n90,0.3,0.25\n100,0.2,0.21\n110,,0.19", path);
  };
  const std::string by_file = R"({"spots": [100], "vols": "v.csv"})";
  const std::string refused = R"({"spots": [1, 2], "correlation": "c.csv"})";
  BookReader book(TextStream::from_bytes(by_file + by_file + quotes_by(R"("strikes": [90, 100, 110])") +
                                         quotes_by(R"("strikes": [90, 100, 120])") + refused + refused),
                  TradeReader("", {}, open));
  std::vector<BookEntry> entries;
  while (std::optional<BookEntry> entry = book.next()) entries.push_back(*entry);
  const auto surface_of = [&](std::size_t k) { return entries.at(k).trade.vols.at(0).surface.get(); };
  CHECK(opened == 2);
  CHECK((surface_of(0) == surface_of(1) && surface_of(0) == surface_of(2) && surface_of(0) != surface_of(3)));
  check_mentions(entries.at(5).error, "correlation: c.csv");
}

TEST_CASE("surfaces come over the wire") {
  const Trade trade = only_trade(
      R"({"spots": [1, 2, 3], "vols": [0.2, {"atm": 0.3, "rho": -0.5, "eta": 1, "gamma": 0.4}, "v.csv"]})",
      "strike,1\n90,0.25");
  Trade sent;
  wire::unpack(wire::pack(trade), sent);
  REQUIRE((ssvi_of(sent.vols.at(1)) != nullptr && quotes_of(sent.vols.at(2)) != nullptr));
  CHECK(sent.vols[0].values == std::vector{0.2});
  CHECK(ssvi_of(sent.vols[1])->gamma == 0.4);
  CHECK(quotes_of(sent.vols[2])->values.at(0) == std::vector{0.25});
}

}  // namespace
}  // namespace wicker::tools
