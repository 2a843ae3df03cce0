using LunaFsw.Missions;

namespace LunaFsw.Telemetry.Mcap;

internal static class McapRecovery
{
    /// <summary>The metadata in which a recovered log says what it lacks.</summary>
    public const string MetadataName = "recovery";

    /// <summary>Copies all that the reader can read into a finished, indexed file, and returns the number of messages.</summary>
    /// <param name="name">What errors call the damaged file.</param>
    public static ulong Copy(McapReader reader, string name, Stream output)
    {
        // The header, which names the library, is passed on the way to the first record.
        var more = reader.Read();
        var writer = new McapWriter(output, reader.Library);
        var schemaIds = new Dictionary<ushort, ushort>();
        var channelIds = new Dictionary<ushort, ushort>();
        for (; more; more = reader.Read())
        {
            switch (reader.Kind)
            {
                case McapRecordKind.Schema:
                    schemaIds[reader.Schema.Id] = writer.AddSchema(reader.Schema.Name, reader.Schema.Encoding, reader.Schema.Data);
                    break;
                case McapRecordKind.Channel when channelIds.Count == McapWriter.MaxChannels:
                    throw new InputException(new(name), $"has more channels than the limit of {McapWriter.MaxChannels}");
                case McapRecordKind.Channel:
                    var (id, schema, topic, encoding) = reader.Channel;
                    channelIds[id] = writer.AddChannel(schema is null ? default : schemaIds[schema.Id], topic, encoding);
                    break;
                case McapRecordKind.Metadata:
                    writer.AddMetadata(reader.Metadata.Name, reader.Metadata.Values);
                    break;
                case McapRecordKind.Attachment:
                    writer.AddAttachment(reader.Attachment.Name, reader.Attachment.MediaType, reader.Attachment.Data);
                    break;
                case McapRecordKind.Message:
                    writer.WriteMessage(channelIds[reader.Message.Channel.Id], reader.Message.LogTimeNs, reader.Message.Data.Span);
                    break;
            }
        }

        if (reader.Losses.Count > 0)
        {
            writer.AddMetadata(MetadataName, reader.Losses.Index().ToDictionary(loss => $"loss_{loss.Index + 1}", loss => $"{loss.Item}"));
        }

        writer.Finish();
        return writer.MessageCount;
    }
}
