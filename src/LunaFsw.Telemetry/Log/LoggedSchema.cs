using LunaFsw.Telemetry.Protobuf;

namespace LunaFsw.Telemetry.Log;

/// <summary>A channel as a log's own schema describes it. That tells a field which its writer lacked from one that was zero.</summary>
internal sealed class LoggedSchema
{
    // Field numbers of descriptor.proto.
    private const ulong SetFile = 1, FileMessage = 4, MessageField = 2, MessageEnum = 4, FieldNumber = 3, EnumValue = 2, ValueNumber = 2;

    private readonly HashSet<ulong> _fields = [];
    private readonly HashSet<ulong> _choices = [];

    /// <param name="descriptorSet">Empty if it was lost. The log is then taken to have all that this release has.</param>
    public LoggedSchema(ReadOnlySpan<byte> descriptorSet)
    {
        Gather(descriptorSet, [SetFile, FileMessage, MessageField, FieldNumber], _fields);
        Gather(descriptorSet, [SetFile, FileMessage, MessageEnum, EnumValue, ValueNumber], _choices);
    }

    public bool HasField(int number) => _fields.Count == 0 || _fields.Contains((ulong)number);

    /// <summary>For a channel with one enum.</summary>
    public bool HasChoice(int value) => _choices.Count == 0 || _choices.Contains((ulong)value);

    private static void Gather(ReadOnlySpan<byte> message, ReadOnlySpan<ulong> path, HashSet<ulong> found)
    {
        for (var reader = new ProtoReader(message); reader.TryRead(out var number, out var type, out var bits);)
        {
            if (path is [var last] && number == last)
            {
                found.Add(bits);
            }
            else if (number == path[0] && type == WireType.Delimited)
            {
                Gather(reader.Content, path[1..], found);
            }
        }
    }
}
