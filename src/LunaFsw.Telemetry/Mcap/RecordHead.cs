namespace LunaFsw.Telemetry.Mcap;

/// <summary>
/// The start of a record whose stated length is borne out by the lengths inside it. Damage almost never leaves that so,
/// which is how the reader finds its footing again, at a fixed cost for each byte that it tries.
/// </summary>
/// <param name="Length">Of the whole record, prefix included.</param>
/// <param name="DataOffset">Where the last, long field begins: a chunk's records, for one.</param>
internal readonly record struct RecordHead(Opcode Opcode, long Length, int DataOffset)
{
    /// <summary>The names at the start of a record must fit in this.</summary>
    public const int MaxBytes = 4096;

    /// <summary>Far beyond any disk, and far from overflowing.</summary>
    private const ulong AbsurdBytes = 1UL << 50;

    public static RecordHead? Parse(ReadOnlySpan<byte> bytes) => bytes.IsEmpty ? null : ParseAs((Opcode)bytes[0], bytes);

    /// <summary>Whether what passes for a message is more likely a record whose opcode was damaged.</summary>
    public static bool FitsAnotherOpcode(ReadOnlySpan<byte> bytes)
    {
        foreach (var opcode in (ReadOnlySpan<Opcode>)[Opcode.Metadata, Opcode.Schema, Opcode.Channel, Opcode.Attachment, Opcode.Chunk])
        {
            if (ParseAs(opcode, bytes) is not null)
            {
                return true;
            }
        }

        return false;
    }

    private static RecordHead? ParseAs(Opcode opcode, ReadOnlySpan<byte> bytes)
    {
        var fields = new FieldReader(bytes);
        fields.Opcode();
        var stated = fields.U64();
        if (stated >= AbsurdBytes)
        {
            return null;
        }

        ulong rest = opcode switch
        {
            Opcode.Header or Opcode.Metadata => LengthAfter(ref fields, fixedBytes: 0, strings: 1),
            Opcode.Schema => LengthAfter(ref fields, fixedBytes: 2, strings: 2),
            Opcode.Channel => LengthAfter(ref fields, fixedBytes: 4, strings: 2),
            Opcode.MessageIndex => LengthAfter(ref fields, fixedBytes: 2, strings: 0),
            Opcode.DataEnd => sizeof(uint),
            Opcode.Message when stated >= McapFormat.MessageFieldBytes => stated,
            Opcode.Attachment => AttachmentRest(ref fields),
            Opcode.Chunk => ChunkRest(ref fields),
            _ => AbsurdBytes,
        };
        var agrees = !fields.RanOut && rest < AbsurdBytes && (ulong)fields.Position + rest == stated + McapFormat.PrefixBytes;
        return agrees ? new(opcode, (long)stated + McapFormat.PrefixBytes, fields.Position) : null;
    }

    private static ulong LengthAfter(ref FieldReader fields, ulong fixedBytes, int strings)
    {
        fields.Take(fixedBytes);
        for (var i = 0; i < strings; i++)
        {
            fields.Prefixed();
        }

        return fields.U32();
    }

    private static ulong AttachmentRest(ref FieldReader fields)
    {
        fields.Take(8 + 8);
        fields.Prefixed();
        fields.Prefixed();
        return Math.Min(fields.U64(), AbsurdBytes) + sizeof(uint);
    }

    private static ulong ChunkRest(ref FieldReader fields)
    {
        fields.Take(8 + 8);
        var plainSize = fields.U64();
        fields.U32();
        var isCompressed = !fields.Prefixed().IsEmpty;
        var size = fields.U64();
        return isCompressed || size == plainSize ? size : AbsurdBytes;
    }
}
