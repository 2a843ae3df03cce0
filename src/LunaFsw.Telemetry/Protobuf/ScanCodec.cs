using LunaFsw.Signals;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Telemetry.Protobuf;

/// <summary>A frame's scan as proto3, with a packed list for each column of <see cref="Channels.Scan"/>. Nothing allocates.</summary>
internal static class ScanCodec
{
    /// <summary>A zigzag varint of 17 bits.</summary>
    private const int MostValueBytes = 3;

    private static Field<ScanRow> Time => Channels.Scan.Accessors[0];

    private static ReadOnlySpan<Field<ScanRow>> Columns => Channels.Scan.Accessors[1..];

    public static ReadOnlySpan<byte> Encode(long timeUs, ReadOnlySpan<ScanPoint> echoes, Span<byte> buffer)
    {
        Span<byte> scratch = stackalloc byte[ScanPoint.MostInFrame * MostValueBytes];
        var writer = new ProtoWriter(buffer);
        writer.Varint(Time.Number, (ulong)timeUs);
        foreach (var column in echoes.IsEmpty ? [] : Columns)
        {
            var list = new ProtoWriter(scratch);
            foreach (var echo in echoes)
            {
                var value = (long)column.Get(new(timeUs, echo));
                list.Append((ulong)(value << 1 ^ value >> 63));
            }

            writer.Bytes(column.Number, list.Written);
        }

        return writer.Written;
    }

    /// <summary>Fields from a later release are passed over.</summary>
    /// <returns>False if the message is malformed: so it is if its columns differ in length, or do not fit.</returns>
    public static bool TryDecode(ReadOnlySpan<byte> message, out long timeUs, Span<ScanPoint> echoes, out int count)
    {
        Span<int> lengths = stackalloc int[Columns.Length];
        (timeUs, count) = (0, 0);
        for (var reader = new ProtoReader(message); reader.BytesLeft > 0;)
        {
            var isSound = reader.TryRead(out var number, out var type, out var bits);
            if (number == (ulong)Time.Number)
            {
                (timeUs, isSound) = ((long)bits, isSound && type == WireType.Varint);
            }

            for (var i = 0; isSound && i < lengths.Length; i++)
            {
                isSound = number != (ulong)Columns[i].Number
                    || (type == WireType.Delimited && TryFill(Columns[i], reader.Content, echoes, ref lengths[i]));
            }

            if (!isSound)
            {
                return false;
            }
        }

        count = lengths[0];
        return !lengths.ContainsAnyExcept(count);
    }

    private static bool TryFill(Field<ScanRow> column, ReadOnlySpan<byte> packed, Span<ScanPoint> echoes, ref int length)
    {
        for (var list = new ProtoReader(packed); list.BytesLeft > 0; length++)
        {
            if (length == echoes.Length || !list.TryVarint(out var zigzag))
            {
                return false;
            }

            var row = new ScanRow(0, echoes[length]);
            column.Set!(ref row, zigzag >> 1 ^ (ulong)-(long)(zigzag & 1));
            echoes[length] = row.Echo;
        }

        return true;
    }
}
