#include "tools/book/results/result_log.hpp"

#include <unistd.h>

#include <cmath>
#include <utility>

#include "tools/book/results/formats.hpp"
#include "tools/output/digits.hpp"

namespace wicker::tools {
namespace {

using namespace std::chrono_literals;

constexpr auto first_progress = 500ms;
constexpr auto between_progress = 100ms;

/// Adds what the reader had to say, and the place of any error.
void settle(const BookEntry& entry, const PriceRequest& request, Outcome& outcome) {
  if (!entry.error.empty()) {
    outcome.error = entry.error;
    outcome.status = ExitStatus::bad_input;
  }
  if (outcome.error.empty() && !outcome.result.converged && request.must_converge) {
    outcome.status = ExitStatus::not_converged;
  }
  if (!outcome.error.empty() && !entry.place.empty()) outcome.error.insert(0, entry.place + ": ");
  // With a table, warnings go to standard error, where the book's has been given once already.
  const std::vector<std::string> noted =
      request.format == Format::table ? entry.warnings : entry.all_warnings();
  outcome.result.warnings.insert(outcome.result.warnings.begin(), noted.begin(), noted.end());
}

}  // namespace

ResultLog::ResultLog(const PriceRequest& request, const BookShape& shape, const Resumption& done)
    : request_(request),
      shape_(shape),
      on_terminal_(isatty(STDERR_FILENO) == 1),
      sink_(request.output.empty() ? Sink() : Sink(request.output, done.bytes)),
      written_(done.trades),
      status_(done.status),
      next_draw_(start_ + first_progress) {
  if (request.format == Format::table) heading_ = table_heading(shape);
  if (request.format == Format::csv && done.bytes == 0) heading_ = csv_heading(request, shape);
}

Report ResultLog::prepare(const BookEntry& entry, Outcome outcome) const {
  settle(entry, request_, outcome);
  const Trade& trade = entry.trade;
  Report report{.status = outcome.status};
  const std::string checkpoint =
      request_.output.empty() ? "" : checkpoint_of(entry, request_, outcome.status);
  report.text = request_.format == Format::json  ? json_result(trade, outcome, request_, checkpoint)
                : request_.format == Format::csv ? csv_result(trade, outcome, request_, shape_, checkpoint)
                                                 : table_result(trade, outcome, request_, shape_);

  const auto say = [&](std::string_view kind, const std::string& message) {
    const bool only_trade = entry.place.empty() || shape_.trades == 1;
    report.messages +=
        message_line(fmt::format("{}{}{}", kind, only_trade ? "" : "trade " + trade.id + ": ", message));
  };
  if (!outcome.error.empty()) say("", outcome.error);
  if (request_.format == Format::table) {  // The other formats have a place for warnings.
    for (const std::string& warning : outcome.result.warnings) say("warning: ", warning);
  }
  if (request_.format == Format::csv && request_.settings.explain && outcome.error.empty()) {
    report.messages +=
        printable(trade.id) + findings_text(trade, outcome.result) + explanation_text(trade, outcome);
  }
  return report;
}

void ResultLog::write(const Report& report) {
  const std::lock_guard lock(mutex_);
  if (request_.output.empty() || !report.messages.empty()) draw("");
  if (!report.text.empty())
    sink_.write(heading_.empty() ? report.text : std::exchange(heading_, "") + report.text);
  print_to_error_stream(report.messages);
  status_ = worse(status_, report.status);
  ++written_;
}

bool ResultLog::progress_is_due() {
  const Clock::time_point now = Clock::now();
  if (now < next_draw_) return false;
  next_draw_ = now + between_progress;
  return true;
}

void ResultLog::draw(const std::string& line) {
  if (std::exchange(drawn_, !line.empty()) || drawn_) print_to_error_stream('\r' + line + "\x1B[K");
}

void ResultLog::show_progress(const Progress& progress) {
  if (!on_terminal_) return;
  const std::lock_guard lock(mutex_);
  if (!progress_is_due()) return;
  const std::string price =
      std::isfinite(progress.error_estimate)
          ? fmt::format(": {} +- {}, aiming at {}", supported_digits(progress.price, progress.error_estimate),
                        error_digits(progress.error_estimate), error_digits(progress.target))
          : "";
  draw(fmt::format("{:.1f} s, {} grids{}", progress.seconds, progress.grids, price));
}

void ResultLog::show_book_progress() {
  if (!on_terminal_) return;
  const std::lock_guard lock(mutex_);
  if (!progress_is_due()) return;
  draw(fmt::format("{:.1f} s, {}{} trades", std::chrono::duration<double>(Clock::now() - start_).count(),
                   written_, shape_.trades ? fmt::format(" of {}", *shape_.trades) : ""));
}

void ResultLog::clear_progress() {
  const std::lock_guard lock(mutex_);
  draw("");
}

ExitStatus ResultLog::close() {
  sink_.close();
  return status_;
}

}  // namespace wicker::tools
