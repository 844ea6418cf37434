#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tools/report/bars.hpp"
#include "tools/report/plot.hpp"
#include "tools/report/table.hpp"

namespace wicker::tools::report {

/// One self-contained HTML page, written from top to bottom: no scripts, and nothing fetched. All text is
/// escaped.
class Page {
 public:
  explicit Page(std::string_view title);

  void heading(std::string_view text);
  void paragraph(std::string_view text);
  /// A paragraph that must not be overlooked.
  void alert(std::string_view text);
  void table(const Table& table);
  /// A table that a click on its summary opens.
  void folded_table(std::string_view summary, const Table& table, bool open);
  /// Side by side where the window allows.
  void plots(const std::vector<Plot>& plots);
  void bar_charts(const std::vector<BarChart>& charts);

  [[nodiscard]] std::string html() const;

 private:
  std::string html_;
};

}  // namespace wicker::tools::report
