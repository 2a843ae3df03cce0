namespace LunaFsw.Telemetry.Mcap;

/// <summary>The fixed sizes of MCAP (https://mcap.dev/spec), and the limits that this reader and writer share.</summary>
internal static class McapFormat
{
    /// <summary>The opcode and the length that begin every record.</summary>
    public const int PrefixBytes = 1 + 8;

    /// <summary>Channel, sequence, log time and publish time.</summary>
    public const int MessageFieldBytes = 2 + 4 + 8 + 8;

    public const int FooterBytes = PrefixBytes + 8 + 8 + 4;

    /// <summary>The reader holds one record at a time, so this bounds its buffer.</summary>
    public const int MaxRecordBytes = 16 << 20;

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'M', (byte)'C', (byte)'A', (byte)'P', (byte)'0', (byte)'\r', (byte)'\n'];
}

internal enum Opcode : byte
{
    Header = 0x01,
    Footer = 0x02,
    Schema = 0x03,
    Channel = 0x04,
    Message = 0x05,
    Chunk = 0x06,
    MessageIndex = 0x07,
    ChunkIndex = 0x08,
    Attachment = 0x09,
    AttachmentIndex = 0x0A,
    Statistics = 0x0B,
    Metadata = 0x0C,
    MetadataIndex = 0x0D,
    SummaryOffset = 0x0E,
    DataEnd = 0x0F,
}
