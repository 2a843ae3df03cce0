namespace LunaFsw.Telemetry.Mcap;

internal enum McapRecordKind
{
    Schema,
    Channel,
    Metadata,
    Attachment,
    Message,
}

internal sealed record McapSchema(ushort Id, string Name, string Encoding, byte[] Data);

/// <param name="Schema">Null if the channel has none, or if it was lost.</param>
internal sealed record McapChannel(ushort Id, McapSchema? Schema, string Topic, string MessageEncoding);

internal sealed record McapMetadata(string Name, IReadOnlyDictionary<string, string> Values);

internal sealed record McapAttachment(string Name, string MediaType, byte[] Data);

/// <param name="Data">Lies in the reader's buffer, and is good only until its next read.</param>
internal readonly record struct McapMessage(McapChannel Channel, ulong LogTimeNs, ReadOnlyMemory<byte> Data);

/// <summary>A stretch of the file that could not be read, or not be trusted.</summary>
/// <param name="EndByte">One past its last byte.</param>
/// <param name="AfterNs">The time of the last message read before it, if there was one.</param>
/// <param name="BeforeNs">The time of the first message read after it, if there was one.</param>
internal sealed record McapLoss(long StartByte, long EndByte, ulong? AfterNs, ulong? BeforeNs, string Cause)
{
    public override string ToString()
    {
        var bytes = EndByte > StartByte ? $"bytes {StartByte} to {EndByte}" : $"at byte {StartByte}";
        var time = (AfterNs / 1e9, BeforeNs / 1e9) switch
        {
            ({ } afterS, { } beforeS) => $", between {afterS:F3} s and {beforeS:F3} s",
            ({ } afterS, null) => $", after {afterS:F3} s",
            (null, { } beforeS) => $", before {beforeS:F3} s",
            _ => "",
        };
        return $"{bytes}{time}: {Cause}";
    }
}
