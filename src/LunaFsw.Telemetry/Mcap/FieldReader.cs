using System.Buffers.Binary;
using System.Text;

namespace LunaFsw.Telemetry.Mcap;

/// <summary>Takes fields off the front of a record. Past the end it gives zeros and sets <see cref="RanOut"/>; it never throws.</summary>
internal ref struct FieldReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public int Position { get; private set; }

    public bool RanOut { get; private set; }

    public readonly bool HasMore => !RanOut && Position < _bytes.Length;

    public Opcode Opcode() => Take(1) is [var code] ? (Opcode)code : 0;

    public ushort U16() => BinaryPrimitives.TryReadUInt16LittleEndian(Take(2), out var value) ? value : default;

    public uint U32() => BinaryPrimitives.TryReadUInt32LittleEndian(Take(4), out var value) ? value : 0;

    public ulong U64() => BinaryPrimitives.TryReadUInt64LittleEndian(Take(8), out var value) ? value : 0;

    public ReadOnlySpan<byte> Prefixed() => Take(U32());

    public string Text() => Encoding.UTF8.GetString(Prefixed());

    public ReadOnlySpan<byte> Take(ulong count)
    {
        RanOut |= count > (ulong)(_bytes.Length - Position);
        if (RanOut)
        {
            return [];
        }

        Position += (int)count;
        return _bytes.Slice(Position - (int)count, (int)count);
    }
}
