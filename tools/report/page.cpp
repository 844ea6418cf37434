#include "tools/report/page.hpp"

#include <fmt/format.h>

#include "tools/report/markup.hpp"

namespace wicker::tools::report {
namespace {

constexpr std::string_view page_style = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 1080px; margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.6em; overflow-wrap: anywhere }
h2 { font-size: 1.2em; margin-top: 1.8em }
p { max-width: 52em; overflow-wrap: anywhere }
summary { cursor: pointer; margin: .4em 0 }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; margin: .5em 0 }
th, td { padding: .15em .8em; text-align: right; white-space: nowrap; border-bottom: 1px solid #e5e5e5 }
th { border-bottom-color: #888 }
.left { text-align: left }
.left:last-child { white-space: normal }
.notice { background: #fff6dd }
.alarm { background: #fde0dc; font-weight: 600 }
p.alarm { padding: .5em .8em }
.scroll { overflow-x: auto }
.plots { display: flex; flex-wrap: wrap; gap: 1em; align-items: flex-start; margin: 1em 0 }
.plots > svg { max-width: 100%; break-inside: avoid }
@media (max-width: 480px) { table { font-size: 12px } th, td { padding: .15em .4em } }
)";

}  // namespace

Page::Page(std::string_view title)
    : html_(fmt::format("<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
                        "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
                        "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n",
                        escaped(title), page_style)) {}

void Page::heading(std::string_view text) { html_ += fmt::format("<h2>{}</h2>\n", escaped(text)); }

void Page::paragraph(std::string_view text) { html_ += fmt::format("<p>{}</p>\n", escaped(text)); }

void Page::alert(std::string_view text) { html_ += fmt::format("<p class='alarm'>{}</p>\n", escaped(text)); }

void Page::table(const Table& table) { html_ += to_html(table); }

void Page::folded_table(std::string_view summary, const Table& table, bool open) {
  html_ += fmt::format("<details{}><summary>{}</summary>\n{}</details>\n", open ? " open" : "",
                       escaped(summary), to_html(table));
}

void Page::plots(const std::vector<Plot>& plots) {
  html_ += "<div class='plots'>\n";
  for (const Plot& plot : plots) html_ += to_svg(plot);
  html_ += "</div>\n";
}

void Page::bar_charts(const std::vector<BarChart>& charts) {
  html_ += "<div class='plots'>\n";
  for (const BarChart& chart : charts) html_ += to_svg(chart);
  html_ += "</div>\n";
}

std::string Page::html() const { return html_ + "</body>\n</html>\n"; }

}  // namespace wicker::tools::report
