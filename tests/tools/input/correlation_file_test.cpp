#include "tests/tools/input/support.hpp"

namespace wicker::tools {
namespace {

using Matrix = std::vector<std::vector<double>>;

BookEntry with_file(const std::string& file, const std::string& names = "") {
  return read_book("spots,names,correlation\n1|2|3," + names + ",c.csv", file).at(0);
}

TEST_CASE("every layout of a correlation file gives the same matrix") {
  const Matrix expected{{1, 0.5, -0.25}, {0.5, 1, 0}, {-0.25, 0, 1}};
  for (const std::string file : {
           "1,0.5,-0.25\n0.5,1,0\n-0.25,0,1",
           "1\t0.5\t-0.25\r\n0.5\t1\t0\r\n-0.25\t0\t1\r\n",
           " 1.0e+00  5.0e-01 -2.5e-01\n 5.0e-01  1.0e+00  0.0e+00\n-2.5e-01  0.0e+00  1.0e+00\n",
           "1\n0.5,1\n-0.25,0,1",
           "1,0.5,-0.25\n,1,0\n,,1",
           "Correlations, daily\n\n1,0.5,-0.25\n0.5,1,0\n-0.25,0,1\nSource: us",
           "0,1,2\n1,0.5,-0.25\n0.5,1,0\n-0.25,0,1",
           ",0,1,2\n0,1,0.5,-0.25\n1,0.5,1,0\n2,-0.25,0,1",
           ",A,B,C\nA,1,0.5,-0.25\nB,0.5,1,0\nC,-0.25,0,1",
           "A,B,C\n1,0.5,-0.25\n0.5,1,0\n-0.25,0,1",
           "A,1,0.5,-0.25\nB,0.5,1,0\nC,-0.25,0,1",
           "\"A\" \"B\" \"C\"\n\"A\" 1 0.5 -0.25\n\"B\" 0.5 1 0\n\"C\" -0.25 0 1",
           "sep=;\nRisk report;;;\n;;;\nTicker;A;B;C\nA;1,000;;\nB;0,500;1,000;\nC;-0,250;0,000;1,000",
           ",,A,B,C\n,A,100%,50%,-25%\n,B,NA,100%,0%\n,C,NA,NA,100%",
           ",C,A,B\nA,-0.25,1,0.5\nB,0,0.5,1\nC,1,-0.25,0",
           ",A,B,C\nA,,,\nB,0.5,,\nC,-0.25,0,",
           ",A,B,C\nA,,0.5,-0.25\nB,,,0\nC,,,",
           "A,B,C,name\n1,0.5,-0.25,A\n0.5,1,0,B\n-0.25,0,1,C",
           ",name,A,B,C\n0,A,1,0.5,-0.25\n1,B,0.5,1,0\n2,C,-0.25,0,1",
           "# A B C\n1 0.5 -0.25\n0.5 1 0\n-0.25 0 1",
           "# A,B,C\n1,0.5,-0.25\n0.5,1,0\n-0.25,0,1",
           "#A B C\n1 0.5 -0.25\n0.5 1 0\n-0.25 0 1",
           "#,A,B,C\nA,1,0.5,-0.25\nB,0.5,1,0\nC,-0.25,0,1",
           "# as of the fifth of May\n1 0.5 -0.25\n0.5 1 0\n-0.25 0 1",
           ",A,B,C\nA,100\nB,50,100\nC,-25,0,100",
           "one,other,rho\nA,B,0.5\nA,C,-0.25\nC,B,0\nB,A,0.5",
           ",level_0,level_1,0\n0,A,A,1\n1,A,B,0.5\n2,A,C,-0.25\n3,B,C,0",
           ("Price,,Close,Close,Close\nTicker,,A,B,C\nPrice,Ticker,,,\n"
            "Close,A,1,0.5,-0.25\nClose,B,0.5,1,0\nClose,C,-0.25,0,1"),
           ("Ticker,,A,B,C\nPrice,,Close,Close,Close\nTicker,Price,,,\n"
            "A,Close,1,0.5,-0.25\nB,Close,0.5,1,0\nC,Close,-0.25,0,1"),
       }) {
    CAPTURE(file);
    for (const std::string names : {"", "a|b|c"}) {
      const BookEntry entry = with_file(file, names);
      CHECK(entry.error == "");
      CHECK(entry.trade.correlation.matrix == expected);
    }
  }
}

TEST_CASE("names pick from a larger matrix, and set the order") {
  const Matrix expected{{1, 0.3, 0.6}, {0.3, 1, 0.2}, {0.6, 0.2, 1}};
  const std::string body = ",1\nB,0.1,1\nX,#DIV/0!,#DIV/0!,#DIV/0!\nC,0.2,0.4,,1\nD,0.3,0.5,,0.6,1";
  CHECK(with_file(",Société  Générale,B,X,C,D\nSociété  Générale" + body, "d|SOCIÉTÉ GÉNÉRALE|C")
            .trade.correlation.matrix == expected);
  CHECK(with_file(",1,5,700,9\n1,1\n5,0.1,1\n700,0.2,0.4,1\n9,0.3,0.5,0.6,1", "9|1|700")
            .trade.correlation.matrix == expected);
  CHECK(with_file("code,7203,6758,9984\n7203,1\n6758,0.2,1\n9984,0.3,0.6,1", "9984|7203|6758")
            .trade.correlation.matrix == expected);
  for (const std::string labelled :
       {R"({"names": ["A", "C", "D"], "matrix": [[1], [0.2, 1], [0.3, 0.6, 1]]})",
        R"({"A": {"D": 0.3, "C": 0.2}, "C": {"D": 0.6}})"}) {
    const std::string trade = R"({"spots": [1, 2, 3], "names": ["D", "A", "C"], "corr": )" + labelled + "}";
    CHECK(read_book(trade)[0].trade.correlation.matrix == expected);
  }
}

TEST_CASE("what is missing or in doubt is an error, never a zero") {
  const std::string three = ",A,B,C\nA,1\nB,0.5,1\nC,0.1,0.2,1\n";
  check_mentions(with_file(three, "A|B|CC").error, R"(the name "CC"; the nearest label is "C")");
  check_mentions(with_file(",A,B,C\nA,1\nB,0.5,1\nC,,0.2,1").error, R"(no value for "A" with "C")");
  check_mentions(with_file(",A,B,C\nA,1\nB,x,1\nC,0.1,0.2,1").error,
                 R"(line 3, column 2: "x" is not a number)");
  check_mentions(with_file(",A,B,C,D\nA,1\nB,0,1\nC,0,0,1\nD,0,0,0,1").error, "give names");
  check_mentions(with_file(",A,B,C\nA,1\nb2,0,1\nC,0,0,1").error, R"(a column for "B", but no row)");
  check_mentions(with_file("1,0\n0,1").error, "has 2 rows");
  check_mentions(with_file(",A,B,C,A\nA,1\nB,0,1\nC,0,0,1\nA,0,0,0,1", "A|B|C").error, "twice");
  check_mentions(with_file(three + three).error, "two matrices");
  check_mentions(with_file("B,A\n1,0,0\n0,1,0\n0,0,1", "A|B|C").error, "do not line up");
  check_mentions(with_file("name B A C\n1 0 0\n0 1 0\n0 0 1", "A|B|C").error, "do not line up");
  check_mentions(with_file(",B,A,C\nA,1,0.5,0\nB,0.5,1,0\nC,0,0,1").error, R"(0.5 for "A" with itself)");
  check_mentions(with_file("A,B,0.5\nA,B,0.6").error, "line 2: \"A\" with \"B\" has two values");
  check_mentions(with_file("Date,A\n2027-01-04,50\n2027-01-05,51").error, "c.csv: seems to hold a history");
  CHECK(with_file(three, "A|B|Yew").error.ends_with(R"(the name "Yew")"));
  check_mentions(with_file("nothing here").error, "holds no correlation matrix");
}

}  // namespace
}  // namespace wicker::tools
