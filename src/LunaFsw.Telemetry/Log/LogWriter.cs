using System.Text;
using LunaFsw.Missions;
using LunaFsw.Telemetry.Dictionary;
using LunaFsw.Telemetry.Mcap;
using LunaFsw.Telemetry.Protobuf;

namespace LunaFsw.Telemetry.Log;

/// <summary>A flight log: what was flown and the schemas first, then messages, which allocate nothing.</summary>
internal sealed class LogWriter
{
    private const string Protobuf = "protobuf";
    private const string Toml = "application/toml";

    private readonly McapWriter _mcap;
    private readonly Dictionary<string, ushort> _idsByTopic = [];
    private readonly byte[] _message = new byte[ProtoCodec.MaxMessageBytes];

    public LogWriter(Stream file, MissionSources sources, IEnumerable<string> valveNames)
    {
        _mcap = new(file, $"LunaFsw {LogFormat.SoftwareVersion}");
        _mcap.AddMetadata(LogFormat.MetadataName, new Dictionary<string, string>
        {
            [LogFormat.FormatVersionKey] = $"{LogFormat.Version}",
            [LogFormat.SoftwareVersionKey] = LogFormat.SoftwareVersion,
            [LogFormat.MissionFileKey] = Path.GetFileName(sources.MissionFileName),
            [LogFormat.VehicleFileKey] = Path.GetFileName(sources.VehicleFileName),
        });
        _mcap.AddAttachment(LogFormat.MissionAttachment, Toml, Encoding.UTF8.GetBytes(sources.MissionText));
        _mcap.AddAttachment(LogFormat.VehicleAttachment, Toml, Encoding.UTF8.GetBytes(sources.VehicleText));
        foreach (var channel in Channels.All(valveNames))
        {
            var schema = _mcap.AddSchema(ProtoSchema.FullNameOf(channel), Protobuf, ProtoSchema.DescriptorSet(channel));
            _idsByTopic[channel.Topic] = _mcap.AddChannel(schema, channel.Topic, Protobuf);
        }
    }

    public void Write<T>(Channel<T> channel, in T value)
        where T : struct => _mcap.WriteMessage(_idsByTopic[channel.Topic], channel.TimeUsOf(value) * 1000, channel.Encode(value, _message));

    public void Flush() => _mcap.Flush();

    public void Finish() => _mcap.Finish();
}
