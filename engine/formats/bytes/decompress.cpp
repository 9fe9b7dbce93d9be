// The four libraries are called directly: Boost.Iostreams takes a zstd file that is cut short for a whole one.
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <functional>
#include <span>

#include "engine/core/base/error.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/formats/bytes/byte_source.hpp"

namespace cotag {
namespace {

using namespace std::string_view_literals;

enum class Step { going, ended, damaged, window_too_large, needs_more };

// One compressed stream. A step takes from the front of both spans.
using Codec = std::function<Step(std::span<char>& in, std::span<char>& out)>;

void require_memory(bool has_memory) {
  if (!has_memory) throw std::bad_alloc();
}

Step step_of(bool ended, bool going) { return ended ? Step::ended : going ? Step::going : Step::damaged; }

// zlib, bzip2 and xz give their streams the same four fields. `open` says whether there was memory.
template <class Stream, class Open, class Advance, class Close>
Codec codec_of(Open open, Advance advance, Close close) {
  const std::shared_ptr<Stream> stream(new Stream{}, [close](Stream* done) {
    close(done);
    delete done;
  });
  require_memory(open(stream.get()));
  return [stream, advance](std::span<char>& in, std::span<char>& out) {
    stream->next_in = reinterpret_cast<decltype(stream->next_in)>(in.data());
    stream->avail_in = static_cast<unsigned>(in.size());
    stream->next_out = reinterpret_cast<decltype(stream->next_out)>(out.data());
    stream->avail_out = static_cast<unsigned>(out.size());
    const Step result = advance(stream.get());
    in = in.last(stream->avail_in);
    out = out.last(stream->avail_out);
    return result;
  };
}

Codec gzip_codec() {
  const auto open = [](z_stream* stream) { return inflateInit2(stream, MAX_WBITS + 16) == Z_OK; };
  const auto advance = [](z_stream* stream) {
    const int status = inflate(stream, Z_NO_FLUSH);
    require_memory(status != Z_MEM_ERROR);
    return step_of(status == Z_STREAM_END, status == Z_OK || status == Z_BUF_ERROR);
  };
  return codec_of<z_stream>(open, advance, inflateEnd);
}

Codec bzip2_codec() {
  const auto open = [](bz_stream* stream) { return BZ2_bzDecompressInit(stream, 0, 0) == BZ_OK; };
  const auto advance = [](bz_stream* stream) {
    const int status = BZ2_bzDecompress(stream);
    require_memory(status != BZ_MEM_ERROR);
    return step_of(status == BZ_STREAM_END, status == BZ_OK);
  };
  return codec_of<bz_stream>(open, advance, BZ2_bzDecompressEnd);
}

Codec xz_codec() {
  const auto open = [](lzma_stream* stream) {
    constexpr uint64_t beside_window = uint64_t{1} << 20U;
    return lzma_stream_decoder(stream, (uint64_t{1} << limits::window_bits) + beside_window, 0) == LZMA_OK;
  };
  const auto advance = [](lzma_stream* stream) {
    const lzma_ret status = lzma_code(stream, LZMA_RUN);
    require_memory(status != LZMA_MEM_ERROR);
    if (status == LZMA_MEMLIMIT_ERROR) return Step::window_too_large;
    if (status == LZMA_OPTIONS_ERROR) return Step::needs_more;
    return step_of(status == LZMA_STREAM_END, status == LZMA_OK || status == LZMA_BUF_ERROR);
  };
  return codec_of<lzma_stream>(open, advance, lzma_end);
}

Codec zstd_codec() {
  const std::shared_ptr<ZSTD_DStream> stream(ZSTD_createDStream(), ZSTD_freeDStream);
  require_memory(stream != nullptr);
  const int most = std::min<int>(limits::window_bits, ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  ZSTD_DCtx_setParameter(stream.get(), ZSTD_d_windowLogMax, most);
  return [stream](std::span<char>& in, std::span<char>& out) {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const size_t status = ZSTD_decompressStream(stream.get(), &to, &from);
    in = in.subspan(from.pos);
    out = out.subspan(to.pos);
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(status);
    require_memory(error != ZSTD_error_memory_allocation);
    if (error == ZSTD_error_frameParameter_windowTooLarge) return Step::window_too_large;
    if (error == ZSTD_error_dictionary_wrong) return Step::needs_more;
    return step_of(status == 0, ZSTD_isError(status) == 0);
  };
}

struct Compression {
  std::string_view name;
  std::string_view magic;  // ? is any byte
  Codec (*start)();

  bool agrees_with(std::string_view head) const {
    const size_t length = std::min(head.size(), magic.size());
    return std::equal(magic.begin(), magic.begin() + length, head.begin(),
                      [](char wanted, char found) { return wanted == '?' || wanted == found; });
  }
};

constexpr std::array<Compression, 6> compressions{{
    {"gzip", "\x1F\x8B", gzip_codec},
    {"bzip2", "BZh?1AY&SY", bzip2_codec},
    {"bzip2", "BZh?\x17rE8P\x90", bzip2_codec},  // of an empty file
    {"xz", "\3757zXZ\0"sv, xz_codec},
    {"zstd", "\x28\xB5\x2F\xFD", zstd_codec},
    {"zstd", "P*M\x18", zstd_codec},  // from pzstd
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
      const Step step = codec_(in_, out);
      check(step);
      if (step == Step::ended) codec_ = nullptr;
      has_output_ = codec_ && out.empty();
    }
    return capacity - out.size();
  }

  bool ready(int milliseconds) override { return has_output_ || !in_.empty() || source_->ready(milliseconds); }

 private:
  bool refill() {
    in_ = {buffer_.data(), source_->read(buffer_.data(), buffer_.size())};
    if (in_.empty() && codec_) refuse("is cut short. Copy or compress the file again");
    return !in_.empty();
  }

  void check(Step step) const {
    if (step == Step::damaged) refuse("is damaged. Copy or compress the file again");
    if (step == Step::window_too_large)
      refuse(fmt::format("has a window of more than {} GB, which is the limit. Decompress it first",
                         1U << (limits::window_bits - 30)));
    if (step == Step::needs_more)
      refuse("needs a dictionary or a filter that cotag lacks. Decompress it first");
  }

  [[noreturn]] void refuse(std::string_view fault) const {
    throw BadBytes(fmt::format("the {} data {}.", compression_.name, fault));
  }

  Runtime runtime_;
  std::unique_ptr<ByteSource> source_;
  const Compression& compression_;
  Codec codec_;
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
