#include <limits>
#include <string>

#include <doctest/doctest.h>

#include "tools/report/page.hpp"

namespace wicker::tools::report {
namespace {

bool has(const std::string& text, const char* part) { return text.find(part) != std::string::npos; }

TEST_CASE("text stays text everywhere on a page") {
  const std::string text = "<i>'x'&";
  const Table table{{{text}}, {{{text}}}};
  Page page(text);
  page.heading(text);
  page.paragraph(text);
  page.table(table);
  page.folded_table(text, table, true);
  page.plots({{text, {text}, {text}, {{text, {{1, 2}}}}}});
  CHECK(!has(page.html(), "<i>"));
  CHECK(!has(page.html(), "'x'"));
  CHECK(has(page.html(), "&#60;i&#62;&#39;x&#39;&#38;"));
}

TEST_CASE("a power law is a straight line from corner to corner") {
  const std::string svg = to_svg(
      {"", {"", Scale::logarithmic}, {"", Scale::logarithmic}, {{"", {{1, 1}, {10, 1e-2}, {100, 1e-4}}}}});
  CHECK(has(svg, "points='68.0,36.0 284.0,168.0 500.0,300.0 '"));
}

TEST_CASE("a plot leaves out what its axes cannot show") {
  const double infinity = std::numeric_limits<double>::infinity();
  for (const Scale scale : {Scale::linear, Scale::logarithmic}) {
    for (const auto& points : std::vector<std::vector<Point>>{
             {}, {{0, 0}}, {{3, 3}, {3, 3}}, {{-1, 1e-300}, {2, infinity}, {1, 1e30}}}) {
      const std::string svg = to_svg({"", {"", scale}, {"", scale}, {{"", points}}});
      CHECK(!has(svg, "nan"));
      CHECK(!has(svg, "inf"));
    }
  }
}

}  // namespace
}  // namespace wicker::tools::report
