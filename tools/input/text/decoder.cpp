#include "tools/input/text/decoder.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

#include <wicker/error.hpp>

#include "tools/input/text/words.hpp"

namespace wicker::tools {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t longest_character = 4;

/// Moves as much of `bytes` as makes whole characters to `utf8`. False at an invalid character.
bool convert_to_utf8(const std::string& encoding, std::string& bytes, std::string& utf8) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError("", "this system cannot read " + encoding + "; save it as UTF-8");
  }
  std::string converted(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = converted.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = converted.size();
  const bool valid = iconv(converter, &in, &in_left, &out, &out_left) != std::size_t(-1) || errno == EINVAL;
  iconv_close(converter);
  utf8.append(converted.data(), out);
  bytes.erase(0, bytes.size() - in_left);
  return valid;
}

void refuse_known_binary(std::string_view head) {
  if (head.starts_with("PK\x03\x04") || head.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError("", "is a spreadsheet workbook or an archive; save the sheet as CSV");
  }
  if (head.starts_with("\x1F\x8B")) throw InputError("", "is compressed; unpack it, or pipe it through zcat");
}

/// From the byte-order mark or, without one, from the zero bytes of a first character that is ASCII.
std::string wide_encoding_of(std::string_view head) {
  const auto zero = [&](std::size_t k) { return k < head.size() && head[k] == '\0'; };
  if (head.starts_with("\xFF\xFE\0\0"sv) || (!zero(0) && zero(1) && zero(2) && zero(3))) return "UTF-32LE";
  if (zero(0) && zero(1)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE") || zero(1)) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF") || zero(0)) return "UTF-16BE";
  return "";
}

/// The length without a last UTF-8 character that more bytes might complete.
std::size_t whole_characters(std::string_view bytes) {
  for (std::size_t back = 1; back < longest_character && back <= bytes.size(); ++back) {
    const std::string_view tail = bytes.substr(bytes.size() - back);
    const auto lead = static_cast<unsigned char>(tail.front());
    if (lead < 0x80) break;
    if (lead >= 0xC0) return first_code_point(tail).bytes == 0 ? bytes.size() - back : bytes.size();
  }
  return bytes.size();
}

const std::string& windows_1252_character(char byte) {
  static const auto upper_half = [] {
    std::array<std::string, 0x80> characters;
    for (std::size_t k = 0; k < characters.size(); ++k) {
      std::string one(1, static_cast<char>(0x80 + k));
      if (!convert_to_utf8("WINDOWS-1252", one, characters[k])) characters[k] = "\uFFFD";
    }
    return characters;
  }();
  return upper_half[static_cast<unsigned char>(byte) - 0x80U];
}

}  // namespace

std::string to_utf8(std::string_view bytes) {
  std::string text;
  std::size_t copied = 0;
  for (std::size_t k = 0; k < bytes.size();) {
    if (static_cast<unsigned char>(bytes[k]) < 0x80) {
      ++k;
    } else if (const std::size_t length = first_code_point(bytes.substr(k)).bytes) {
      k += length;
    } else {
      text.append(bytes, copied, k - copied).append(windows_1252_character(bytes[k]));
      copied = ++k;
    }
  }
  return text.append(bytes, copied);
}

void Decoder::decode(std::string_view bytes, bool last, std::string& text) {
  undecoded_ += bytes;
  if (!wide_encoding_) {
    if (undecoded_.size() < longest_character && !last) return;
    refuse_known_binary(undecoded_);
    wide_encoding_ = wide_encoding_of(undecoded_);
  }
  if (wide_encoding_->empty()) {
    const std::size_t whole = last ? undecoded_.size() : whole_characters(undecoded_);
    const std::string utf8 = to_utf8(std::string_view(undecoded_).substr(0, whole));
    guessed_ = guessed_ || utf8.size() != whole;
    undecoded_.erase(0, whole);
    append_clean(utf8, text);
    return;
  }
  std::string utf8;
  const bool valid = convert_to_utf8(*wide_encoding_, undecoded_, utf8);
  append_clean(utf8, text);
  if (!valid || (last && !undecoded_.empty())) {
    throw InputError("", "is not text: it starts as " + *wide_encoding_ + " but has a broken character");
  }
}

void Decoder::append_clean(std::string_view utf8, std::string& text) {
  constexpr std::string_view byte_order_mark = "\uFEFF";  // Joined files have them in the middle too.
  constexpr char dos_end_of_file = '\x1A';
  for (std::size_t k = 0; k < utf8.size(); ++k) {
    const char c = utf8[k];
    if (c == '\0') throw InputError("", "is not text: it holds a zero byte");
    if (std::exchange(after_carriage_return_, c == '\r') && c == '\n') continue;
    if (c == byte_order_mark[0] && utf8.substr(k).starts_with(byte_order_mark)) {
      k += byte_order_mark.size() - 1;
    } else if (c != dos_end_of_file) {
      text += c == '\r' ? '\n' : c;
    }
  }
}

}  // namespace wicker::tools
