#include "tools/commands/validate/presentation.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "tools/output/escape.hpp"
#include "tools/report/page.hpp"

namespace wicker::tools::validate {
namespace {

using report::Align;
using report::Tone;

/// With one digit more than the print, and at least four decimals.
std::string computed_text(const Figure& figure) {
  if (!figure.computed) return "";
  if (figure.measure == "cycles") return fmt::format("{:.0f}", *figure.computed);
  const std::size_t point = std::min(figure.printed.find('.'), figure.printed.size());
  return fmt::format("{:.{}f}", *figure.computed,
                     std::clamp<std::size_t>(figure.printed.size() - point, 4, 7));
}

report::Table figures_table(const Section& section) {
  report::Table table{{{"setting", Align::left},
                       {"measure", Align::left},
                       {"printed"},
                       {"computed"},
                       {"tolerance"},
                       {"verdict", Align::left},
                       {"note", Align::left}}};
  std::string_view source;
  for (const Figure& figure : section.figures) {
    const Verdict verdict = figure.verdict();
    std::string note = figure.recomputed
                           ? fmt::format("{} (independently: {})", figure.note, *figure.recomputed)
                           : figure.note;
    if (note.empty() && figure.source != source) note = source = figure.source;
    table.rows.push_back({{figure.setting, figure.measure, figure.printed, computed_text(figure),
                           fmt::format("{:.2g}", figure.tolerance), std::string(name_of(verdict)), note},
                          verdict == Verdict::disagrees ? Tone::alarm
                          : figure.recomputed           ? Tone::notice
                                                        : Tone::plain});
  }
  return table;
}

report::Table summary_table(const std::vector<Section>& sections) {
  report::Table table{{{"table", Align::left},
                       {"agree"},
                       {"errata"},
                       {"not reproduced"},
                       {"disagree"},
                       {"skipped"},
                       {"title", Align::left}}};
  for (const Section& section : sections) {
    report::Row row{{section.name}, section.count(Verdict::disagrees) > 0 ? Tone::alarm : Tone::plain};
    for (const Verdict verdict :
         {Verdict::agrees, Verdict::erratum, Verdict::not_reproduced, Verdict::disagrees, Verdict::skipped}) {
      row.cells.push_back(std::to_string(section.count(verdict)));
    }
    row.cells.push_back(section.title);
    table.rows.push_back(row);
  }
  return table;
}

std::string conclusion(const std::vector<Section>& sections) {
  const int disagreements = count_all(sections, Verdict::disagrees);
  const int skipped = count_all(sections, Verdict::skipped);
  return fmt::format("{}. Agreeing: {}; documented errata: {}; not reproduced: {}; disagreeing: {}.{}",
                     disagreements == 0 ? "Passed" : "FAILED", count_all(sections, Verdict::agrees),
                     count_all(sections, Verdict::erratum), count_all(sections, Verdict::not_reproduced),
                     disagreements,
                     skipped == 0 ? "" : fmt::format(" --full adds {} on the largest grids.", skipped));
}

std::optional<double> printed_value(const Figure& figure) {
  return figure.printed.empty() ? std::nullopt : std::optional(std::stod(figure.printed));
}

std::string verdict_word(const Figure& figure) {
  return std::string(figure.verdict() == Verdict::disagrees ? "disagrees" : name_of(figure.verdict()));
}

}  // namespace

int count_all(const std::vector<Section>& sections, Verdict verdict) {
  int count = 0;
  for (const Section& section : sections) count += section.count(verdict);
  return count;
}

std::string section_text(const Section& section) {
  return fmt::format("{}\n{}\n", section.title, to_text(figures_table(section)));
}

std::string section_json(const Section& section) {
  std::string text;
  for (const Figure& figure : section.figures) {
    JsonObject object;
    object.add("table", section.name).add("setting", figure.setting).add("measure", figure.measure);
    object.add("printed", printed_value(figure))
        .add("computed", figure.computed)
        .add("tolerance", figure.tolerance);
    text += object.add("verdict", verdict_word(figure))
                .add("note", figure.note.empty() ? figure.source : figure.note)
                .line();
  }
  return text;
}

std::string section_csv(const Section& section, bool with_heading) {
  std::string text = with_heading ? "table,setting,measure,printed,computed,tolerance,verdict,note\n" : "";
  for (const Figure& figure : section.figures) {
    text +=
        csv_row({csv_text(section.name), csv_text(figure.setting), csv_text(figure.measure), figure.printed,
                 figure.computed ? csv_number(*figure.computed) : "", csv_number(figure.tolerance),
                 verdict_word(figure), csv_text(figure.note.empty() ? figure.source : figure.note)});
  }
  return text;
}

std::string summary_text(const std::vector<Section>& sections) {
  return fmt::format("{}\n{}\n", to_text(summary_table(sections)), conclusion(sections));
}

std::string validation_page(const std::vector<Section>& sections, const std::vector<report::Plot>& defects) {
  report::Page page("wicker against the literature");
  page.paragraph(conclusion(sections));
  page.table(summary_table(sections));
  page.paragraph(
      "Tables 5.1 to 6.4 and the figures are from bin Zubair, Oosterlee and Wienands, Multigrid for high "
      "dimensional elliptic partial differential equations on non-equidistant grids (2006). Tables 1 to 3 "
      "are from Livne and Brandt, Formal Fourier analysis of multicolor and composite relaxation schemes. An "
      "erratum is a printed figure with an evident slip. One that is not reproduced differs for no known "
      "reason. For both, wicker must agree with an independent program.");
  if (!defects.empty()) {
    page.heading("Defect against cycles and against time");
    page.paragraph(
        "Strategy 1 doubles the mesh width of the finest axes; strategy 2 quadruples it until all axes are "
        "equal.");
    page.plots(defects);
  }
  page.heading("Every figure");
  for (const Section& section : sections) {
    page.folded_table(section.title, figures_table(section),
                      section.count(Verdict::disagrees) > 0 || sections.size() == 1);
  }
  return page.html();
}

}  // namespace wicker::tools::validate
