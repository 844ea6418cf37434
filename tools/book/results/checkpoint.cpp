#include "tools/book/results/checkpoint.hpp"

#include <cstdint>
#include <filesystem>
#include <fstream>

#include "tools/book/results/formats.hpp"
#include "tools/book/wire.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

// A checkpoint is 8 hex digits for the options, 16 for the trade, a hyphen and the status.
constexpr std::size_t options_digits = 8;
constexpr std::size_t fingerprint_digits = options_digits + 16;
constexpr std::size_t checkpoint_size = fingerprint_digits + 2;

/// FNV-1a, which unlike std::hash is the same in every build.
std::uint64_t hash_of(std::string_view bytes) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return hash;
}

/// The checkpoint that closes a line; empty if it has none.
std::string_view checkpoint_in(std::string_view line, Format format) {
  const std::string_view before = format == Format::json ? "\"checkpoint\": \"" : ",";
  const std::string_view after = format == Format::json ? "\"}" : "";
  const std::size_t size = before.size() + checkpoint_size + after.size();
  if (line.size() < size) return {};
  line.remove_prefix(line.size() - size);
  const std::string_view checkpoint = line.substr(before.size(), checkpoint_size);
  const bool whole = line.starts_with(before) && line.ends_with(after) &&
                     checkpoint[fingerprint_digits] == '-' && contains("0123", checkpoint.back());
  return whole ? checkpoint : std::string_view();
}

[[noreturn]] void refuse_file(const PriceRequest& request, std::string_view cause) {
  throw InputError("--resume", fmt::format("{} {}; name another file, or leave out --resume to start afresh",
                                           request.output, cause));
}

/// A trade that could not be read, and still cannot, is done even if another release words the fault
/// otherwise.
bool is_refused_again(std::string_view line, const BookEntry& entry, Format format, ExitStatus status) {
  const std::string start = format == Format::json ? "{\"id\": " + to_json(entry.trade.id) + ", \"error\": "
                                                   : csv_text(entry.trade.id) + ",,";
  return status == ExitStatus::bad_input && !entry.error.empty() && line.starts_with(start);
}

ExitStatus check_line(std::string_view line, std::size_t position, BookReader& book,
                      const PriceRequest& request) {
  const std::string_view found = checkpoint_in(trim(line), request.format);
  if (found.empty()) refuse_file(request, "was not written by --output in this format");
  const std::optional<BookEntry> entry = book.next();
  if (!entry)
    refuse_file(request, fmt::format("came from a different book: this one has only {} trades", position));
  const auto status = static_cast<ExitStatus>(found.back() - '0');
  const std::string expected = checkpoint_of(*entry, request, status);
  if (!expected.starts_with(found.substr(0, options_digits)))
    refuse_file(request, "was written with other options");
  if (expected != found && !is_refused_again(line, *entry, request.format, status)) {
    refuse_file(request,
                fmt::format("came from a different book: its result {} is not for the trade {} as it is now",
                            position + 1, in_quotes(entry->trade.id)));
  }
  return status;
}

}  // namespace

std::string checkpoint_of(const BookEntry& entry, const PriceRequest& request, ExitStatus status) {
  const std::uint64_t options = hash_of(wire::identity(request.settings) + wire::pack(request.must_converge));
  return fmt::format("{:08x}{:016x}-{}", (options ^ (options >> 32U)) & 0xFFFFFFFFU,
                     hash_of(wire::identity(entry.trade) + wire::pack(entry.error)),
                     static_cast<int>(status));
}

bool holds_results(const std::string& path) {
  constexpr std::size_t opening_bytes = 64;
  std::string opening(opening_bytes, ' ');
  std::ifstream(path, std::ios::binary).read(opening.data(), opening_bytes);
  const std::string_view text = trim(opening);
  return text.empty() || text.starts_with("{\"id\": ") || text.starts_with("id,price,error_estimate,");
}

Resumption resume(BookReader& book, const PriceRequest& request, const BookShape& shape) {
  if (!std::filesystem::exists(request.output)) return {};
  std::ifstream file;
  if (std::filesystem::is_regular_file(request.output)) file.open(request.output, std::ios::binary);
  if (!file.is_open()) refuse_file(request, "is not a file that can be read back");

  const std::string heading = request.format == Format::csv ? csv_heading(request, shape) : "";
  Resumption done;
  std::string line;
  while (std::getline(file, line) && !file.eof()) {
    if (done.bytes > 0 || heading.empty()) {
      done.status = worse(done.status, check_line(line, done.trades++, book, request));
    } else if (trim(line) != trim(heading)) {
      refuse_file(request, "has other columns, so it came from a different book or other options");
    }
    done.bytes += line.size() + 1;
  }
  if (file.bad()) refuse_file(request, "cannot be read");
  // A last line without its end is dropped, but only if it can be the start of one of ours.
  const std::string_view start = heading.empty() ? std::string_view("{\"id\": ") : heading;
  const bool ours =
      done.bytes > 0 || start.starts_with(line) ||
      (line.starts_with(start) && (!line.ends_with('}') || !checkpoint_in(line, request.format).empty()));
  if (!ours) refuse_file(request, "was not written by --output in this format");
  return done;
}

}  // namespace wicker::tools
