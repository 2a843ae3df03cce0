using System.Text;
using LunaFsw.Missions;
using LunaFsw.Signals;

namespace LunaFsw.Ground.Captures;

/// <summary>Opens a capture, which may be a pipe, and tells raw bytes from hex text by how it starts.</summary>
internal static class CaptureFile
{
    private const int HeadBytes = 4096;

    /// <summary>A byte that is not UTF-8 is replaced, which does no harm in a comment and is an error anywhere else.</summary>
    private static readonly Encoding[] Encodings =
        [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, new UTF32Encoding(bigEndian: true, true)];

    /// <param name="read">Reads a capture with the sensor's driver.</param>
    /// <returns>The sensor's bytes.</returns>
    /// <exception cref="InputException">The file cannot be read, or is text and not hex.</exception>
    public static Stream Open<T>(string path, Func<Capture, IEnumerable<T>> read)
    {
        try
        {
            var file = File.OpenRead(path);
            var head = new byte[HeadBytes];
            Array.Resize(ref head, file.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false));
            var whole = new RewoundStream(head, file);
            if (Array.Find(Encodings, encoding => IsText(encoding.GetString(head))) is not { } found || IsMostlyPackets(head, read))
            {
                return whole;
            }

            using var text = new StreamReader(whole, found, detectEncodingFromByteOrderMarks: false);
            return HexText.Read(path, text);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(new(path), Directory.Exists(path) ? "is a folder; give a file of raw bytes or hex text"
                : File.Exists(path) ? $"cannot be read: {failure.Message}"
                : "there is no such file");
        }
    }

    /// <summary>Read in the wrong encoding, text has control codes or hardly any ASCII.</summary>
    private static bool IsText(string head) =>
        !head.TrimEnd(HexText.DosEndOfFile).Any(c => c < ' ' && !char.IsWhiteSpace(c)) && 2 * head.Count(char.IsAscii) > head.Length;

    /// <summary>Every byte of an altimeter's frame can be printable. One packet proves nothing: a dump's text column may hold it.</summary>
    private static bool IsMostlyPackets<T>(byte[] head, Func<Capture, IEnumerable<T>> read)
    {
        using var bytes = new MemoryStream(head);
        var capture = new Capture(bytes);
        _ = read(capture).ToList();
        return 2 * capture.SkippedBytes < head.Length;
    }

    /// <summary>What was read of a stream that cannot seek, and then the rest of it.</summary>
    private sealed class RewoundStream(byte[] head, Stream rest) : PortStream
    {
        private int _at;

        public override int Read(Span<byte> buffer)
        {
            var count = Math.Min(head.Length - _at, buffer.Length);
            head.AsSpan(_at, count).CopyTo(buffer);
            _at += count;
            return count > 0 ? count : rest.Read(buffer);
        }

        protected override void Dispose(bool disposing)
        {
            rest.Dispose();
            base.Dispose(disposing);
        }
    }
}
