#include "tools/input/book_reader.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "tools/input/market/market_file.hpp"
#include "tools/input/syntax/json.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

std::string place_of(const Record& record) {
  if (record.first_line == record.last_line) return fmt::format("line {}", record.first_line);
  return fmt::format("lines {}-{}", record.first_line, record.last_line);
}

/// The start of a file, in which a date of a later trade can settle the order for an earlier one. A pipe is
/// not read ahead, since its writer may be waiting for an answer.
std::string opening_of(TextStream& stream) {
  constexpr std::size_t length = 1 << 18;
  std::string text;
  try {
    while (stream.can_rewind() && text.size() < length && stream.peek(text.size()) != TextStream::end) {
      text += static_cast<char>(stream.peek(text.size()));
    }
  } catch (const InputError&) {
    // It is met again, and reported, after the trades before it have been read.
  }
  return text.size() < length ? text : text.substr(0, text.find_last_of("\n\",; ") + 1);
}

}  // namespace

std::string folder_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  // Standard input and the shell's <(...) have no folder of their own.
  if (slash == std::string::npos || path.starts_with("/dev/fd/") || path == "/dev/stdin") return "";
  return path.substr(0, std::max<std::size_t>(slash, 1));
}

std::vector<std::string> BookEntry::all_warnings() const {
  std::vector<std::string> all = warnings;
  if (!book_warning.empty()) all.insert(all.begin(), book_warning);
  return all;
}

void BookEntry::add_warnings_to(std::vector<std::string>& later) const {
  const std::vector<std::string> all = all_warnings();
  later.insert(later.begin(), all.begin(), all.end());
}

BookReader::BookReader(TextStream stream, TradeReader trades, InputOptions options)
    : stream_(std::move(stream)), trades_(std::move(trades)), options_(std::move(options)) {
  trades_.set_market(options_.market);
  trades_.set_summed(options_.is_summed);
}

BookReader::BookReader(const std::string& path, Value::Object overrides, InputOptions options, Opener open)
    : BookReader(path.empty() ? TextStream::from_bytes("{}") : TextStream::open(path),
                 TradeReader(folder_of(path), std::move(overrides), std::move(open)), std::move(options)) {
  only_flags_ = path.empty();
}

void BookReader::rewind() {
  stream_.rewind();
  json_.reset();
  csv_.reset();
  ids_.clear();
  count_ = 0;
}

std::string BookReader::warning() const {
  return with_market_warning(csv_ && !csv_->warning().empty() ? stream_.name() + ": " + csv_->warning() : "");
}

std::string BookReader::with_market_warning(const std::string& warning) const {
  if (!options_.market || options_.market->warning.empty()) return warning;
  return options_.market->warning + (warning.empty() ? "" : "; ") + warning;
}

bool BookReader::names_file(const std::string& path) {
  stream_.make_rewindable();
  const auto is_the_file = [&](const std::string& other) {
    std::error_code absent;
    return std::filesystem::equivalent(path, other, absent);
  };
  bool found = options_.market &&
               std::any_of(options_.market->paths.begin(), options_.market->paths.end(), is_the_file);
  try {
    for (std::optional<TradeRecord> record; !found && (record = next_record());) {
      const std::vector<std::string> files = trades_.files_of(*record);
      found = std::any_of(files.begin(), files.end(), is_the_file);
    }
  } catch (const InputError&) {
    // It is met again, and reported, when the book is priced.
  }
  rewind();
  return found;
}

