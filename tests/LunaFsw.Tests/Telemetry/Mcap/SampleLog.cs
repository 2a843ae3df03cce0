using LunaFsw.Telemetry.Mcap;

namespace LunaFsw.Tests.Telemetry.Mcap;

internal sealed record SampleMessage(string Topic, ulong TimeNs, string Hex);

/// <summary>A small log of four chunks, and where each chunk and message lies in it.</summary>
internal static class SampleLog
{
    public const int PerChunk = 6;

    private const int ChunkHeadBytes = 49;
    private const int MessageHeadBytes = 31;

    static SampleLog()
    {
        using var file = new MemoryStream();
        var writer = new McapWriter(file, "sample 1.0");
        var schema = writer.AddSchema("Sample", "protobuf", [1, 2, 3]);
        string[] topics = ["/imu", "/vélves"];
        var channels = topics.Select(topic => writer.AddChannel(schema, topic, "protobuf")).ToArray();
        writer.AddMetadata("software", new Dictionary<string, string> { ["version"] = "1.0", ["empty"] = "" });
        writer.AddAttachment("mission.toml", "application/toml", "name = 'x'"u8);
        for (var chunk = 0; chunk < 4; chunk++)
        {
            var start = (int)file.Length;
            var end = start + ChunkHeadBytes;
            for (var i = chunk * PerChunk; i < (chunk + 1) * PerChunk; i++)
            {
                // Some are empty and some end in zeros, which padding could be taken for.
                byte[] data = [.. Enumerable.Range(0, i % 5).Select(n => (byte)(n == 2 ? 0 : i + n))];
                var timeNs = (ulong)(i + 1) * 500_000_000;
                writer.WriteMessage(channels[i % 2], timeNs, data);
                Messages.Add(new(topics[i % 2], timeNs, Convert.ToHexString(data)));
                MessageEnds.Add(end += MessageHeadBytes + data.Length);
            }

            writer.Flush();
            Chunks.Add((start, end));
        }

        writer.Finish();
        Bytes = file.ToArray();
    }

    public static byte[] Bytes { get; }

    public static List<SampleMessage> Messages { get; } = [];

    public static List<int> MessageEnds { get; } = [];

    public static List<(int Start, int End)> Chunks { get; } = [];

    public static IEnumerable<SampleMessage> EndingBy(int offset) => Messages.Where((_, i) => MessageEnds[i] <= offset);

    public static IEnumerable<SampleMessage> InChunksClearOf(int start, int end) =>
        Messages.Where((_, i) => Chunks[i / PerChunk].End <= start || Chunks[i / PerChunk].Start >= end);
}

/// <summary>All that a reader gave.</summary>
internal sealed record Reading(List<SampleMessage> Messages, List<object> Others, IReadOnlyList<McapLoss> Losses)
{
    public static Reading Of(byte[] log) => Of(new MemoryStream(log));

    public static Reading Of(Stream log)
    {
        using var reader = new McapReader(log, "test.mcap");
        var reading = new Reading([], [], reader.Losses);
        while (reader.Read())
        {
            if (reader is { Kind: McapRecordKind.Message, Message: var message })
            {
                reading.Messages.Add(new(message.Channel.Topic, message.LogTimeNs, Convert.ToHexString(message.Data.Span)));
                continue;
            }

            reading.Others.Add(reader.Kind switch
            {
                McapRecordKind.Schema => reader.Schema,
                McapRecordKind.Channel => reader.Channel,
                McapRecordKind.Metadata => reader.Metadata,
                _ => reader.Attachment,
            });
        }

        return reading;
    }
}
