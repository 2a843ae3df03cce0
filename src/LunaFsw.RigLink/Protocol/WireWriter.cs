using System.Buffers.Binary;
using System.Text;
using LunaFsw.Maths;

namespace LunaFsw.RigLink.Protocol;

/// <summary>Little-endian fields with no padding.</summary>
internal ref struct WireWriter(Span<byte> buffer)
{
    private const int MaxTextChars = 600;

    private readonly Span<byte> _buffer = buffer;
    private int _length;

    public readonly ReadOnlySpan<byte> Written => _buffer[.._length];

    public readonly int Room => _buffer.Length - _length;

    public void U8(byte value) => Next(1)[0] = value;

    public void U16(ushort value) => BinaryPrimitives.WriteUInt16LittleEndian(Next(2), value);

    public void U32(uint value) => BinaryPrimitives.WriteUInt32LittleEndian(Next(4), value);

    public void I64(long value) => BinaryPrimitives.WriteInt64LittleEndian(Next(8), value);

    public void F64(double value) => BinaryPrimitives.WriteDoubleLittleEndian(Next(8), value);

    public void Vector(Vec3 value)
    {
        F64(value.X);
        F64(value.Y);
        F64(value.Z);
    }

    public void Raw(scoped ReadOnlySpan<byte> bytes) => bytes.CopyTo(Next(bytes.Length));

    /// <summary>A 16-bit count, then the bytes.</summary>
    public void Block(scoped ReadOnlySpan<byte> bytes)
    {
        U16((ushort)bytes.Length);
        Raw(bytes);
    }

    /// <summary>A block of UTF-8, cut to fit a datagram.</summary>
    public void Text(string text) => Block(Encoding.UTF8.GetBytes(text[..Math.Min(text.Length, MaxTextChars)]));

    private Span<byte> Next(int count) => _buffer.Slice((_length += count) - count, count);
}
