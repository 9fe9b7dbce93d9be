// The four libraries are called directly: Boost.Iostreams takes a zstd file that is cut short for a whole one.
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <span>

#include "engine/core/base/error.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/formats/bytes/byte_source.hpp"

namespace cotag {
namespace {

using namespace std::string_view_literals;

enum class Step { going, ended, damaged, window_too_large, needs_more };

// One compressed stream. A step takes from the front of both spans.
class Codec {
 public:
  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;
  virtual Step step(std::span<char>& in, std::span<char>& out) = 0;

 protected:
  static void require(bool has_memory) {
    if (!has_memory) throw std::bad_alloc();
  }

  // zlib, bzip2 and xz give their streams the same four fields.
  template <class Stream, class Call>
  static Step run(Stream& stream, std::span<char>& in, std::span<char>& out, const Call& call) {
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(in.data());
    stream.avail_in = static_cast<unsigned>(in.size());
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
    stream.avail_out = static_cast<unsigned>(out.size());
    const Step result = call();
    in = in.last(stream.avail_in);
    out = out.last(stream.avail_out);
    return result;
  }
  static Step step_of(bool ended, bool going) {
    return ended ? Step::ended : going ? Step::going : Step::damaged;
  }
};

class Gzip : public Codec {
 public:
  Gzip() { require(inflateInit2(&stream_, MAX_WBITS + 16) == Z_OK); }
  ~Gzip() override { inflateEnd(&stream_); }
  Step step(std::span<char>& in, std::span<char>& out) override {
    return run(stream_, in, out, [&] {
      const int status = inflate(&stream_, Z_NO_FLUSH);
      require(status != Z_MEM_ERROR);
      return step_of(status == Z_STREAM_END, status == Z_OK || status == Z_BUF_ERROR);
    });
  }

 private:
  z_stream stream_{};
};

class Bzip2 : public Codec {
 public:
  Bzip2() { require(BZ2_bzDecompressInit(&stream_, 0, 0) == BZ_OK); }
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }
  Step step(std::span<char>& in, std::span<char>& out) override {
    return run(stream_, in, out, [&] {
      const int status = BZ2_bzDecompress(&stream_);
      require(status != BZ_MEM_ERROR);
      return step_of(status == BZ_STREAM_END, status == BZ_OK);
    });
  }

 private:
  bz_stream stream_{};
};

class Xz : public Codec {
 public:
  Xz() {
    constexpr uint64_t beside_window = uint64_t{1} << 20U;
    require(lzma_stream_decoder(&stream_, (uint64_t{1} << limits::window_bits) + beside_window, 0) == LZMA_OK);
  }
  ~Xz() override { lzma_end(&stream_); }
  Step step(std::span<char>& in, std::span<char>& out) override {
    return run(stream_, in, out, [&] {
      const lzma_ret status = lzma_code(&stream_, LZMA_RUN);
      require(status != LZMA_MEM_ERROR);
      if (status == LZMA_MEMLIMIT_ERROR) return Step::window_too_large;
      if (status == LZMA_OPTIONS_ERROR) return Step::needs_more;
      return step_of(status == LZMA_STREAM_END, status == LZMA_OK || status == LZMA_BUF_ERROR);
    });
  }

 private:
  lzma_stream stream_{};
};

class Zstd : public Codec {
 public:
  Zstd() {
    require(stream_ != nullptr);
    const int most = std::min<int>(limits::window_bits, ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    ZSTD_DCtx_setParameter(stream_, ZSTD_d_windowLogMax, most);
  }
  ~Zstd() override { ZSTD_freeDStream(stream_); }
  Step step(std::span<char>& in, std::span<char>& out) override {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const size_t status = ZSTD_decompressStream(stream_, &to, &from);
    in = in.subspan(from.pos);
    out = out.subspan(to.pos);
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(status);
    require(error != ZSTD_error_memory_allocation);
    if (error == ZSTD_error_frameParameter_windowTooLarge) return Step::window_too_large;
    if (error == ZSTD_error_dictionary_wrong) return Step::needs_more;
    return step_of(status == 0, ZSTD_isError(status) == 0);
  }

 private:
  ZSTD_DStream* stream_ = ZSTD_createDStream();
};

template <class Kind>
std::unique_ptr<Codec> make() {
  return std::make_unique<Kind>();
}

struct Compression {
  std::string_view name;
  std::string_view magic;  // ? is any byte
  std::unique_ptr<Codec> (*start)();

