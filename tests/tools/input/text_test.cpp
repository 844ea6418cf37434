#include <chrono>
#include <utility>

#include "tests/tools/input/support.hpp"
#include "tools/input/text/date.hpp"
#include "tools/input/text/decoder.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;

constexpr Field any_field("x");

TEST_CASE("numbers that speak for themselves need no convention") {
  for (const auto& [text, value] : std::vector<std::pair<std::string, double>>{{"0.07", 0.07},
                                                                               {"0,07", 0.07},
                                                                               {"7%", 0.07},
                                                                               {"7,5 %", 0.075},
                                                                               {".5", 0.5},
                                                                               {"5.", 5},
                                                                               {" +1E-4 ", 1e-4},
                                                                               {"1,234.5", 1234.5},
                                                                               {"1.234,5", 1234.5},
                                                                               {"1'234.5", 1234.5},
                                                                               {"1\u00A0234,5", 1234.5},
                                                                               {"0,125", 0.125},
                                                                               {"1,234,567", 1234567},
                                                                               {"12,34,567.5", 1234567.5},
                                                                               {"1234,567", 1234.567},
                                                                               {"\u22123", -3},
                                                                               {"(3)", -3},
                                                                               {"-$3", -3},
                                                                               {"3,50 €", 3.5},
                                                                               {"1,5e2", 150}}) {
    const std::string typed = text;  // CAPTURE cannot take a structured binding.
    CAPTURE(typed);
    CHECK(read_number(typed, DecimalMark::unknown, any_field) == value);
  }
}

TEST_CASE("1,234 follows the convention, or is refused") {
  CHECK(read_number("1,234", DecimalMark::point, any_field) == 1234);
  CHECK(read_number("1,234", DecimalMark::comma, any_field) == 1.234);
  CHECK(read_number("1.234", DecimalMark::comma, any_field) == 1234);
  CHECK(read_number("1.234", DecimalMark::likely_point, any_field) == 1.234);
  CHECK(read_number("1,000", DecimalMark::either, any_field) == 1);
  check_mentions(refusal_of([] { return read_number("1,234", DecimalMark::likely_point, any_field); }),
                 "ambiguous");
  check_mentions(refusal_of([] { return read_number("1.234", DecimalMark::unknown, any_field); }),
                 "ambiguous");
}

TEST_CASE("what is not a finite number is refused") {
  for (const std::string text : {"", "-", ".", "nan", "inf", "0x10", "1e", "1e999", "1.2.3", "1,23,4",
                                 "12 34", "5%%", "--5", "1-2", "5 bp", "#N/A"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(static_cast<void>(read_number(text, DecimalMark::point, any_field)), InputError);
  }
}

TEST_CASE("the usual spellings of a date") {
  for (const std::string text :
       {"2027-01-31", "2027/1/31", "20270131", "2027-01-31T16:30:00Z", "2027-01-31 00:00:00", "31.01.2027",
        "31/1/27", "1/31/2027", "1/31/2027 12:00:00 AM", "31-Jan-27", "31JAN2027", "31 january 2027",
        "Sunday, January 31st, 2027"}) {
    CAPTURE(text);
    CHECK(read_moment(text, any_field).date == 2027y / 1 / 31);
  }
  CHECK(read_moment("05/05/2027", any_field).date == 2027y / 5 / 5);
  check_mentions(refusal_of([] { return read_moment("01/02/2027", any_field); }), "2027-01-02 or 2027-02-01");
  check_mentions(refusal_of([] { return read_moment("27-01-31", any_field); }), "ambiguous");
  check_mentions(refusal_of([] { return read_moment("2027-02-29", any_field); }), "calendar");
  for (const std::string text :
       {"0.5 1", "1 2 3", "0.25", "0,25", "1,2,3", "1000.25", "2027-01-31 00:00 2027-02-28"}) {
    CAPTURE(text);
    CHECK_FALSE(looks_like_date(text));
  }
}

TEST_CASE("every encoding gives the same text, wherever its bytes are cut") {
  for (const std::string& bytes :
       {"aé€\nb\n"s,
        "\xEF\xBB\xBF"
        "aé€\r\nb\r\n"s,
        "a\xE9\x80\rb\r\x1A"s,
        "\xFF\xFE"
        "a\0\xE9\0\xAC\x20\r\0\n\0b\0\n\0"s,
        "a\0\xE9\0\xAC\x20\n\0b\0\n\0"s, "\xFE\xFF\0a\0\xE9\x20\xAC\0\n\0b\0\n"s}) {
    for (std::size_t cut = 0; cut <= bytes.size(); ++cut) {
      Decoder decoder;
      std::string text;
      decoder.decode(bytes.substr(0, cut), false, text);
      decoder.decode(bytes.substr(cut), true, text);
      CHECK(text == "aé€\nb\n");
    }
  }
}

TEST_CASE("a name is the same whether its accents are characters of their own or not") {
  CHECK((folded("SOCIE\u0301TE\u0301 S\u030Ckoda") == folded("Société Škoda")));
  CHECK((folded("Socie\u0301te") != folded("Societe")));
}

TEST_CASE("text whose encoding is a guess gets a warning") {
  check_mentions(first_warnings("id,strike\nM\xFCller,1"), "Windows-1252");
  CHECK(first_warnings("id,strike\nMüller,1") == "");
}

TEST_CASE("what is not text is refused with its kind") {
  check_mentions(refusal_of([] { return read_book("PK\x03\x04 zip"); }), "save the sheet as CSV");
  check_mentions(refusal_of([] { return read_book("abcd\0"s); }), "zero byte");
  check_mentions(refusal_of([] {
                   return read_book(
                       "\xFF\xFE"
                       "a\0\x00\xD8 \0"s);
                 }),
                 "UTF-16LE");
}

}  // namespace
}  // namespace wicker::tools
