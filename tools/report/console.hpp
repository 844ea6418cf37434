// What the long commands share: a line of progress, and a file that is written at the end.
#pragma once

#include <string>
#include <string_view>

namespace wicker::tools::report {

/// One line on standard error that each `show` replaces. Silent unless that is a terminal.
class StatusLine {
 public:
  StatusLine();
  StatusLine(const StatusLine&) = delete;
  StatusLine& operator=(const StatusLine&) = delete;
  ~StatusLine() { show(""); }

  void show(std::string_view text) const;

 private:
  bool on_terminal_;
};

/// Throws InputError, before the work starts, if `path` cannot be written. The file stays as it is.
void check_writable(const std::string& flag, const std::string& path);

void save(const std::string& path, std::string_view text);

}  // namespace wicker::tools::report
