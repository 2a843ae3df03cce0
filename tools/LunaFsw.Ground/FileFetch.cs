using System.IO.Hashing;
using System.Threading.Channels;
using LunaFsw.GroundLink.Protocol;

namespace LunaFsw.Ground;

internal enum FetchOutcome
{
    /// <summary>The stream holds the whole file, and its CRC-32 is the vehicle's.</summary>
    Complete,
    Rejected,

    /// <summary>The stream keeps what came; fetch into it again to go on.</summary>
    NoAnswer,

    /// <summary>Even from its start the file did not match its checksum, as when it keeps changing.</summary>
    BadChecksum,
}

/// <param name="Verdict">The reason, if rejected.</param>
internal readonly record struct FetchResult(FetchOutcome Outcome, Verdict Verdict = Verdict.Accepted);

internal static class FileFetch
{
    /// <summary>Small enough for a socket's default buffer.</summary>
    private const uint WindowBytes = 32 * FilePiece.MaxDataBytes;
    private const int Tries = 3;

    /// <summary>Fetches what <paramref name="into"/> still lacks. If what it held was not the file's start, it begins again.</summary>
    /// <param name="name">A plain name, or a reserved one such as <see cref="LinkName.Mission"/>.</param>
    /// <param name="into">Readable, writable and seekable.</param>
    public static async Task<FetchResult> FetchAsync(this GroundClient link, string name, Stream into, CancellationToken cancel = default)
    {
        var request = new LinkCommand(CommandKind.FetchFile) { Name = LinkName.Of(name), Length = WindowBytes };
        var pieces = Channel.CreateUnbounded<TelemetryPacket>();
        link.Answered += Keep;
        try
        {
            var (failures, hasBegunAgain) = (0, false);
            while (true)
            {
                var from = into.Seek(0, SeekOrigin.End);
                var answer = await link.SendAsync(request with { Offset = uint.CreateSaturating(from) }, cancel);
                var isPastTheEnd = answer?.Verdict == Verdict.BadArgument && from > 0;
                var last = answer is { IsAccepted: true, Counter: var counter }
                    ? await ReadWindow(pieces.Reader, counter, into, link.Options.Timeout, cancel)
                    : null;
                if (into.Length == last?.TotalBytes && await CrcOf(into, cancel) == last.Value.FileCrc)
                {
                    return new(FetchOutcome.Complete);
                }

                if (isPastTheEnd || into.Length >= last?.TotalBytes)
                {
                    into.SetLength(0);
                    if (hasBegunAgain)
                    {
                        return new(FetchOutcome.BadChecksum);
                    }

                    hasBegunAgain = true;
                    continue;
                }

                // Another sender's command may have overtaken this one, or its fetch may be under way.
                failures = into.Length > from ? 0 : failures + 1;
                if (failures == Tries || answer?.Verdict is not (null or Verdict.Accepted or Verdict.Replayed or Verdict.Busy))
                {
                    return answer is { IsAccepted: false } refusal
                        ? new(FetchOutcome.Rejected, refusal.Verdict)
                        : new(FetchOutcome.NoAnswer);
                }

                await Task.Delay(answer?.Verdict == Verdict.Busy ? link.Options.Timeout / 4 : TimeSpan.Zero, cancel);
            }
        }
        finally
        {
            link.Answered -= Keep;
        }

        void Keep(TelemetryPacket packet) => pieces.Writer.TryWrite(packet);
    }

    /// <summary>Appends the pieces that answer one request, up to the first that is lost.</summary>
    private static async Task<FilePiece?> ReadWindow(
        ChannelReader<TelemetryPacket> pieces, ulong counter, Stream into, TimeSpan patience, CancellationToken cancel)
    {
        var end = into.Length + WindowBytes;
        FilePiece? last = null;
        while (into.Length < end && !(into.Length >= last?.TotalBytes))
        {
            using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            silence.CancelAfter(patience);
            TelemetryPacket packet;
            try
            {
                packet = await pieces.ReadAsync(silence.Token);
            }
            catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
            {
                break;
            }

            if (packet.Piece is { } piece && piece.Counter == counter)
            {
                last = piece;
                if (piece.Offset > into.Length)
                {
                    break;
                }

                await into.WriteAsync(piece.Offset == into.Length ? packet.Data : [], cancel);
            }
        }

        return last;
    }

    private static async Task<uint> CrcOf(Stream file, CancellationToken cancel)
    {
        var crc = new Crc32();
        file.Position = 0;
        await crc.AppendAsync(file, cancel);
        return crc.GetCurrentHashAsUInt32();
    }
}