/// By content first, since names mislead and a pipe has none.
void BookReader::recognise_format() {
  trades_.dates() = DateEvidence(options_.date_order);
  trades_.dates().add(opening_of(stream_));
  std::size_t ahead = 0;
  const auto first_mark = [&] {
    while (ahead < max_record_bytes && is_blank(static_cast<char>(stream_.peek(ahead)))) ++ahead;
    return stream_.peek(ahead);
  };
  while (ahead < max_record_bytes && first_mark() == '#') {
    while (ahead < max_record_bytes && stream_.peek(ahead) != '\n' && stream_.peek(ahead) != TextStream::end)
      ++ahead;
  }
  const int first = first_mark();
  ++ahead;
  const bool array = first == '[' && contains("{[]/", static_cast<char>(first_mark()));
  const bool comment = first == '/' && contains("/*", static_cast<char>(stream_.peek(ahead)));
  const std::string name = keyword(stream_.name());
  const bool named_json = name.ends_with(".json") || name.ends_with(".jsonl") || name.ends_with(".ndjson");
  if (first == '{' || array || comment || named_json || (first == TextStream::end && stream_.peek() != '#')) {
    if (options_.join_rows) throw InputError("--join-rows", "applies only to a table");
    json_.emplace(stream_);
  } else {
    csv_.emplace(stream_, options_);
  }
}

std::optional<TradeRecord> BookReader::next_record() {
  if (!json_ && !csv_) recognise_format();
  return csv_ ? csv_->next() : next_json_record();
}

std::optional<TradeRecord> BookReader::next_json_record() {
  const std::optional<JsonRecord> text = json_ ? json_->next() : std::nullopt;
  if (!text) return std::nullopt;
  TradeRecord record;
  static_cast<Record&>(record) = *text;
  if (record.fault.empty()) {
    ParsedJson parsed = parse_json(text->text);
    record.fields = std::move(parsed.value);
    record.fault = std::move(parsed.fault);
  }
  if (auto* members = std::get_if<Value::Object>(&record.fields.data)) {
    std::erase_if(*members, [&](const Member& member) {
      const ColumnRule* rule = rule_for(member.key, options_.columns);
      return rule != nullptr && rule->key.empty();
    });
    for (Member& member : *members) {
      if (const ColumnRule* rule = rule_for(member.key, options_.columns)) member.key = rule->key;
    }
  }
  return record;
}

void BookReader::warn_of_repeated_id(BookEntry& entry) {
  constexpr std::size_t ids_kept = 50'000;  // Keeps memory flat.
  if (ids_.size() == ids_kept) ids_.clear();
  if (ids_.insert(std::hash<std::string>()(entry.trade.id)).second) return;
  const bool may_be_leg = csv_ && entry.trade.spots.size() == 1 && !options_.join_rows;
  entry.warnings.push_back(fmt::format(
      "id: an earlier trade is also {}, and each is priced by itself{}", in_quotes(entry.trade.id),
      may_be_leg ? "; --join-rows makes such rows the assets of one trade" : ""));
}

std::optional<BookEntry> BookReader::next() {
  std::optional<TradeRecord> record = next_record();
  if (!record) {
    if (count_ == 0) throw InputError(stream_.name(), "holds no trades");
    return std::nullopt;
  }
  ++count_;
  BookEntry entry{{},
                  only_flags_ ? "" : place_of(*record),
                  std::move(record->fault),
                  std::move(record->warnings),
                  with_market_warning(csv_ ? csv_->warning() : "")};
  try {
    if (entry.error.empty() && options_.overrides_for && record->fields.object() != nullptr)
      record->hints.overrides = options_.overrides_for(*record->fields.object());
    if (entry.error.empty()) entry.trade = trades_.read(record->fields, entry.warnings, record->hints);
  } catch (const InputError& error) {
    entry.error = error.what();
  }
  if (!entry.error.empty()) entry.trade.id = trades_.id_of(record->fields);
  const std::vector<std::string>& names = entry.trade.names;
  if (stream_.has_guessed_encoding() &&
      !(is_ascii(entry.trade.id) && std::all_of(names.begin(), names.end(), is_ascii))) {
    entry.warnings.emplace_back("the file is not UTF-8, so the id and the names are read as Windows-1252");
  }
  if (!entry.trade.id.empty()) warn_of_repeated_id(entry);
  if (entry.trade.id.empty()) entry.trade.id = std::to_string(count_);
  return entry;
}

}  // namespace wicker::tools
