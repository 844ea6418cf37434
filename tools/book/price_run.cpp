#include "tools/book/price_run.hpp"

#include <algorithm>
#include <chrono>
#include <filesystem>

#include "pricing/trade/limits.hpp"
#include "tools/book/lookahead.hpp"
#include "tools/book/results/checkpoint.hpp"
#include "tools/book/results/result_log.hpp"
#include "tools/input/text/words.hpp"
#include "tools/output/columns.hpp"
#include "tools/output/escape.hpp"
#include "tools/output/interrupt.hpp"

namespace wicker::tools {
namespace {

/// Reads ahead and starts again. Columns of Greeks need the whole book; for the rest a sample will do.
BookShape survey(BookReader& book, const PriceRequest& request) {
  constexpr std::size_t sample_size = 1000;
  const bool needs_all = request.format == Format::csv && request.settings.options.greeks.any();
  if (needs_all) book.stream().make_rewindable();
  if (request.format == Format::json || !book.stream().can_rewind()) return {};
  BookShape shape{.id_width = 0};
  try {
    for (std::size_t count = 0; needs_all || count <= sample_size; ++count) {
      const std::optional<BookEntry> entry = book.next();
      if (!entry) {
        shape.trades = count;
        break;
      }
      const Trade& trade = entry->trade;
      shape.id_width = std::max(shape.id_width, display_width(printable(trade.id)));
      if (trade.spots.size() <= pricing::max_assets)
        shape.assets = std::max(shape.assets, trade.spots.size());
      shape.is_ascii = shape.is_ascii && is_ascii(trade.id);
    }
  } catch (const InputError&) {
    // It is met again, and reported, after the trades before it have been priced.
  }
  book.rewind();
  return shape;
}

/// Ctrl-C stops the run with its best price so far, which is shown but never kept in a file to resume from.
void price_with_everyone(const BookEntry& entry, const PriceRequest& request, Workforce& workforce,
                         ResultLog& log) {
  const InterruptGuard guard;
  Settings settings = request.settings;
  settings.options.progress = [&](const Progress& progress) {
    log.show_progress(progress);
    return !interrupted();
  };
  const Outcome outcome = entry.error.empty() ? workforce.price_alone(entry.trade, settings) : Outcome{};
  if (!interrupted() || request.output.empty()) log.write(log.prepare(entry, outcome));
  log.clear_progress();
}

/// Each trade once, into the log.
class PriceWorkload final : public Workload {
 public:
  PriceWorkload(Lookahead& entries, ResultLog& log) : entries_(entries), log_(log) {}

  std::optional<Job> next() override {
    if (std::optional<BookEntry> entry = entries_.next()) return Job{.entry = std::move(*entry)};
    return std::nullopt;
  }

  bool would_wait() override { return entries_.would_wait(); }

  Delivery prepare(const Job& job, const Outcome& outcome) override {
    Report report = log_.prepare(job.entry, outcome);
    const std::size_t bytes = sizeof report + report.text.size() + report.messages.size();
    return {bytes, [this, ready = std::move(report)] { log_.write(ready); }};
  }

  void show_progress() override { log_.show_book_progress(); }

 private:
  Lookahead& entries_;
  ResultLog& log_;
};

}  // namespace

void protect_inputs(BookReader& book, const std::string& flag, const std::string& path) {
  if (book.stream().is_file(path)) throw InputError(flag, "is the book itself, which it would overwrite");
  std::error_code absent;
  if (std::filesystem::is_regular_file(path, absent) && !holds_results(path) && book.names_file(path)) {
    throw InputError(flag, "is a file that the trades read, which would be lost");
  }
}

ExitStatus price_all(BookReader& book, const PriceRequest& request, Workforce& workforce) {
  protect_inputs(book, "--output", request.output);
  const BookShape shape = survey(book, request);
  const Resumption done = request.resume ? resume(book, request, shape) : Resumption{};
  Lookahead entries(book);
  const bool has_first = entries.read_ahead();
  if (!book.warning().empty()) print_message("warning: " + book.warning());
  if (!has_first) entries.rethrow();  // Before the output file is touched.
  ResultLog log(request, shape, done);

  // A pipe that falls silent may be waiting for an answer, so its first trade is priced as if it were the
  // last.
  constexpr std::chrono::milliseconds patience(20);
  if (has_first && (book.stream().is_waiting(patience) || !entries.read_ahead())) {
    price_with_everyone(entries.next().value_or(BookEntry{}), request, workforce, log);
  }
  if (entries.has_more()) {
    PriceWorkload workload(entries, log);
    BookQueue queue(workload);
    Settings settings = request.settings;
    settings.options.progress = [&](const Progress&) {
      log.show_book_progress();
      return true;
    };
    workforce.price_book(queue, settings);
    log.clear_progress();
    queue.rethrow();
  }
  entries.rethrow();
  return log.close();
}

}  // namespace wicker::tools
