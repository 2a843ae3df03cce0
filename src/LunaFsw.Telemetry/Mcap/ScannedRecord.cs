namespace LunaFsw.Telemetry.Mcap;

/// <param name="Bytes">The whole record, good until the scanner moves on.</param>
internal readonly record struct ScannedRecord(ReadOnlyMemory<byte> Bytes, long Start)
{
    public Opcode Opcode => (Opcode)Bytes.Span[0];

    public ReadOnlyMemory<byte> Fields => Bytes[McapFormat.PrefixBytes..];

    public long End => Start + Bytes.Length;
}
