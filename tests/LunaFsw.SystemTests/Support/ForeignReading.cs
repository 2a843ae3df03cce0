using System.Text.Json;

namespace LunaFsw.SystemTests.Support;

/// <summary>A log as <c>@mcap/core</c> and protobufjs read it, through its index and with every checksum validated.</summary>
internal sealed class ForeignReading(JsonElement log)
{
    public int Messages => log.GetProperty("messages").GetInt32();

    public static Tool Reader { get; } = new("node", Repository.PathOf("tests/LunaFsw.SystemTests/McapCheck/read-log.js"));

    /// <param name="spanNs">The first and last log time to read, or nothing for all.</param>
    public static async Task<ForeignReading> Of(string path, params long[] spanNs) =>
        new(JsonElement.Parse((await Reader.Run([path, .. spanNs.Select(timeNs => $"{timeNs}")])).Expect().Output));

    public List<JsonElement> On(string topic) => [.. log.GetProperty("topics").GetProperty(topic).EnumerateArray()];

    public string? Metadata(string name, string key) => log.GetProperty("metadata").GetProperty(name).GetProperty(key).GetString();

    public string? Attachment(string name) => log.GetProperty("attachments").GetProperty(name).GetString();
}
