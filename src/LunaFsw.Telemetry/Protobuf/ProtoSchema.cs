using System.Text.Json;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Telemetry.Protobuf;

/// <summary>Describes a channel to other programs. The field numbers here are those of protobuf's descriptor.proto.</summary>
internal static class ProtoSchema
{
    private const string Package = "lunafsw";
    private const int MaxBytes = 1 << 16;
    private const ulong LabelOptional = 1;

    public static string FullNameOf(Channel channel) => $"{Package}.{MessageName(channel)}";

    /// <summary>A FileDescriptorSet of one file with one message.</summary>
    public static byte[] DescriptorSet(Channel channel)
    {
        var scratch = new byte[MaxBytes];
        var message = new ProtoWriter(new byte[MaxBytes]);
        message.Text(1, MessageName(channel));
        foreach (var field in channel.Fields)
        {
            message.Bytes(2, Describe(channel, field, scratch));
        }

        foreach (var choices in channel.Fields.Select(field => field.Choices).OfType<Choices>().DistinctBy(one => one.TypeName))
        {
            message.Bytes(4, Describe(choices, scratch));
        }

        var file = new ProtoWriter(scratch);
        file.Text(1, $"{Package}/{channel.Name}.proto");
        file.Text(2, Package);
        file.Bytes(4, message.Written);
        file.Text(12, "proto3");
        var set = new ProtoWriter(new byte[MaxBytes]);
        set.Bytes(1, file.Written);
        return set.Written.ToArray();
    }

    private static string MessageName(Channel channel) =>
        string.Concat(channel.Name.Split('_').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));

    private static Span<byte> Describe(Channel channel, Field field, Span<byte> buffer)
    {
        var writer = new ProtoWriter(buffer);
        writer.Text(1, field.Name);
        writer.Varint(3, (ulong)field.Number);
        writer.Varint(4, LabelOptional);
        writer.Varint(5, field.Type switch
        {
            FieldType.Double => 1,
            FieldType.Int64 => 3,
            FieldType.Int32 => 5,
            FieldType.Fixed64 => 6,
            FieldType.Bool => 8,
            FieldType.Text => 9,
            FieldType.UInt32 => 13,
            FieldType.Enum => 14,
            _ => throw new ArgumentOutOfRangeException(nameof(field)),
        });
        if (field.Choices is { } choices)
        {
            writer.Text(6, $".{FullNameOf(channel)}.{choices.TypeName}");
        }

        return writer.Written;
    }

    /// <summary>In proto3 an enum starts with 0, and the values of all a message's enums share one scope.</summary>
    private static Span<byte> Describe(Choices choices, Span<byte> buffer)
    {
        var writer = new ProtoWriter(buffer);
        writer.Text(1, choices.TypeName);
        var prefix = JsonNamingPolicy.SnakeCaseUpper.ConvertName(choices.TypeName);
        Span<byte> scratch = stackalloc byte[256];
        foreach (var (number, name) in choices.NameOf(0) is null ? choices.All.Prepend(new(0, "unspecified")) : choices.All)
        {
            var value = new ProtoWriter(scratch);
            value.Text(1, $"{prefix}_{name.Replace('-', '_').ToUpperInvariant()}");
            value.Varint(2, (ulong)number);
            writer.Bytes(2, value.Written);
        }

        return writer.Written;
    }
}
