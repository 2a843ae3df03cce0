using LunaFsw.Telemetry.Dictionary;
using LunaFsw.Telemetry.Mcap;
using LunaFsw.Telemetry.Protobuf;

namespace LunaFsw.Tests.Telemetry.Recording;

/// <summary>Copies of a log with other contents and sound checksums.</summary>
internal static class EditedLog
{
    /// <param name="edit">Gives a message's new bytes, or null to leave it out.</param>
    /// <param name="header">Keys to set in the metadata.</param>
    /// <param name="schema">Takes the place of the schema of its name.</param>
    public static byte[] Of(
        byte[] log, Func<McapMessage, byte[]?>? edit = null, Dictionary<string, string>? header = null, Channel? schema = null)
    {
        using var reader = new McapReader(new MemoryStream(log), "test.mcap");
        using var copy = new MemoryStream();
        var writer = new McapWriter(copy, "test", indexBytes: 1 << 16);
        while (reader.Read())
        {
            switch (reader.Kind)
            {
                case McapRecordKind.Schema when schema is not null && reader.Schema.Name == ProtoSchema.FullNameOf(schema):
                    writer.AddSchema(reader.Schema.Name, reader.Schema.Encoding, ProtoSchema.DescriptorSet(schema));
                    break;
                case McapRecordKind.Schema:
                    writer.AddSchema(reader.Schema.Name, reader.Schema.Encoding, reader.Schema.Data);
                    break;
                case McapRecordKind.Channel:
                    writer.AddChannel(reader.Channel.Schema!.Id, reader.Channel.Topic, reader.Channel.MessageEncoding);
                    break;
                case McapRecordKind.Metadata:
                    var values = (header ?? []).UnionBy(reader.Metadata.Values, pair => pair.Key);
                    writer.AddMetadata(reader.Metadata.Name, values.ToDictionary());
                    break;
                case McapRecordKind.Attachment:
                    writer.AddAttachment(reader.Attachment.Name, reader.Attachment.MediaType, reader.Attachment.Data);
                    break;
                case McapRecordKind.Message when (edit is null ? reader.Message.Data.ToArray() : edit(reader.Message)) is { } data:
                    writer.WriteMessage(reader.Message.Channel.Id, reader.Message.LogTimeNs, data);
                    break;
            }
        }

        writer.Finish();
        return copy.ToArray();
    }

    /// <summary>With one channel's message at one time changed.</summary>
    public static byte[] With<T>(byte[] log, Channel<T> channel, long timeUs, Func<T, T> change)
        where T : struct => Of(log, message => message.Channel.Topic == channel.Topic && message.LogTimeNs == (ulong)timeUs * 1000
            ? Recoded(message, channel, change)
            : message.Data.ToArray());

    public static byte[] Recoded<T>(McapMessage message, Channel<T> channel, Func<T, T> change)
        where T : struct
    {
        T value = default;
        Assert.True(channel.TryDecode(message.Data.Span, ref value));
        return channel.Encode(change(value), new byte[ProtoCodec.MaxMessageBytes]).ToArray();
    }
}
