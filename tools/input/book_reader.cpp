#include "tools/input/book_reader.hpp"

#include <utility>

#include "tools/input/syntax/json.hpp"
#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

std::string folder_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  // Standard input and the shell's <(...) have no folder of their own.
  if (slash == std::string::npos || path.starts_with("/dev/fd/") || path == "/dev/stdin") return "";
  return path.substr(0, std::max<std::size_t>(slash, 1));
}

std::string place_of(const Record& record) {
  if (record.first_line == record.last_line) return fmt::format("line {}", record.first_line);
  return fmt::format("lines {}-{}", record.first_line, record.last_line);
}

}  // namespace

BookReader::BookReader(TextStream stream, TradeReader trades)
    : stream_(std::move(stream)), trades_(std::move(trades)) {}

BookReader::BookReader(const std::string& path, Value::Object overrides)
    : BookReader(path.empty() ? TextStream::from_bytes("{}") : TextStream::open(path),
                 TradeReader(folder_of(path), std::move(overrides))) {
  only_flags_ = path.empty();
}

void BookReader::rewind() {
  stream_.rewind();
  json_.reset();
  csv_.reset();
  count_ = 0;
}

/// By content first, since names mislead and a pipe has none.
void BookReader::recognise_format() {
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
    json_.emplace(stream_);
  } else {
    csv_.emplace(stream_);
  }
}

std::optional<TradeRecord> BookReader::next_record() {
  if (!json_ && !csv_) recognise_format();
  if (csv_) return csv_->next();
  const std::optional<JsonRecord> text = json_ ? json_->next() : std::nullopt;
  if (!text) return std::nullopt;
  TradeRecord record;
  static_cast<Record&>(record) = *text;
  if (record.fault.empty()) {
    ParsedJson parsed = parse_json(text->text);
    record.fields = std::move(parsed.value);
    record.fault = std::move(parsed.fault);
  }
  return record;
}

std::optional<BookEntry> BookReader::next() {
  std::optional<TradeRecord> record = next_record();
  if (!record) {
    if (count_ == 0) throw InputError(stream_.name(), "holds no trades");
    return std::nullopt;
  }
  ++count_;
  BookEntry entry{
      {}, only_flags_ ? "" : place_of(*record), std::move(record->fault), std::move(record->warning)};
  try {
    if (entry.error.empty()) entry.trade = trades_.read(record->fields, record->mark);
  } catch (const InputError& error) {
    entry.error = error.what();
  }
  if (!entry.error.empty()) entry.trade.id = trades_.id_of(record->fields);
  if (entry.trade.id.empty()) entry.trade.id = std::to_string(count_);
  return entry;
}

}  // namespace wicker::tools
