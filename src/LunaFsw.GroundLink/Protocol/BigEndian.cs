namespace LunaFsw.GroundLink.Protocol;

/// <summary>Unsigned numbers as wide as the span that holds them.</summary>
internal static class BigEndian
{
    public static ulong Read(ReadOnlySpan<byte> bytes)
    {
        ulong value = 0;
        foreach (var next in bytes)
        {
            value = value << 8 | next;
        }

        return value;
    }

    /// <returns>What is left of <paramref name="to"/>.</returns>
    public static Span<byte> Write(Span<byte> to, int bytes, ulong value)
    {
        for (var i = bytes - 1; i >= 0; i--, value >>= 8)
        {
            to[i] = (byte)value;
        }

        return to[bytes..];
    }
}