  bool agrees_with(std::string_view head) const {
    const size_t length = std::min(head.size(), magic.size());
    return std::equal(magic.begin(), magic.begin() + length, head.begin(),
                      [](char wanted, char found) { return wanted == '?' || wanted == found; });
  }
};

constexpr std::array<Compression, 6> compressions{{
    {"gzip", "\x1F\x8B", make<Gzip>},
    {"bzip2", "BZh?1AY&SY", make<Bzip2>},
    {"bzip2", "BZh?\x17rE8P\x90", make<Bzip2>},  // of an empty file
    {"xz", "\3757zXZ\0"sv, make<Xz>},
    {"zstd", "\x28\xB5\x2F\xFD", make<Zstd>},
    {"zstd", "P*M\x18", make<Zstd>},  // from pzstd
}};

// Reads streams end to end, as `cat a.gz b.gz` and parallel compressors leave them.
class Decompressor : public ByteSource {
 public:
  Decompressor(Runtime runtime, std::unique_ptr<ByteSource> source, const Compression& compression)
      : runtime_(std::move(runtime)), source_(std::move(source)), compression_(compression) {}

  size_t read(char* bytes, size_t capacity) override {
    std::span<char> out(bytes, capacity);
    while (out.size() == capacity) {
      runtime_.stop_if_cancelled();
      if (in_.empty() && !has_output_ && !refill()) return 0;
      // Zeros between streams are padding.
      while (!codec_ && !in_.empty() && in_.front() == 0) in_ = in_.subspan(1);
      if (!codec_ && in_.empty()) continue;
      if (!codec_) codec_ = compression_.start();
      const Step step = codec_->step(in_, out);
      check(step);
      if (step == Step::ended) codec_.reset();
      has_output_ = codec_ && out.empty();
    }
    return capacity - out.size();
  }

  bool ready(int milliseconds) override { return has_output_ || !in_.empty() || source_->ready(milliseconds); }

 private:
  bool refill() {
    in_ = {buffer_.data(), source_->read(buffer_.data(), buffer_.size())};
    if (in_.empty() && codec_) refuse("cut short");
    return !in_.empty();
  }

  void check(Step step) const {
    if (step == Step::damaged) refuse("damaged");
    if (step == Step::window_too_large) {
      throw BadBytes(
          fmt::format("the {} data has a window of more than {} GB, which is the limit. Decompress it first.",
                      compression_.name, 1U << (limits::window_bits - 30)));
    }
    if (step == Step::needs_more) {
      throw BadBytes(
          fmt::format("the {} data needs a dictionary or a filter that cotag lacks. Decompress it first.",
                      compression_.name));
    }
  }

  [[noreturn]] void refuse(std::string_view fault) const {
    throw BadBytes(
        fmt::format("the {} data is {}. Copy or compress the file again.", compression_.name, fault));
  }

  Runtime runtime_;
  std::unique_ptr<ByteSource> source_;
  const Compression& compression_;
  std::unique_ptr<Codec> codec_;
  std::string buffer_ = std::string(size_t{64} << 10U, '\0');
  std::span<char> in_;
  bool has_output_ = false;
};

}  // namespace

std::unique_ptr<ByteSource> decompressed(const Runtime& runtime, std::unique_ptr<ByteSource> source,
                                         std::string& compression) {
  std::string head;
  // Reads only while the bytes may yet be a magic number, so that a short typed line does not wait.
  for (const Compression& each : compressions) {
    while (source && head.size() < each.magic.size() && each.agrees_with(head)) {
      std::array<char, 16> bytes{};
      const size_t count = source->read(bytes.data(), bytes.size());
      if (count == 0) source.reset();
      head.append(bytes.data(), count);
    }
    if (head.size() < each.magic.size() || !each.agrees_with(head)) continue;
    compression = each.name;
    return std::make_unique<Decompressor>(runtime, bytes_in_memory(head, std::move(source)), each);
  }
  return bytes_in_memory(head, std::move(source));
}

}  // namespace cotag
