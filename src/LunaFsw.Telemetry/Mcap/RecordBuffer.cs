using System.Buffers.Binary;
using System.Text;

namespace LunaFsw.Telemetry.Mcap;

/// <summary>Lays out records in memory. It allocates only when it outgrows its capacity.</summary>
internal sealed class RecordBuffer(int capacity = 256)
{
    private byte[] _bytes = GC.AllocateUninitializedArray<byte>(capacity);
    private int _recordStart;

    public int Length { get; private set; }

    public int Room => _bytes.Length - Length;

    public ReadOnlySpan<byte> Written => _bytes.AsSpan(0, Length);

    /// <summary>The fields so far of the record that was begun last.</summary>
    public ReadOnlySpan<byte> Fields => Written[(_recordStart + McapFormat.PrefixBytes)..];

    public void Clear() => Length = 0;

    public RecordBuffer Begin(Opcode opcode)
    {
        _recordStart = Length;
        return U8((byte)opcode).U64(0);
    }

    /// <summary>Fills in the record's length and returns all of it.</summary>
    /// <param name="bytesToFollow">The part of the record that the caller will write from elsewhere.</param>
    public ReadOnlySpan<byte> End(int bytesToFollow = 0)
    {
        BinaryPrimitives.WriteInt64LittleEndian(_bytes.AsSpan(_recordStart + 1), Fields.Length + bytesToFollow);
        return Written[_recordStart..];
    }

    public RecordBuffer U8(byte value)
    {
        Reserve(1)[0] = value;
        return this;
    }

    public RecordBuffer U16(ushort value)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(Reserve(2), value);
        return this;
    }

    public RecordBuffer U32(uint value)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(Reserve(4), value);
        return this;
    }

    public RecordBuffer U64(ulong value)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(Reserve(8), value);
        return this;
    }

    public RecordBuffer Raw(ReadOnlySpan<byte> data)
    {
        data.CopyTo(Reserve(data.Length));
        return this;
    }

    public RecordBuffer Prefixed(ReadOnlySpan<byte> data) => U32((uint)data.Length).Raw(data);

    public RecordBuffer Text(string text)
    {
        var length = Encoding.UTF8.GetByteCount(text);
        Encoding.UTF8.GetBytes(text, U32((uint)length).Reserve(length));
        return this;
    }

    public Span<byte> Reserve(int count)
    {
        if (count > Room)
        {
            Array.Resize(ref _bytes, Math.Max(2 * _bytes.Length, Length + count));
        }

        Length += count;
        return _bytes.AsSpan(Length - count, count);
    }
}
